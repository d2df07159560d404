from pathlib import Path

import torch

from yomiseq.corpus.pairs import Example
from yomiseq.models.folder import open_folder
from yomiseq.models.kinds import KIND_NUMBERS, KINDS, NEAREST
from yomiseq.predictors import load_predictor
from yomiseq.training.transducer.building import build_on

FORMAT_1 = Path(__file__).parents[1] / "fixtures/format-1/transducer"


def test_a_kind_that_a_model_lacks_is_hinted_as_the_nearest():
    predictor = load_predictor(open_folder(FORMAT_1), "cpu")
    found = {kind: predictor.predict(["山田"], [kind], 2) for kind in KINDS}
    assert found["company"] == found["other"] != found["place"] == found["address"]


def test_fine_tuning_starts_a_new_kind_from_the_nearest():
    rows = build_on(
        [Example((("山", "やま"), ("田", "だ")), None, 1.0, "files")], open_folder(FORMAT_1), {}
    ).network.kinds.weight
    assert len(rows) == len(KINDS) + 1
    for kind, nearest in NEAREST.items():
        assert torch.equal(rows[KIND_NUMBERS[kind]], rows[KIND_NUMBERS[nearest]])


def test_a_new_model_records_its_kinds(toy_model):
    assert open_folder(toy_model).details["kinds"] == list(KINDS)

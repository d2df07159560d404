import pytest

from yomiseq.models.folder import open_folder, write_folder
from yomiseq.models.units import StoredUnits, cut_pair, read_units, write_units

UNITS = {
    ("山", "やま"): 9,
    ("山", "さん"): 4,
    ("山羊", "やぎ"): 2,
    ("田", "だ"): 5,
    ("高", "たか"): 3,
    ("𠮷", "よし"): 1,
}


@pytest.fixture
def folder(tmp_path):
    with write_folder(tmp_path / "model", "ngram", {}) as out:
        write_units(UNITS, out)
    return open_folder(tmp_path / "model")


def test_stored_units_are_those_that_were_written(folder):
    stored = StoredUnits(folder)
    assert dict(stored) == read_units(folder) == UNITS
    assert [stored.get(unit) for unit in [("山", "やぎ"), ("川", "かわ"), ("", ""), ("𠮷田", "よし")]] == [None] * 4
    assert ("山", "や") not in stored


@pytest.mark.parametrize(
    ("word", "reading", "segments"),
    [
        ("髙山 田", "たかやまだ", "髙:たか|山:やま| :|田:だ"),
        ("山羊の川田", "やぎのかわだ", "山羊:やぎ|の:の|川田:かわだ"),
        ("山の", "やま", "山の:やま"),
    ],
)
def test_a_pair_is_cut_into_known_units_as_far_as_they_go(folder, word, reading, segments):
    assert "|".join(map(":".join, cut_pair(word, reading, StoredUnits(folder)))) == segments

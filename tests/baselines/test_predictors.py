from itertools import product

import numpy as np
import pytest

from yomiseq import Reader
from yomiseq.baselines.kneser_ney import estimate
from yomiseq.models.folder import open_folder
from yomiseq.predictors import load_predictor


@pytest.mark.parametrize("order", [1, 2, 3, 5])
def test_kneser_ney_sums_to_one_in_every_state(order):
    chance = np.random.default_rng(0)
    model = estimate([chance.integers(1, 6, chance.integers(1, 6)).tolist() for _ in range(80)], 8, order)
    for state in np.unique(model.states):
        assert np.exp(model.step(np.full(8, state), np.arange(8))[0]).sum() == pytest.approx(1, abs=1e-4)


@pytest.mark.parametrize(
    "options", ["model=ngram", "model=ngram model.order=2 aligner=tfidf", "model=substring model.tuning_pairs=50"]
)
def test_a_baseline_reads_unseen_words(run, toy_file, unseen_pairs, options):
    run("train", f"data.files={toy_file}", "out=model", *options.split())
    reader = Reader("model", lexicon=False)
    assert sum(reader(word) == reading for word, reading in unseen_pairs.items()) >= 0.8 * len(unseen_pairs)
    (found,) = reader.predict("山犬a")
    assert (found.reading, found.confidence) == ("やま犬a", 0)


def test_viterbi_equals_enumeration(run, toy_file):
    run("train", f"data.files={toy_file}", "out=model", "model=ngram", "model.order=3")
    predictor = load_predictor(open_folder("model"))
    model, word = predictor._model, "小川小田"
    chances = {}
    for path in product(*(predictor._units(char)[:-1] for char in word)):
        state, total = np.array([model.start]), 0.0
        for unit in (*path, model.end_token):
            score, state = model.step(state, np.array([unit]))
            total += score[0]
        chances["".join(predictor._kana[unit] for unit in path)] = np.exp(total)
    best = sorted(chances, key=chances.get, reverse=True)[:3]
    (found,) = predictor.predict([word], [None], 3)
    assert ["".join(guess.kana) for guess in found] == best
    assert found[0].confidence == pytest.approx(chances[best[0]] / sum(chances.values()), rel=1e-3)

"""Fit the context engine's choices on labelled sentences, by regularised maximum likelihood."""

from collections import Counter
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import minimize
from scipy.sparse import csr_array

from yomiseq.corpus.split import split_of
from yomiseq.japanese.scripts import is_kana
from yomiseq.sentences.clues import context_clues
from yomiseq.sentences.context import Choices, ContextEngine
from yomiseq.sentences.labelled import Labelled

_SMALLEST = 0.02
_SUDACHI_START = 3.0
"""Without evidence, SudachiPy's own reading is the likeliest; the weights are pulled towards this, not towards 0."""


def fit_choices(engine: ContextEngine, sentences: Sequence[Labelled], pull: float = 0.3) -> Choices:
    cases = []
    for sentence, (tokens, evidence) in zip(
        sentences, engine.propose([sentence.text for sentence in sentences]), strict=True
    ):
        for number, own in evidence.items():
            token = tokens[number]
            right = set(filter(is_kana, sentence.readings(token.start, token.end)))
            if right and split_of(token.text) != "test":
                cases.append((tokens, number, own, right))

    # Only a word that SudachiPy has misread gets weights of its own.
    misread: Counter[tuple[str, str]] = Counter()
    for tokens, number, _, right in cases:
        if tokens[number].reading not in right:
            misread[tokens[number].text, min(right)] += 1
    readings: dict[str, dict[str, None]] = {}
    for word, reading in misread:
        readings.setdefault(word, {})[reading] = None
    for tokens, number, _, right in cases:
        if tokens[number].text in readings and tokens[number].reading in right:
            readings[tokens[number].text][tokens[number].reading] = None

    columns: dict[tuple[str, ...], int] = {("sudachi",): 0}
    indices: list[int] = []
    ends, owners, good, count = [0], [], [], 0
    for tokens, number, evidence, right in cases:
        word = tokens[number].text
        candidates = dict.fromkeys([*evidence, *readings.get(word, ())])
        if len(candidates) < 2:
            continue
        clues = context_clues(tokens, number) if word in readings else []
        for reading in candidates:
            keys: list[tuple[str, ...]] = [(clue,) for clue in evidence.get(reading, ())]
            keys += [(word, reading, clue) for clue in clues] if reading in readings.get(word, ()) else []
            indices += [columns.setdefault(key, len(columns)) for key in keys]
            ends.append(len(indices))
            owners.append(count)
            good.append(reading in right)
        count += 1
    rows = csr_array((np.ones(len(indices)), indices, ends), (len(owners), len(columns)))
    fitted = _maximise(rows, np.array(owners), np.array(good), pull)

    choices = Choices({}, {word: {reading: {} for reading in own} for word, own in readings.items()})
    for key, weight in zip(columns, fitted.round(2).tolist(), strict=True):
        if abs(weight) >= _SMALLEST:
            (choices.general if len(key) == 1 else choices.words[key[0]][key[1]])[key[-1]] = weight
    return choices


def _maximise(rows: csr_array, owners: NDArray, good: NDArray, pull: float) -> NDArray[np.float64]:
    start = np.zeros(rows.shape[1])
    start[0] = _SUDACHI_START

    def loss(weights: NDArray[np.float64]) -> tuple[float, NDArray[np.float64]]:
        odds = np.exp((rows @ weights).clip(-100, 100))
        total, right = np.bincount(owners, odds), np.bincount(owners, odds * good)
        gradient = (odds / total[owners] - odds * good / right[owners]) @ rows
        distance = weights - start
        return np.log(total / right).sum() + pull * distance @ distance / 2, gradient + pull * distance

    weights: NDArray[np.float64] = minimize(loss, start, jac=True, method="L-BFGS-B", options={"maxiter": 150}).x
    return weights

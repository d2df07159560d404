"""Fit the context engine's choices on labelled sentences, by regularised maximum likelihood."""

from array import array
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import minimize
from scipy.sparse import csr_array

from yomiseq.batching import batches
from yomiseq.corpus.split import split_of
from yomiseq.japanese.scripts import is_kana
from yomiseq.sentences.clues import Token, context_clues
from yomiseq.sentences.context import Choices, ContextEngine, Evidence
from yomiseq.sentences.labelled import Labelled

_SMALLEST = 0.03
_SUDACHI_START = 3.0
"""Without evidence, SudachiPy's own reading is the likeliest; its weight is pulled towards this, not towards 0."""


class Case(NamedTuple):
    tokens: Sequence[Token]
    number: int
    evidence: Evidence
    right: set[str]
    weight: float = 1.0
    bias: str = ""
    """Names a source whose labels lean one way, as ruby leans to rare readings. The lean is learnt and thrown away."""

    @property
    def token(self) -> Token:
        return self.tokens[self.number]


def cases_of(engine: ContextEngine, sentences: Iterable[Labelled], most: int | None = None) -> Iterator[Case]:
    """Each labelled word, up to `most` times with any one reading."""
    seen: Counter[tuple[str, str]] = Counter()
    for batch in batches(sentences, 1024):
        for sentence, (tokens, evidence) in zip(batch, engine.propose([own.text for own in batch]), strict=True):
            for number, own in evidence.items():
                token = tokens[number]
                right = set(filter(is_kana, sentence.readings(token.start, token.end)))
                if right and split_of(token.text) != "test":
                    seen[token.text, min(right)] += 1
                    if most is None or seen[token.text, min(right)] <= most:
                        yield Case(tokens, number, own, right)


def fit_choices(cases: Sequence[Case], on_readings: dict[str, str], pull: float = 0.6) -> Choices:
    readings = _disputed(cases)
    columns: dict[tuple[str, ...], int] = {("sudachi",): 0}
    indices = array("i")
    ends, owners, good = [0], [], []
    weights: list[float] = []
    for case in cases:
        word = case.token.text
        candidates = dict.fromkeys([*case.evidence, *readings.get(word, ())])
        if len(candidates) < 2 or case.right.isdisjoint(candidates):
            continue
        clues = context_clues(case.tokens, case.number) if word in readings else []
        for reading in candidates:
            keys: list[tuple[str, ...]] = [(clue,) for clue in case.evidence.get(reading, ())]
            if case.bias:
                keys += [(case.bias, key[0]) for key in keys] + [(case.bias, f"{word} {reading}")] * 3
            keys += [(word, reading, clue) for clue in clues] if reading in readings.get(word, ()) else []
            indices.extend([columns.setdefault(key, len(columns)) for key in keys])
            ends.append(len(indices))
            owners.append(len(weights))
            good.append(reading in case.right)
        weights.append(case.weight)
    rows = csr_array((np.ones(len(indices)), indices, ends), (len(owners), len(columns)))
    fitted = _maximise(rows, np.array(owners), np.array(good), np.array(weights), pull)

    choices = Choices({}, {word: {reading: {} for reading in own} for word, own in readings.items()}, on_readings)
    for key, weight in zip(columns, fitted.round(2).tolist(), strict=True):
        if abs(weight) >= _SMALLEST and len(key) != 2:
            (choices.general if len(key) == 1 else choices.words[key[0]][key[1]])[key[-1]] = weight
    return choices


def _disputed(cases: Sequence[Case]) -> dict[str, dict[str, None]]:
    """The words that get weights of their own, which are those that SudachiPy has misread, with their readings."""
    misread: dict[tuple[str, str], float] = defaultdict(float)
    for case in cases:
        if case.token.reading not in case.right:
            misread[case.token.text, min(case.right)] += case.weight
    readings: dict[str, dict[str, None]] = {}
    for (word, reading), weight in misread.items():
        if weight >= 1:
            readings.setdefault(word, {})[reading] = None
    for case in cases:
        if case.token.text in readings and case.token.reading in case.right:
            readings[case.token.text][case.token.reading] = None
    return readings


def _maximise(rows: csr_array, owners: NDArray, good: NDArray, shares: NDArray, pull: float) -> NDArray[np.float64]:
    start = np.zeros(rows.shape[1])
    start[0] = _SUDACHI_START
    scale = 1 / np.sqrt(pull + 0.05 * (shares[owners] @ rows))  # Common and rare clues then converge alike.

    def loss(scaled: NDArray[np.float64]) -> tuple[float, NDArray[np.float64]]:
        distance = scaled * scale
        odds = np.exp((rows @ (start + distance)).clip(-100, 100))
        total, right = np.bincount(owners, odds), np.bincount(owners, odds * good)
        gradient = (shares[owners] * (odds / total[owners] - odds * good / right[owners])) @ rows
        return shares @ np.log(total / right) + pull * distance @ distance / 2, (gradient + pull * distance) * scale

    options = {"maxiter": 60, "maxcor": 5}
    found: NDArray[np.float64] = minimize(loss, np.zeros(len(start)), jac=True, method="L-BFGS-B", options=options).x
    return start + found * scale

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
from yomiseq.errors import YomiseqError
from yomiseq.japanese.scripts import is_kana
from yomiseq.sentences.clues import Token, context_clues
from yomiseq.sentences.context import Choices, ContextEngine, Evidence
from yomiseq.sentences.labelled import Labelled

SENTENCES_AT_ONCE = 1024

_SMALLEST_WEIGHT = 0.03
"""Weights nearer to 0 are not stored."""
_SUDACHI_START = 3.0
"""Without evidence, SudachiPy's own reading is the likeliest; its weight is pulled towards this, not towards 0."""
_LEAN_REPEATS = 3
"""A source's lean to one reading is counted so many times, which lets its weight grow against less of the penalty."""
_DISPUTED_FROM = 1.0
"""The weight of misread cases from which a word gets weights of its own."""
_TYPICAL_VARIANCE = 0.05
"""About how much each use of a feature adds to the curvature of the loss."""
_LARGEST_SCORE = 100  # Keeps exp() finite.


class Feature(NamedTuple):
    """What one weight stands for. With only a clue, it holds for every word."""

    clue: str
    word: str = ""
    reading: str = ""
    bias: str = ""


class Case(NamedTuple):
    """One labelled word in its sentence."""

    tokens: Sequence[Token]
    number: int
    """Which of the tokens it is."""
    evidence: Evidence
    right: set[str]
    """The readings that its label allows."""
    weight: float = 1.0
    bias: str = ""
    """Names a source whose labels lean one way, as ruby leans to rare readings. The lean is learnt and thrown away."""

    @property
    def token(self) -> Token:
        return self.tokens[self.number]


def cases_of(engine: ContextEngine, sentences: Iterable[Labelled], most: int | None = None) -> Iterator[Case]:
    """Each labelled word, up to `most` times with any one reading."""
    seen: Counter[tuple[str, str]] = Counter()
    for batch in batches(sentences, SENTENCES_AT_ONCE):
        for sentence, (tokens, evidence) in zip(batch, engine.propose([own.text for own in batch]), strict=True):
            for number, own in evidence.items():
                token = tokens[number]
                right = set(filter(is_kana, sentence.readings(token.start, token.end)))
                if right and split_of(token.text) != "test":
                    seen[token.text, min(right)] += 1
                    if most is None or seen[token.text, min(right)] <= most:
                        yield Case(tokens, number, own, right)


def fit_choices(cases: Sequence[Case], on_readings: dict[str, str], pull: float) -> Choices:
    """`pull` is the strength of the L2 penalty."""
    disputed = _disputed(cases)
    # A sparse matrix is built, with a row for each candidate reading of each case and a column for each feature.
    columns = {Feature("sudachi"): 0}
    indices, row_ends = array("i"), [0]
    case_of_row, is_right = [], []
    case_weights: list[float] = []
    for case in cases:
        word = case.token.text
        candidates = dict.fromkeys([*case.evidence, *disputed.get(word, ())])
        if len(candidates) < 2 or case.right.isdisjoint(candidates):
            continue
        context = context_clues(case.tokens, case.number) if word in disputed else []
        for reading in candidates:
            features = _features(case, reading, context if reading in disputed.get(word, ()) else [])
            indices.extend([columns.setdefault(feature, len(columns)) for feature in features])
            row_ends.append(len(indices))
            case_of_row.append(len(case_weights))
            is_right.append(reading in case.right)
        case_weights.append(case.weight)
    if not case_weights:
        raise YomiseqError("no word with a choice of readings is labelled; sentences need {word/reading} marks")
    rows = csr_array((np.ones(len(indices)), indices, row_ends), (len(case_of_row), len(columns)))
    fitted = _maximise(rows, np.array(case_of_row), np.array(is_right), np.array(case_weights), pull)

    choices = Choices({}, {word: {reading: {} for reading in own} for word, own in disputed.items()}, on_readings)
    for feature, weight in zip(columns, fitted.round(2).tolist(), strict=True):
        if abs(weight) >= _SMALLEST_WEIGHT and not feature.bias:
            (choices.words[feature.word][feature.reading] if feature.word else choices.general)[feature.clue] = weight
    return choices


def _features(case: Case, reading: str, context: Sequence[str]) -> list[Feature]:
    """Those of one candidate reading: who proposes it, how the case's source leans, and the clues around it."""
    word, proposers = case.token.text, case.evidence.get(reading, ())
    features = [Feature(clue) for clue in proposers]
    if case.bias:
        features += [Feature(clue, bias=case.bias) for clue in proposers]
        features += [Feature("", word, reading, case.bias)] * _LEAN_REPEATS
    return features + [Feature(clue, word, reading) for clue in context]


def _disputed(cases: Sequence[Case]) -> dict[str, dict[str, None]]:
    """The words that get weights of their own, which are those that SudachiPy has misread, with their readings."""
    misread: dict[tuple[str, str], float] = defaultdict(float)
    for case in cases:
        if case.token.reading not in case.right:
            misread[case.token.text, min(case.right)] += case.weight
    readings: dict[str, dict[str, None]] = {}
    for (word, reading), weight in misread.items():
        if weight >= _DISPUTED_FROM:
            readings.setdefault(word, {})[reading] = None
    for case in cases:
        if case.token.text in readings and case.token.reading in case.right:
            readings[case.token.text][case.token.reading] = None
    return readings


def _maximise(
    rows: csr_array, case_of_row: NDArray, is_right: NDArray, case_weights: NDArray, pull: float
) -> NDArray[np.float64]:
    """The weights [features] under which each case's right readings together are likeliest.

    rows: [candidates, features] counts. case_of_row, is_right: [candidates]. case_weights: [cases].
    """
    row_weights = case_weights[case_of_row]
    start = np.zeros(rows.shape[1])
    start[0] = _SUDACHI_START
    # The optimiser moves in units of this scale, in which common and rare features converge alike.
    scale = 1 / np.sqrt(pull + _TYPICAL_VARIANCE * (row_weights @ rows))

    def loss_and_gradient(scaled: NDArray[np.float64]) -> tuple[float, NDArray[np.float64]]:
        moved = scaled * scale
        odds = np.exp((rows @ (start + moved)).clip(-_LARGEST_SCORE, _LARGEST_SCORE))  # [candidates]
        total, right = np.bincount(case_of_row, odds), np.bincount(case_of_row, odds * is_right)  # [cases]
        excess = odds / total[case_of_row] - odds * is_right / right[case_of_row]  # Expected uses less observed.
        loss = case_weights @ np.log(total / right) + pull * moved @ moved / 2
        return loss, ((row_weights * excess) @ rows + pull * moved) * scale

    options = {"maxiter": 60, "maxcor": 5}
    found = minimize(loss_and_gradient, np.zeros(len(start)), jac=True, method="L-BFGS-B", options=options)
    scaled: NDArray[np.float64] = found.x
    return start + scaled * scale

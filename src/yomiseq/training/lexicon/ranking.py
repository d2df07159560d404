"""How likely each listed reading of a word is.

A log-linear prior weighs the model's opinion and which dictionaries list the reading, against the chance that the
word is read in a way that none lists. Counts of real use then move that prior, as in a Dirichlet posterior.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray

from yomiseq.models.kinds import KIND_NUMBERS

_PRIOR_USES = 2.0
"""How many uses the prior is worth."""
_GIVEN_NAME_SHARE = 0.1
"""A given name mostly comes with a surname or a hint. Alone, 実 or 光 is likelier the word."""
_FLOOR = 1e-4
_ENOUGH_TO_FIT = 300
_PULL = 3.0

# The weights start from these, and are pulled towards them.
_START = np.array([0.6, 0.0, 0.0, 0.0, 0.0, 0.0, 1.0, 1.0, 0.0, 0.0, 0.0, 0.0, -2.5, 0.6, 0.0, 0.0, 0.0])


@dataclass(slots=True)
class Support:
    """One reading of a word, and what is known of it."""

    kana: Sequence[str]
    kinds: int = 0
    sources: set[str] = field(default_factory=set)
    common: bool = False
    first_choice: bool = False
    uses: float = 0.0
    """In text, in addresses and in a user's own tables."""
    surname_uses: float = 0.0
    given_uses: float = 0.0
    chance: float = 1.0
    """By the model."""


def features(word: str, readings: Sequence[Support]) -> list[list[float]]:
    """A row for each listed reading, and a last one for all others."""
    rows: list[list[float]] = [
        [
            math.log(reading.chance + _FLOOR),
            *(source in reading.sources for source in ("edict", "enamdict", "sudachi", "post", "files")),
            reading.common,
            reading.first_choice,
            *(reading.kinds >> KIND_NUMBERS[kind] & 1 for kind in ("surname", "given", "person", "place")),
            *(0.0,) * 5,
        ]
        for reading in readings
    ]
    rest = max(0.0, 1 - sum(reading.chance for reading in readings))
    others = [1.0, math.log(rest + _FLOOR), len(word) == 1, len(word) == 2, math.log(len(readings))]
    return [*rows, [0.0] * (len(_START) - len(others)) + others]


def fit_weights(cases: Sequence[tuple[list[list[float]], list[bool]]]) -> NDArray[np.float64]:
    """`cases` are the features of held-out words, and which of their rows are right."""
    if len(cases) < _ENOUGH_TO_FIT:
        return _START
    from scipy.optimize import minimize

    rows = np.array([row for features, _ in cases for row in features])
    right = np.array([flag for _, flags in cases for flag in flags])
    owners = np.repeat(np.arange(len(cases)), [len(flags) for _, flags in cases])

    def loss(weights: NDArray[np.float64]) -> tuple[float, NDArray[np.float64]]:
        odds = np.exp(rows @ weights)
        total, good = np.bincount(owners, odds), np.bincount(owners, odds * right)
        gradient = (odds / total[owners] - odds * right / good[owners]) @ rows
        distance = weights - _START
        return np.log(total / good).sum() + _PULL * distance @ distance / 2, gradient + _PULL * distance

    weights: NDArray[np.float64] = minimize(loss, _START, jac=True, method="L-BFGS-B").x
    return weights


def confidences(word: str, readings: Sequence[Support], weights: NDArray[np.float64]) -> list[tuple[float, float]]:
    """For each reading, its chance with no hint, and as a person's name."""
    odds = np.exp(np.array(features(word, readings)) @ weights)
    priors = (odds / odds.sum()).tolist()
    anywhere = [reading.uses + reading.surname_uses + _GIVEN_NAME_SHARE * reading.given_uses for reading in readings]
    in_names = [reading.surname_uses + reading.given_uses for reading in readings]
    return list(zip(_posterior(priors, anywhere), _posterior(priors, in_names), strict=True))


def _posterior(priors: Sequence[float], uses: Sequence[float]) -> list[float]:
    total = _PRIOR_USES + sum(uses)
    return [(_PRIOR_USES * prior + count) / total for prior, count in zip(priors, uses, strict=False)]

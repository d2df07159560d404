"""Fit named weights for choosing one of several options: a conditional log-linear model."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import minimize

from yomiseq.lexicon.fitted import Clues, Weights

ENOUGH_TO_FIT = 200


class Choice(NamedTuple):
    options: Sequence[Clues]
    right: Sequence[bool]
    """For each option. At least one is right."""


def choice_or_none(options: Sequence[Clues], right: Sequence[bool], otherwise: Clues) -> Choice:
    """With a last option, which is right when none of the others is."""
    return Choice([*options, otherwise], [*right, not any(right)])


def fit_weights(choices: Sequence[Choice], start: Weights, pull: float, enough: int = ENOUGH_TO_FIT) -> Weights:
    """The weights begin at `start`, or at 0, and an L2 penalty of strength `pull` holds them near it."""
    if len(choices) < enough:
        return start
    options = [option for choice in choices for option in choice.options]
    names = list(dict.fromkeys([*start, *(name for option in options for name in option)]))
    clues = np.array([[option.get(name, 0.0) for name in names] for option in options])  # [options, names]
    right = np.array([flag for choice in choices for flag in choice.right])  # [options]
    choice_of = np.repeat(np.arange(len(choices)), [len(choice.right) for choice in choices])  # [options]
    origin = np.array([start.get(name, 0.0) for name in names])

    def loss_and_gradient(weights: NDArray[np.float64]) -> tuple[float, NDArray[np.float64]]:
        odds = np.exp((clues @ weights).clip(-200, 200))
        of_all, of_right = np.bincount(choice_of, odds), np.bincount(choice_of, odds * right)
        gradient = (odds / of_all[choice_of] - odds * right / of_right[choice_of]) @ clues
        distance = weights - origin
        return np.log(of_all / of_right).sum() + pull * distance @ distance / 2, gradient + pull * distance

    fitted = minimize(loss_and_gradient, origin, jac=True, method="L-BFGS-B").x
    return dict(zip(names, fitted.tolist(), strict=True))

"""Fit a log-linear choice among candidates, by regularised maximum likelihood."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import minimize
from scipy.sparse import csr_array

_TYPICAL_VARIANCE = 0.05
"""About how much each use of a feature adds to the curvature of the loss."""
_LARGEST_SCORE = 100  # Keeps exp() finite.
_OPTIONS = {"maxiter": 40, "maxcor": 5}


class Candidates(NamedTuple):
    rows: csr_array
    """[candidates, features]"""
    case_of_row: NDArray[np.int_]
    is_right: NDArray[np.bool_]
    """[candidates], as is the one above. Each case has a right one."""
    given: NDArray[np.float64] | float = 0.0
    """[candidates]: the part of each score that is already settled."""


def maximise(
    candidates: Candidates, case_weights: NDArray, pull: float, first_weight: float = 0.0
) -> NDArray[np.float64]:
    """The weights [features] under which each case's right candidates together are likeliest.

    An L2 penalty of strength `pull` draws the first weight towards `first_weight`, and the others towards 0.
    """
    rows, case_of_row, is_right, given = candidates
    row_weights = case_weights[case_of_row]
    start = np.zeros(rows.shape[1])
    start[:1] = first_weight
    # The optimiser moves in units of this scale, in which common and rare features converge alike.
    squares = csr_array((rows.data**2, rows.indices, rows.indptr), rows.shape)
    scale = 1 / np.sqrt(pull + _TYPICAL_VARIANCE * (row_weights @ squares))

    def loss_and_gradient(scaled: NDArray[np.float64]) -> tuple[float, NDArray[np.float64]]:
        moved = scaled * scale
        odds = np.exp((given + rows @ (start + moved)).clip(-_LARGEST_SCORE, _LARGEST_SCORE))  # [candidates]
        total, right = np.bincount(case_of_row, odds), np.bincount(case_of_row, odds * is_right)  # [cases]
        excess = odds / total[case_of_row] - odds * is_right / right[case_of_row]  # Expected uses less observed.
        loss = case_weights @ np.log(total / right) + pull * moved @ moved / 2
        return loss, ((row_weights * excess) @ rows + pull * moved) * scale

    found = minimize(loss_and_gradient, np.zeros(len(start)), jac=True, method="L-BFGS-B", options=_OPTIONS)
    scaled: NDArray[np.float64] = found.x
    return start + scaled * scale

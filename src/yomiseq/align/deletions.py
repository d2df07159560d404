"""Viterbi training on each pair's two best paths, which keeps EM from deleting freely (Kubo et al. 2012, 4.1)."""

import numpy as np
from numba import njit
from numpy.typing import NDArray

from yomiseq.align.lattice import Lattice

_MOST_DELETIONS = 4


def two_best_counts(lattice: Lattice, log_weights: NDArray[np.float64], *, first: bool) -> NDArray[np.float64]:
    """Unit counts, with the two paths weighed by their probabilities.

    In the `first` round deletions have no weight yet, and each is given the mean of the rest of its path (equation 6).
    """
    silent = lattice.unit_sizes[:, 1] == 0
    weights = np.where(silent, 0.0, log_weights) if first else log_weights
    counts: NDArray[np.float64] = _count(*lattice.graph, weights, silent & first, _MOST_DELETIONS + 1 if first else 1)
    return counts


@njit(cache=True)
def _count(
    edge_starts: NDArray, sources: NDArray, targets: NDArray, units: NDArray, shapes: NDArray, log_weights: NDArray,
    unpriced: NDArray, levels: int,
) -> NDArray:  # fmt: skip
    """`unpriced` [units] marks the deletions that have no weight yet. A path's level is how many of them it holds."""
    counts = np.zeros(len(log_weights))
    for pair in range(len(shapes)):
        if edge_starts[pair] == edge_starts[pair + 1]:
            continue
        nodes = (shapes[pair, 0] + 1) * (shapes[pair, 1] + 1)
        # For each node and number of unpriced deletions, the two best paths: a score, its last edge and earlier rank.
        best, back = np.full((nodes, levels, 2), -np.inf), np.empty((nodes, levels, 2), np.int64)
        best[0, 0, 0] = 0.0
        for edge in range(edge_starts[pair], edge_starts[pair + 1]):
            source, target = sources[edge], targets[edge]
            deleted, weight = unpriced[units[edge]], log_weights[units[edge]]
            for level in range(deleted, levels):
                for rank in range(2):
                    score = best[source, level - deleted, rank] + weight
                    if score <= best[target, level, 1]:
                        break
                    place = 1
                    if score > best[target, level, 0]:
                        place = 0
                        best[target, level, 1], back[target, level, 1] = best[target, level, 0], back[target, level, 0]
                    best[target, level, place], back[target, level, place] = score, 2 * edge + rank
        symbols = shapes[pair, 0] + shapes[pair, 1]
        # Scaling a path's score up to all its symbols gives each unpriced deletion the mean of the rest.
        finals = best[-1].copy().ravel()  # [levels * 2]
        for place in range(2, len(finals)):
            finals[place] *= symbols / max(symbols - place // 2, 1)
        two = np.argsort(-finals)[:2]
        if finals[two[0]] == -np.inf:
            continue
        odds = np.exp(finals[two] - finals[two[0]])
        for place, share in zip(two, odds / odds.sum()):  # noqa: B905
            node, level, rank = nodes - 1, place // 2, place % 2
            while node > 0 and share > 0:
                edge, rank = divmod(back[node, level, rank], 2)
                counts[units[edge]] += share
                node, level = np.int64(sources[edge]), level - unpriced[units[edge]]
    return counts

"""The unconstrained many-to-many aligner of Kubo et al. (2012), and the joint multigram that it improves on."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from yomiseq.align.deletions import two_best_counts
from yomiseq.align.lattice import Lattice, best_alignments, build_lattice, expected_counts, unit_numbers
from yomiseq.align.merging import merge_irrelevant
from yomiseq.align.protocol import Alignment, Symbols

_FLOOR = 1e-30
"""Added to each probability, to keep its logarithm finite."""
_VITERBI_ROUNDS = 3
_FADING = 30.0
"""The most that a unit's log weight can fall in one Viterbi round."""


@dataclass(frozen=True)
class EmAligner:
    iterations: int = 8
    city_block: bool = True
    """Raise each unit's probability to its length in symbols, so that long units gain nothing by being few."""
    deletions: bool = True
    """Let a letter be silent."""
    merge: bool = True
    """Join the segments of a word that is read as a whole, such as 師走."""
    known: Mapping[tuple[str, str], int] | None = None
    """Counts of units from an earlier alignment. They are added to each round's."""

    def align(self, pairs: Sequence[tuple[Symbols, Symbols]]) -> list[Alignment | None]:
        lattice = build_lattice(pairs, deletions=self.deletions)
        prior = np.zeros(len(lattice.unit_sizes))
        known = self.known or {}
        for unit, number in unit_numbers(lattice, known).items():
            prior[number] = known[unit]
        log_weights = train(lattice, self.iterations, self.city_block, prior)
        for step in range(_VITERBI_ROUNDS if self.deletions else 0):
            counts = two_best_counts(lattice, log_weights, first=step == 0) + prior
            # A little of EM's estimate stays, so that no pair loses its only path.
            log_weights = np.maximum(_log_weights(lattice, counts, self.city_block), log_weights - _FADING)
        alignments = best_alignments(lattice, log_weights)
        return merge_irrelevant(pairs, alignments, known) if self.merge else alignments


@dataclass(frozen=True)
class JointAligner:
    """Deligne's joint multigram. It prefers long units, so their sizes must be limited."""

    max_graphemes: int = 1
    max_sounds: int = 4
    iterations: int = 8

    def align(self, pairs: Sequence[tuple[Symbols, Symbols]]) -> list[Alignment | None]:
        lattice = build_lattice(pairs, self.max_graphemes, self.max_sounds)
        return best_alignments(lattice, train(lattice, self.iterations, False, np.zeros(len(lattice.unit_sizes))))


def train(lattice: Lattice, iterations: int, city_block: bool, prior: NDArray[np.float64]) -> NDArray[np.float64]:
    """Each unit's log weight after EM from a uniform start, with deletions forbidden. `prior` is [units] counts."""
    silent = lattice.unit_sizes[:, 1] == 0
    log_weights = np.where(silent, -np.inf, 0.0)
    for _ in range(iterations):
        counts = expected_counts(lattice, log_weights)[0] + prior
        log_weights = _log_weights(lattice, counts, city_block)
        log_weights[silent] = -np.inf
    return log_weights


def _log_weights(lattice: Lattice, counts: NDArray[np.float64], city_block: bool) -> NDArray[np.float64]:
    powers = lattice.unit_sizes.sum(axis=1, dtype=np.uint16) if city_block else 1
    weights: NDArray[np.float64] = powers * np.log(counts / max(counts.sum(), 1.0) + _FLOOR)
    return weights

"""The unconstrained many-to-many aligner of Kubo et al. (2012)."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from yomiseq.align.lattice import best_alignments, build_lattice, expected_counts
from yomiseq.align.protocol import Alignment, Symbols

_FLOOR = 1e-30


@dataclass(frozen=True)
class EmAligner:
    """EM over unit probabilities, each raised to its unit's city-block length so that long units gain nothing."""

    iterations: int = 8

    def align(self, pairs: Sequence[tuple[Symbols, Symbols]]) -> list[Alignment | None]:
        lattice = build_lattice(pairs)
        lengths = lattice.unit_sizes.sum(axis=1, dtype=np.uint16)
        log_weights = np.zeros(len(lengths))
        for _ in range(self.iterations):
            counts, _ = expected_counts(lattice, log_weights)
            log_weights = lengths * np.log(counts / max(counts.sum(), 1.0) + _FLOOR)
        return best_alignments(lattice, log_weights)

"""What every aligner takes and gives."""

from collections.abc import Sequence
from typing import NamedTuple, Protocol, TypeVar

Symbols = Sequence[str]
"""A string of characters, or a tuple of longer symbols such as phonemes."""

_S = TypeVar("_S", str, tuple[str, ...])


class Alignment(NamedTuple):
    sizes: tuple[tuple[int, int], ...]
    """For each segment, how many symbols it takes of the word and of the reading."""
    score: float
    """Higher is better. Comparable only within one method."""

    def segments(self, word: _S, reading: _S) -> list[tuple[_S, _S]]:
        segments = []
        i = j = 0
        for graphemes, sounds in self.sizes:
            segments.append((word[i : i + graphemes], reading[j : j + sounds]))
            i += graphemes
            j += sounds
        return segments


class Aligner(Protocol):
    def align(self, pairs: Sequence[tuple[Symbols, Symbols]]) -> list[Alignment | None]:
        """Learn from `pairs` and align them, in order. None marks a pair that has no alignment."""

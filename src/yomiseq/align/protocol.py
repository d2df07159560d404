"""What every aligner takes and gives."""

from collections.abc import Sequence
from typing import NamedTuple, Protocol, TypeVar

from yomiseq.japanese.scripts import has_kanji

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


def without_silent(segments: Sequence[tuple[str, str]]) -> list[tuple[str, str]]:
    """A silent kanji is part of a whole-word reading (和泉 is いずみ), so it joins the kanji beside it."""
    joined: list[tuple[str, str]] = []
    for graphemes, kana in segments:
        if joined and has_kanji(joined[-1][0]) and (not joined[-1][1] or (not kana and has_kanji(graphemes))):
            before, sound = joined.pop()
            graphemes, kana = before + graphemes, sound + kana
        joined.append((graphemes, kana))
    return joined


class Aligner(Protocol):
    def align(self, pairs: Sequence[tuple[Symbols, Symbols]]) -> list[Alignment | None]:
        """Learn from `pairs` and align them, in order. None marks a pair that has no alignment."""

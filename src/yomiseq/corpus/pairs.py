"""Pairs, before and after they are aligned."""

from typing import NamedTuple

from yomiseq.models.kinds import Kind


class Pair(NamedTuple):
    word: str
    reading: str
    """Hiragana."""
    kind: Kind | None = None
    uses: float = 0.0
    """How often the pair was seen in use. A dictionary that merely lists it gives 0."""
    source: str = ""


class Example(NamedTuple):
    """An aligned pair, with its word normalised."""

    segments: tuple[tuple[str, str], ...]
    kind: Kind | None = None
    uses: float = 0.0
    source: str = ""

    @property
    def word(self) -> str:
        return "".join([graphemes for graphemes, _ in self.segments])

    @property
    def reading(self) -> str:
        return "".join([kana for _, kana in self.segments])

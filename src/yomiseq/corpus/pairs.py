"""Pairs and their kinds."""

from typing import Literal, NamedTuple, get_args

Kind = Literal["surname", "given", "person", "place", "word", "other"]
KINDS: tuple[Kind, ...] = get_args(Kind)
KIND_NUMBERS: dict[Kind | None, int] = {kind: number for number, kind in enumerate(KINDS, 1)}
"""As stored in model folders, where 0 is no kind."""


class Pair(NamedTuple):
    word: str
    reading: str
    """Hiragana."""
    kind: Kind | None = None
    uses: float = 0.0
    """How often the pair was seen in use. A dictionary that merely lists it gives 0."""
    source: str = ""

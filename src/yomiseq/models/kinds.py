"""The kinds of word that a model can be told it is reading."""

from typing import Literal, get_args

Kind = Literal["surname", "given", "person", "place", "word", "other"]
KINDS: tuple[Kind, ...] = get_args(Kind)
KIND_NUMBERS: dict[Kind | None, int] = {kind: number for number, kind in enumerate(KINDS, 1)}
"""As stored in model folders, where 0 is no kind."""

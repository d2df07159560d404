"""What a command adds to the rows of a table."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from yomiseq.files.records import Row


class Markup(str):
    """A cell that is HTML already."""

    __slots__ = ()


class Added(NamedTuple):
    cells: Sequence[str | float]
    doubtful: bool = False


Annotated = tuple[list[str], Iterator[tuple[Row, Added]]]
"""The headings of the new columns, and each data row with its new cells."""

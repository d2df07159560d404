"""What a command adds to the rows of a table."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from yomiseq.files.records import Row
from yomiseq.files.tables import Table


class Markup(str):
    """A cell that is HTML already."""

    __slots__ = ()


class Added(NamedTuple):
    cells: Sequence[str | float]
    doubtful: bool = False


class Annotated(NamedTuple):
    table: Table
    headings: list[str]
    """Of the new columns."""
    rows: Iterable[tuple[Row, Added]]
    """Every data row of the table, in order."""

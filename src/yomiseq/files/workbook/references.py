"""Places on a sheet: B2, and A1:C9."""

from collections.abc import Iterator
from typing import NamedTuple

from openpyxl.utils import column_index_from_string, get_column_letter, range_boundaries

from yomiseq.files.xml_editing import Element

MAX_ROWS = 1_048_576
MAX_COLUMNS = 16_384


class Area(NamedTuple):
    """All four edges are inside it."""

    left: int
    top: int
    right: int
    bottom: int

    @classmethod
    def of(cls, reference: str) -> "Area":
        left, top, right, bottom = range_boundaries(reference)
        return cls((left or 1) - 1, top or 1, (right or MAX_COLUMNS) - 1, bottom or MAX_ROWS)

    def __str__(self) -> str:
        return f"{letters(self.left)}{self.top}:{letters(self.right)}{self.bottom}"


def letters(column: int) -> str:
    return str(get_column_letter(column + 1))


def column_of(reference: str) -> int:
    return int(column_index_from_string(reference.rstrip("0123456789"))) - 1


def numbered_rows(parent: Element, line: int) -> Iterator[tuple[int, Element]]:
    """A row that states no number follows the one before it. `line` is the number of the row before the first."""
    for row in parent.all("row"):
        line = int(row.attributes.get("r", line + 1))
        if not 0 < line <= MAX_ROWS:
            raise ValueError(f"no sheet has a row {line}")
        yield line, row


def cells_of(row: Element) -> dict[int, Element]:
    """By column. A cell that states no place follows the one before it."""
    cells, column = {}, -1
    for cell in row.children:
        if cell.name == "c":
            column = column_of(cell.attributes["r"]) if "r" in cell.attributes else column + 1
            cells[column] = cell
    return cells

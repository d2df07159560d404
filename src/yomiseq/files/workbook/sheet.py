"""Read one sheet as a stream."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import datetime, time
from functools import cache
from itertools import pairwise
from typing import NamedTuple

from openpyxl.styles.numbers import is_date_format, is_timedelta_format
from openpyxl.utils.datetime import from_excel, from_ISO8601

from yomiseq.files.records import Row
from yomiseq.files.workbook.book import Workbook
from yomiseq.files.workbook.references import cells_of, column_of, numbered_rows
from yomiseq.files.workbook.strings import Text, read_text
from yomiseq.files.xml_editing import Document, Element, Fragment, as_utf8, split_list

# Excel starts every row and cell with its place. Where that holds, patterns can spare us most of the parsing.
_PLACE_UNSTATED = re.compile(rb'[<:](?:c|row)(?=[\s/>])(?! r=")')
_CELL_WITH_CONTENT = re.compile(rb'[<:]c r="([A-Z]+)(\d+)"[^>]*(?<!/)>(?!\s*</)')

_is_date = cache(is_date_format)


class Survey(NamedTuple):
    frame: Document
    """The sheet without its rows."""
    last_lines: dict[int, int]
    """For each column that holds a value or a formula, the last row in which it does."""


@dataclass(frozen=True)
class Sheet:
    book: Workbook
    title: str

    @property
    def name(self) -> str:
        return f"{self.book.package.path} [{self.title}]"

    @property
    def part(self) -> str:
        return self.book.sheet_parts[self.title]

    def rows(self) -> Iterator[Row]:
        """Only the rows that hold something."""
        line = 0
        with self.book.package.reading(self.part):
            for run in self.runs():
                if _PLACE_UNSTATED.search(run) or _CELL_WITH_CONTENT.search(run):
                    fragment = Fragment(run)
                    for line, element in numbered_rows(fragment.root, line):  # noqa: B020
                        if (row := self._row(fragment, line, element)).cells or row.formulas:
                            yield row

    def runs(self) -> Iterator[bytes]:
        """The XML of the rows, some at a time."""
        pieces = self._pieces()
        next(pieces)
        return (piece for piece, _ in pairwise(pieces))

    def survey(self) -> Survey:
        pieces, line = self._pieces(), 0
        last_lines: dict[int, int] = {}
        with self.book.package.reading(self.part):
            head = next(pieces)
            for run, following in pairwise(pieces):
                tail = following
                if _PLACE_UNSTATED.search(run):
                    for line, row in numbered_rows(Fragment(run).root, line):  # noqa: B020
                        last_lines |= {column: line for column, cell in cells_of(row).items() if cell.children}
                else:
                    found = dict(_CELL_WITH_CONTENT.findall(run))
                    last_lines |= {column_of(column.decode()): int(last) for column, last in found.items()}
            return Survey(Document(head + tail), last_lines)

    def text_of(self, document: Document, cell: Element) -> Text:
        """A formula is read by its saved value."""
        kind = cell.attributes.get("t", "n")
        if kind == "inlineStr" and (string := cell.find("is")):
            return read_text(document, string)
        value = cell.find("v")
        if value is None or not value.text:
            return Text("")
        if kind == "s":
            shared = self.book.strings[int(value.text)]
            return Text(shared) if isinstance(shared, str) else shared
        if kind == "n":
            return Text(self._number(value.text, int(cell.attributes.get("s", 0))))
        if kind == "d":
            return Text(_moment(from_ISO8601(value.text)))
        return Text(str(value.text in ("1", "true")) if kind == "b" else value.text)

    def _pieces(self) -> Iterator[bytes]:
        with self.book.package.reading(self.part):
            yield from split_list(as_utf8(self.book.package.chunks(self.part)), "sheetData", "row")

    def _row(self, document: Document, line: int, row: Element) -> Row:
        cells: list[str] = []
        furigana, formulas = {}, {}
        for column, cell in cells_of(row).items():
            if not cell.children:
                continue
            text = self.text_of(document, cell)
            if text.text:
                cells += [""] * (column + 1 - len(cells))
                cells[column] = text.text
            if text.furigana:
                furigana[column] = text.furigana
            if cell.children[0].name == "f":
                formulas[column] = bool(text.text) or (cell.attributes.get("t") == "str" and bool(cell.find("v")))
        return Row(line, cells, None, furigana or None, formulas or None)

    def _number(self, value: str, style: int) -> str:
        number = int(value) if value.lstrip("-").isdigit() else float(value)
        code = self.book.number_formats[style] if style < len(self.book.number_formats) else ""
        if _is_date(code):
            try:
                return _moment(from_excel(number, self.book.epoch, timedelta=is_timedelta_format(code)))
            except (OverflowError, ValueError):
                return value
        return f"{number:0{len(code)}d}" if isinstance(number, int) and set(code) == {"0"} else str(number)


def _moment(value: object) -> str:
    return value.date().isoformat() if isinstance(value, datetime) and value.time() == time() else str(value)

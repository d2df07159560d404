"""Excel workbooks: reading a sheet, and adding columns to a copy that keeps everything else."""

import logging
import warnings
import zipfile
from collections.abc import Iterable, Iterator, Sequence
from copy import copy
from datetime import datetime, time
from importlib.util import find_spec
from itertools import chain, islice
from pathlib import Path
from typing import Any

import openpyxl
from openpyxl.cell import WriteOnlyCell
from openpyxl.cell.cell import ILLEGAL_CHARACTERS_RE, MergedCell
from openpyxl.styles import PatternFill
from openpyxl.utils import get_column_letter

from yomiseq.errors import YomiseqError
from yomiseq.files.added import Added, Annotated
from yomiseq.files.layout import find_layout
from yomiseq.files.records import Row
from yomiseq.files.tables import SAMPLE, Source

_log = logging.getLogger(__name__)

MAX_UNPACKED = 200_000_000
MAX_ROWS = 1_048_576
_SHADE = PatternFill("solid", fgColor="FFFFF2CC")


def sheet_rows(source: Source, columns: Sequence[str]) -> tuple[str, Iterator[Row]]:
    sheets = sheets_with(source, columns)
    if len(sheets) > 1:
        raise YomiseqError(f"{source.path} has several sheets ({', '.join(sheets)}); choose one with --sheet")
    return next((f"{source.path} [{title}]", rows) for title, rows in sheets.items())


def annotate_workbook(tables: Sequence[Annotated], out: Path) -> None:
    path = tables[0].table.source.path
    book = _load(path, rich_text=True, keep_vba=path.suffix.lower() == ".xlsm")
    _warn_of_losses(path)
    for table, headings, annotated in tables:
        sheet = book[table.source.sheet]
        cells = sheet._cells.values()  # iter_rows would create every blank cell.
        width = max(
            [table.layout.width, *(c.column for c in cells if c.value is not None or isinstance(c, MergedCell))]
        )
        header = [(table.top[-1], Added(headings))] if table.layout.header else []
        for row, added in chain(header, annotated):
            model = sheet.cell(row.line, table.layout.columns[0] + 1)
            for column, value in enumerate(added.cells, width + 1):
                if value != "":
                    cell = _filled(sheet.cell(row.line, column), value)
                    cell.font, cell.border, cell.fill = copy(model.font), copy(model.border), copy(model.fill)
            for column in range(1, width + len(added.cells) + 1) if added.doubtful else ():
                cell = sheet.cell(row.line, column)
                if column > width or cell.fill.fill_type is None:  # The user's own colours stay.
                    cell.fill = _SHADE
        for column in range(width + 1, width + len(headings) + 1):
            if get_column_letter(column) not in sheet.column_dimensions:
                sheet.column_dimensions[get_column_letter(column)].width = 20
    book.save(out)


def write_workbook(rows: Iterable[tuple[Sequence[str | float], bool]], out: Path) -> None:
    """A new workbook of (cells, whether to shade them)."""
    book = openpyxl.Workbook(write_only=True)
    sheet = book.create_sheet()
    try:
        for number, (values, doubtful) in enumerate(rows, 1):
            if number > MAX_ROWS:
                raise YomiseqError(f"a sheet holds at most {MAX_ROWS:,} rows; write a .csv file instead")
            cells = [_filled(WriteOnlyCell(sheet), value) for value in values]
            for cell in cells if doubtful else ():
                cell.fill = _SHADE
            sheet.append(cells)
    except BaseException:
        sheet.close()
        raise
    book.save(out)


def _filled(cell: Any, value: str | float) -> Any:
    if isinstance(value, str):
        cell.value = ILLEGAL_CHARACTERS_RE.sub(lambda match: f"_x{ord(match[0]):04X}_", value) or None
        cell.data_type = "s"  # Else text that starts with = would be a formula.
    else:
        cell.value, cell.number_format = value, "0.00"
    return cell


def _load(path: Path, **options: bool) -> Any:
    with path.open("rb"):  # Let a missing file be reported as one.
        pass
    try:
        with zipfile.ZipFile(path) as archive:
            size = sum(member.file_size for member in archive.infolist())
        if size > MAX_UNPACKED:
            raise YomiseqError(
                f"{path} unpacks to {size // 10**6:,} MB, past the limit of {MAX_UNPACKED // 10**6} MB; save it as CSV"
            )
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            return openpyxl.load_workbook(path, **options)
    except YomiseqError:
        raise
    except Exception as error:  # openpyxl raises whatever its parsers do.
        raise _damaged(path, error) from None


def _damaged(path: Path, error: Exception) -> YomiseqError:
    return YomiseqError(f"{path} is damaged, encrypted or no xlsx workbook ({' '.join(str(error).split())[:100]})")


def sheets_with(source: Source, columns: Sequence[str]) -> dict[str, Iterator[Row]]:
    """The rows of each sheet that has the columns; there is at least one."""
    values, formulas = _load(source.path, read_only=True, data_only=True), _load(source.path, read_only=True)
    titles = [sheet.title for sheet in values.worksheets]
    if source.sheet is not None and source.sheet not in titles:
        raise YomiseqError(f"{source.path} has no sheet {source.sheet}; it has {', '.join(titles)}")
    found: dict[str, Iterator[Row]] = {}
    errors = []
    for title in titles if source.sheet is None else [source.sheet]:
        name = f"{source.path} [{title}]"
        rows = _rows(values[title], source.path)
        sample = list(islice(rows, SAMPLE))
        if any(row.filled for row in sample):
            try:
                chosen = find_layout(sample, columns, source.header, name).columns
            except YomiseqError as error:
                errors.append(error)
            else:
                found[title] = _computed(chain(sample, rows), formulas[title], chosen, name)
    if not found:
        raise errors[0] if errors else YomiseqError(f"{source.path} is empty")
    return found


def _rows(sheet: Any, path: Path) -> Iterator[Row]:
    sheet.reset_dimensions()  # The stated size is often wrong.
    try:
        for number, values in enumerate(sheet.iter_rows(), 1):
            cells = [_text(cell) for cell in values]
            while cells and not cells[-1]:
                cells.pop()
            yield Row(number, cells)
    except Exception as error:
        raise _damaged(path, error) from None


def _computed(rows: Iterable[Row], formulas: Any, columns: Sequence[int], name: str) -> Iterator[Row]:
    """Warn of a chosen cell whose formula was never calculated, which would pass for a blank."""
    formulas.reset_dimensions()
    for row, cells in zip(rows, formulas.iter_rows(), strict=False):
        for column in columns:
            if column < len(cells) and cells[column].data_type == "f" and not "".join(row.cells[column : column + 1]):
                _log.warning("warning: %s, line %d: a formula has no saved value, and is read as blank", name, row.line)
        yield row


def _text(cell: Any) -> str:
    value = cell.value
    if isinstance(value, datetime) and value.time() == time():
        return value.date().isoformat()
    if type(value) is int and set(cell.number_format) == {"0"}:
        return f"{value:0{len(cell.number_format)}d}"
    return "" if value is None else str(value)


def _warn_of_losses(path: Path) -> None:
    with zipfile.ZipFile(path) as archive:
        names = archive.namelist()
        has_shapes = any(
            b":sp " in archive.read(name) or b":sp>" in archive.read(name)
            for name in names
            if name.startswith("xl/drawings/drawing")
        )
    if has_shapes:
        _log.warning("warning: the drawn shapes in %s cannot be copied to the output", path)
    if any(name.startswith("xl/media/") for name in names) and find_spec("PIL") is None:
        _log.warning("warning: the pictures in %s are copied to the output only with: pip install pillow", path)

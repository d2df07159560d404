"""Excel 97-2003 workbooks (.xls), which are converted so that the rest of the code meets one format."""

import io
from pathlib import Path
from typing import IO, Any

import openpyxl
import xlrd
from openpyxl.cell import WriteOnlyCell
from openpyxl.utils.datetime import CALENDAR_MAC_1904

from yomiseq.errors import YomiseqError
from yomiseq.files.package import MAX_UNPACKED, require_size
from yomiseq.files.workbook.references import Area, letters
from yomiseq.files.workbook.strings import escaped

_WIDTH_UNITS = 256
"""In the width of one character."""


def as_xlsx(path: Path) -> IO[bytes]:
    """Every sheet's values, number formats, merged cells and column widths, and what is hidden."""
    require_size(str(path), path.stat().st_size, MAX_UNPACKED)
    data, content = path.read_bytes(), io.BytesIO()
    try:
        old = xlrd.open_workbook(file_contents=data, formatting_info=True, ragged_rows=True, logfile=io.StringIO())
    except Exception as error:  # xlrd raises whatever its parsers do.
        raise YomiseqError(f"{path} is damaged, encrypted or no workbook ({str(error)[:100]})") from None
    new = openpyxl.Workbook(write_only=True)
    if old.datemode:
        new.epoch = CALENDAR_MAC_1904
    for sheet in old.sheets():
        _copy_sheet(sheet, new.create_sheet(sheet.name))
    new.save(content)
    return content


def _copy_sheet(old: Any, new: Any) -> None:
    new.sheet_state = "hidden" if old.visibility else "visible"
    for column, settings in old.colinfo_map.items():
        copy = new.column_dimensions[letters(column)]
        copy.width, copy.hidden = settings.width / _WIDTH_UNITS, bool(settings.hidden)
    for row, settings in old.rowinfo_map.items():
        if settings.hidden:
            new.row_dimensions[row + 1].hidden = True
    for above, bottom, left, beyond in old.merged_cells:
        new.merged_cells.add(str(Area(left, above + 1, beyond - 1, bottom)))
    for row in old.get_rows():
        new.append([_copy_cell(cell, old.book, new) for cell in row])


def _copy_cell(old: Any, book: Any, sheet: Any) -> Any:
    if old.ctype in (xlrd.XL_CELL_EMPTY, xlrd.XL_CELL_BLANK):
        return None
    if old.ctype == xlrd.XL_CELL_BOOLEAN:
        return bool(old.value)
    if old.ctype == xlrd.XL_CELL_ERROR:
        return xlrd.error_text_from_code.get(old.value, "#N/A")
    if old.ctype == xlrd.XL_CELL_TEXT:
        cell = WriteOnlyCell(sheet, escaped(old.value))
        cell.data_type = "s"  # Else text that starts with = would be a formula.
        return cell
    cell = WriteOnlyCell(sheet, old.value)
    code = book.format_map.get(book.xf_list[old.xf_index].format_key)
    cell.number_format = (code and code.format_str) or ("yyyy/m/d" if old.ctype == xlrd.XL_CELL_DATE else "General")
    return cell

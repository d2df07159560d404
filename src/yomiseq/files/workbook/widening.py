"""Make room for new columns: place them, show them, and take them into the sheet's table and filter."""

import logging
import re
from collections.abc import Sequence
from typing import NamedTuple

from openpyxl.utils import absolute_coordinate

from yomiseq.errors import YomiseqError
from yomiseq.files.workbook.book import link_id
from yomiseq.files.workbook.references import MAX_COLUMNS, Area
from yomiseq.files.workbook.sheet import Sheet, Survey
from yomiseq.files.workbook.strings import escaped
from yomiseq.files.xml_editing import Document, Element, escape, new_element

_log = logging.getLogger(__name__)

_NEW_WIDTH = 20


class Room(NamedTuple):
    first: int
    """The first new column."""
    tables: dict[str, Document]
    """The parts of the Excel tables that were widened."""
    totals: list[int]
    """The rows in which those tables have their totals."""
    has_wider_filter: bool


def make_room(sheet: Sheet, survey: Survey, column: int, header: int | None, headings: Sequence[str]) -> Room:
    """Edits the survey's frame. `column` is one that is read, and `header` is the row of its heading, if it has one.

    A sort moves only what is inside a table or filter, and would part a name from a reading that is outside.
    """
    frame, tables = survey.frame, _tables(sheet, survey.frame.root)
    areas = {part: _area(table.root) for part, table in tables.items()}
    taken = [Area(own, 1, own, last) for own, last in survey.last_lines.items()]
    taken += [*map(_area, frame.root.all("mergeCells", "mergeCell")), *areas.values()]
    around = [part for part, area in areas.items() if area.left <= column <= area.right]
    own = next((part for part in around if _can_grow(tables[part].root, header, len(headings), taken)), None)
    # A title that is merged across the whole sheet is no reason to find no room.
    first = areas[own].right + 1 if own else max(area.right for area in taken if not _is_banner(area, header)) + 1
    last = first + len(headings) - 1
    if last >= MAX_COLUMNS:
        raise YomiseqError(f"{sheet.name} has no room for {len(headings)} more columns")
    for part in around:
        if part != own:
            _log.warning(
                "warning: %s: the table at %s cannot take in the new columns; sorting it will leave them behind",
                sheet.name, areas[part],
            )  # fmt: skip
    if own:
        _widen_table(tables[own], headings, last)
    filters = [found for found in frame.root.all("autoFilter") if _area(found).left <= column <= _area(found).right]
    for element in [*filters, *_sorts(frame.root)] if filters else ():
        _widen(frame, element, last)
    for dimension in frame.root.all("dimension"):
        _widen(frame, dimension, last)
    _show_columns(frame, first, last)
    totals = [areas[own].bottom] if own and tables[own].root.is_set("totalsRowCount") else []
    return Room(first, {own: tables[own]} if own else {}, totals, bool(filters))


def widen_filter_name(workbook: Document, tab: int, last: int) -> None:
    """Excel keeps a second copy of a sheet's filter range, as a hidden name of the workbook."""
    for name in workbook.root.all("definedNames", "definedName"):
        if (name.attributes.get("name"), name.attributes.get("localSheetId")) == ("_xlnm._FilterDatabase", str(tab)):
            title, _, cells = name.text.rpartition("!")
            if re.fullmatch(r"\$[A-Z]+\$\d+(:\$[A-Z]+\$\d+)?", cells):
                area = Area.of(cells)
                wider = absolute_coordinate(str(area._replace(right=max(area.right, last))))
                workbook.replace(name, new_element(name.tag, name.attributes, escape(f"{title}!{wider}")))


def _tables(sheet: Sheet, frame: Element) -> dict[str, Document]:
    links = {link_id(table) for table in frame.all("tableParts", "tablePart")}
    package = sheet.book.package
    return {link.part: package.document(link.part) for link in package.relationships(sheet.part) if link.id in links}


def _area(element: Element) -> Area:
    return Area.of(element.attributes["ref"])


def _is_banner(area: Area, header: int | None) -> bool:
    return area.right == MAX_COLUMNS - 1 and area.bottom < (header or 0)


def _can_grow(table: Element, header: int | None, count: int, taken: Sequence[Area]) -> bool:
    """Its heading row must be ours, and the cells beside it free. The columns of a query's table are the query's."""
    area = _area(table)
    return (
        (area.top == header or table.attributes.get("headerRowCount") == "0")
        and table.attributes.get("tableType", "worksheet") == "worksheet"
        and not any(
            other.right > area.right and other.left <= area.right + count and other.bottom >= (header or 1)
            for other in taken
        )
    )


def _widen_table(table: Document, headings: Sequence[str], last: int) -> None:
    for element in (table.root, *table.root.all("autoFilter"), *_sorts(table.root)):
        _widen(table, element, last)
    (columns,) = table.root.all("tableColumns")
    highest = max(int(column.attributes["id"]) for column in columns.all("tableColumn"))
    table.set(columns, {"count": len(columns.children) + len(headings)})
    for number, heading in enumerate(headings, highest + 1):
        name = escaped(heading).replace("\n", "_x000a_")
        table.append(columns, new_element(f"{columns.prefix}tableColumn", {"id": number, "name": name}))


def _sorts(parent: Element) -> list[Element]:
    return parent.all("sortState") + parent.all("autoFilter", "sortState")


def _widen(document: Document, element: Element, last: int) -> None:
    if (area := _area(element)).right < last:
        document.set(element, {"ref": area._replace(right=last)})


def _show_columns(frame: Document, first: int, last: int) -> None:
    """Give each new column a range of its own, cut out of any that covers it. Ranges count from 1."""
    tag, old = f"{frame.root.prefix}col", frame.root.all("cols", "col")
    new = range(first + 1, last + 2)
    groups: dict[int, dict[str, object]] = {n: {"min": n, "max": n, "width": _NEW_WIDTH, "customWidth": 1} for n in new}
    for group in old:
        low, high = int(group.attributes["min"]), int(group.attributes["max"])
        for start, end in ((low, min(high, new[0] - 1)), (max(low, new[-1] + 1), high)):
            if start <= end:
                groups[start] = {**group.attributes, "min": start, "max": end}
    for parent in frame.root.all("cols"):
        frame.replace(parent, "")
    ranges = "".join(new_element(tag, groups[start]) for start in sorted(groups))
    frame.insert_before(frame.root.all("sheetData")[0], new_element(f"{tag}s", {}, ranges))

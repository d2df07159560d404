"""Write rows, and write a user's table back with columns added."""

import html
import json
import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain
from pathlib import Path

from yomiseq.errors import YomiseqError
from yomiseq.files.added import Added, Annotated, Markup
from yomiseq.files.output import Output, open_output, whole_file
from yomiseq.files.records import Row, delimited_text
from yomiseq.files.ruby import PAGE_START
from yomiseq.files.tables import Table

Cells = Sequence[str | float]

_FORMULA = re.compile(r"\s*[=+\-@＝＋－＠]")
_PLAIN_NUMBER = re.compile(r"[-+]?[\d.,]*")


def write_lines(lines: Iterable[str], out: Path | None, inputs: Iterable[Path], *, excel: bool = False) -> None:
    """With `excel`, a file gets the byte-order mark and line ends that Excel expects."""
    end = "\r\n" if excel and out else "\n"
    with open_output(out, inputs, bom=excel) as stream:
        for line in lines:
            stream.write(line + end)


def write_ruby(lines: Iterable[str], output: Output) -> None:
    """An HTML file is a whole page. Standard output gets the bare lines, to be put in one."""
    if output.format == "html" and output.path:
        lines = chain([PAGE_START], (f"<p>{line}</p>" for line in lines))
    write_lines(lines, output.path, output.inputs)


def write_rows(rows: Iterable[tuple[Cells, bool]], output: Output) -> None:
    """`rows` are cells, and whether to shade them. The format is csv, xlsx, html, or else tsv."""
    out, kind, inputs = output
    if kind == "xlsx":
        from yomiseq.files.workbook import write_workbook

        assert out
        with whole_file(out, inputs) as scratch:
            write_workbook(rows, scratch)
    elif kind == "html":
        lines = chain([PAGE_START] if out else [], ["<table>"], (_html_row(*row) for row in rows), ["</table>"])
        write_lines(lines, out, inputs)
    elif kind == "csv":
        write_lines((delimited_text([*map(_inert, cells)], ",") for cells, _ in rows), out, inputs, excel=True)
    else:
        write_lines((delimited_text([*map(_text, cells)], "\t") for cells, _ in rows), out, inputs)


def write_tables(tables: Sequence[Annotated], output: Output) -> None:
    """Write a file's tables back whole, with their additions; by default in the file's own format, where it can be.

    There are several tables only where a workbook is written as one.
    """
    (table, headings, annotated), (out, kind, inputs) = tables[0], output
    if kind == "xlsx" == table.format:
        from yomiseq.files.workbook import annotate_workbook

        assert out
        with whole_file(out, inputs) as scratch:
            annotate_workbook(tables, scratch)
        return
    kind = kind or table.format.replace("xlsx", "tsv")
    headings = _unused(headings, table.layout.header or ())
    if kind == "jsonl":
        write_lines(_json_lines(table, headings, annotated), out, inputs)
        return
    top = [(row, Added(headings if row is table.top[-1] else ())) for row in table.top]
    rows = _fitted(table, chain(top, annotated))
    if kind == table.format:
        # Excel splits a CSV at commas alone, so a file with another delimiter is rewritten.
        delimiter = "," if kind == "csv" and out else table.delimiter
        write_lines((_extended(table, row, added, delimiter) for row, added in rows), out, inputs, excel=kind == "csv")
    else:
        width = table.layout.width
        padded = (((*[*row.cells, *[""] * width][:width], *added.cells), added.doubtful) for row, added in rows)
        write_rows(padded, output._replace(format=kind))


def _fitted(table: Table, rows: Iterable[tuple[Row, Added]]) -> Iterator[tuple[Row, Added]]:
    width = table.layout.width
    for row, added in rows:
        if len(row.cells) > width:
            if any(row.cells[width:]) and row.filled:
                raise YomiseqError(
                    f"{table.name}, line {row.line}: {len(row.cells)} cells, but the table has {width} columns"
                )
            row = Row(row.line, row.cells[:width])
        yield row, added


def _extended(table: Table, row: Row, added: Added, delimiter: str) -> str:
    """The row's own text, untouched, and then the new cells."""
    own = row.raw if row.raw is not None and delimiter == table.delimiter else delimited_text(row.cells, delimiter)
    if not added.cells or not row.filled:
        return own
    return (
        own
        + delimiter * (table.layout.width - len(row.cells) + 1)
        + delimited_text([*map(_inert, added.cells)], delimiter)
    )


def _json_lines(table: Table, headings: list[str], rows: Iterable[tuple[Row, Added]]) -> Iterator[str]:
    for row in table.top[:-1]:
        yield json.dumps({str(column): cell for column, cell in enumerate(row.cells, 1)}, ensure_ascii=False)
    keys = _unused([table.layout.title(column) for column in range(table.layout.width)], ())
    for row, added in rows if table.format == "jsonl" else _fitted(table, rows):
        new = dict(zip(headings, added.cells, strict=True))
        if table.format != "jsonl" or row.raw is None:
            yield json.dumps(
                dict(zip(keys, chain(row.cells, [""] * len(keys)), strict=False)) | new, ensure_ascii=False
            )
        elif row.raw[1:-1].strip():
            yield f"{row.raw[:-1]}, {json.dumps(new, ensure_ascii=False)[1:]}"
        else:
            yield row.raw


def _unused(headings: Iterable[str], taken: Iterable[str]) -> list[str]:
    used, result = set(taken), []
    for heading in headings:
        while heading in used:
            heading += "_"
        used.add(heading)
        result.append(heading)
    return result


def _text(cell: str | float) -> str:
    return cell if isinstance(cell, str) else f"{cell:.4f}"


def _inert(cell: str | float) -> str:
    """An apostrophe keeps a spreadsheet from running text as a formula."""
    text = _text(cell)
    return f"'{text}" if _FORMULA.match(text) and not _PLAIN_NUMBER.fullmatch(text) else text


def _html_row(cells: Cells, doubtful: bool) -> str:
    inside = "".join(f"<td>{cell if isinstance(cell, Markup) else html.escape(_text(cell))}</td>" for cell in cells)
    return f'<tr class="doubtful">{inside}</tr>' if doubtful else f"<tr>{inside}</tr>"

"""Open a user's table, whatever its format, as a stream of rows with the chosen columns found."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import chain, islice
from pathlib import Path

from yomiseq.errors import YomiseqError
from yomiseq.files.decoding import name_of, read_lines
from yomiseq.files.layout import Layout, describe_columns, find_layout, likely_column
from yomiseq.files.records import Row, delimited_rows, json_cell, json_values

SAMPLE = 200
"""The layout is judged from this many rows."""

_SUFFIXES = {".csv": "csv", ".tsv": "tsv", ".jsonl": "jsonl", ".ndjson": "jsonl", ".xlsx": "xlsx", ".xlsm": "xlsx"}
_DELIMITERS = "\t,;|，"
_DECLARED = re.compile(r'"?sep=(.)"?\s*')


@dataclass(frozen=True)
class Source:
    """A file, and what the user said of it."""

    path: Path
    encoding: str | None = None
    header: bool | None = None
    sheet: str | None = None


@dataclass
class Table:
    name: str
    format: str
    """csv, tsv, jsonl or xlsx."""
    delimiter: str
    layout: Layout
    top: list[Row]
    """Any title rows, and the header."""
    rows: Iterator[Row]
    source: Source
    """In a workbook, it names the table's own sheet."""

    def chosen(self, row: Row) -> list[str]:
        return [row.cells[column] if column < len(row.cells) else "" for column in self.layout.columns]


def format_of(path: Path | None) -> str | None:
    suffixes = [suffix.lower() for suffix in path.suffixes if suffix.lower() not in (".gz", ".bz2")] if path else []
    return _SUFFIXES.get(suffixes[-1]) if suffixes else None


def open_tables(source: Source, columns: Sequence[str], *, every_sheet: bool = False) -> list[Table]:
    """The file's table. With `every_sheet`, a workbook gives one for each sheet that has the columns."""
    if every_sheet and format_of(source.path) == "xlsx" and not all(column.isdigit() for column in columns):
        from yomiseq.files.workbook import sheets_with

        return [
            _table(replace(source, sheet=title), f"{source.path} [{title}]", "xlsx", "\t", rows, columns)
            for title, rows in sheets_with(source, columns).items()
        ]
    name, kind, delimiter, rows = open_rows(source, columns)
    if kind == "xlsx":
        source = replace(source, sheet=name[len(str(source.path)) + 2 : -1])
    return [_table(source, name, kind, delimiter, rows, columns)]


def _table(source: Source, name: str, kind: str, delimiter: str, rows: Iterator[Row], columns: Sequence[str]) -> Table:
    sample = list(islice(rows, SAMPLE))
    layout = find_layout(sample[:1] if kind == "jsonl" else sample, columns, kind == "jsonl" or source.header, name)
    return Table(name, kind, delimiter, layout, sample[: layout.start], chain(sample[layout.start :], rows), source)


def read_words(source: Source) -> Iterator[tuple[int, str]]:
    """Each line's number and word, from a plain list or a table of one column."""
    name, kind = name_of(source.path), format_of(source.path)
    if kind is None:
        for number, line in enumerate(read_lines(source.path, source.encoding), 1):
            if "\t" in line.strip():
                cells = describe_columns([Row(number, line.split("\t"))])
                raise YomiseqError(f"{name}, line {number} has {cells}; choose one with --column")
            yield number, line
        return
    name, kind, _, rows = open_rows(source, ())
    sample = list(islice(rows, SAMPLE))
    used = {column for row in sample for column, cell in enumerate(row.cells) if cell.strip()}
    if len(used) > 1:
        raise YomiseqError(f"{name} has {describe_columns(sample)}; choose one with --column {likely_column(sample)}")
    column = min(used, default=0)
    for row in chain(sample[kind == "jsonl" or bool(source.header) :], rows):
        word = row.cells[column] if column < len(row.cells) else ""
        if row.filled > bool(word.strip()):
            raise YomiseqError(f"{name}, line {row.line} has {describe_columns([row])}; choose one with --column")
        yield row.line, word


def open_rows(source: Source, columns: Sequence[str]) -> tuple[str, str, str, Iterator[Row]]:
    """The table's name, format and delimiter, and all its rows. `columns` only help to choose a workbook's sheet."""
    name, kind = name_of(source.path), format_of(source.path)
    if kind == "xlsx":
        from yomiseq.files.workbook import sheet_rows

        name, rows = sheet_rows(source, columns)
        return name, kind, "\t", rows
    lines = read_lines(source.path, source.encoding, keep_ends=True)
    sample = list(islice(lines, SAMPLE))
    if kind == "jsonl" or (kind is None and re.match(r'\s*\{\s*"', "".join(sample))):
        return name, "jsonl", "\t", _json_rows(chain(sample, lines), name)
    declared = _DECLARED.fullmatch(sample[0]) if sample else None
    delimiter = declared[1] if declared else _delimiter(sample, "," if kind == "csv" else "\t")
    rows = delimited_rows(chain(sample, lines), delimiter, name)
    return name, "tsv" if delimiter == "\t" else "csv", delimiter, islice(rows, 1, None) if declared else rows


def _delimiter(sample: Sequence[str], expected: str) -> str:
    """The one that most rows hold, outside quotes. A tab is seldom anything else, so it wins a tie with a comma."""
    rows = re.sub(r'"(?:[^"]|"")*"', "", "".join(sample)).splitlines()
    filled = [row for row in rows if row.strip()]

    def support(delimiter: str) -> tuple[int, int, bool]:
        counts = [row.count(delimiter) for row in filled if delimiter in row]
        steady = max(map(counts.count, set(counts)), default=0)
        return len(counts), steady, delimiter in (expected, "\t")

    best = max(_DELIMITERS, key=support)
    return best if 2 * support(best)[0] >= len(filled) > 0 else expected


def _json_rows(lines: Iterable[str], name: str) -> Iterator[Row]:
    """A header of the first rows' keys, and then the rows. A bare string is a word."""
    values = json_values(lines, name)
    sample = list(islice(values, SAMPLE))
    keys = list(dict.fromkeys(key for _, value, _ in sample if isinstance(value, dict) for key in value)) or ["word"]
    yield Row(0, keys)
    for number, value, text in chain(sample, values):
        if isinstance(value, str) and len(keys) == 1:
            yield Row(number, [value])
        elif isinstance(value, dict):
            later = [json_cell(cell) for key, cell in value.items() if key not in keys]
            yield Row(number, [*(json_cell(value.get(key)) for key in keys), *later], text)
        elif value is None:
            yield Row(number, [], "")
        else:
            raise YomiseqError(f"{name}, line {number}: each line must be a JSON object")

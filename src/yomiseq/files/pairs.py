"""Tables whose first two columns are a word and its reading."""

import logging
from collections.abc import Iterator, Sequence
from itertools import islice
from pathlib import Path
from typing import NamedTuple

from yomiseq.errors import YomiseqError
from yomiseq.files.analyser_dictionaries import entry_pairs, headed_columns, is_entry
from yomiseq.files.layout import SAMPLE, describe_columns, find_layout
from yomiseq.files.pipes import take_sample
from yomiseq.files.records import Row
from yomiseq.files.tables import JSON_FORMATS, Contents, Source, open_rows
from yomiseq.japanese.normalise import loosely, plain_kana
from yomiseq.japanese.scripts import has_kanji, is_kana

_log = logging.getLogger(__name__)


class PairRow(NamedTuple):
    line: int
    word: str
    reading: str
    rest: Sequence[str] = ()


def read_pairs(path: Path, encoding: str | None = None) -> Iterator[PairRow]:
    """Leaves out blank rows and comments, and trims the cells. A MeCab or Sudachi dictionary gives its pairs too."""
    source = Source(path, encoding)
    contents = open_rows(source)
    uncommented = (row for row in contents.rows if not (row.raw and row.raw.startswith(("# ", "##"))))
    sample, rows = take_sample(uncommented, path, SAMPLE)
    is_analysers = any(is_entry(row.cells) or headed_columns(row.cells) for row in sample)
    pairs = _analyser_pairs(rows, contents.name) if is_analysers else _pairs(source, contents._replace(rows=rows))
    for line, word, reading, rest in pairs:
        if word.strip() or reading.strip():
            yield PairRow(line, word.strip(), reading.strip(), [cell.strip() for cell in rest])


def pair_rows(source: Source, *, choosable: bool = False) -> Iterator[PairRow]:
    """Every row below any title and header.

    With `choosable`, the command has --column, and a table whose second column holds no readings is refused.
    """
    yield from _pairs(source, open_rows(source), choosable)


def _analyser_pairs(rows: Iterator[Row], name: str) -> Iterator[PairRow]:
    columns, unread = None, []
    for row in (row for row in rows if row.filled):
        if columns:
            pairs = [(row.cell(columns[0]), row.cell(columns[1]))] if row.cell(columns[1]).strip("* ") else []
        elif columns := headed_columns(row.cells):
            continue
        elif is_entry(row.cells):
            pairs = list(entry_pairs(row.cells))
        elif row.cells[0].startswith(("#", ";")):
            continue
        else:
            raise YomiseqError(f"{name}, line {row.line}: not a MeCab or Sudachi entry, as the other rows are")
        unread += [] if pairs else [row.line]
        yield from (PairRow(row.line, *pair) for pair in pairs)
    if unread:
        _log.warning(
            "warning: %s: left out the entries that give no reading: %d, from line %d", name, len(unread), unread[0]
        )


def _pairs(source: Source, contents: Contents, choosable: bool = False) -> Iterator[PairRow]:
    name = contents.name
    sample, rows = take_sample(map(_spaced, contents.rows), source.path, SAMPLE)
    columns = [0, 1]
    if contents.format in JSON_FORMATS:
        keys = [loosely(key) for key in sample[0].cells]
        columns = [keys.index("word"), keys.index("reading")] if {"word", "reading"} <= set(keys) else columns
        start = 1
    else:
        has_two = any(len(row.cells) > 1 for row in sample if row.filled)
        start = find_layout(sample, ("1", "2"), source.header, name).start if has_two else 0
    wide = [row.cells for row in sample[start:] if row.filled > 2]
    if choosable and wide and not any(is_kana(plain_kana(cells[columns[1]])) for cells in wide):
        raise YomiseqError(f"{name} has {describe_columns(sample)}; choose two with --column WORDS --column READINGS")
    if _is_swapped(sample[start:], columns):
        advice = "choose with --column 2 --column 1" if choosable else "give the word first and its kana second"
        raise YomiseqError(f"{name} has the readings first; {advice}")
    for row in islice(rows, start, None):
        if len(row.cells) > max(columns):
            rest = [cell for n, cell in enumerate(row.cells) if n not in columns] if len(row.cells) > 2 else ()
            yield PairRow(row.line, row.cells[columns[0]], row.cells[columns[1]], rest)
        elif row.filled:
            raise YomiseqError(f"{name}, line {row.line}: expected a word and its reading, with a tab or comma between")
        else:
            yield PairRow(row.line, "", "")


def _is_swapped(rows: Sequence[Row], columns: Sequence[int]) -> bool:
    pairs = [[row.cells[column].strip() for column in columns] for row in rows if len(row.cells) > max(columns)]
    swapped = sum(is_kana(plain_kana(first)) and has_kanji(second) for first, second in pairs)
    return 2 * swapped > len(pairs)


def _spaced(row: Row) -> Row:
    """A row typed as a word, a space and its reading."""
    return row._replace(cells=parts) if len(row.cells) == 1 and len(parts := row.cells[0].split()) == 2 else row

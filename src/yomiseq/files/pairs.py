"""Tables whose first two columns are a word and its reading."""

from collections.abc import Iterator, Sequence
from itertools import chain, islice
from pathlib import Path
from typing import NamedTuple

from yomiseq.errors import YomiseqError
from yomiseq.files.layout import describe_columns, find_layout, heading_key
from yomiseq.files.records import Row
from yomiseq.files.tables import SAMPLE, Source, open_rows
from yomiseq.japanese.normalise import plain_kana
from yomiseq.japanese.scripts import has_kanji, is_kana


class PairRow(NamedTuple):
    line: int
    word: str
    reading: str
    rest: Sequence[str] = ()


def read_pairs(path: Path, encoding: str | None = None) -> Iterator[PairRow]:
    """Leaves out blank rows and comments, and trims the cells."""
    for line, word, reading, rest in pair_rows(Source(path, encoding), comments=True):
        if word.strip() or reading.strip():
            yield PairRow(line, word.strip(), reading.strip(), [cell.strip() for cell in rest])


def pair_rows(source: Source, *, comments: bool = False, choosable: bool = False) -> Iterator[PairRow]:
    """Every row below any title and header. With `comments`, rows that start with "# " are left out.

    With `choosable`, the command has --column, and a table whose second column holds no readings is refused.
    """
    name, kind, _, rows = open_rows(source, ())
    rows = (_spaced(row) for row in rows if not (comments and row.raw and row.raw.startswith(("# ", "##"))))
    sample = list(islice(rows, SAMPLE))
    columns = [0, 1]
    if kind == "jsonl":
        keys = [heading_key(key) for key in sample[0].cells]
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
    for row in chain(sample[start:], rows):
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

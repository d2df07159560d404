"""What `predict` and `check` put in the columns that they add to a table."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from yomiseq.batching import batches
from yomiseq.errors import YomiseqError
from yomiseq.files.added import Added, Annotated, Markup
from yomiseq.files.records import Row
from yomiseq.files.ruby import Notation
from yomiseq.files.tables import Table
from yomiseq.japanese.forms import Form
from yomiseq.models.kinds import Kind
from yomiseq.reader import MAX_WORD_LENGTH, Reader, require_word
from yomiseq.readings import Reading


def located(word: str, name: str, line: int, limit: int = MAX_WORD_LENGTH) -> str:
    """`word`, if it is short enough; the refusal says where it stands."""
    try:
        return require_word(word, limit)
    except YomiseqError as error:
        raise YomiseqError(f"{name}, line {line}: {error}") from None


@dataclass(frozen=True)
class Style:
    """How readings are written in a table."""

    form: Form = "hiragana"
    notation: Notation | None = None
    nbest: int = 1
    shade_below: float = 0.8

    def spell(self, reading: Reading) -> str:
        text = reading.ruby(self.notation, self.form) if self.notation else reading.to(self.form)
        return Markup(text) if self.notation == "html" else text


class ReadRow(NamedTuple):
    row: Row
    readings: Sequence[list[Reading]]
    """For each chosen column, its readings, best first."""


def read_rows(table: Table, reader: Reader, kinds: Sequence[Kind | None], nbest: int) -> Iterator[ReadRow]:
    """`kinds` has a hint for each chosen column."""
    for batch, columns in _chosen(table):
        found = [reader.predict_many(words, kind=kind, nbest=nbest) for words, kind in zip(columns, kinds, strict=True)]
        yield from map(ReadRow, batch, zip(*found, strict=True))


def reading_columns(table: Table, rows: Iterable[ReadRow], style: Style) -> Annotated:
    """Lay out the readings of `read_rows`, or readings that a person has corrected since, for `write_tables`."""
    ranks = ["", *(f"_{rank}" for rank in range(2, style.nbest + 1))]
    titles = [table.layout.title(column) for column in table.layout.columns]
    headings = [f"{title}_{field}{rank}" for title in titles for rank in ranks for field in ("reading", "confidence")]

    def added(row: Row, lists: Sequence[list[Reading]]) -> Added:
        cells: list[str | float] = []
        for word, readings in zip(table.chosen(row), lists, strict=True):
            shown = readings[: style.nbest] if word.strip() else []
            own = [cell for reading in shown for cell in (style.spell(reading), round(reading.confidence, 4))]
            cells += own + [""] * (2 * style.nbest - len(own))
        return Added(cells, any(readings[0].confidence < style.shade_below for readings in lists))

    return Annotated(table, headings, ((row, added(row, lists)) for row, lists in rows))


def check_columns(table: Table, reader: Reader) -> Annotated:
    """The chosen columns alternate: a word, then its reading."""
    titles = [table.layout.title(column) for column in table.layout.columns[1::2]]
    headings = [f"{title}_{field}" for title in titles for field in ("score", "verdict")]

    def rows() -> Iterator[tuple[Row, Added]]:
        for batch, columns in _chosen(table):
            pairs = [list(zip(*two, strict=True)) for two in zip(columns[::2], columns[1::2], strict=True)]
            found = [reader.check_many(own) for own in pairs]
            for row, given, checks in zip(batch, zip(*pairs, strict=True), zip(*found, strict=True), strict=True):
                cells: list[str | float] = []
                for pair, check in zip(given, checks, strict=True):
                    cells += [round(check.score, 4), check.verdict] if any(pair) else ["", ""]
                yield row, Added(cells, any(check.verdict != "ok" for check in checks))

    return Annotated(table, headings, rows())


def _chosen(table: Table) -> Iterable[tuple[list[Row], list[Sequence[str]]]]:
    """Batches of rows, each with its chosen columns. Padding around a cell is no part of its word."""
    for batch in batches(table.rows):
        words = [[located(cell.strip(), table.name, row.line) for cell in table.chosen(row)] for row in batch]
        yield batch, list(zip(*words, strict=True))

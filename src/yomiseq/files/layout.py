"""Find a table's title, header and chosen columns in its first rows."""

import re
import unicodedata
from collections.abc import Sequence
from typing import NamedTuple

from yomiseq.errors import YomiseqError
from yomiseq.files.records import Row
from yomiseq.japanese.normalise import plain_kana
from yomiseq.japanese.scripts import is_kana

_WORD_HEADINGS = re.compile(
    "(.{0,4}(氏名|名前|姓名|名称|住所|地名|単語|表記|漢字|見出し語?)|姓|名|苗字|名字|語句?|(会社|顧客|商品|駅|社員|担当者)名)(\\(.*\\))?"
    "|(full|first|last|given|family|sur)?_?name|word|kanji|surface|text"
)
_READING_HEADINGS = re.compile(
    ".{0,4}(読み(方|仮名|がな)?|ふりがな|フリガナ|振り?仮名|よみ(がな)?|ヨミ(ガナ)?)|かな|カナ|.*(reading|kana|yomi)"
)
_NUMBER = re.compile(r"[-+]?[\d.,/:\- ]+")


class Layout(NamedTuple):
    start: int
    """How many rows come before the data: any title, and the header."""
    header: Sequence[str] | None
    width: int
    columns: list[int]
    """From 0."""

    def title(self, column: int) -> str:
        return (self.header[column].strip() if self.header and column < len(self.header) else "") or str(column + 1)


def heading_key(cell: str) -> str:
    """Headings match whatever their width, case and spacing: 氏　名 is 氏名."""
    return "".join(unicodedata.normalize("NFKC", cell).casefold().split())


def find_layout(sample: Sequence[Row], wanted: Sequence[str], header: bool | None, name: str) -> Layout:
    """`wanted` are headings, or numbers from 1. `header` says whether there is one; None is to judge by its looks."""
    width = max((len(row.cells) for row in sample if row.filled), default=0)
    keys = [heading_key(column) for column in wanted]
    named = [key for key in keys if not (key.isascii() and key.isdigit())]
    first = _first_full_row(sample)
    if named:
        found = [n for n, row in enumerate(sample) if set(named) <= set(map(heading_key, row.cells))]
        if not found or header is False:
            missing = next(
                column
                for column, key in zip(wanted, keys, strict=True)
                if key in named and (not sample or key not in map(heading_key, sample[first].cells) or header is False)
            )
            raise YomiseqError(f"{name} has no column {missing}; it has {describe_columns(sample)}")
        first = next((n for n in found if n >= first), found[0])
    headings = [heading_key(cell) for cell in sample[first].cells] if sample else []
    columns = []
    for column, key in zip(wanted, keys, strict=True):
        if key in named and headings.count(key) > 1:
            numbers = [str(n) for n, heading in enumerate(headings, 1) if heading == key]
            raise YomiseqError(
                f"{name} has {len(numbers)} columns named {column}; choose one with --column {' or '.join(numbers)}"
            )
        columns.append(headings.index(key) if key in named else int(key) - 1)
        if not 0 <= columns[-1] < width and width:
            raise YomiseqError(f"{name} has no column {column}; it has {describe_columns(sample)}")
    if sample and (named or header or (header is None and _is_header(sample[first:], columns))):
        return Layout(first + 1, sample[first].cells, width, columns)
    return Layout(0, None, width, columns)


def describe_columns(sample: Sequence[Row]) -> str:
    cells = [cell.strip()[:20] for cell in sample[_first_full_row(sample)].cells] if sample else []
    listed = ", ".join(" ".join(cell.split()) for cell in cells[:12]) + (", …" if len(cells) > 12 else "")
    return f"{len(cells)} column{'' if len(cells) == 1 else 's'} ({listed})" if cells else "no columns"


def likely_column(sample: Sequence[Row]) -> str:
    """What to suggest for --column."""
    cells = sample[_first_full_row(sample)].cells
    return next((cell.strip() for cell in cells if _WORD_HEADINGS.fullmatch(heading_key(cell))), "NAME or NUMBER")


def _first_full_row(sample: Sequence[Row]) -> int:
    """Rows above it are a title: they fill few of the columns."""
    most = max((row.filled for row in sample), default=0)
    return next(
        (n for n, row in enumerate(sample) if 2 * row.filled > most or (row.filled > 1 and 2 * row.filled == most)), 0
    )


def _is_header(rows: Sequence[Row], columns: Sequence[int]) -> bool:
    top, below = rows[0].cells, [row.cells for row in rows[1:20] if row.filled]
    keys = [heading_key(cell) for cell in top]
    known = [key for key in keys if _WORD_HEADINGS.fullmatch(key) or _READING_HEADINGS.fullmatch(key)]
    if len(top) > 1 and any(_READING_HEADINGS.fullmatch(key) and not is_kana(key) for key in keys[1:]):
        return True
    if known and not any(is_kana(plain_kana(cell)) and heading_key(cell) not in known for cell in top):
        return any(keys[column] in known for column in columns if column < len(keys))
    return any(
        cell.strip()
        and not _NUMBER.fullmatch(cell)
        and len(below) > 1
        and all(_NUMBER.fullmatch(row[n]) for row in below if n < len(row))
        and any(n < len(row) for row in below)
        for n, cell in enumerate(top)
    )

"""The CSV source of a user dictionary for MeCab or Sudachi, in which the second column is an id and not the reading."""

import re
from collections.abc import Iterator, Sequence

from yomiseq.japanese.scripts import is_kana

_ID = re.compile(r"-?\d*")
_PART_OF_SPEECH = re.compile(".*(詞|記号|接頭辞|接尾辞|フィラー|空白|その他)|\\*")
_ESCAPE = re.compile(r"\\u(?:\{([0-9a-fA-F]{1,5})\}|([0-9a-fA-F]{4}))")
_SUDACHI_COLUMNS = (18, 19)
_READING_COLUMNS = {11: (9,), 21: (10,), 30: (21, 10), 33: (24, 10)}
"""Where the reading may be, by the number of columns: JumanDic, and three editions of UniDic."""
_USUAL_COLUMN = 11
"""Where IPADIC, NEologd and Sudachi have it."""


def is_entry(cells: Sequence[str]) -> bool:
    """A word, two connection ids and a cost, which may be left blank; then a part of speech, or Sudachi's headword."""
    return (
        len(cells) > 5
        and all(_ID.fullmatch(cell.strip()) for cell in cells[1:4])
        and any(_PART_OF_SPEECH.fullmatch(cell.strip()) for cell in cells[4:6])
    )


def entry_pairs(cells: Sequence[str]) -> Iterator[tuple[str, str]]:
    """The entry's spellings with their reading; nothing if it gives no reading."""
    cells = [_ESCAPE.sub(lambda code: chr(int(code[1] or code[2], 16)), cell.strip()) for cell in cells]
    places = _READING_COLUMNS.get(len(cells), (_USUAL_COLUMN,))
    readings = [cells[place] for place in places if place < len(cells) and cells[place] not in ("", "*")]
    if readings:
        reading = next(filter(is_kana, readings), readings[0])
        # Sudachi's first column is lower-cased for look-up, and its fifth is the word as it is written.
        is_sudachi = len(cells) in _SUDACHI_COLUMNS and not _PART_OF_SPEECH.fullmatch(cells[4])
        yield from ((word, reading) for word in dict.fromkeys([cells[0], cells[4 * is_sudachi]]) if word)


def headed_columns(header: Sequence[str]) -> list[int] | None:
    """The columns of the word and its reading, if this is the header that Sudachi's newer format starts with."""
    keys = [cell.strip().replace("_", "").lower() for cell in header]
    word = next((key for key in ("indexform", "surface") if key in keys), None)
    return [keys.index(word), keys.index("readingform")] if word and "readingform" in keys else None

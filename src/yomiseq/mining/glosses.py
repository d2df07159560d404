"""Find the places where text gives a reading: in parentheses, and in Aozora Bunko's ruby."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from yomiseq.japanese.normalise import normalise
from yomiseq.japanese.scripts import HIRAGANA, KANJI, KATAKANA, has_kanji

LONGEST = 40
"""The most characters that a mined word may have."""


class Gloss(NamedTuple):
    before: str
    """Normalised text that ends in the word."""
    reading: str
    """Kana as they were written, perhaps with spaces."""
    after: str = ""
    """The hiragana that follow, which may be okurigana."""
    whole: bool = False
    """Whether markup says that all of `before` is the word."""
    offset: int = 0
    """Of the opening bracket, in the normalised line."""


_KANA = f"{HIRAGANA}{KATAKANA}ー"
_BRACKETED = re.compile(
    f"[（(][ \u3000]?(?P<plain>[{_KANA}]++(?:[ \u3000・＝=\\-][{_KANA}]++)*+)"
    "[ \u3000]?(?:[）)]|(?=[、，,／/；;：:。（(・＝]))"
    f"|《(?P<ruby>[{_KANA} ]++)》"
)
_WORD = re.compile(f"[{KANJI}{_KANA}]+(?:[ \u3000・][{KANJI}{_KANA}]+)*")
_KANJI_RUN = re.compile(f"[{KANJI}ヶヵ]*")
_OKURIGANA = re.compile(f"[{HIRAGANA}]{{0,5}}")
_QUALIFIER = re.compile(r" \([^()]*\) ?$")  # Wikipedia's, as in 船弁慶 (歌舞伎)
_NOTE = re.compile("［＃[^］]{0,200}］")


def find_glosses(line: str) -> Iterator[Gloss]:
    if not ("（" in line or "(" in line or "《" in line):
        return
    text = normalise(_NOTE.sub("", line), repeats=False).text
    for match in _BRACKETED.finditer(text):
        left = text[max(0, match.start() - LONGEST) : match.start()]
        after = _OKURIGANA.match(text, match.end())[0]  # type: ignore[index]
        if match["ruby"]:
            marked = re.search("[｜|]([^｜|《》]+)$", left)
            base = marked[1] if marked else _last(_KANJI_RUN, left)
            found = Gloss(base, match["ruby"], after, True, match.start())
            if left.removesuffix(base).endswith("※"):  # The word holds a character that the text could not encode.
                continue
        else:
            before = _last(_WORD, _QUALIFIER.sub("", left).rstrip(" \u3000」』】〕”"))
            found = Gloss(before, match["plain"], after, False, match.start())
        if has_kanji(found.before):
            yield found


def _last(pattern: re.Pattern[str], text: str) -> str:
    """The longest end of `text` that a symmetrical pattern matches."""
    match = pattern.match(text[::-1])
    return match[0][::-1] if match else ""

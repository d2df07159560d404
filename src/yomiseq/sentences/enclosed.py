"""Kanji that are enclosed in one character with their brackets or number: ㈱, ㈪, ㋀."""

import re
import unicodedata
from collections.abc import Iterator

from yomiseq.japanese.legal import SHORT_FORMS
from yomiseq.japanese.numbers import counted, number_kana, parse
from yomiseq.sentences.analysis import Ruling
from yomiseq.sentences.weekdays import DAYS

_ENCLOSED = re.compile("[㈠-㉃㋀-㋋㍘-㍰㏠-㏾]")
_LABELS = dict(
    pair.split(":")
    for pair in "特:とく 労:ろう 代:だい 呼:こ 監:かん 企:き 協:きょう 祭:さい 休:きゅう 自:じ 至:し".split()
)


def enclosed(text: str) -> Iterator[Ruling]:
    """A legal form is spelled out. Anything else keeps its brackets."""
    for match in _ENCLOSED.finditer(text):
        yield Ruling(match.start(), [_reading(unicodedata.normalize("NFKC", match[0]))], 0.99, ["enclosed"])


def _reading(spelled: str) -> str:
    if spelled[0] != "(":
        value, counter = int(spelled[:-1]), spelled[-1]
        return "ついたち" if spelled == "1日" else "".join(counted(number_kana(value, ""), value, counter))
    kanji = spelled[1]
    if form := SHORT_FORMS.get(kanji):
        return "".join(form.kana)
    number = parse(kanji)
    return f"({number_kana(*number) if number else (DAYS | _LABELS)[kanji]})"

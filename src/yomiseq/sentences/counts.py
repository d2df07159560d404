"""Counts that are read by the words around them: 来月の1日, 2、3日, 3割5分, 100円引き."""

import re
from collections.abc import Iterator

from yomiseq.japanese.numbers import KANJI_DIGITS, counted, parse
from yomiseq.sentences.analysis import Ruling

_DISCOUNT = re.compile(
    f"引(?:(?<=[\\d{KANJI_DIGITS}十百千万][円割%％]引)|(?<=[\\d{KANJI_DIGITS}][千万]引)|(?<=ドル引)|(?<=パーセント引))"
    "(?:き(?![受越出換渡当上下続取落継])|(?![ぁ-ん用退受越出換渡当上下](?<![のでにとはがをもだ])))"
)
_MONTH_BEFORE = re.compile("(?:(?<![ヶヵケカか箇])月の?|[(（][月火水木金土日][)）][〜～~・、])\\s?$")
_DATE_AFTER = re.compile("付|\\s?[(（][月火水木金土日祝]|生まれ|の?(?:午前|午後|未明|正午)")
_RATE_AFTER = re.compile("[あ当]たり|平均")
_SPAN_AFTER = re.compile("中|間|おき|分|\\d|だけ")
_RANGE_BEFORE = re.compile(f"(?<![月\\d{KANJI_DIGITS}十])([\\d{KANJI_DIGITS}])[、・〜～~]$")
_TENTHS_BEFORE = re.compile("(?:割|(?:3[4-9]|4[0-2]|３[４-９]|４[０-２]|三十[四五六七八九])度)$")
_TENTHS_AFTER = re.compile(f"[咲丈袖搗]|づき|[\\d{KANJI_DIGITS}]厘")
_DIVIDES = re.compile("さ[れせ]|する(?!と)")
_ANYHOW = re.compile("何分(?=にも|とも|よろ|宜)")
_OLD_DIGITS = {"なな": "しち", "きゅう": "く"}


def count_readings(kana: str, value: int | None, counter: str, before: str, after: str) -> list[tuple[str, str]]:
    """The kana of a number and of its counter, as `counted` gives them; then another way, if that is open to doubt."""
    usual, first_day = counted(kana, value, counter), ("ついたち", "")
    if counter == "日" and value == 1:
        if _DATE_AFTER.match(after) or (_MONTH_BEFORE.search(before) and not _RATE_AFTER.match(after)):
            return [first_day]
        return [usual] if _RATE_AFTER.match(after) or _SPAN_AFTER.match(after) else [usual, first_day]
    # 2、3日 is a rough number of days. Only 4 keeps its own word there.
    if counter == "日" and value and value != 4 and (lower := _RANGE_BEFORE.search(before)):
        return [(kana, "にち"), usual] if parse(lower[1]) == (value - 1, "") and value < 10 else [usual]
    if counter == "分" and _TENTHS_BEFORE.search(before):
        return [(kana, "ぶ")]
    if counter == "分" and _TENTHS_AFTER.match(after):
        return [(_OLD_DIGITS.get(kana, kana), "ぶ")]
    if counter == "分" and value in (2, 3) and _DIVIDES.match(after):
        return [(kana, "ぶん"), usual]
    return [usual]


def fixed_readings(text: str) -> Iterator[Ruling]:
    """After an amount, 引き is voiced: 100円引き, 20%引. Before a request, 何分 asks for no minutes."""
    for match in _DISCOUNT.finditer(text):
        yield Ruling(match.start(), ["び", "き"] if match[0] == "引き" else ["びき"], 0.99, ["number"])
    for match in _ANYHOW.finditer(text):
        yield Ruling(match.start(), ["なに", "ぶん"], 0.99, ["number"])

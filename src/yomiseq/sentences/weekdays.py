"""Days of the week that are cut down to one kanji: 7月7日(日), 月・水・金, 土日祝."""

import re
from collections.abc import Iterator

from yomiseq.japanese.scripts import KANJI
from yomiseq.sentences.analysis import Ruling

DAYS = dict(zip("月火水木金土日祝", "げつ か すい もく きん ど にち しゅく".split(), strict=True))
_DAY = f"[{''.join(DAYS)}]"
_JOIN = "[・･、,，/／〜～~－-]"
_AFTER_A_DATE = (
    rf"(?<=[\d日])\s?[(（\[［【〈<]\s?(?P<dated>{_DAY}(?:{_JOIN}?{_DAY})*)(?={_JOIN}?(?:振?休|祝日)?\s?[)）\]］】〉>])"
)
_LISTED = rf"(?P<listed>{_DAY}(?:{_JOIN}?{_DAY})+)(?![{KANJI}](?<![曜休定営開限]))"
_MAY_HOLD_DAYS = re.compile(rf"{_DAY}(?:{_JOIN}?{_DAY}|{_JOIN}?(?:振?休)?\s?[)）\]］】〉>])")
_WEEKDAYS = re.compile(f"{_AFTER_A_DATE}|{_LISTED}")
_PART_OF_MORE = re.compile(rf"(?:\d|[{KANJI}](?<![週日間])|(?<![{KANJI}])[{KANJI}]{_JOIN})$")
_GOES_ON = re.compile(f"{_JOIN}[{KANJI}](?![{KANJI}ぁ-ん](?<![のはがをとにでも]))")
_PAIRS = ("月火", "火木", "木金", "金土", "土日", "日祝", "月水", "月金")
"""Other pairs with nothing between them are words or names, such as 月日 and 水木."""


def weekdays(text: str) -> Iterator[Ruling]:
    for match in _WEEKDAYS.finditer(text) if _MAY_HOLD_DAYS.search(text) else ():
        if match["dated"] or _is_list_of_days(match):
            for place in range(*match.span("dated" if match["dated"] else "listed")):
                if text[place] in DAYS:
                    yield Ruling(place, [DAYS[text[place]]], 0.99, ["weekday"])


def _is_list_of_days(match: re.Match[str]) -> bool:
    """They come in the week's order, and are no part of another list, such as 年・月・日 or 火・水・風."""
    days, text = re.findall(_DAY, match[0]), match.string
    if _PART_OF_MORE.search(text, max(0, match.start() - 2), match.start()) or _GOES_ON.match(text, match.end()):
        return False
    if len(match[0]) == 2:
        return match[0] in _PAIRS
    if len(days) == 2 and set(days) == {"月", "日"}:
        return match[0][1] in "〜～~－-"
    order = [list(DAYS).index(day) for day in days[days[0] == "日" :]]  # A week may start on Sunday.
    return order == sorted(set(order))

"""Find numbers and counters in a sentence, and read them by rule over what an engine said."""

import re
from typing import NamedTuple

from yomiseq.japanese.numbers import COUNTERS, KANJI_DIGITS, number_kana, parse, some_kana
from yomiseq.japanese.scripts import has_kanji
from yomiseq.japanese.sounds import sound_variants
from yomiseq.sentences.analysis import Analysis, Decision
from yomiseq.sentences.counts import count_readings

_DIGIT = "[0-9０-９]"
_LATIN = "A-Za-zＡ-Ｚａ-ｚ_"
_SUFFIXES = {
    "間": "かん",
    "目": "め",
    "後": "ご",
    "前": "まえ",
    "半": "はん",
    "中": "ちゅう",
    "頃": "ごろ",
    "末": "まつ",
}

# An Arabic number is taken with all that is joined to it, so that a time or a code is seen whole.
_NUMERAL = re.compile(
    f"(?P<arabic>{_DIGIT}(?:[{_LATIN}千百十万億兆]|{_DIGIT}|[-.,:/．，：／－](?={_DIGIT}))*+)"
    f"|[{KANJI_DIGITS}千百十](?:[{KANJI_DIGITS}千百十万億兆]|・(?=[{KANJI_DIGITS}]+[倍%％パメキセミ]))*+"
    "|(?P<some>[何数][千百十]?[万億兆]?|幾(?:[千百十][万億兆]?|[万億兆]))"
)
_IN_A_CODE = re.compile(f"(?:[{_LATIN}#＃][-./:=]?|[.．])$")
_PLAIN = re.compile(r"(?![0０]\d)(?:\d{1,3}(?:[,，]\d{3})+|\d+)(?:[.．]\d+)?")
_PADDED = re.compile("[0０][1-9１-９]")  # As in 04月.
_COUNTER = re.compile("|".join(sorted(COUNTERS, key=len, reverse=True)))
_SCALED = re.compile("(?P<decimal>.+[.．]\\d+)(?P<myriad>[万億兆])")  # As in 1.5万.
_MYRIADS = {"万": "まん", "億": "おく", "兆": "ちょう"}

_REACH = 5
"""How many characters on each side of a count may bear on it."""
_BY_RULE = 0.99
_OPEN_TO_DOUBT = 0.9
_TIME_BEFORE = re.compile("(?:[時約]|時間|徒歩|あと|歩いて)$")
_TIME_AFTER = re.compile(
    "間(?!に合|違)|前(?!向)|[後程]|ほど|[くぐ]らい|[か掛]か|おき|ごと|以[内上]|遅[れ刻]|経[っちつ過]|たっ|足らず"
)
_WORDS = re.compile(
    "何時(?:も|しか|でも|までも|の間|か(?!ら)|ぞや)|(?<=いつ)何時|何分(?:[、と]|にも|よろ|宜|[ご御])|何[色語県部線区系課類]"
    "|四十九日|十二分に|八百万の|数[日合々]"
)
"""Spelled as counts, but mostly words of their own, such as いつも, なにぶん and なにいろ."""


class _Number(NamedTuple):
    kana: str
    value: int | None
    """None for a decimal, and for 何 and 数."""


def read_numbers(found: Analysis, keep_digits: bool) -> None:
    """Rewrite `found` in place. With `keep_digits`, Arabic digits stay, and only what follows them is read."""
    for match in _NUMERAL.finditer(found.text):
        start, end = match.span()
        counter, suffix = _counter_at(found, end, bool(match["arabic"]))
        number = _arabic(match, counter) if match["arabic"] else _kanji(match, counter, found)
        if number is None:
            continue
        if counter == "つ" and number.value not in COUNTERS["つ"].whole:
            counter = suffix = ""
        before, after = found.text[max(0, start - _REACH) : start], found.text[end + len(counter) :][:_REACH]
        # `sound` is the counter's, as this number changes it.
        (kana, sound), *others = count_readings(*number, counter, before, after) if counter else [(number.kana, "")]
        if keep_digits and match["arabic"]:
            found.kana[start:end] = [_MYRIADS.get(char) or _place(char) for char in match[0]]
            sound, others = sound or (COUNTERS[counter].kana if counter else ""), []
        else:
            found.kana[start:end] = [kana, *[""] * (end - start - 1)]
        found.spaces -= set(range(start + 1, end + len(counter + suffix)))
        is_throughout = suffix == "中" and number.value == 1 and counter in "日年晩"
        tail = "じゅう" if is_throughout else _SUFFIXES.get(suffix, "")
        if has_kanji(counter):
            sounds = [*_spread(counter, sound), *[tail] * len(suffix)]
            found.kana[end : end + len(sounds)] = sounds
            end += len(sounds)
        if found.kana[start:end] != list(found.text[start:end]):
            clues = ["number", f"number {counter}", f"number {bool(match['arabic'])} {bool(counter)}"]
            odds = {"".join(other) + tail: 1.0 for other in others}
            found.overrule(Decision(start, end, _OPEN_TO_DOUBT if others else _BY_RULE, clues, odds))


def is_count(word: str) -> bool:
    """Whether it is spelled as a number, with or without a counter."""
    match = _NUMERAL.match(word)
    return bool(match and (match.end() == len(word) or word[match.end() :] in COUNTERS))


def _place(char: str) -> str:
    return {"千": "せん", "百": "ひゃく", "十": "じゅう"}.get(char, char)


def _spread(counter: str, sound: str) -> list[str]:
    """The counter's kana by character. Its own hiragana, and the ヶ of ヶ月, stand apart."""
    if counter[0] in "ヶヵケカか箇":
        return [sound[0], sound[1:]]
    if counter[-1] in "のり":
        return [sound[:-1], counter[-1]]
    return [sound, *[""] * (len(counter) - 1)]


def _counter_at(found: Analysis, start: int, arabic: bool) -> tuple[str, str]:
    """The counter and its suffix, or empty strings. A word must end with them: the 分 of 3分野 is no counter."""
    match = _COUNTER.match(found.text, start)
    if not match:
        return "", ""
    suffix = found.text[match.end() : match.end() + 1]
    if (
        suffix in _SUFFIXES
        and match.end() + 1 in found.edges
        and (match.end() not in found.edges or suffix in "間目中半")
    ):
        return match[0], suffix
    # After digits, a counter and the kana that follow it are no word of their own: not the 時に of 4時に.
    if match.end() in found.edges or (arabic and not has_kanji(suffix) and found.kana[match.end()]):
        return match[0], ""
    return (match[0][0], "") if match[0][0] in COUNTERS and start + 1 in found.edges else ("", "")


def _arabic(match: re.Match[str], counter: str) -> _Number | None:
    """None for a time, a version or a code."""
    numeral = match[0]
    if _IN_A_CODE.search(match.string, max(0, match.start() - 2), match.start()):
        return None
    if counter in ("月", "日", "時", "分", "秒") and _PADDED.fullmatch(numeral):
        numeral = numeral[1:]
    if not all(_PLAIN.fullmatch(part) for part in re.split("[千百十万億兆]+", numeral) if part):
        return None
    scaled = _SCALED.fullmatch(numeral)
    number = _read(scaled["decimal"] if scaled else numeral)
    return number._replace(kana=number.kana + _MYRIADS[scaled["myriad"]]) if number and scaled else number


def _kanji(match: re.Match[str], counter: str, found: Analysis) -> _Number | None:
    """None where the engine knows the whole as a word, as with 十分 and 五十嵐."""
    start, end = match.start(), match.end() + len(counter)
    if start not in found.edges or (not counter and end not in found.edges) or _WORDS.match(found.text, start):
        return None
    if start in found.idioms and not _is_minutes(match, counter):
        return None
    if found.edges.isdisjoint(range(start + 1, end)) and not _is_plain_count(match, counter, found):
        return None
    if match["some"]:
        return _Number(some_kana(match[0]), None) if counter or len(match[0]) > 1 else None
    # Bare digits in a row are a rough number or a phrase, as 二三日 and 七五三 are, unless one is 〇.
    rough = len(match[0]) in ((2,) if counter else (2, 3)) and set(match[0]) <= set(KANJI_DIGITS[1:])
    return None if rough or match[0].startswith("〇〇") else _read(match[0])


def _is_plain_count(match: re.Match[str], counter: str, found: Analysis) -> bool:
    """Whether what the engine took for one word is a count all the same, as 三十日 mostly is."""
    start, end = match.start(), match.end() + len(counter)
    if match["some"] or _is_minutes(match, counter):
        return True
    if not counter or (start, end) in found.names:
        return False
    if len(match[0]) > 1:
        return True
    # Or it has the right words, and only their sounds are in question, as with ろくぽん.
    number, forms = _read(match[0]), sound_variants(COUNTERS[counter].kana)
    return bool(
        number and counter in "本匹杯" and "".join(found.kana[start:end]) in [number.kana + own for own in forms]
    )


def _is_minutes(match: re.Match[str], counter: str) -> bool:
    """十分 is also じゅうぶん, but not beside a word of time."""
    text, start = match.string, match.start()
    is_time = _TIME_BEFORE.search(text, max(0, start - 3), start) or _TIME_AFTER.match(text, match.end() + 1)
    return counter == "分" and bool(is_time)


def _read(numeral: str) -> _Number | None:
    if (parsed := parse(numeral)) is None:
        return None
    whole, decimals = parsed
    return _Number(number_kana(whole, decimals), None if decimals else whole)

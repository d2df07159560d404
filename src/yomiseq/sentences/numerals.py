"""Find numbers and counters in a sentence, and read them by rule over what an engine said."""

import re

from yomiseq.japanese.numbers import COUNTERS, KANJI_DIGITS, counted, number_kana, parse, some_kana
from yomiseq.japanese.scripts import has_kanji
from yomiseq.sentences.analysis import Analysis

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
    f"|[{KANJI_DIGITS}千百十](?:[{KANJI_DIGITS}千百十万億兆]|・(?=[{KANJI_DIGITS}]+[倍%％パメキセミ]))*+|何[千百十]?[万億兆]?"
)
_IN_A_CODE = re.compile(f"(?:[{_LATIN}#＃][-./:=]?|[.．])$")
_PLAIN = re.compile(r"(?![0０]\d)(?:\d{1,3}(?:[,，]\d{3})+|\d+)(?:[.．]\d+)?")
_PADDED = re.compile("[0０][1-9１-９]")
_COUNTER = re.compile("|".join(sorted(COUNTERS, key=len, reverse=True)))
_SCALED = re.compile("(.+[.．]\\d+)([万億兆])")
_MYRIADS = {"万": "まん", "億": "おく", "兆": "ちょう"}


def read_numbers(found: Analysis, keep_digits: bool) -> None:
    for match in _NUMERAL.finditer(found.text):
        start, end = match.span()
        counter, suffix = _counter_at(found, end, bool(match["arabic"]))
        number = _arabic(match, counter) if match["arabic"] else _kanji(match, counter, found)
        if number is None:
            continue
        kana, value = number
        sound = ""
        if counter == "日" and value == 1 and found.text[start - 1 : start] == "月":
            kana, sound = "ついたち", ""
        elif counter and (counter != "つ" or value in COUNTERS["つ"].whole):
            kana, sound = counted(kana, value, counter)
        else:
            counter = suffix = ""
        if keep_digits and match["arabic"]:
            found.kana[start:end] = [_MYRIADS.get(char) or _place(char) for char in match[0]]
            sound = sound or (COUNTERS[counter].kana if counter else "")
        else:
            found.kana[start:end] = [kana, *[""] * (end - start - 1)]
        found.spaces -= set(range(start + 1, end + len(counter + suffix)))
        if has_kanji(counter):
            found.kana[end : end + len(counter)] = _spread(counter, sound)
            if suffix:
                found.kana[end + len(counter)] = _SUFFIXES[suffix]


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
    if counter[-1] == "の":
        return [sound[:-1], "の"]
    return [sound, *[""] * (len(counter) - 1)]


def _counter_at(found: Analysis, start: int, arabic: bool) -> tuple[str, str]:
    """A counter counts only where a word ends with it: not the 分 of 3分野."""
    match = _COUNTER.match(found.text, start)
    if not match:
        return "", ""
    suffix = found.text[match.end() : match.end() + 1]
    if suffix in _SUFFIXES and match.end() + 1 in found.edges and (match.end() not in found.edges or suffix in "間目"):
        return match[0], suffix
    # After digits, a counter and the kana that follow it are no word of their own: not the 時に of 4時に.
    if match.end() in found.edges or (arabic and not has_kanji(suffix) and found.kana[match.end()]):
        return match[0], ""
    return (match[0][0], "") if match[0][0] in COUNTERS and start + 1 in found.edges else ("", "")


def _arabic(match: re.Match[str], counter: str) -> tuple[str, int | None] | None:
    """None for a time, a version or a code."""
    numeral = match[0]
    if _IN_A_CODE.search(match.string, max(0, match.start() - 2), match.start()):
        return None
    if counter in ("月", "日", "時", "分", "秒") and _PADDED.fullmatch(numeral):
        numeral = numeral[1:]
    if not all(_PLAIN.fullmatch(part) for part in re.split("[千百十万億兆]+", numeral) if part):
        return None
    scaled = _SCALED.fullmatch(numeral)
    if (parsed := parse(scaled[1] if scaled else numeral)) is None:
        return None
    return number_kana(*parsed) + (_MYRIADS[scaled[2]] if scaled else ""), None if parsed[1] else parsed[0]


def _kanji(match: re.Match[str], counter: str, found: Analysis) -> tuple[str, int | None] | None:
    """None where the engine knows the whole as a word, as with 十分 and 五十嵐."""
    start, end = match.start(), match.end() + len(counter)
    if start in found.idioms or start not in found.edges or found.edges.isdisjoint(range(start + 1, end)):
        return None
    if (not counter and end not in found.edges) or found.text[start - 1 : start] in ("数", "幾"):
        return None
    if match[0][0] == "何":
        return (some_kana(match[0][1:]), None) if counter or match[0] != "何" else None
    # Bare digits in a row are a rough number or a phrase, as 二三日 and 七五三 are, unless one is 〇.
    rough = len(match[0]) in (2, 2 if counter else 3) and set(match[0]) <= set(KANJI_DIGITS[1:])
    parsed = None if rough or match[0].startswith("〇〇") else parse(match[0])
    return parsed and (number_kana(*parsed), None if parsed[1] else parsed[0])

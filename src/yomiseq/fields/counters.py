"""Digits stay digits in a cell, but what follows them is read as their counter: 3本 is 3ぼん."""

import re
from collections.abc import Iterator

from yomiseq.fields.stretches import Stretch, Vocabulary, is_listed, ruled
from yomiseq.japanese.numbers import COUNTERS, counted, number_kana, parse
from yomiseq.japanese.scripts import KANJI, has_kanji, is_kana, to_hiragana
from yomiseq.lexicon.store import Lexicon

_COUNTER = "|".join(sorted(COUNTERS, key=len, reverse=True))
_COUNT = re.compile(
    rf"(?P<before>第|(?<![{KANJI}])[全約計各築満])?"
    rf"(?P<number>\d(?:\d|[,.，．](?=\d)|(?<=\d)[千百](?![{KANJI}](?<![万億兆円人本個年]))|[万億兆])*+)"
    rf"(?P<counter>{_COUNTER})?"
)
_BEFORE = Vocabulary("第:だい 全:ぜん 約:やく 計:けい 各:かく 築:ちく 満:まん")
_AFTER = Vocabulary("""
間:かん 目:め 後:ご 前:まえ 半:はん 中:ちゅう 頃:ごろ 末:まつ 分:ぶん 組:ぐみ 制:せい 号:ごう 期:き 室:しつ 館:かん
棟:とう 線:せん 車:しゃ 店:てん 機:き 用:よう 式:しき 製:せい 版:ばん 玉:だま 札:さつ 建:だて 付:づけ 発:はつ 着:ちゃく
児:じ 生:せい 建て:だ.て 付け:づ.け 生まれ:う.ま.れ 入り:い.り 乗り:の.り 立て:だ.て 入:いり
""")
_AFTER_WITH_KANA = re.compile("|".join(word for word in _AFTER.readings if len(word) > 1))
_PLACES = {
    "千": ("せん", "ぜん"),
    "百": ("ひゃく", "びゃく", "ぴゃく"),
    "万": ("まん",),
    "億": ("おく",),
    "兆": ("ちょう",),
}
_ALWAYS_COUNTERS = ("年", "月", "日", "円", "号", "階", "歳", "丁目", "番地")
"""After digits these start no word of their own, though the lexicon has 月号 and 年上."""
_KANJI_RUN = re.compile(f"[{KANJI}]*")


def with_counters(stretch: Stretch, lexicon: Lexicon | None) -> Iterator[Stretch]:
    """The stretch, cut around each number that has a counter or a prefix."""
    text, done, pieces = stretch.text, 0, []
    for match in _COUNT.finditer(text):
        if match.start() >= done and (count := _count(match, lexicon)):
            pieces += [stretch._replace(text=text[done : match.start()], ending=()), count]
            done = match.start() + len(count.text)
    rest = stretch._replace(text=text[done:])
    pieces.append(rest if all(len(kana) <= len(rest.text) for kana in rest.ending) else rest._replace(ending=()))
    for number, piece in enumerate(piece for piece in pieces if piece.text):
        yield piece._replace(role=None if number else stretch.role)


def counter_kana(counter: str, sound: str) -> list[str]:
    """A counter's kana by character."""
    if is_kana(counter):
        return list(to_hiragana(counter))
    if counter[0] in "ヶヵケカか箇":
        return [sound[0], sound[1:]]
    if counter[-1] == "の":
        return [sound[:-1], "の"]
    return [sound, *[""] * (len(counter) - 1)]


def _count(match: re.Match[str], lexicon: Lexicon | None) -> Stretch | None:
    before, number, counter = match["before"] or "", match["number"], match["counter"] or ""
    parsed = parse(number)
    after = _kanji_at(match.string, match.end())
    if counter and after not in _AFTER and _starts_a_word(counter, after, lexicon):
        counter = ""
    if not (before or counter or has_kanji(number)):
        return None
    kana = [*_BEFORE.readings[before][0]] if before else []
    kana += [_digit_or_place(number[: place + 1]) for place in range(len(number))]
    if counter:
        value = parsed[0] if parsed and not parsed[1] else None
        sound = counted(number_kana(*parsed), value, counter)[1] if parsed else ""
        kana += counter_kana(counter, sound or COUNTERS[counter].kana)
    text = before + number + counter
    with_kana = _AFTER_WITH_KANA.match(match.string, match.end())
    after = with_kana[0] if with_kana else after
    if counter and after in _AFTER:
        text, kana = text + after, kana + list(_AFTER.stretch(after, None).known[0].kana)
    return ruled(text, None, kana)


def _kanji_at(text: str, place: int) -> str:
    match = _KANJI_RUN.match(text, place)
    return match[0] if match else ""


def _starts_a_word(counter: str, after: str, lexicon: Lexicon | None) -> bool:
    """Whether the counter's kanji belong with those after them, as in 3分野."""
    if not after or (counter in _ALWAYS_COUNTERS and not (counter + after).startswith("日本")):
        return False
    if is_listed(lexicon, counter + after):
        return True
    return not is_listed(lexicon, after, "word") and is_listed(lexicon, counter + after[0])


def _digit_or_place(numeral: str) -> str:
    """How the last character of `numeral` is written: a digit as itself, and the 千 of 3千 as ぜん."""
    if numeral[-1] not in _PLACES:
        return numeral[-1]
    sounds, parsed = _PLACES[numeral[-1]], parse(numeral)
    return next((sound for sound in sounds if parsed and number_kana(*parsed).endswith(sound)), sounds[0])

"""Readings that a word takes only inside a compound, which an analyser misses when it cuts the compound up."""

import re
from collections.abc import Iterator, Mapping, Sequence

from yomiseq.japanese.scripts import has_kanji
from yomiseq.japanese.sounds import VOICED
from yomiseq.sentences.clues import Token, neighbours

_NOMINAL = ("名詞", "接頭辞", "接尾辞", "形状詞", "記号")
_AFTER_NO = frozenset("国守介宮命尊神")
_PROVINCE = re.compile("国(.*[^の])(くに|こく)")


def compound_readings(
    tokens: Sequence[Token], number: int, known: Sequence[str], on_readings: Mapping[str, str]
) -> Iterator[tuple[str, list[str]]]:
    """Readings and the clues for them: a lone kanji's on reading, a voiced start, and the unwritten の of 出羽国."""
    token, (left, right) = tokens[number], neighbours(tokens, number, 1)
    joined = [is_nominal(left), is_nominal(right)]
    sides = [_side(other) if is_joined else "-" for other, is_joined in zip((left, right), joined, strict=True)]
    place = " ".join(sides)
    if on := on_readings.get(token.text):
        yield on, [f"on {place}", f"on {token.tag} {joined}", f"on {token.tag} {on == token.reading}"]
    if joined[0] and token.reading[:1] in VOICED and token.reading[0] != "う":
        shape = f"{min(len(token.text), 3)} {has_kanji(token.text[-1])} {token.reading == on}"
        clues = ["voiced", f"voiced {shape}", f"voiced {shape} {sides[0]}", f"voiced {token.tag} {left.tag}"]
        yield VOICED[token.reading[0]] + token.reading[1:], clues
    if right.text in _AFTER_NO:
        for reading in known:
            if not reading.endswith("の"):
                yield f"{reading}の", [f"no {right.text}", f"no {right.text} {token.tag} {reading == token.reading}"]
    if len(token.text) > 2 and (province := _PROVINCE.fullmatch(f"{token.text[-1]}{token.reading}")):
        yield f"{province[1]}のくに", [f"province {token.tag} {province[2]}"]


def is_nominal(token: Token) -> bool:
    return token.tag.startswith(_NOMINAL) and token.text.isalnum()


def _side(token: Token) -> str:
    return str(min(len(token.text), 2)) if has_kanji(token.text[0]) and has_kanji(token.text[-1]) else "kana"

"""Readings that a word takes only inside a compound, which an analyser misses when it cuts the compound up."""

import re
from collections.abc import Iterator, Mapping, Sequence

from yomiseq.japanese.scripts import has_kanji
from yomiseq.japanese.sounds import VOICED
from yomiseq.sentences.clues import Token, neighbours

_NOMINAL = ("名詞", "接頭辞", "接尾辞", "形状詞", "記号")
_AFTER_NO = frozenset("国守介宮命尊神")
"""The word before one of these may end in an unwritten の."""
_PROVINCE = re.compile("(?P<name>.*[^の])(?P<ending>くに|こく)")


def compound_readings(
    tokens: Sequence[Token], number: int, known: Sequence[str], on_readings: Mapping[str, str]
) -> Iterator[tuple[str, list[str]]]:
    """Further readings of token `number`, each with its clues. `known` are those that are proposed already."""
    token, (left, right) = tokens[number], neighbours(tokens, number, 1)
    joined = [is_nominal(left), is_nominal(right)]
    left_side, right_side = _side(left), _side(right)
    # A lone kanji may take its on reading.
    if on := on_readings.get(token.text):
        yield on, [f"on {left_side} {right_side}", f"on {token.tag} {joined}", f"on {token.tag} {on == token.reading}"]
    # The second part of a compound may start voiced, as 会社 does in 株式会社.
    if is_nominal(left) and token.reading[:1] in VOICED and token.reading[0] != "う":
        shape = f"{min(len(token.text), 3)} {has_kanji(token.text[-1])} {token.reading == on}"
        clues = ["voiced", f"voiced {shape}", f"voiced {shape} {left_side}", f"voiced {token.tag} {left.tag}"]
        yield VOICED[token.reading[0]] + token.reading[1:], clues
    # 出羽国 is でわのくに, whether it comes as two tokens or as one.
    if right.text in _AFTER_NO:
        for reading in known:
            if not reading.endswith("の"):
                yield f"{reading}の", [f"no {right.text}", f"no {right.text} {token.tag} {reading == token.reading}"]
    if len(token.text) > 2 and token.text.endswith("国") and (province := _PROVINCE.fullmatch(token.reading)):
        yield f"{province['name']}のくに", [f"province {token.tag} {province['ending']}"]


def is_nominal(token: Token) -> bool:
    return token.tag.startswith(_NOMINAL) and token.text.isalnum()


def _side(token: Token) -> str:
    """How a neighbour joins a compound: not at all, as 1 kanji, as 2 or more, or with kana."""
    if not is_nominal(token):
        return "-"
    return str(min(len(token.text), 2)) if has_kanji(token.text[0]) and has_kanji(token.text[-1]) else "kana"

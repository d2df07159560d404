"""Readings that a word takes only inside a compound, which an analyser misses when it cuts the compound up."""

from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from yomiseq.japanese.scripts import has_kanji
from yomiseq.japanese.sounds import VOICED
from yomiseq.sentences.clues import Token, neighbours

_AFTER_NO = frozenset("国守介宮命尊神")
"""The word before one of these may end in an unwritten の."""
_HONORIFIC_PREFIXES = ("お", "ご", "御")

Affix = tuple[str, str]
"""A word's commonest reading at one end of the lexicon's compounds, and a grade for how steadily it has it."""


class Compounding(NamedTuple):
    """What the dictionaries say of words inside compounds."""

    on_readings: Mapping[str, str]
    """Each kanji's commonest on reading."""
    affixes: Mapping[str, Affix]
    """By `affix_key`."""


def affix_key(word: str, *, is_suffix: bool, in_name: bool) -> str:
    """山 ends names otherwise than it ends common words, so the two are counted apart."""
    other = "*" if in_name else "-"
    return other + word if is_suffix else word + other


def compound_readings(
    tokens: Sequence[Token], number: int, known: Sequence[str], compounding: Compounding
) -> Iterator[tuple[str, list[str]]]:
    """Further readings of token `number`, each with its clues. `known` are those that are proposed already."""
    token, (left, right) = tokens[number], neighbours(tokens, number, 1)
    left_side, right_side = _side(left), _side(right)
    joined, sides = [left_side != "-", right_side != "-"], f"{left_side} {right_side}"
    # A lone kanji may take its on reading.
    if on := compounding.on_readings.get(token.text):
        same = on == token.reading
        clues = [f"on {sides}", f"on {token.tag} {joined}", f"on {token.tag} {same}"]
        yield on, [*clues, f"on after {left.text if left.text in _HONORIFIC_PREFIXES else left.tag} {same}"]
    # A word may be read as it mostly is at that end of a compound, as the 内 of 敷地内 is.
    if joined[0] and not left.tag.startswith(("接頭辞", "名詞数詞")):
        yield from _as_affix(token, left, True, sides, compounding.affixes)
    if joined[1] and not right.tag.startswith("接尾辞"):
        yield from _as_affix(token, right, False, sides, compounding.affixes)
    # The second part of a compound may start voiced, as 会社 does in 株式会社.
    if joined[0] and token.reading[:1] in VOICED and token.reading[0] != "う":
        shape = f"{min(len(token.text), 3)} {has_kanji(token.text[-1])} {token.reading == on}"
        clues = ["voiced", f"voiced {shape}", f"voiced {shape} {left_side}", f"voiced {token.tag} {left.tag}"]
        yield VOICED[token.reading[0]] + token.reading[1:], clues
    # 出羽守 is でわのかみ.
    if right.text in _AFTER_NO:
        for reading in known:
            if not reading.endswith("の"):
                yield f"{reading}の", [f"no {right.text}", f"no {right.text} {token.tag} {reading == token.reading}"]


def _as_affix(
    token: Token, other: Token, is_suffix: bool, sides: str, affixes: Mapping[str, Affix]
) -> Iterator[tuple[str, list[str]]]:
    """Beside a proper noun, a word may be part of the name, or be added to it as to any noun."""
    beside_name = other.tag.startswith("名詞固有")
    for in_name in (False, True) if beside_name else (False,):
        if affix := affixes.get(affix_key(token.text, is_suffix=is_suffix, in_name=in_name)):
            reading, grade = affix
            kind = f"{'suffix' if is_suffix else 'prefix'} {reading == token.reading}"
            setting = f"{grade} {beside_name} {in_name} {len(token.text)}"
            yield reading, [f"{kind} {grade}", f"{kind} {setting}", f"{kind} {sides}", f"{kind} {token.tag}"]


def _side(token: Token) -> str:
    """How a neighbour joins a compound: not at all, as 1 kanji, as 2 or more, or with kana."""
    if not token.joins:
        return "-"
    return str(min(len(token.text), 2)) if has_kanji(token.text[0]) and has_kanji(token.text[-1]) else "kana"

"""What the context engine looks at around a word."""

from collections.abc import Sequence
from typing import NamedTuple


class Token(NamedTuple):
    text: str
    start: int
    end: int
    reading: str
    """SudachiPy's, if the token holds kanji and it has one."""
    tag: str
    inflection: str
    lemma: str


_EDGE = Token("$", 0, 0, "", "$", "*", "$")
_REACH = 4


def neighbours(tokens: Sequence[Token], number: int, distance: int) -> tuple[Token, Token]:
    before, after = number - distance, number + distance
    return tokens[before] if before >= 0 else _EDGE, tokens[after] if after < len(tokens) else _EDGE


def context_clues(tokens: Sequence[Token], number: int) -> list[str]:
    token = tokens[number]
    (left, right), (left2, right2) = neighbours(tokens, number, 1), neighbours(tokens, number, 2)
    near = [*tokens[max(0, number - _REACH) : number], *tokens[number + 1 : number + 1 + _REACH]]
    return [
        "",
        f"s {token.reading}",
        f"t {token.reading}{token.tag}",
        f"l {left.text}",
        f"r {right.text}",
        f"lt {left.tag}",
        f"rt {right.tag}",
        f"li {left.tag[:2]}{left.inflection}",
        f"lc {left.text[-1]}",
        f"rc {right.text[0]}",
        f"ls {_script(left.text[-1])}{min(len(left.text), 3)}",
        f"rs {_script(right.text[0])}{min(len(right.text), 3)}",
        f"lk {left.reading[-1:]}",
        f"ll {left2.text} {left.text}",
        f"rr {right.text} {right2.lemma}",
        f"llt {left2.tag} {left.text}",
        f"rrt {right.text} {right2.tag}",
        f"lr {left.text} {right.text}",
        f"lrt {left.tag[:2]} {right.tag[:2]}",
        *dict.fromkeys([f"w {other.lemma}" for other in near if other.reading]),
    ]


def _script(char: str) -> str:
    return (
        "h"
        if "ぁ" <= char <= "ゖ"
        else "k"
        if "ァ" <= char <= "ー"
        else "c"
        if char >= "㐀" and char.isalpha()
        else "o"
    )

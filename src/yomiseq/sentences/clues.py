"""What the context engine looks at around a word.

A clue is a string, and the text model stores a weight under it. To respell a clue is therefore to lose its weight.
"""

from collections.abc import Sequence
from itertools import accumulate

from yomiseq.japanese.scripts import has_kanji


class Token:
    """A word as SudachiPy describes it. All uses of a word share one token, so it does not say where it stands."""

    __slots__ = ("has_kanji", "inflection", "joins", "lemma", "reading", "tag", "text", "usual")

    def __init__(self, text: str, reading: str, tag: str, inflection: str, lemma: str, usual: str) -> None:
        self.text = text
        self.reading = reading
        """SudachiPy's, if the token holds kanji and it has one."""
        self.tag = tag
        """The first three levels of its part of speech, joined, as in 名詞固有名詞人名."""
        self.inflection = inflection
        """The form that it is in, or * if it does not inflect."""
        self.lemma = lemma
        self.usual = usual
        """Its lemma in the usual spelling, by which word vectors are listed."""
        self.has_kanji = bool(reading) or has_kanji(text)
        self.joins = tag.startswith(_NOMINAL) and text.isalnum()
        """Whether it can be part of a compound."""

    @property
    def okurigana(self) -> int:
        """How many kana it ends with, if it inflects. Without them, 辛い and 辛かっ are the same word."""
        return 0 if self.inflection == "*" else len(self.text) - len(self.text.rstrip(_HIRAGANA))


_NOMINAL = ("名詞", "接頭辞", "接尾辞", "形状詞", "記号")
_HIRAGANA = "".join(map(chr, range(ord("ぁ"), ord("ゖ") + 1)))
_PREDICATES = ("動詞", "形容詞", "形状詞")
_CLAUSE = 8
"""How many tokens away a word's predicate, or the より that it answers, may be."""
_EDGE = Token("$", "", "$", "*", "$", "$")
_REACH = 4
"""Words with kanji that are this many tokens away, or nearer, hint at the topic."""


def starts_of(tokens: Sequence[Token]) -> list[int]:
    """Where each token starts, and then where the last ends."""
    return list(accumulate([len(token.text) for token in tokens], initial=0))


def neighbours(tokens: Sequence[Token], number: int, distance: int) -> tuple[Token, Token]:
    """The tokens so far to the left and right of token `number`. Past the sentence's ends there is a dummy."""
    before, after = number - distance, number + distance
    return tokens[before] if before >= 0 else _EDGE, tokens[after] if after < len(tokens) else _EDGE


def context_clues(tokens: Sequence[Token], number: int) -> list[str]:
    """A clue starts with a code: l or r for the left or right token, ll or rr for two of them, and what of it."""
    token = tokens[number]
    (left, right), (left2, right2) = neighbours(tokens, number, 1), neighbours(tokens, number, 2)
    near = [*tokens[max(0, number - _REACH) : number], *tokens[number + 1 : number + 1 + _REACH]]
    ahead = tokens[number + 1 : number + 1 + _CLAUSE]
    predicate = next((other for other in ahead if other.tag.startswith(_PREDICATES)), _EDGE)
    compares = any(other.text == "より" for other in tokens[max(0, number - _CLAUSE) : number + _CLAUSE])
    return [
        "",  # Always there, so its weight is the reading's prior.
        f"s {token.reading}",  # SudachiPy's choice
        f"t {token.reading}{token.tag}",  # t: tag
        f"l {left.text}",
        f"r {right.text}",
        f"lt {left.tag}",
        f"rt {right.tag}",
        f"li {left.tag[:2]}{left.inflection}",  # i: inflection
        f"lc {left.text[-1]}",  # c: nearest character
        f"rc {right.text[0]}",
        f"ls {_script(left.text[-1])}{min(len(left.text), 3)}",  # s: script and length
        f"rs {_script(right.text[0])}{min(len(right.text), 3)}",
        f"lk {left.reading[-1:]}",  # k: last kana
        f"ll {left2.text} {left.text}",
        f"rr {right.text} {right2.lemma}",
        f"llt {left2.tag} {left.text}",
        f"rrt {right.text} {right2.tag}",
        f"lr {left.text} {right.text}",
        f"lrt {left.tag[:2]} {right.tag[:2]}",
        f"j {left.tag.startswith('名詞')} {right.tag.startswith(('名詞', '接尾辞'))}",  # j: joined to a noun
        f"p {predicate.usual}",  # p: the next predicate
        f"pt {right.text} {predicate.tag[:2]}",
        *["than"] * compares,
        *dict.fromkeys([f"w {other.lemma}" for other in near if other.reading]),  # w: a word nearby
    ]


def _script(char: str) -> str:
    """h for hiragana, k for katakana, c for a kanji, and o for any other."""
    if "ぁ" <= char <= "ゖ":
        return "h"
    if "ァ" <= char <= "ー":
        return "k"
    return "c" if char >= "㐀" and char.isalpha() else "o"

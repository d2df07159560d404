"""What a cell is cut into before it is read."""

import re
from collections.abc import Mapping, Sequence
from functools import lru_cache
from typing import NamedTuple

from yomiseq.japanese.parts import Role
from yomiseq.japanese.scripts import is_japanese, to_hiragana
from yomiseq.japanese.variants import USUAL_FORM, fold_variants
from yomiseq.lexicon.store import Lexicon
from yomiseq.models.kinds import Kind, kind_bits
from yomiseq.models.protocol import Candidate

SPACES = re.compile(r"(\s+)")


class Stretch(NamedTuple):
    """Normalised text that is read on its own. A cell's stretches join to it."""

    text: str
    role: Role | None
    """None carries on the part before it."""
    kind: Kind | None = None
    """The resolver's hint. With "person", it may hold both surname and given name, and is cut once it is read."""
    known: Sequence[Candidate] = ()
    """Its readings, if a rule or a table gives them. The resolver is then not asked."""
    ending: Sequence[Sequence[str]] = ()
    """The only ways to read its last characters, the usual one first."""
    trust: float = 1.0
    """Multiplies the resolver's confidence."""
    letter_spaced: bool = False
    """Whether the spaces in it mean nothing, as in 山 田 太 郎."""


def ruled(text: str, role: Role | None, kana: Sequence[str] | None = None) -> Stretch:
    """A stretch with one certain reading: `kana`, for each character, or else itself."""
    if kana is None:
        return _as_written(text, role)
    return Stretch(text, role, None, [Candidate(list(kana), 1.0, "lexicon")])


@lru_cache(1 << 10)
def _as_written(text: str, role: Role | None) -> Stretch:
    """Most are a space or a mark, or empty."""
    return ruled(text, role, to_hiragana(text))


class Vocabulary:
    """A few words and their readings, from a table such as "工務店:こう.む.てん 酒店:さけ.てん/さか.てん"."""

    def __init__(self, table: str) -> None:
        rows = (row.split(":") for row in table.split())
        self.readings: Mapping[str, list[list[str]]] = {
            word: [_by_character(word, kana) for kana in readings.split("/")] for word, readings in rows
        }
        self._lengths = sorted({len(word) for word in self.readings}, reverse=True)
        self._last = {word[-1] for word in self.readings}
        self.pattern = "|".join(map(re.escape, sorted(self.readings, key=len, reverse=True)))

    def __contains__(self, word: str) -> bool:
        return fold_variants(word) in self.readings

    def ending_of(self, text: str) -> str:
        """The longest word that `text` ends with, or an empty string."""
        if USUAL_FORM.get(text[-1:], text[-1:]) not in self._last:
            return ""
        text = fold_variants(text)
        return next((text[-length:] for length in self._lengths if text[-length:] in self.readings), "")

    def stretch(self, word: str, role: Role | None) -> Stretch:
        return ruled(word, role, self.readings[fold_variants(word)][0])


def _by_character(word: str, kana: str) -> list[str]:
    sounds = kana.split(".") if kana else list(to_hiragana(word))
    return sounds + [""] * (len(word) - len(sounds))


def is_listed(lexicon: Lexicon | None, word: str, *kinds: Kind) -> bool:
    """Whether the lexicon has the word as one of `kinds`; with none, whether it has it at all."""
    listed = lexicon.kinds_of(word) if lexicon and is_japanese(word) else ()
    return any(own & kind_bits(*kinds) for own in listed) if listed and kinds else bool(listed)

"""Readings that the author gave in brackets: 河野（かわの）, 蜻蛉《あきつ》."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from yomiseq.japanese.scripts import HIRAGANA, KANJI, KATAKANA, has_kanji, to_hiragana
from yomiseq.japanese.variants import fold_variants
from yomiseq.lexicon.user import Units
from yomiseq.models.units import cut_pair, per_character
from yomiseq.sentences.analysis import Ruling

_LONGEST_WORD = 20
_LONGEST_UNIT = 4, 8
"""In characters of the word, and of its reading."""
_KANA = f"[{HIRAGANA}{KATAKANA}][{HIRAGANA}{KATAKANA}ー 　]{{0,39}}"
# An encyclopaedia goes on after the reading: 夏目漱石（なつめそうせき、1867年 - 1916年）.
_GLOSS = re.compile(f"《(?P<ruby>{_KANA})》|[(（](?P<aside>{_KANA})(?:[)）]|(?P<goes_on>[、,，]))")
_WORD = re.compile(f"[{KANJI}{HIRAGANA}{KATAKANA}ー 　]*$")
_RUBY_BASE = re.compile(f"(?<=[｜|])[^｜|《》]+$|[{KANJI}ヶ]+$")


class Gloss(NamedTuple):
    ruling: Ruling
    """For the word before the brackets."""
    span: tuple[int, int] | None
    """The brackets, if they hold nothing else."""


def glosses(text: str, units: Units) -> Iterator[Gloss]:
    """Kana in 《》 are always a reading. In round brackets they are one only if the word can be read so."""
    for match in _GLOSS.finditer(text):
        end, reading = match.start(), to_hiragana("".join((match["ruby"] or match["aside"]).split()))
        reach = max(0, end - _LONGEST_WORD)
        before = _WORD.search(text, reach, end)[0]  # type: ignore[index]
        base = _RUBY_BASE.search(text, reach, end) if match["ruby"] else None
        is_marked = base and text[base.start() - 1 : base.start()] in ("｜", "|")
        size = 0 if is_marked or not has_kanji(before) else _spelled_length(_spelled_out(before), reading, units)
        word = text[end - size : end] if size or not base else base[0]
        if has_kanji(word):
            kana = per_character(cut_pair(_spelled_out(word), reading, units()))
            kana = [char if char.isspace() and not sound else sound for char, sound in zip(word, kana, strict=True)]
            yield Gloss(Ruling(end - len(word), kana), None if match["goes_on"] else match.span())


def _spelled_out(word: str) -> str:
    return fold_variants(re.sub("(.)々", r"\1\1", word))


def _spelled_length(text: str, reading: str, units: Units) -> int:
    """How many characters at the end of `text` spell `reading` with known units; the most that do, or 0."""
    known = units()
    reached = {(len(text), len(reading))}  # From each of these places on, the two agree.
    for end in range(len(text), 0, -1):
        for rest in [rest for place, rest in reached if place == end and rest]:
            if text[end - 1].isspace():
                reached.add((end - 1, rest))
            elif to_hiragana(text[end - 1]) == reading[rest - 1]:
                reached.add((end - 1, rest - 1))
            reached.update(
                (start, first)
                for start in range(max(0, end - _LONGEST_UNIT[0]), end)
                for first in range(max(0, rest - _LONGEST_UNIT[1]), rest)
                if (text[start:end], reading[first:rest]) in known
            )
    return max((len(text) - start for start, rest in reached if not rest), default=0)

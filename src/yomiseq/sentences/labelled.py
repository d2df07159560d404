"""Sentences whose readings are known, wholly or in part, as kana for each character."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from yomiseq.japanese.normalise import normalise
from yomiseq.japanese.scripts import has_kanji, is_kana, to_hiragana
from yomiseq.sentences.cutting import Cutter

MARK = re.compile(r"\{([^{}/]+)/([^{}]+)\}")


class Labelled(NamedTuple):
    text: str
    versions: Sequence[Sequence[str | None]]
    """Each allowed way to read it, as in `Candidate`, with None where the reading is unknown."""

    def readings(self, start: int, end: int) -> set[str]:
        """The allowed readings of a span; none if it is unknown or cuts through a whole-word reading."""
        return {"".join(kana) for kana in self.cuts(start, end)}

    def cuts(self, start: int, end: int) -> Iterator[tuple[str, ...]]:
        """As `readings`, with the kana of each character apart."""
        for kana in self.versions:
            if kana[start] and None not in kana[start:end] and (end == len(kana) or kana[end] != ""):
                yield tuple(kana[start:end])  # type: ignore[arg-type]


def from_marks(marked: str, cut: Cutter) -> Labelled:
    """From text with `{word/reading}` marks, where `a|b` allows either."""
    text = ""
    first: list[str | None] = []  # With each mark's first reading,
    second: list[str | None] = []  # and with its second, where it has one.
    for written, readings in _stretches(marked):
        word = normalise(written, repeats=False).text
        text += word
        for kana, reading in ((first, readings[0]), (second, readings[:2][-1])):
            if is_kana(reading):
                kana += cut(word, reading)
            else:
                kana += [None if has_kanji(char) else to_hiragana(char) for char in word]
    return Labelled(text, [first] if first == second else [first, second])


def _stretches(marked: str) -> Iterator[tuple[str, list[str]]]:
    """Each marked word with its readings, and the text between them with one empty reading."""
    end = 0
    for mark in MARK.finditer(marked):
        yield marked[end : mark.start()], [""]
        yield mark[1], to_hiragana(mark[2]).split("|")
        end = mark.end()
    yield marked[end:], [""]

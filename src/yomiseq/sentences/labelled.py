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
    stretches = list(_stretches(marked))
    # A version takes the first reading of each mark, or the second of each that has one, and so on.
    versions: list[list[str | None]] = [[] for _ in range(max(len(readings) for _, readings in stretches))]
    for written, readings in stretches:
        word = normalise(written, repeats=False).text
        text += word
        for number, kana in enumerate(versions, 1):
            if is_kana(reading := readings[:number][-1]):
                kana += cut(word, reading)
            else:
                kana += [None if has_kanji(char) else to_hiragana(char) for char in word]
    return Labelled(text, versions)


def _stretches(marked: str) -> Iterator[tuple[str, list[str]]]:
    """Each marked word with its readings, and the text between them with one empty reading."""
    end = 0
    for mark in MARK.finditer(marked):
        yield marked[end : mark.start()], [""]
        yield mark[1], to_hiragana(mark[2]).split("|")
        end = mark.end()
    yield marked[end:], [""]

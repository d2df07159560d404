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
        for kana in self.versions:
            if kana[start] and None not in kana[start:end] and (end == len(kana) or kana[end] != ""):
                yield tuple(kana[start:end])  # type: ignore[arg-type]


def from_marks(marked: str, cut: Cutter) -> Labelled:
    """From text with `{word/reading}` marks, where `a|b` allows either."""
    text = ""
    versions: list[list[str | None]] = [[], []]
    for number, part in enumerate(parts := MARK.split(marked)):
        if number % 3 == 2:
            continue
        word = normalise(part, repeats=False).text
        readings = [to_hiragana(kana) for kana in parts[number + 1].split("|")] if number % 3 else []
        text += word
        for kana, reading in zip(versions, (readings or [""]) * 2, strict=False):
            if is_kana(reading):
                kana += cut(word, reading)
            else:
                kana += [None if has_kanji(char) else to_hiragana(char) for char in word]
    return Labelled(text, versions[: 1 + (versions[0] != versions[1])])

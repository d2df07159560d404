"""A user's own table of words and readings."""

from collections.abc import Callable, Iterator, Mapping
from pathlib import Path

from yomiseq.errors import YomiseqError
from yomiseq.files.decoding import name_of
from yomiseq.files.pairs import read_pairs
from yomiseq.japanese.normalise import loosely, normalise, plain_kana
from yomiseq.japanese.scripts import has_kanji, has_unreadable, is_kana
from yomiseq.japanese.variants import fold_variants
from yomiseq.models.units import cut_pair, per_character

Units = Callable[[], Mapping[tuple[str, str], int]]


def read_dictionary(path: Path, encoding: str | None = None) -> dict[str, str]:
    """From a table, or a MeCab or Sudachi dictionary's source. Where a word is listed twice, the first row wins."""
    entries: dict[str, str] = {}
    for row in read_pairs(path, encoding):
        if problem := _problem(row.word, row.reading):
            raise YomiseqError(f"{name_of(path)}, line {row.line}: {problem}")
        entries.setdefault(row.word, row.reading)
    return entries


def _problem(word: str, reading: str) -> str | None:
    if not word.strip() or not reading.strip():
        return "a word or its reading is empty"
    if has_kanji(reading):
        return f"the reading {reading} holds kanji; give the word first and its kana second"
    # Beside kana, a reading may repeat the word's own letters and digits, as ABCしょうじ does.
    kana, own = loosely(plain_kana(reading)), loosely(word)
    strays = [char for char in kana if char.isalnum() and not is_kana(char) and char not in own]
    if strays or has_unreadable(kana) or not (any(map(is_kana, kana)) or kana == own):
        return f"{reading} is no reading of {word}; write the reading in kana"
    return None


class UserDictionary:
    """Matches whatever the spacing, and whichever variant of a kanji is written; the exact variant is preferred."""

    def __init__(self, entries: Mapping[str, str], units: Units) -> None:
        self._units = units
        self._readings: dict[str, str] = {}
        for word, reading in entries.items():
            if problem := _problem(word, reading):
                raise YomiseqError(f"dictionary entry {word!r}: {problem}")
            self._readings.setdefault("".join(normalise(word).text.split()), plain_kana(reading))
        for word, reading in list(self._readings.items()):
            self._readings.setdefault(fold_variants(word), reading)
        lengths: dict[str, set[int]] = {}
        for word in self._readings:
            lengths.setdefault(word[0], set()).add(len(word))
        self._lengths = {first: sorted(found, reverse=True) for first, found in lengths.items()}
        self._cuts: dict[str, list[str]] = {}

    def matches(self, text: str) -> Iterator[tuple[int, list[str]]]:
        """In normalised text, the leftmost longest entries: where each starts, and the kana of each character."""
        places = [place for place, char in enumerate(text) if not char.isspace()]
        packed = "".join(text.split())
        folded = fold_variants(packed)
        start = 0
        while start < len(packed):
            lengths = self._lengths.get(folded[start], ())
            spellings = (form[start : start + length] for length in lengths for form in (packed, folded))
            word = next((word for word in spellings if word in self._readings), None)
            if word is None:
                start += 1
                continue
            sounds = iter(self._cut(word))
            span = text[places[start] : places[start + len(word) - 1] + 1]
            yield places[start], [char if char.isspace() else next(sounds) for char in span]
            start += len(word)

    def _cut(self, word: str) -> list[str]:
        if word not in self._cuts:
            self._cuts[word] = per_character(cut_pair(word, self._readings[word], self._units()))
        return self._cuts[word]

"""The lexicon of known words: a memory-mapped trie from each word to its readings, with their segments.

A reading is stored as its confidence, its kinds, and for each character the rank of its kana among that character's.
A word with several readings also stores each one's confidence as a person's name.
"""

import json
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from operator import add
from pathlib import Path
from typing import NamedTuple

import marisa_trie

from yomiseq.japanese.scripts import is_japanese
from yomiseq.japanese.variants import fold_variants
from yomiseq.models.folder import Folder

TRIE = "lexicon.marisa"
KANA = "lexicon-kana.json"

_STEPS = 200
_FIRST_CODE = 1
"""Every number is stored as a character, offset by this: the trie packs its tails better without NUL."""


class ListedReading(NamedTuple):
    kana: Sequence[str]
    """As in `Candidate`."""
    confidence: float
    as_name: float
    kinds: int
    """A bit for each of `KIND_NUMBERS`."""


class _Sounds(dict[str, str]):
    """From a character and a stored rank to its kana, filled as they are asked for."""

    def __init__(self, packed: Mapping[str, str]) -> None:
        self._packed = packed

    def __missing__(self, key: str) -> str:
        return self.setdefault(key, self._packed[key[0]].split("|")[ord(key[1]) - _FIRST_CODE])


class Lexicon:
    def __init__(self, folder: Folder) -> None:
        self._trie = marisa_trie.BytesTrie()
        self._trie.mmap(str(folder.file(TRIE)))
        self._sound = _Sounds(json.loads(folder.file(KANA).read_bytes())).__getitem__

    def lookup(self, word: str) -> list[ListedReading]:
        """The readings of a normalised word of kanji and kana, or else of its usual spelling; likeliest first."""
        found = self._trie.get(word)
        if not found and (usual := fold_variants(word)) != word:
            word, found = usual, self._trie.get(usual)
        return self._unpack(word, found[0]) if found else []

    def usual(self, words: Iterable[str], least: float) -> Iterator[tuple[list[str], float] | None]:
        """The fast path: the likeliest kana of each word that is listed just so, if their confidence is `least`."""
        get, sound = self._trie.get_value, self._sound
        for word in words:
            if is_japanese(word) and (found := get(word)):
                record, size = found[0].decode(), len(word) + 2
                confidence = (ord(record[size - (len(record) == size)]) - _FIRST_CODE) / _STEPS
                yield ([*map(sound, map(add, word, record))], confidence) if confidence >= least else None
            else:
                yield None

    def items(self) -> Iterator[tuple[str, list[ListedReading]]]:
        for word, record in self._trie.iteritems():
            yield word, self._unpack(word, record)

    def _unpack(self, word: str, record: bytes) -> list[ListedReading]:
        text = record.decode()
        size = min(len(word) + 3, len(text))
        entries = []
        for start in range(0, len(text), size):
            part = text[start : start + size]
            *as_name, kinds, confidence = [ord(code) - _FIRST_CODE for code in part[len(word) :]]
            kana = [*map(self._sound, map(add, word, part))]
            entries.append(ListedReading(kana, confidence / _STEPS, (as_name or [confidence])[0] / _STEPS, kinds))
        return entries


def write_lexicon(words: Mapping[str, Sequence[ListedReading]], out: Path) -> None:
    counts = Counter(
        unit for word, entries in words.items() for e in entries for unit in zip(word, e.kana, strict=True)
    )
    kana: dict[str, list[str]] = {}
    ranks = {}
    for char, sound in sorted(counts, key=lambda unit: (-counts[unit], unit)):
        ranks[char, sound] = len(kana.setdefault(char, []))
        kana[char].append(sound)

    def record(word: str, entries: Sequence[ListedReading]) -> bytes:
        codes: list[int] = []
        for entry in sorted(entries, key=lambda entry: -entry.confidence):
            codes += map(ranks.__getitem__, zip(word, entry.kana, strict=True))
            codes += [_step(entry.as_name)] if len(entries) > 1 else []
            codes += [entry.kinds, _step(entry.confidence)]
        return "".join([chr(code + _FIRST_CODE) for code in codes]).encode()

    records = ((word, record(word, entries)) for word, entries in words.items())
    marisa_trie.BytesTrie(records, num_tries=4, cache_size=marisa_trie.HUGE_CACHE).save(str(out / TRIE))
    packed = {char: "|".join(sounds) for char, sounds in kana.items()}
    (out / KANA).write_text(json.dumps(packed, ensure_ascii=False, separators=(",", ":")), encoding="utf-8")


def _step(chance: float) -> int:
    """No listed reading is impossible, and none is certain."""
    return min(max(round(chance * _STEPS), 1), _STEPS - 1)

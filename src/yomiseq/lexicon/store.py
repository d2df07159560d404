"""The lexicon of known words: a memory-mapped trie from each word to its readings, with their segments.

A reading is stored as its confidence, its kinds, and for each character the rank of its kana among that character's.
A word with several readings also stores each one's confidence as a person's name.
"""

import json
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

import marisa_trie

from yomiseq.japanese.variants import fold_variants
from yomiseq.models.folder import Folder

TRIE = "lexicon.marisa"
KANA = "lexicon-kana.json"

_STEPS = 200
_FIRST_CODE = 1
"""Every number is stored as a character, offset by this: the trie packs its tails better without NUL."""


class Entry(NamedTuple):
    kana: Sequence[str]
    """As in `Guess`."""
    confidence: float
    as_name: float
    kinds: int
    """A bit for each of `KIND_NUMBERS`."""


class Lexicon:
    def __init__(self, folder: Folder) -> None:
        self._trie = marisa_trie.BytesTrie()
        self._trie.mmap(str(folder.file(TRIE)))
        self._packed: dict[str, str] = json.loads(folder.file(KANA).read_bytes())
        self._kana: dict[str, list[str]] = {}

    def lookup(self, word: str) -> list[Entry]:
        """The readings of a normalised word of kanji and kana, or else of its usual spelling; likeliest first."""
        found = self._trie.get(word) or self._trie.get(word := fold_variants(word))
        return self._unpack(word, found[0]) if found else []

    def items(self) -> Iterator[tuple[str, list[Entry]]]:
        for word, record in self._trie.iteritems():
            yield word, self._unpack(word, record)

    def _unpack(self, word: str, record: bytes) -> list[Entry]:
        codes = [ord(code) - _FIRST_CODE for code in record.decode()]
        tables = [self._kana.get(char) or self._kana.setdefault(char, self._packed[char].split("|")) for char in word]
        size = len(word) + 2
        if len(codes) == size:
            confidence = codes[-1] / _STEPS
            return [Entry(list(map(list.__getitem__, tables, codes)), confidence, confidence, codes[-2])]
        return [
            Entry(list(map(list.__getitem__, tables, part)), part[-1] / _STEPS, part[-3] / _STEPS, part[-2])
            for part in (codes[start : start + size + 1] for start in range(0, len(codes), size + 1))
        ]


def write_lexicon(words: Mapping[str, Sequence[Entry]], out: Path) -> None:
    counts = Counter(
        unit for word, entries in words.items() for e in entries for unit in zip(word, e.kana, strict=True)
    )
    kana: dict[str, list[str]] = {}
    ranks = {}
    for char, sound in sorted(counts, key=lambda unit: (-counts[unit], unit)):
        ranks[char, sound] = len(kana.setdefault(char, []))
        kana[char].append(sound)

    def record(word: str, entries: Sequence[Entry]) -> bytes:
        codes: list[int] = []
        for entry in sorted(entries, key=lambda entry: -entry.confidence):
            codes += map(ranks.__getitem__, zip(word, entry.kana, strict=True))
            codes += [_step(entry.as_name)] if len(entries) > 1 else []
            codes += [entry.kinds, _step(entry.confidence)]
        return "".join([chr(code + _FIRST_CODE) for code in codes]).encode()

    records = ((word, record(word, entries)) for word, entries in words.items())
    marisa_trie.BytesTrie(records, num_tries=4, cache_size=marisa_trie.SMALL_CACHE).save(str(out / TRIE))
    packed = {char: "|".join(sounds) for char, sounds in kana.items()}
    (out / KANA).write_text(json.dumps(packed, ensure_ascii=False, separators=(",", ":")), encoding="utf-8")


def _step(chance: float) -> int:
    """No listed reading is impossible, and none is certain."""
    return min(max(round(chance * _STEPS), 1), _STEPS - 1)

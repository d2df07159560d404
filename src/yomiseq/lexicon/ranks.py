"""Stored readings name each character's kana by its rank among that character's, which mostly takes one byte."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from operator import add

FIRST_CODE = 1
"""Every number is stored as a character, offset by this: a trie packs its tails better without NUL."""


def as_codes(numbers: Iterable[int]) -> str:
    return "".join([chr(number + FIRST_CODE) for number in numbers])


def as_number(code: str) -> int:
    return ord(code) - FIRST_CODE


class Sounds(dict[str, str]):
    """From a character and a stored rank to its kana, filled as they are asked for."""

    def __init__(self, table: Mapping[str, str]) -> None:
        """`table` is as `Ranks.table` gives it."""
        self._table = table

    def __missing__(self, key: str) -> str:
        rank = as_number(key[1])
        return self.setdefault(key, self._table[key[0]].split("|", rank + 1)[rank])

    def of(self, word: str, codes: str) -> list[str]:
        """The kana of each character. `codes` may go on past the word."""
        return [*map(self.__getitem__, map(add, word, codes))]


class Ranks:
    def __init__(self, readings: Iterable[tuple[str, Sequence[str]]]) -> None:
        """`readings` are all the words that will be stored, with their kana by character."""
        counts = Counter(unit for word, kana in readings for unit in zip(word, kana, strict=True))
        self._sounds: dict[str, list[str]] = {}
        self._ranks = {}
        for char, sound in sorted(counts, key=lambda unit: (-counts[unit], unit)):
            self._ranks[char, sound] = len(self._sounds.setdefault(char, []))
            self._sounds[char].append(sound)

    def of(self, word: str, kana: Sequence[str]) -> list[int]:
        return [self._ranks[unit] for unit in zip(word, kana, strict=True)]

    def table(self) -> dict[str, str]:
        return {char: "|".join(sounds) for char, sounds in self._sounds.items()}

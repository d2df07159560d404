"""Spread a word's reading over its characters, quickly."""

from collections.abc import Callable, Mapping, Sequence
from functools import lru_cache

from yomiseq.japanese.scripts import has_kanji, to_hiragana
from yomiseq.lexicon.store import Lexicon
from yomiseq.models.units import cut_pair, per_character

Cutter = Callable[[str, str], Sequence[str]]
"""From a word and its reading to the kana of each character."""

_LONG = 6
"""From this length a word, which is mostly an address, is first cut after a listed start. Units take long over it."""


def make_cutter(lexicon: Lexicon | None, units: Callable[[], Mapping[tuple[str, str], int]]) -> Cutter:
    """Kana at either end read as themselves. The rest is cut as the lexicon lists it, or else by the model's units.

    `units` is called only in that last case, because they are slow to load.
    """
    look_up = lexicon.lookup if lexicon else lambda word: []

    @lru_cache(1 << 16)
    def cut(word: str, reading: str) -> Sequence[str]:
        if len(word) == 1:
            return (reading,)
        if len(reading) > 1 and not has_kanji(word[-1]) and to_hiragana(word[-1]) == reading[-1]:
            return (*cut(word[:-1], reading[:-1]), reading[-1])
        if len(reading) > 1 and not has_kanji(word[0]) and to_hiragana(word[0]) == reading[0]:
            return (reading[0], *cut(word[1:], reading[1:]))
        spelled = "".join([word[n - 1] if char == "々" and n else char for n, char in enumerate(word)])
        for entry in look_up(spelled):
            if "".join(entry.kana) == reading:
                return entry.kana
        for size in range(len(word) - 2, 1, -1) if len(word) >= _LONG else ():
            for entry in look_up(spelled[:size]):
                head = "".join(entry.kana)
                if reading.startswith(head) and len(reading) - len(head) >= len(word) - size:
                    return (*entry.kana, *cut(spelled[size:], reading[len(head) :]))
        return per_character(cut_pair(spelled, reading, units()))

    return cut

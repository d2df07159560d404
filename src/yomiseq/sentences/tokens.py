"""Cut a sentence into tokens with SudachiPy."""

import re
import threading
from functools import cache
from typing import Any

from sudachipy import Dictionary

from yomiseq.japanese.scripts import has_kanji, is_japanese, is_kana, to_hiragana
from yomiseq.japanese.variants import fold_variants
from yomiseq.sentences.clues import Token

_UNSAFE = re.compile("[\ud800-\udfff\0]")
_MOST_KEPT = 1 << 16


@cache
def _dictionary() -> Any:
    """All readers share it."""
    return Dictionary()


class Tokenizer:
    def __init__(self) -> None:
        self._dictionary = _dictionary()
        self._local = threading.local()  # SudachiPy's tokenizer serves one thread.
        self._known: dict[tuple[str, int, int], Token] = {}

    def __call__(self, sentence: str) -> list[Token]:
        if not hasattr(self._local, "tokenizer"):
            # SudachiPy 0.6 has only `create`, which 0.7 deprecates.
            self._local.tokenizer = (getattr(self._dictionary, "tokenizer", None) or self._dictionary.create)()
        if len(self._known) > _MOST_KEPT:
            self._known = {}
        known = self._known
        return [
            known.get(key := (word, morpheme.word_id(), morpheme.part_of_speech_id()))
            or known.setdefault(key, _token(word, morpheme))
            for morpheme in self._local.tokenizer.tokenize(fold_variants(_UNSAFE.sub("\ufffd", sentence)))
            if (word := morpheme.raw_surface())
        ]


def _token(word: str, morpheme: Any) -> Token:
    tags, reading = morpheme.part_of_speech(), ""
    if has_kanji(word) and is_japanese(word) and not morpheme.is_oov() and not tags[0].endswith("記号"):
        reading = to_hiragana(kana) if is_kana(kana := morpheme.reading_form()) else ""
    return Token(word, reading, "".join(tags[:3]), tags[5], morpheme.dictionary_form(), morpheme.normalized_form())

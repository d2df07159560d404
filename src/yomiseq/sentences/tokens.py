"""Cut a sentence into tokens with SudachiPy."""

import re
import threading
from typing import Any

from sudachipy import Dictionary

from yomiseq.japanese.scripts import has_kanji, is_japanese, is_kana, to_hiragana
from yomiseq.japanese.variants import fold_variants
from yomiseq.sentences.clues import Token

_UNSAFE = re.compile("[\ud800-\udfff\0]")
_MOST_KEPT = 1 << 16


class Tokenizer:
    def __init__(self) -> None:
        self._dictionary = Dictionary()
        self._local = threading.local()  # SudachiPy's tokenizer serves one thread.
        self._described: dict[tuple[str, int, int], tuple[str, str, str, str, str]] = {}

    def __call__(self, sentence: str) -> list[Token]:
        if not hasattr(self._local, "tokenizer"):
            # SudachiPy 0.6 has only `create`, which 0.7 deprecates.
            self._local.tokenizer = (getattr(self._dictionary, "tokenizer", None) or self._dictionary.create)()
        if len(self._described) > _MOST_KEPT:
            self._described = {}
        text, described = fold_variants(_UNSAFE.sub("\ufffd", sentence)), self._described
        tokens = []
        for morpheme in self._local.tokenizer.tokenize(text):
            start, end = morpheme.begin(), morpheme.end()
            if word := text[start:end]:
                key = word, morpheme.word_id(), morpheme.part_of_speech_id()
                if key not in described:
                    described[key] = _describe(word, morpheme)
                tokens.append(Token(word, start, end, *described[key]))
        return tokens


def _describe(word: str, morpheme: Any) -> tuple[str, str, str, str, str]:
    """The fields of a `Token` from its reading on."""
    tags, reading = morpheme.part_of_speech(), to_hiragana(morpheme.reading_form())
    is_read = has_kanji(word) and is_japanese(word) and is_kana(reading)
    if not is_read or morpheme.is_oov() or tags[0].endswith("記号"):
        reading = ""
    return reading, "".join(tags[:3]), tags[5], morpheme.dictionary_form(), morpheme.normalized_form()

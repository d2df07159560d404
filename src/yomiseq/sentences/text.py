"""Running text: cut it into sentences, run an engine, and put back all that is not a kanji or a number."""

import logging
import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import cache
from itertools import pairwise

from yomiseq.errors import has_extra, require_extra
from yomiseq.japanese.forms import ROMAJI, Form, written
from yomiseq.japanese.normalise import Normalised, normalise
from yomiseq.japanese.scripts import has_kanji, to_hiragana
from yomiseq.japanese.segments import group_segments
from yomiseq.lexicon.resolver import Resolver
from yomiseq.lexicon.store import Lexicon
from yomiseq.lexicon.user import UserDictionary
from yomiseq.models.folder import open_folder
from yomiseq.readings import Reading
from yomiseq.resources import TEXT_MODEL
from yomiseq.sentences.analysis import Analysis, Engine
from yomiseq.sentences.cutting import make_cutter
from yomiseq.sentences.numerals import read_numbers

_log = logging.getLogger(__name__)

# Up to a full stop; failing that, a comma or a space; failing that, the end of some hiragana; or else anywhere.
_SENTENCE = re.compile(
    r"[^。\n]{0,400}(?:[。\n]|\Z)|.{200,400}[、,\s！？]|.{200,400}[ぁ-ん](?![ぁ-ん])|.{1,400}", re.DOTALL
)
_AT_ONCE = 1024


@cache
def best_engine() -> str:
    if not has_extra("text"):
        _log.warning("note: the text extra reads running text better; in the yomiseq checkout: pip install '.[text]'")
    return "context" if has_extra("text") else "ngram"


def sentences_of(text: str) -> list[str]:
    return [sentence for sentence in _SENTENCE.findall(text) if sentence]


class TextReading(Reading):
    """Its romaji has spaces between words, and spells particles as they sound."""

    __slots__ = ("_analyses",)

    def __init__(self, text: str, form: Normalised, analyses: Sequence[Analysis], source: str) -> None:
        kana = [sound for found in analyses for sound in found.kana]
        if form.text != text:  # What was not read goes back to the user's own spelling.
            pieces = (text[start:end] for start, end in pairwise(form.starts))
            kana = [
                piece if sound == char and not has_kanji(char) else sound
                for piece, sound, char in zip(pieces, kana, form.text, strict=True)
            ]
        confidence = 1.0
        for found in analyses:
            confidence *= found.confidence
        super().__init__(text, form.starts, kana, confidence, source)
        self._analyses = analyses

    def _written(self, form: Form, split: bool) -> str:
        if form not in ROMAJI:
            return super()._written(form, split)
        return "".join([_romaji(found, form) for found in self._analyses])

    def steps(self) -> Iterator[tuple[str, str, float]]:
        """The n-gram entries that were used: each, its reading and its weight."""
        for found in self._analyses:
            yield from ((entry, "".join(found.kana[start:end]), weight) for start, end, entry, weight in found.steps)


def _romaji(found: Analysis, form: Form) -> str:
    kana, text = list(found.kana), found.text
    for place in found.particles if form != "picone" else ():
        kana[place] = {"は": "わ", "へ": "え"}.get(kana[place], kana[place])
    # A space goes between two letters, but not inside a whole-word reading, nor after a っ, which doubles what follows.
    spaces = [
        place
        for place in sorted(found.spaces)
        if 0 < place < len(text) and kana[place] and text[place - 1 : place + 1].isalnum()
        and not kana[place - 1].endswith(("っ", "ッ"))
    ]  # fmt: skip
    words = []
    for start, end in pairwise([0, *spaces, len(text)]):
        segments = group_segments(text[start:end], range(end - start + 1), kana[start:end])
        words.append(written([sound for _, _, sound in segments], form))
    return " ".join(words)


class TextReader:
    def __init__(
        self,
        engine: str,
        resolver: Resolver,
        lexicon: Lexicon | None,
        units: Callable[[], Mapping[tuple[str, str], int]],
        user: UserDictionary | None,
    ) -> None:
        self._name, self._resolver, self._user = best_engine() if engine == "auto" else engine, resolver, user
        folder = open_folder(TEXT_MODEL)
        self._engine: Engine
        if self._name == "context":
            require_extra("text", "the context engine")
            from yomiseq.sentences.context import ContextEngine, load_choices

            self._engine = ContextEngine(load_choices(folder), resolver, lexicon, make_cutter(lexicon, units))
        else:
            from yomiseq.sentences.ngram import NgramEngine, load_entries

            self._engine = NgramEngine(load_entries(folder), resolver, longest_match=self._name == "longest")

    def read(self, texts: Sequence[str], keep_digits: bool) -> list[TextReading]:
        for text in texts:
            if not isinstance(text, str):
                raise TypeError(f"a text must be a str, not {text!r}; in pandas, use .fillna('')")
        forms = [normalise(text, repeats=False) for text in texts]
        cut = [sentences_of(form.text) for form in forms]
        flat = [sentence for sentences in cut for sentence in sentences]
        analyses = iter([
            self._finished(found, keep_digits)
            for start in range(0, len(flat), _AT_ONCE)
            for found in self._engine.analyse(flat[start : start + _AT_ONCE])
        ])  # fmt: skip
        return [
            TextReading(text, form, [next(analyses) for _ in sentences], self._name)
            for text, form, sentences in zip(texts, forms, cut, strict=True)
        ]

    def _finished(self, found: Analysis, keep_digits: bool) -> Analysis:
        """Read numbers by rule, lay the user's dictionary over the result, and leave katakana as katakana."""
        read_numbers(found, keep_digits)
        text, kana = found.text, found.kana
        for start, sounds in self._user.matches(normalise(text).text) if self._user else ():
            end = start + len(sounds)
            # What is left of a whole-word reading that the user's entry cuts through must be read again.
            first = next(place for place in range(start, -1, -1) if kana[place] or not place)
            last = next((place for place in range(end, len(text)) if kana[place]), len(text))
            left, right = self._resolver.resolve([text[first:start], text[end:last]], None, 1)
            kana[first:last] = [*left[0].kana, *sounds, *right[0].kana]
            found.spaces -= set(range(start + 1, end))
        for place, char in enumerate(text):
            if kana[place] != char and kana[place] == to_hiragana(char):
                kana[place] = char
        return found

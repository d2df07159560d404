"""What a `Reader` returns."""

from collections.abc import Sequence
from typing import Literal, NamedTuple

from yomiseq.errors import choose
from yomiseq.files.ruby import NOTATIONS, Notation, ruby
from yomiseq.japanese.forms import FORMS, Form, written
from yomiseq.japanese.segments import group_segments


class Segment(NamedTuple):
    """A stretch of the input and its reading. `text` is `input[start:end]`."""

    text: str
    reading: str
    start: int
    end: int


class Reading:
    """One way to read a word or a text.

    Attributes:
        reading: the kana.
        confidence: the estimated chance, from 0 to 1, that this reading is the right one.
        source: "user", "lexicon" or "model"; for running text, the engine's name.
        segments: pieces whose `text` joins to the exact input, and whose `reading` joins to the reading.
    """

    __slots__ = ("_kana", "_starts", "_text", "confidence", "reading", "source")

    def __init__(self, text: str, starts: Sequence[int], kana: Sequence[str], confidence: float, source: str) -> None:
        # kana[i] reads text[starts[i]:starts[i + 1]]. Most callers never ask for segments, so they are cut on demand.
        self._text, self._starts, self._kana = text, starts, kana
        self.reading = "".join(kana)
        self.confidence = confidence
        self.source = source

    @property
    def segments(self) -> tuple[Segment, ...]:
        spans = group_segments(self._text, self._starts, self._kana)
        return tuple(Segment(self._text[start:end], kana, start, end) for start, end, kana in spans)

    def to(self, form: Form) -> str:
        """The reading in hiragana, katakana, halfwidth, or the romaji of hepburn, passport, kunrei or picone."""
        if choose("form", form, FORMS) in ("hiragana", "katakana", "halfwidth"):
            return written([self.reading], form)
        return written([segment.reading for segment in self.segments], form)

    def ruby(self, notation: Notation = "html", form: Form = "hiragana") -> str:
        """The input with furigana, as html, aozora or anki."""
        segments = [(segment.text, segment.reading) for segment in self.segments]
        return ruby(segments, choose("notation", notation, NOTATIONS), choose("form", form, FORMS))

    def __str__(self) -> str:
        return self.reading

    def __repr__(self) -> str:
        return f"Reading({self.reading!r}, confidence={self.confidence:.3f}, source={self.source!r})"

    def _key(self) -> tuple[object, ...]:
        return self.reading, self.confidence, self.source, self.segments

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Reading) and self._key() == other._key()

    def __hash__(self) -> int:
        return hash(self._key())


class Check(NamedTuple):
    """A judgement of one given reading."""

    score: float
    """The estimated chance, from 0 to 1, that the word can be read that way."""
    verdict: Literal["ok", "doubtful", "wrong"]
    segments: tuple[Segment, ...]
    """The word, cut by the given reading."""
    alternative: Reading | None
    """The likeliest reading other than the given one."""

"""What every predictor learns from and gives."""

from collections.abc import Sequence
from typing import NamedTuple, Protocol, runtime_checkable

from yomiseq.corpus.pairs import Kind


class Example(NamedTuple):
    """An aligned pair, with its word normalised."""

    segments: tuple[tuple[str, str], ...]
    kind: Kind | None = None
    uses: float = 0.0
    source: str = ""

    @property
    def word(self) -> str:
        return "".join([graphemes for graphemes, _ in self.segments])

    @property
    def reading(self) -> str:
        return "".join([kana for _, kana in self.segments])


class Guess(NamedTuple):
    kana: Sequence[str]
    """One string for each character of the word. An empty one joins its character to the segment before."""
    probability: float


class Predictor(Protocol):
    def predict(self, words: Sequence[str], kinds: Sequence[Kind | None], nbest: int) -> list[list[Guess]]:
        """For each normalised, non-empty word, 1 to `nbest` guesses that spell different readings, best first.

        Characters that are neither kanji nor kana copy themselves. So does a kanji with no known reading, and the
        guess then has probability 0. Safe to call from several threads.
        """


@runtime_checkable
class Scorer(Protocol):
    """A predictor that can also weigh a reading that it is given."""

    def score(self, words: Sequence[str], readings: Sequence[str]) -> list[float]:
        """The log-probability of each hiragana reading of its normalised word; -inf if it is impossible."""

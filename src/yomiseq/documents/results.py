"""What `add_furigana` returns."""

from typing import NamedTuple


class DoubtfulWord(NamedTuple):
    """A word whose furigana is worth checking: its confidence is low, or the author reads it otherwise elsewhere."""

    text: str
    reading: str
    confidence: float
    alternatives: tuple[str, ...]
    times: int
    """How often the document has it with this reading, and in doubt."""
    context: str


class Furigana(NamedTuple):
    marked: int
    """How many words were given furigana."""
    doubtful: tuple[DoubtfulWord, ...]
    """The least sure come first."""

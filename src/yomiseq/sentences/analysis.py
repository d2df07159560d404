"""What an engine says of a sentence."""

from dataclasses import dataclass, field
from typing import Protocol


@dataclass(slots=True)
class Analysis:
    text: str
    """Normalised."""
    kana: list[str]
    """As in `Candidate`. A character that is not read holds itself."""
    edges: set[int] = field(default_factory=set)
    """Where the engine's words start and end. Within a numeral that no dictionary lists, every place is one."""
    spaces: set[int] = field(default_factory=set)
    """Where romaji has a space."""
    particles: set[int] = field(default_factory=set)
    """Where a は or へ is a particle."""
    idioms: set[int] = field(default_factory=set)
    """Where a numeral starts that is read as part of a listed phrase, as in 九分九厘, and not by rule."""
    confidence: float = 1.0
    steps: list[tuple[int, int, str, float]] = field(default_factory=list)
    """The n-gram engine's account: the start and end of each entry, the entry, and its weight."""


class Engine(Protocol):
    def analyse(self, sentences: list[str]) -> list[Analysis]: ...

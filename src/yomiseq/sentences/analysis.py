"""What an engine says of a sentence."""

from dataclasses import dataclass, field
from typing import NamedTuple, Protocol


class Step(NamedTuple):
    """One entry that the n-gram engine used."""

    start: int
    end: int
    entry: str
    weight: float


@dataclass(slots=True)
class Analysis:
    text: str
    """Normalised."""
    kana: list[str]
    """For each character, as in `Candidate`. One that is not read holds itself."""
    edges: set[int] = field(default_factory=set)
    """Where the engine's words start and end. Within a numeral that no dictionary lists, every place is one."""
    spaces: set[int] = field(default_factory=set)
    """Where romaji has a space."""
    particles: set[int] = field(default_factory=set)
    """Where a は or へ is a particle."""
    idioms: set[int] = field(default_factory=set)
    """Where a numeral starts that is read as part of a listed phrase, as in 九分九厘, and not by rule."""
    confidence: float = 1.0
    steps: list[Step] = field(default_factory=list)
    """The n-gram engine's account of its reading."""


class Engine(Protocol):
    def analyse(self, sentences: list[str]) -> list[Analysis]: ...

"""The words of a text, each with the chance that it is read right, and what else it may be."""

import json
import math
from collections.abc import Mapping
from functools import cache
from pathlib import Path
from typing import NamedTuple

from yomiseq.models.folder import open_folder
from yomiseq.sentences.analysis import Decision

CALIBRATION = "confidence.json"
DOUBTFUL = 0.8
"""A word with less confidence is worth checking."""

_SUREST = 0.999
_MOST_ALTERNATIVES = 4
_LEAST_CONFIDENCE = 0.001


class Alternative(NamedTuple):
    reading: str
    confidence: float


class Word(NamedTuple):
    """A word of running text that was read, with its okurigana. `text` is `input[start:end]`."""

    text: str
    reading: str
    start: int
    end: int
    confidence: float
    """The estimated chance, from 0 to 1, that `reading` is right."""
    alternatives: tuple[Alternative, ...]
    """The other readings that were weighed, likeliest first."""


class Calibration(NamedTuple):
    """A logistic regression from how a reading was decided to whether it is right. By default it changes nothing."""

    slope: float = 1.0
    """The weight of the decision's own log odds."""
    weights: Mapping[str, float] = {}
    """The weight of each clue. That of the empty one always counts."""
    offered: float = 1.0
    """How often a wrong word that has alternatives has the right reading among them."""

    def confidence(self, decision: Decision) -> float:
        if not decision.clues:
            return decision.probability
        score = sum([self.weights.get(clue, 0.0) for clue in ("", *decision.clues)])
        return 1 / (1 + math.exp(-score - self.slope * log_odds(decision.probability)))

    def alternatives(self, decision: Decision, reading: str) -> tuple[Alternative, ...]:
        """They share the chance that `reading` is wrong, as they shared the engine's favour."""
        others = {other: odds for other, odds in (decision.odds or {}).items() if other != reading and odds}
        confidence, total = self.confidence(decision), sum(others.values())
        shared = (1 - confidence) * self.offered
        likeliest = sorted(others, key=others.__getitem__, reverse=True)[:_MOST_ALTERNATIVES]
        found = (Alternative(other, min(confidence, shared * others[other] / total)) for other in likeliest)
        return tuple(other for other in found if other.confidence >= _LEAST_CONFIDENCE)


def log_odds(probability: float) -> float:
    probability = min(max(probability, 1 - _SUREST), _SUREST)
    return math.log(probability / (1 - probability))


@cache
def load_calibration(model: Path, engine: str) -> Calibration:
    folder = open_folder(model)
    if CALIBRATION not in folder.files:
        return Calibration()
    return Calibration(**json.loads(folder.file(CALIBRATION).read_bytes())[engine])


def save_calibrations(by_engine: Mapping[str, Calibration], out: Path) -> None:
    fields = {engine: calibration._asdict() for engine, calibration in by_engine.items()}
    (out / CALIBRATION).write_text(json.dumps(fields, ensure_ascii=False, separators=(",", ":")), encoding="utf-8")

"""Ways to put lists of candidates together. Every list is best first."""

import math
from collections.abc import Iterable, Sequence
from itertools import product

from yomiseq.models.protocol import Candidate

FLOOR = 0.002
"""Added to each chance, so that no single opinion can rule a reading out."""


def best(candidates: Iterable[Candidate], nbest: int) -> list[Candidate]:
    return sorted(candidates, key=lambda candidate: -candidate.confidence)[:nbest]


def summed(candidates: Iterable[Candidate], nbest: int) -> list[Candidate]:
    """Candidates that spell one reading pool their confidence, and keep the segments and source of the first."""
    by_reading: dict[str, Candidate] = {}
    for candidate in candidates:
        reading = "".join(candidate.kana)
        if first := by_reading.get(reading):
            candidate = Candidate(first.kana, min(1.0, first.confidence + candidate.confidence), first.source)
        by_reading[reading] = candidate
    return best(by_reading.values(), nbest)


def scaled(candidates: Iterable[Candidate], factor: float) -> list[Candidate]:
    return [Candidate(kana, confidence * factor, source) for kana, confidence, source in candidates]


def by_scores(candidates: Sequence[Candidate], scores: Iterable[float], of_others: float) -> list[Candidate]:
    """With the chances that a softmax of `scores` gives them. `of_others` is the score of all other readings."""
    odds = list(map(math.exp, scores))
    total = sum(odds) + math.exp(of_others)
    chances = [Candidate(own.kana, share / total, own.source) for own, share in zip(candidates, odds, strict=True)]
    return best(chances, len(chances))


def with_rest(listed: list[Candidate], others: list[Candidate], nbest: int, most: float = 1.0) -> list[Candidate]:
    """Readings that are not listed share, in proportion, the confidence that the listed ones leave, up to `most`."""
    known = {"".join(candidate.kana) for candidate in listed}
    new = [candidate for candidate in others if "".join(candidate.kana) not in known]
    total = sum(candidate.confidence for candidate in new)
    # All that `others` give to unlisted readings, counting those that were too unlikely to be among them.
    unlisted = max(1 - sum(candidate.confidence for candidate in others) + total, total, 1e-9)
    left = max(0.0, 1 - sum(candidate.confidence for candidate in listed))
    shares = [own._replace(confidence=min(own.confidence * left / unlisted, max(most, 0.0))) for own in new]
    return best(listed + shares, nbest)


def joined(parts: Sequence[list[Candidate]], nbest: int) -> list[Candidate]:
    """The best ways to read all the parts in a row. The source is the user's if any part is, else the weakest."""
    if len(parts) == 1:
        return parts[0]
    sources = {own[0].source for own in parts if own[0].confidence < 1 or own[0].source == "user"}
    heads = [Candidate([], 1.0, "user" if "user" in sources else "lexicon" if sources == {"lexicon"} else "model")]
    for tails in parts:
        longer = [
            Candidate([*head.kana, *tail.kana], head.confidence * tail.confidence, _source(head, tail))
            for head, tail in product(heads, tails)
        ]
        heads = best(longer, nbest)
    return heads


def _source(head: Candidate, tail: Candidate) -> str:
    return "model" if head.source == "lexicon" and tail.source == "model" and tail.confidence < 1 else head.source

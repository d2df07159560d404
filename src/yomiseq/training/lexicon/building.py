"""Build a model folder's lexicon from the dictionaries that trained it.

Held-out words are listed too, as any dictionary tool would list them. No count of their uses is.
"""

import math
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path

from yomiseq.corpus.names import NAME_PARTS
from yomiseq.corpus.pairs import Example, Pair
from yomiseq.corpus.sources import UNVERIFIED
from yomiseq.corpus.split import split_of
from yomiseq.japanese.variants import fold_variants
from yomiseq.lexicon.store import Lexicon, ListedReading, write_lexicon
from yomiseq.models.kinds import KIND_NUMBERS
from yomiseq.models.protocol import Predictor, Scorer
from yomiseq.models.units import cut_pair, per_character
from yomiseq.training.lexicon.ranking import Support, confidences, features, fit_weights

_CHUNK = 50_000
_NAMESAKE_USES = 0.3
"""What a longer name that starts with a place's, as 神戸大学 does, counts for."""

Words = dict[str, dict[str, Support]]


def build_lexicon(
    examples: Sequence[Example],
    others: Iterable[Pair],
    dev: Sequence[Pair],
    units: Mapping[tuple[str, str], int],
    predictor: Predictor,
    base: Lexicon | None,
    out: Path,
) -> int:
    """`others` are the pairs that are not among the examples. Gives the number of words."""
    words = _collect(examples, others, units)
    _count_uses(words, examples)
    _count_namesakes(words, examples)
    if isinstance(predictor, Scorer):
        _score(words, predictor)
    weights = fit_weights(_cases(words, dev))
    entries = dict(base.items()) if base else {}
    for word, by_reading in words.items():
        readings = list(by_reading.values())
        chances = confidences(word, readings, weights)
        new = [
            ListedReading(listed.kana, *chance, listed.kinds) for listed, chance in zip(readings, chances, strict=True)
        ]
        entries[word] = new + _demoted(entries.get(word, ()), by_reading, new)
    write_lexicon(entries, out)
    return len(entries)


def _collect(examples: Sequence[Example], others: Iterable[Pair], units: Mapping[tuple[str, str], int]) -> Words:
    words: Words = {}

    def add(pair: Pair | Example, word: str, reading: str) -> None:
        readings = words.setdefault(word, {})
        if reading not in readings:
            segments = pair.segments if isinstance(pair, Example) else cut_pair(word, reading, units)
            readings[reading] = Support(per_character(segments))
        listed = readings[reading]
        listed.kinds |= 1 << KIND_NUMBERS[pair.kind] if pair.kind else 0
        listed.sources.add(pair.source)
        listed.common |= pair.source == "edict" and pair.uses > 0
        listed.first_choice |= pair.source == "sudachi" and pair.uses > 0
        if pair.source != "sudachi":
            listed.uses += pair.uses

    pairs: list[Pair | Example] = [*examples, *others]
    for pair in pairs:
        if pair.source not in (*UNVERIFIED, NAME_PARTS):
            add(pair, pair.word, pair.reading)
    return words


def _count_uses(words: Words, examples: Sequence[Example]) -> None:
    """Spellings that differ only in variant kanji pool their uses."""
    spellings: dict[str, list[str]] = {}
    for word in words:
        spellings.setdefault(fold_variants(word), []).append(word)
    for example in examples:
        if example.source not in (*UNVERIFIED, NAME_PARTS):
            continue
        for word in spellings.get(fold_variants(example.word), ()):
            if listed := words[word].get(example.reading):
                if example.source != NAME_PARTS:
                    listed.uses += example.uses
                    continue
                listed.kinds |= 1 << KIND_NUMBERS[example.kind]
                listed.surname_uses += example.uses * (example.kind == "surname")
                listed.given_uses += example.uses * (example.kind == "given")


def _count_namesakes(words: Words, examples: Sequence[Example]) -> None:
    """Else the bearers of a surname, who are counted, would outweigh a city, which is listed once."""
    for segments in dict.fromkeys(own.segments for own in examples if own.source == "evidence" and own.kind is None):
        for cut in range(2, len(segments) - 1):
            word, reading = map("".join, zip(*segments[:cut], strict=True))
            listed = words.get(word, {}).get(reading)
            if listed and listed.kinds >> KIND_NUMBERS["place"] & 1 and split_of(word) == "train":
                listed.uses += _NAMESAKE_USES


def _score(words: Words, scorer: Scorer) -> None:
    pairs = [(word, reading) for word, readings in words.items() for reading in readings]
    for start in range(0, len(pairs), _CHUNK):
        chunk = pairs[start : start + _CHUNK]
        scores = scorer.score([word for word, _ in chunk], [reading for _, reading in chunk])
        for (word, reading), score in zip(chunk, scores, strict=True):
            words[word][reading].chance = math.exp(score)


def _cases(words: Words, dev: Sequence[Pair]) -> list[tuple[list[list[float]], list[bool]]]:
    """Dev words that the lexicon lists, with how they were read in real use."""
    used: dict[str, set[str]] = {}
    for pair in dev:
        if pair.source in UNVERIFIED and pair.word in words:
            used.setdefault(pair.word, set()).add(pair.reading)
    cases = []
    for word, readings in used.items():
        right = [reading in readings for reading in words[word]]
        cases.append((features(word, list(words[word].values())), [*right, not any(right)]))
    return cases


def _demoted(
    old: Iterable[ListedReading], readings: Mapping[str, Support], new: Sequence[ListedReading]
) -> list[ListedReading]:
    """A base model's other readings of a word share what the new ones leave."""
    left = min(1 - sum(entry.confidence for entry in new), 0.5 * max(entry.confidence for entry in new))
    kept = [entry for entry in old if "".join(entry.kana) not in readings]
    return [entry._replace(confidence=entry.confidence * left, as_name=entry.as_name * left) for entry in kept]

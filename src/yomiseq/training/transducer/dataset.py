"""Training examples as flat arrays, with one row for each character."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from yomiseq.corpus.names import NAME_PARTS
from yomiseq.corpus.pairs import Example
from yomiseq.models.kinds import KIND_NUMBERS
from yomiseq.transducer.inventory import OTHER, Inventory, character_units

_LISTED = 0.7
"""The uses that being listed at all is worth, when a word's readings share its weight."""
_FULL_RATE_LENGTH = 6
_OF_ADDRESSES = "post", "places"
"""The sources whose places are parts of addresses."""


@dataclass
class Merged:
    """All the examples of one word and reading."""

    word: str
    units: list[str]
    kinds: int = 0
    uses: float = 0.0
    bearers: float = 0.0
    counted: bool = False
    sources: tuple[str, ...] = ()


class Dataset(NamedTuple):
    characters: NDArray[np.int32]
    """[positions], as are the next four."""
    slots: NDArray[np.uint8]
    before: NDArray[np.int16]
    after: NDArray[np.int16]
    pair_of: NDArray[np.int32]
    starts: NDArray[np.int64]
    """[pairs + 1]"""
    words: NDArray[np.int32]
    """[pairs], as are the next four. Pairs of one word share a number."""
    kinds: NDArray[np.uint16]
    """A bit for each of `KIND_NUMBERS`."""
    uses: NDArray[np.float32]
    counted: NDArray[np.bool_]
    """False for a part of a full name that no source lists by itself: the memory has it already."""
    rates: NDArray[np.float32]
    """How often an epoch shows the pair, on average."""
    choices: NDArray[np.int64]
    """[characters] how many units each has."""


def merge_examples(examples: Iterable[Example]) -> list[Merged]:
    merged: dict[tuple[str, str], Merged] = {}
    for example in examples:
        key = example.word, example.reading
        pair = merged.get(key) or merged.setdefault(key, Merged(key[0], character_units(example.segments)))
        pair.kinds |= 1 << KIND_NUMBERS[example.kind] if example.kind else 0
        pair.kinds |= 1 << KIND_NUMBERS["address"] if example.source in _OF_ADDRESSES else 0
        pair.sources += (example.source,)
        if example.source == NAME_PARTS:
            pair.bearers += example.uses
        else:
            pair.uses += example.uses
            pair.counted = True
    return list(merged.values())


def unit_counts(pairs: Iterable[Merged]) -> Counter[tuple[str, str]]:
    return Counter(unit for pair in pairs if pair.counted for unit in zip(pair.word, pair.units, strict=True))


def make_dataset(merged: Sequence[Merged], inventory: Inventory, source_weights: Mapping[str, float]) -> Dataset:
    """Pairs that need a unit which the inventory lacks are left out. A source weighs 1 unless it is given a weight."""
    places = {(char, unit): slot for char in inventory.numbers for slot, unit in enumerate(inventory.units_of(char))}
    places[" ", " "] = 0
    pairs, slots = [], bytearray()
    for pair in merged:
        try:
            slots += bytes(map(places.__getitem__, zip(pair.word, pair.units, strict=True)))
        except KeyError:
            continue
        pairs.append(pair)
    lengths = np.array([len(pair.word) for pair in pairs], np.int64)
    starts = np.concatenate([[0], lengths.cumsum()])
    pair_of = np.repeat(np.arange(len(pairs), dtype=np.int32), lengths)
    before = np.arange(starts[-1]) - starts[pair_of]
    numbers: dict[str, int] = {}
    return Dataset(
        characters=np.array([inventory.numbers.get(char, OTHER) for pair in pairs for char in pair.word], np.int32),
        slots=np.frombuffer(slots, np.uint8),
        before=before.astype(np.int16),
        after=(lengths[pair_of] - before - 1).astype(np.int16),
        pair_of=pair_of,
        starts=starts,
        words=np.array([numbers.setdefault(pair.word.replace(" ", ""), len(numbers)) for pair in pairs], np.int32),
        kinds=np.array([pair.kinds for pair in pairs], np.uint16),
        uses=np.array([pair.uses for pair in pairs], np.float32),
        counted=np.array([pair.counted for pair in pairs], bool),
        rates=_rates(pairs, source_weights),
        choices=np.diff(inventory.first_units),
    )


def _rates(pairs: Sequence[Merged], source_weights: Mapping[str, float]) -> NDArray[np.float32]:
    """A word's readings share its weight by their uses. Familiar words weigh more, and long ones, mostly easy, less."""
    readings: Counter[str] = Counter()
    uses: dict[str, float] = defaultdict(float)
    for pair in pairs:
        readings[pair.word] += 1
        uses[pair.word] += pair.uses + pair.bearers
    rates = []
    for pair in pairs:
        count, total = readings[pair.word], uses[pair.word]
        weight = count**0.4 * (1 + math.log1p(total / 8)) * min(1, _FULL_RATE_LENGTH / len(pair.word))
        weight *= max([source_weights.get(source, 1.0) for source in pair.sources])
        rates.append(weight * (_LISTED + pair.uses + pair.bearers) / (_LISTED * count + total))
    return np.array(rates, np.float32)

"""The lattice of all ways to cut each pair into segments, with compiled sums and maxima over its paths.

Node `i * (sounds + 1) + j` stands after i symbols of the word and j of the reading. Each edge is one unit, and runs
from (i, j) to (k, m): it is word[i:k], read as reading[j:m].
"""

from collections.abc import Iterable, Sequence
from itertools import chain
from typing import NamedTuple

import numpy as np
from numba import njit
from numpy.typing import NDArray

from yomiseq.align.protocol import Alignment, Symbols
from yomiseq.japanese.scripts import NAME_KANA, NEVER_FIRST, is_kana, to_hiragana

MAX_WORD = 100
MAX_READING = 200

LONG_UNIT_FLOOR = 1e-3
"""A unit of several graphemes, or of over `_SHORT_SOUNDS` sounds, is dropped from a pair where it lies on less than
this share of the paths. That is its posterior in the first round of EM, from which it does not recover, and such
units would fill most of the memory."""
_SHORT_SOUNDS = 5

_FREE, _ABSENT = -2, -1
"""In the table of anchors: a symbol that may take any sounds, and a sound that no reading holds."""
_MOST_ANCHORS = 6
_DELETION_SHARE = 1e-6
_NEGLIGIBLE = -40
"""An edge is skipped whose log weight trails the best way into its node by this much."""


class Lattice(NamedTuple):
    edge_starts: NDArray[np.int64]
    """[pairs + 1] where each pair's edges begin. They are sorted by source node."""
    sources: NDArray[np.uint16]
    targets: NDArray[np.uint16]
    units: NDArray[np.int32]
    """[edges], as are `sources` and `targets`: the unit that an edge stands for, and the nodes that it joins."""
    shapes: NDArray[np.int64]
    """[pairs, 2] the lengths of word and reading."""
    unit_sizes: NDArray[np.uint8]
    """[units, 2] how many graphemes and sounds each unit has."""
    symbols: dict[str, int]
    keys: NDArray[np.uint64]
    numbers: NDArray[np.int32]
    """With `keys`, a hash table from a unit's symbols to its number."""

    @property
    def graph(self) -> tuple[NDArray, NDArray, NDArray, NDArray, NDArray]:
        """The first arguments of every compiled walk over the paths."""
        return self.edge_starts, self.sources, self.targets, self.units, self.shapes


def build_lattice(
    pairs: Sequence[tuple[Symbols, Symbols]],
    max_graphemes: int = MAX_WORD,
    max_sounds: int = MAX_READING,
    *,
    deletions: bool = False,
) -> Lattice:
    """Kana in a word are anchors: each is a segment by itself and reads as itself, or as `NAME_KANA` allows.

    No other segment's reading starts inside a syllable. With `deletions`, a grapheme beside a free one may be silent.
    """
    symbols = {symbol: n for n, symbol in enumerate(sorted(set(chain.from_iterable(chain.from_iterable(pairs)))))}
    anchors = np.full((len(symbols), _MOST_ANCHORS), _FREE, np.int32)  # The sounds that each symbol may take.
    for symbol, number in symbols.items():
        if len(symbol) == 1 and is_kana(symbol):
            sounds = dict.fromkeys(symbol + to_hiragana(symbol) + NAME_KANA.get(symbol, ""))
            anchors[number, : len(sounds)] = [symbols.get(sound, _ABSENT) for sound in sounds]
    shapes = np.array([(len(word), len(reading)) for word, reading in pairs], np.int64).reshape(-1, 2)
    flat = np.fromiter(map(symbols.__getitem__, chain.from_iterable(chain.from_iterable(pairs))), np.int32)
    may_start = np.array([symbol not in NEVER_FIRST for symbol in symbols], np.bool_)
    limits = max_graphemes, max_sounds, int(deletions)
    edge_starts, sources, targets, units, sizes, keys, numbers = _build(flat, shapes, anchors, may_start, limits)
    return Lattice(edge_starts, sources, targets, units, shapes, sizes, symbols, keys, numbers)


def unit_numbers(lattice: Lattice, units: Iterable[tuple[str, str]]) -> dict[tuple[str, str], int]:
    """The numbers of those `units` that the lattice holds."""
    found = {}
    for unit in units:
        if all(symbol in lattice.symbols for side in unit for symbol in side):
            sides = (np.array([lattice.symbols[symbol] for symbol in side], np.int32) for side in unit)
            slot = _slot(lattice.keys, np.uint64(_unit_key(*sides)))
            if lattice.keys[slot]:
                found[unit] = int(lattice.numbers[slot])
    return found


def expected_counts(lattice: Lattice, log_weights: NDArray[np.float64]) -> tuple[NDArray[np.float64], float]:
    """Each unit's expected count, where a path weighs the product of its units; and the log of the total weight."""
    counts, total = _expect(*lattice.graph, log_weights)
    return counts, total


def best_alignments(lattice: Lattice, log_weights: NDArray[np.float64]) -> list[Alignment | None]:
    """Each pair's heaviest path. Its score is the log weight for each symbol of the pair."""
    path, ends, scores = _viterbi(*lattice.graph, log_weights)
    packed = lattice.unit_sizes[path].tobytes()
    shared: dict[bytes, tuple[tuple[int, int], ...]] = {}  # A million pairs have only thousands of shapes.
    alignments: list[Alignment | None] = []
    for start, end, score in zip(ends[:-1].tolist(), ends[1:].tolist(), scores.tolist(), strict=True):
        key = packed[2 * start : 2 * end]
        if key not in shared:
            shared[key] = tuple(zip(key[::2], key[1::2], strict=True))
        alignments.append(Alignment(shared[key], score) if key else None)
    return alignments


@njit(cache=True)
def _candidate_edges(
    word: NDArray, reading: NDArray, anchors: NDArray, may_start: NDArray, limits: tuple[int, int, int], edges: NDArray
) -> tuple[NDArray, int]:
    """List (source, target) for every unit that the limits and anchors allow, from nodes that can be reached."""
    max_graphemes, max_sounds, deletions = limits
    width = len(reading) + 1
    reached = np.zeros((len(word) + 1) * width, np.bool_)
    reached[0] = True
    count = 0
    for i in range(len(word)):
        after_free = i > 0 and anchors[word[i - 1], 0] == _FREE
        beside_free = after_free or (i + 1 < len(word) and anchors[word[i + 1], 0] == _FREE)
        for j in range(width):
            source = i * width + j
            if not reached[source]:
                continue
            edges = _grown(edges, count + len(word) * width)
            if deletions and beside_free and anchors[word[i], 0] == _FREE:
                edges[count, 0], edges[count, 1] = source, source + width
                reached[source + width] = True
                count += 1
            if j == len(reading):
                continue
            if anchors[word[i], 0] != _FREE:
                for sound in anchors[word[i]]:
                    if sound == reading[j]:
                        edges[count, 0], edges[count, 1] = source, source + width + 1
                        reached[source + width + 1] = True
                        count += 1
                continue
            if not may_start[reading[j]]:
                continue
            for k in range(i + 1, min(len(word), i + max_graphemes) + 1):
                if anchors[word[k - 1], 0] != _FREE:
                    break
                for m in range(j + 1, min(len(reading), j + max_sounds) + 1):
                    edges[count, 0], edges[count, 1] = source, k * width + m
                    reached[k * width + m] = True
                    count += 1
    return edges, count


@njit(cache=True)
def _grown(array: NDArray, size: int) -> NDArray:
    if size <= len(array):
        return array
    larger = np.empty((size + size // 2, *array.shape[1:]), array.dtype)
    larger[: len(array)] = array
    return larger


@njit(cache=True)
def _unit_key(word: NDArray, reading: NDArray) -> np.uint64:
    """A 64-bit hash that is never 0. Among 50 million units, the chance of any collision is under 1 in 10,000."""
    key = np.uint64(len(word))
    for side in (word, reading):
        for symbol in side:
            key = (key * np.uint64(0x9E3779B97F4A7C15) + np.uint64(symbol + 1)) * np.uint64(0xBF58476D1CE4E5B9)
            key ^= key >> np.uint64(29)
    return max(key, np.uint64(1))


@njit(cache=True)
def _slot(keys: NDArray, key: np.uint64) -> int:
    """Where the key is, or else the empty slot where it belongs. The table's size is a power of two."""
    mask = len(keys) - 1
    slot = np.int64(key >> np.uint64(8)) & mask
    while keys[slot] != 0 and keys[slot] != key:
        slot = (slot + 1) & mask
    return int(slot)


@njit(cache=True)
def _rehashed(keys: NDArray, numbers: NDArray) -> tuple[NDArray, NDArray]:
    new_keys, new_numbers = np.zeros(2 * len(keys), np.uint64), np.zeros(2 * len(keys), np.int32)
    for old in range(len(keys)):
        if keys[old] != 0:
            slot = _slot(new_keys, keys[old])
            new_keys[slot], new_numbers[slot] = keys[old], numbers[old]
    return new_keys, new_numbers


@njit(cache=True)
def _build(flat: NDArray, shapes: NDArray, anchors: NDArray, may_start: NDArray, limits: tuple[int, int, int]) -> tuple:
    """Keep the edges that lie on a whole path, and number their units. `flat` has all pairs' symbols, end to end."""
    edge_starts = np.zeros(len(shapes) + 1, np.int64)
    sources, targets, units = np.empty(0, np.uint16), np.empty(0, np.uint16), np.empty(0, np.int32)
    unit_sizes = np.empty((0, 2), np.uint8)
    keys, numbers = np.zeros(1024, np.uint64), np.zeros(1024, np.int32)
    edges = np.empty((0, 2), np.int32)
    position = total = unit_count = 0
    for pair in range(len(shapes)):
        graphemes, sounds = shapes[pair]
        word, reading = flat[position : position + graphemes], flat[position + graphemes :][:sounds]
        position += graphemes + sounds
        count = 0
        if graphemes <= MAX_WORD and sounds <= MAX_READING:
            edges, count = _candidate_edges(word, reading, anchors, may_start, limits, edges)
        width = sounds + 1
        # For each node, how many paths lead to it from the start, and from it to the end.
        before, after = np.zeros((graphemes + 1) * width), np.zeros((graphemes + 1) * width)
        before[0] = after[-1] = 1.0
        # Paths with a deletion weigh next to nothing here, as they do in the first round of EM.
        shares = np.where(edges[:count, 1] - edges[:count, 0] == width, _DELETION_SHARE, 1.0)
        for edge in range(count):
            before[edges[edge, 1]] += before[edges[edge, 0]] * shares[edge]
        for edge in range(count - 1, -1, -1):
            after[edges[edge, 0]] += after[edges[edge, 1]] * shares[edge]
        sources, targets = _grown(sources, total + count), _grown(targets, total + count)
        units, unit_sizes = _grown(units, total + count), _grown(unit_sizes, unit_count + count)
        for edge in range(count):
            source, target = edges[edge, 0], edges[edge, 1]
            paths = before[source] * after[target]
            if paths == 0:
                continue
            (i, j), (k, m) = divmod(source, width), divmod(target, width)
            if (k - i > 1 or m - j > _SHORT_SOUNDS) and paths < LONG_UNIT_FLOOR * before[-1]:
                continue
            key = _unit_key(word[i:k], reading[j:m])
            slot = _slot(keys, key)
            if keys[slot] == 0:
                keys[slot], numbers[slot] = key, unit_count
                unit_sizes[unit_count, 0], unit_sizes[unit_count, 1] = k - i, m - j
                unit_count += 1
            sources[total], targets[total], units[total] = source, target, numbers[slot]
            total += 1
            if 3 * unit_count > 2 * len(keys):  # The table is two thirds full.
                keys, numbers = _rehashed(keys, numbers)
        edge_starts[pair + 1] = total
    return edge_starts, sources[:total], targets[:total], units[:total], unit_sizes[:unit_count], keys, numbers


@njit(cache=True)
def _expect(
    edge_starts: NDArray, sources: NDArray, targets: NDArray, units: NDArray, shapes: NDArray, log_weights: NDArray
) -> tuple[NDArray, float]:
    """Forward-backward. `before` and `after` are [nodes]: the summed weight of the paths up to a node, and from it."""
    counts = np.zeros(len(log_weights))
    total = 0.0
    for pair in range(len(shapes)):
        first, last = edge_starts[pair], edge_starts[pair + 1]
        if first == last:
            continue
        nodes = (shapes[pair, 0] + 1) * (shapes[pair, 1] + 1)
        # Weights are taken relative to each node's best path, which keeps long products from underflowing.
        best = np.full(nodes, -np.inf)
        best[0] = 0.0
        weights = np.empty(last - first)
        for edge in range(first, last):
            weights[edge - first] = best[sources[edge]] + log_weights[units[edge]]
            best[targets[edge]] = max(best[targets[edge]], weights[edge - first])
        if best[-1] == -np.inf:
            continue
        before, after = np.zeros(nodes), np.zeros(nodes)
        before[0] = after[-1] = 1.0
        for edge in range(first, last):
            gap = weights[edge - first] - max(best[targets[edge]], -1e300)
            weights[edge - first] = np.exp(gap) if gap > _NEGLIGIBLE else 0.0
            before[targets[edge]] += before[sources[edge]] * weights[edge - first]
        for edge in range(last - 1, first - 1, -1):
            flow = weights[edge - first] * after[targets[edge]]
            if flow > 0:
                after[sources[edge]] += flow
                counts[units[edge]] += before[sources[edge]] * flow / before[-1]
        total += best[-1] + np.log(before[-1])
    return counts, total


@njit(cache=True)
def _viterbi(
    edge_starts: NDArray, sources: NDArray, targets: NDArray, units: NDArray, shapes: NDArray, log_weights: NDArray
) -> tuple[NDArray, NDArray, NDArray]:
    """The units of all best paths end to end, where each path ends [pairs + 1], and the scores [pairs]."""
    path = np.empty(shapes[:, 0].sum(), np.int32)
    ends = np.zeros(len(shapes) + 1, np.int64)
    scores = np.zeros(len(shapes))
    for pair in range(len(shapes)):
        end = ends[pair]
        if edge_starts[pair] < edge_starts[pair + 1]:
            nodes = (shapes[pair, 0] + 1) * (shapes[pair, 1] + 1)
            best, back = np.full(nodes, -np.inf), np.zeros(nodes, np.int64)
            best[0] = 0.0
            for edge in range(edge_starts[pair], edge_starts[pair + 1]):
                score = best[sources[edge]] + log_weights[units[edge]]
                if score > best[targets[edge]]:
                    best[targets[edge]], back[targets[edge]] = score, edge
            node = nodes - 1 if best[-1] > -np.inf else 0
            while node > 0:
                path[end] = units[back[node]]
                node = sources[back[node]]
                end += 1
            path[ends[pair] : end] = path[ends[pair] : end][::-1].copy()
            scores[pair] = best[-1] / shapes[pair].sum()
        ends[pair + 1] = end
    return path[: ends[-1]], ends, scores

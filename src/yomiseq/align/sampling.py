"""The compiled loop of the tf-idf aligner: solve the clearest paradigm, count it, rescore what that affects."""

import heapq
from typing import NamedTuple

import numpy as np
from numba import njit
from numpy.typing import NDArray

_BASIC, _RAND, _DUMP = range(3)
_DRIFT = 0.02
"""A paradigm is rescored once one of its counts has moved by this share, and always before it is solved."""

TERMS_EACH = 6
_GRAPHEMES, _UNIT, _FIRST_CONTEXT = range(3)
"""Columns of `Paradigms.terms`."""
_CONTEXTS = TERMS_EACH - _FIRST_CONTEXT


class Weights(NamedTuple):
    solved: float
    unsolved: float
    alpha: float


class Paradigms(NamedTuple):
    terms: NDArray[np.int32]
    """[segments, TERMS_EACH] the numbers of g, (g, p), and four (g, p, context); the four are -1 for a whole word."""
    members: NDArray[np.int64]
    """Each candidate's segments, end to end."""
    first_segments: NDArray[np.int64]
    first_candidates: NDArray[np.int64]
    """[paradigms + 1] where each paradigm's candidates begin. `first_segments` says the same of its segments."""
    first_members: NDArray[np.int64]
    """[candidates + 1] where each candidate begins in `members`."""
    term_count: int


@njit(cache=True)
def _distinct(terms: NDArray) -> NDArray:
    values = np.unique(terms)
    return values[values >= 0]


@njit(cache=True)
def _rank(data: Paradigms, paradigm: int, counts: NDArray, weights: Weights) -> tuple[int, float, float]:
    """The best candidate, its score, and the paradigm's priority."""
    unsolved, alpha = weights.unsolved, weights.alpha
    first = data.first_segments[paradigm]
    values = np.empty(data.first_segments[paradigm + 1] - first)  # [segments] tf-idf
    for n in range(len(values)):
        terms = data.terms[first + n]
        values[n] = (counts[terms[_UNIT]] - unsolved + alpha) / counts[terms[_GRAPHEMES]]
        if terms[_FIRST_CONTEXT] >= 0:
            idf = 0.0
            for side in range(_FIRST_CONTEXT, TERMS_EACH):
                idf += np.log(counts[terms[_UNIT]] / (counts[terms[side]] - unsolved + alpha)) / _CONTEXTS
            values[n] *= idf
    chosen, best, second = 0, 0.0, 0.0
    for candidate in range(data.first_candidates[paradigm], data.first_candidates[paradigm + 1]):
        start, end = data.first_members[candidate], data.first_members[candidate + 1]
        score = 0.0
        for member in range(start, end):
            score += values[data.members[member] - first] / (end - start)
        if score > best:
            chosen, best, second = candidate - data.first_candidates[paradigm], score, best
        else:
            second = max(second, score)
    return chosen, best, best * np.log(best / second) if second > 0 else np.inf


@njit(cache=True)
def solve(data: Paradigms, weights: Weights, variant: int, shuffled: NDArray) -> tuple[NDArray, NDArray, NDArray]:
    """Each paradigm's chosen candidate and its score, and the order in which they were solved."""
    solved, unsolved = weights.solved, weights.unsolved
    size = len(data.first_segments) - 1
    terms_of = [_distinct(data.terms[data.first_segments[n] : data.first_segments[n + 1]]) for n in range(size)]
    # An index from each term to the paradigms that use it: users[first_users[term] : first_users[term + 1]].
    first_users = np.zeros(data.term_count + 1, np.int64)
    for terms in terms_of:
        first_users[terms + 1] += 1
    counts = first_users[1:] * unsolved
    first_users = np.cumsum(first_users)
    users, filled = np.empty(first_users[-1], np.int32), first_users[:-1].copy()
    for n in range(size):
        users[filled[terms_of[n]]] = n
        filled[terms_of[n]] += 1

    priorities = np.array([_rank(data, n, counts, weights)[2] for n in range(size)])
    if variant == _RAND:
        priorities = np.where(priorities == np.inf, np.inf, shuffled.astype(np.float64))
    heap = [(-priorities[n], n) for n in range(size)]
    heapq.heapify(heap)
    chosen, scores, order = np.full(size, -1), np.zeros(size), np.empty(size, np.int64)
    # `announced` has each count as it was when its users were last rescored.
    announced, rescored_at, done = counts.copy(), np.full(size, -1), 0
    while done < size:
        priority, n = heapq.heappop(heap)
        if chosen[n] >= 0 or -priority != priorities[n]:  # A rescoring has outdated this entry.
            continue
        chosen[n], scores[n], _ = _rank(data, n, counts, weights)
        order[done] = n
        done += 1
        candidate = data.first_candidates[n] + chosen[n]
        if variant == _DUMP or candidate == data.first_candidates[n + 1]:
            continue
        # The paradigm stops counting for all its candidates, and counts in full for the chosen one.
        counts[terms_of[n]] -= unsolved
        segments = data.members[data.first_members[candidate] : data.first_members[candidate + 1]]
        counts[_distinct(data.terms[segments])] += solved
        for term in terms_of[n]:
            if variant == _BASIC and abs(counts[term] - announced[term]) > _DRIFT * announced[term]:
                announced[term] = counts[term]
                for user in users[first_users[term] : first_users[term + 1]]:
                    if chosen[user] < 0 and rescored_at[user] != done and priorities[user] != np.inf:
                        rescored_at[user], priorities[user] = done, _rank(data, user, counts, weights)[2]
                        heapq.heappush(heap, (-priorities[user], np.int64(user)))  # type: ignore[misc]
        if len(heap) > 4 * size:  # Most entries are outdated.
            heap = [(-priorities[m], m) for m in range(size) if chosen[m] < 0]
            heapq.heapify(heap)
    return chosen, scores, order

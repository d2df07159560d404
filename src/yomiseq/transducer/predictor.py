"""Words in, guesses out: batches the words for a back end that runs the search, and spells what comes back."""

import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from yomiseq.models.folder import Folder
from yomiseq.models.kinds import FIRST_KINDS, KINDS, Kind, hint_numbers
from yomiseq.models.protocol import Candidate
from yomiseq.transducer.backends import Backend, Found, open_backend
from yomiseq.transducer.files import INVENTORY
from yomiseq.transducer.inventory import OPEN, OTHER, UNKNOWN, Inventory

FOUND = -5e3
"""Scores under this mark places in the beam that no reading fills."""
SETTLED = 0.0
"""The margin over which a greedy path is taken as the best."""


def beam_for(nbest: int) -> int:
    """Top-1 accuracy stops improving at a narrow beam; a list needs room for paths that merge."""
    return 3 if nbest == 1 else 2 * nbest + 2


def codepoints_of(words: Sequence[str], length: int) -> NDArray[np.int64]:
    """[words, length], padded with 0. A NUL in a word is given as another character that copies itself."""
    text = "".join(words).replace("\0", "\1")
    if len(text) != length * len(words):
        text = "".join([word.replace("\0", "\1").ljust(length, "\0") for word in words])
    return np.frombuffer(text.encode("utf-32-le", "surrogatepass"), "<u4").astype(np.int64).reshape(-1, length)


class Transducer:
    def __init__(self, backend: Backend, inventory: Inventory, kinds: Sequence[Kind] = KINDS) -> None:
        """`kinds` are those that the model was trained on."""
        self._backend, self._inventory, self._hints = backend, inventory, hint_numbers(kinds)

    @cached_property
    def _kana(self) -> NDArray[np.object_]:
        return np.array([unit.rstrip(OPEN) for unit in self._inventory.flat] + [""], dtype=object)

    def predict(self, words: Sequence[str], kinds: Sequence[Kind | None], nbest: int) -> list[list[Candidate]]:
        """For one reading, a greedy pass settles most words, and only the rest need the beam."""
        hints = np.array([self._hints[kind] for kind in kinds], np.int64)
        results: list[list[Candidate]] = [[]] * len(words)
        rest = self._search(words, hints, range(len(words)), 1, 1, results) if nbest == 1 else range(len(words))
        self._search(words, hints, rest, beam_for(nbest), nbest, results)
        return results

    def _search(
        self,
        words: Sequence[str],
        hints: NDArray,
        chosen: Iterable[int],
        beam: int,
        nbest: int,
        results: list[list[Candidate]],
    ) -> list[int]:
        """Fill the chosen rows of `results`. Gives the rows that a wider beam might better."""

        def search(rows: list[int], length: int) -> Found:
            codepoints = codepoints_of([words[row] for row in rows], length)
            return self._backend.run(codepoints, hints[rows], np.full_like(codepoints, -1), beam)

        unsettled = []
        for rows, (paths, scores, confidences, margins) in self._in_batches(words, chosen, beam, search):
            unsettled += np.array(rows)[margins <= SETTLED].tolist()
            paths = paths[:, :nbest]
            kana = self._kana[paths].tolist()
            for n, rank, place in np.argwhere((paths == OTHER) | (paths == UNKNOWN)).tolist():
                kana[n][rank][place] = words[rows[n]][place]
            counts = (scores[:, :nbest] > FOUND).sum(axis=1).clip(min=1).tolist()
            for row, spellings, chances, count in zip(rows, kana, confidences.tolist(), counts, strict=True):
                size = len(words[row])
                if count == 1:
                    results[row] = [Candidate(spellings[0][:size], chances[0])]
                else:
                    results[row] = [Candidate(spellings[rank][:size], chances[rank]) for rank in range(count)]
        return unsettled

    def score(self, words: Sequence[str], readings: Sequence[str]) -> list[float]:
        """The log-probability of each hiragana reading, summed over its paths; -inf if no path spells it."""
        paths = [
            (pair, slots)
            for pair, (word, reading) in enumerate(zip(words, readings, strict=True))
            for slots in (self._inventory.spellings(word, reading) if word else ())
        ]
        totals = np.full(len(words), -math.inf)
        scores = self._score_paths([words[pair] for pair, _ in paths], [slots for _, slots in paths])
        np.logaddexp.at(totals, np.array([pair for pair, _ in paths], np.int64), scores)
        return list(totals.tolist())

    def _score_paths(self, words: Sequence[str], slots: Sequence[list[int]]) -> NDArray[np.float64]:
        def search(rows: list[int], length: int) -> Found:
            forced = np.array([slots[row] + [0] * (length - len(slots[row])) for row in rows], np.int64)
            codepoints = codepoints_of([words[row] for row in rows], length)
            return self._backend.run(codepoints, np.zeros(len(rows), np.int64), forced, 1)

        result = np.empty(len(words))
        for rows, (_, scores, _, _) in self._in_batches(words, range(len(words)), 1, search):
            result[rows] = scores[:, 0]
        return result

    def _in_batches(
        self, words: Sequence[str], chosen: Iterable[int], beam: int, search: Callable[[list[int], int], Found]
    ) -> Iterator[tuple[list[int], Found]]:
        """Search words of one length together. Threads take whole batches, which scales better than sharing one."""
        by_length: dict[int, list[int]] = {}
        for row in chosen:
            by_length.setdefault(len(words[row]), []).append(row)
        buckets: dict[int, list[int]] = {}
        for length, rows in by_length.items():
            buckets.setdefault(self._backend.padded_length(length), []).extend(rows)
        batches: list[list[int]] = []
        lengths: list[int] = []
        for length, rows in sorted(buckets.items(), reverse=True):
            size = self._backend.batch_size(length, beam)
            batches += [rows[start : start + size] for start in range(0, len(rows), size)]
            lengths += [length] * (len(batches) - len(lengths))
        if self._backend.threads == 1 or len(words) < 64:
            yield from zip(batches, map(search, batches, lengths), strict=True)
        else:
            with ThreadPoolExecutor(self._backend.threads) as pool:
                yield from zip(batches, pool.map(search, batches, lengths), strict=True)


def load(folder: Folder, device: str, threads: int | None) -> Transducer:
    kinds = folder.details.get("kinds", FIRST_KINDS)
    return Transducer(open_backend(folder, device, threads), Inventory.load(folder.file(INVENTORY)), kinds)

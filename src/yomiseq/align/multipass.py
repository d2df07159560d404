"""Baldwin and Tanaka's (1999) multi-pass aligner: a decision tree judges each possible segment boundary.

The paper refits its tree after every pair and holds out one pair at a time. Here that is done in batches and folds.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from yomiseq.align.candidates import Cuts, Paradigm, paradigms
from yomiseq.align.protocol import Alignment, Symbols
from yomiseq.align.windows import Windows

_CONTEXT = 3
"""The tree sees this many characters on each side of a boundary, in the word and in the reading."""
_TO_KATAKANA = ord("ァ") - ord("ぁ")
_KANA = [chr(code) for code in range(ord("ぁ"), ord("ゖ") + 1)]


@dataclass(frozen=True)
class MultipassAligner:
    passes: int = 3
    batches: int = 10
    dictionary: Sequence[tuple[str, str]] = ()
    """Normalised pairs, such as EDICT's, in which to find other spellings of a word's okurigana."""

    def align(self, pairs: Sequence[tuple[Symbols, Symbols]]) -> list[Alignment | None]:
        return self.align_in_order(pairs)[0]

    def align_in_order(self, pairs: Sequence[tuple[Symbols, Symbols]]) -> tuple[list[Alignment | None], list[int]]:
        """Also gives the pairs' numbers in the order in which they were solved: those with fewer candidates first."""
        found = paradigms(pairs, "multipass", self.dictionary)
        order = sorted(range(len(found)), key=lambda n: len(found[n].candidates))
        state = _State(found)
        ambiguous = [n for n in order if len(found[n].candidates) > 1]
        size = len(ambiguous) // self.batches + 1
        for start in range(0, len(ambiguous), size):
            state.choose(ambiguous[start : start + size], state.chosen, first_pass=True)
        for _ in range(1, self.passes):
            before = dict(state.chosen)
            for fold in range(min(self.batches, len(ambiguous))):
                held_out = ambiguous[fold :: self.batches]
                state.choose(held_out, {n: before[n] for n in before.keys() - held_out}, first_pass=False)
            if state.chosen == before:
                break
        alignments = [
            paradigm.alignment(state.chosen.get(n) or state.tied[n], state.scores.get(n, 1.0))
            if paradigm.candidates
            else None
            for n, paradigm in enumerate(found)
        ]
        return alignments, order


class _State:
    """The cuts chosen so far, by paradigm, and the tree. A window's label is 1 if it is at a boundary."""

    def __init__(self, found: Sequence[Paradigm]) -> None:
        self._found = found
        self.chosen = {n: paradigm.candidates[0] for n, paradigm in enumerate(found) if len(paradigm.candidates) == 1}
        self.tied: dict[int, Cuts] = {}
        self.scores: dict[int, float] = {}
        # The first examples need no alignment: a kana ends a segment, and a cut that is ruled out does not.
        windows = [_window(script, kana, 1, 1) for kana in _KANA for script in (kana, chr(ord(kana) + _TO_KATAKANA))]
        self._bootstrap = dict.fromkeys(range(len(windows)), 1)
        self._rows: list[dict[tuple[int, int], int]] = []  # For each paradigm, the window of each possible cut.
        for word, reading, candidates, ruled_out in found:
            rows = {}
            for group in (candidates, ruled_out):
                for cut in dict.fromkeys(cut for cuts in group for cut in cuts[:-1] if cut not in rows):
                    if group is ruled_out:
                        self._bootstrap[len(windows)] = 0
                    else:
                        rows[cut] = len(windows)
                    windows.append(_window(word, reading, *cut))
            self._rows.append(rows)
        self._tree = Windows(windows, least_in_leaf=2)

    def choose(self, numbers: Sequence[int], evidence: dict[int, Cuts], *, first_pass: bool) -> None:
        """The first pass learns only from the boundaries that were chosen, and defers a tie."""
        labels = dict(self._bootstrap)
        for n, cuts in evidence.items():
            labels |= {row: int(cut in cuts) for cut, row in self._rows[n].items() if cut in cuts or not first_pass}
        self._tree.fit(list(labels), list(labels.values()))
        rows = [row for n in numbers for row in self._rows[n].values()]
        certainty = dict(zip(rows, self._tree.certainty(rows).tolist(), strict=True))
        for n in numbers:
            candidates = self._found[n].candidates
            scores = [_score(cuts, {cut: certainty[row] for cut, row in self._rows[n].items()}) for cuts in candidates]
            self.scores[n] = max(scores)
            deferred = first_pass and scores.count(max(scores)) > 1
            (self.tied if deferred else self.chosen)[n] = candidates[int(np.argmax(scores))]


def _score(cuts: Cuts, certainty: dict[tuple[int, int], float]) -> float:
    """The mean certainty of the boundaries that a candidate makes, and against the likeliest of each that it omits."""
    made = {i: certainty[i, j] for i, j in cuts[:-1]}
    omitted: dict[int, float] = {}
    for (i, j), value in certainty.items():
        if all((i < k and j < m) or (i > k and j > m) for k, m in cuts):  # It would fit among these cuts.
            omitted[i] = min(omitted.get(i, 1.0), 1 - value)
    values = [*made.values(), *omitted.values()]
    return sum(values) / max(len(values), 1)


def _window(word: str, reading: str, i: int, j: int) -> str:
    edge = "_" * _CONTEXT
    return f"{edge}{word}{edge}"[i : i + 2 * _CONTEXT] + f"{edge}{reading}{edge}"[j : j + 2 * _CONTEXT]

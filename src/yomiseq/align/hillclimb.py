"""Ling and Wang's (1997) hill-climbing aligner: each letter takes one phoneme or none, as a decision tree predicts.

The paper refits its tree after every word; here it is refitted after each batch. Where a reading is longer than its
word, as in Japanese, the two change places, and each sound takes one grapheme or none. The tree then predicts only
whether it takes one, as kanji are too many to learn from sounds.
"""

from collections import deque
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import accumulate

import numpy as np

from yomiseq.align.protocol import Alignment, Symbols
from yomiseq.align.windows import Windows
from yomiseq.japanese.scripts import NEVER_FIRST, to_hiragana

_BLANK = 0
_FOLDS = 10
_SMALLEST_BATCH = 8
_LOOSEST_BOUND = 5
_MOST_CLASSES = 300
"""A tree's memory grows with its classes, so the rarest symbols share one."""


@dataclass(frozen=True)
class HillclimbAligner:
    window: int = 11
    """How many symbols the tree sees, centred on the one that it labels."""
    defer_ties: bool = True
    """Leave a word for later while two of its alignments are equally near the prediction."""
    easy_first: bool = True
    """Start with the words whose two sides differ least in length."""
    conservative: bool = True
    """Accept a word only when its best alignment is near the prediction; the bound rises from 1 to 5."""
    correction_rounds: int = 3
    growth: float = 0.05
    """A batch is this share of the words aligned so far."""
    seed: int = 0

    def align(self, pairs: Sequence[tuple[Symbols, Symbols]]) -> list[Alignment | None]:
        swapped = sum(len(reading) - len(word) for word, reading in pairs) > 0
        sides = [(reading, word) if swapped else (word, reading) for word, reading in pairs]
        usable = [n for n, (long, short) in enumerate(sides) if len(long) >= len(short) > 0]
        alignments: list[Alignment | None] = [None] * len(pairs)
        if not usable:
            return alignments
        climb = _Climb([sides[n] for n in usable], self.window, swapped)
        order = np.random.default_rng(self.seed).permutation(len(usable)).tolist()
        if self.easy_first:
            order.sort(key=climb.blanks)
        self._climb(climb, order)
        for _ in range(self.correction_rounds):
            if not climb.correct():
                break
        for number, (labels, errors) in climb.converged.items():
            alignments[usable[number]] = Alignment(_sizes(labels, swapped), -errors)
        return alignments

    def _climb(self, climb: "_Climb", order: list[int]) -> None:
        """Go round the waiting words under ever looser rules. The last round accepts whatever is left."""
        waiting = deque(order)
        bounds = [*(range(1, _LOOSEST_BOUND + 1) if self.conservative else ()), np.inf]
        for bound, defer in [*((bound, self.defer_ties) for bound in bounds), (np.inf, False)]:
            tried = 0  # Since the tree last changed.
            while tried < len(waiting):
                size = min(len(waiting), max(_SMALLEST_BATCH, int(self.growth * len(climb.converged))))
                batch = [waiting.popleft() for _ in range(size)]
                for number, (labels, errors, tied) in zip(batch, climb.best(batch), strict=True):
                    if not climb.blanks(number) or (errors <= bound and not (defer and tied)):
                        climb.converged[number] = labels, errors
                    else:
                        waiting.append(number)
                tried = 0 if climb.refit(1 + self.growth / 2) else tried + size
            climb.refit(1.0)


class _Climb:
    """The tree, and the words aligned so far, as `converged`: their labels and their distance from the prediction.

    A word is its longer and its shorter side. Each symbol of the longer is labelled with the class of the symbol that
    it takes from the shorter, or as blank.
    """

    def __init__(self, sides: Sequence[tuple[Symbols, Symbols]], window: int, swapped: bool) -> None:
        self._sides, self._swapped = sides, swapped
        self._starts = list(accumulate((len(long) for long, _ in sides), initial=0))
        symbols, counts = np.unique([symbol for _, short in sides for symbol in short], return_counts=True)
        most = 1 if swapped else _MOST_CLASSES
        self._classes = {str(symbols[n]): min(rank, most) for rank, n in enumerate(np.argsort(-counts), 1)}
        edge = [""] * (window // 2)
        padded = [[*edge, *long, *edge] for long, _ in sides]
        self._tree = Windows(
            [row[n : n + 2 * len(edge) + 1] for row in padded for n in range(len(row) - 2 * len(edge))]
        )
        self._fitted = 0
        self.converged: dict[int, tuple[list[int], int]] = {}

    def blanks(self, number: int) -> int:
        return len(self._sides[number][0]) - len(self._sides[number][1])

    def refit(self, growth: float) -> bool:
        """Refit if the converged set has grown by this factor."""
        if len(self.converged) <= self._fitted * growth:
            return False
        self._fit(list(self.converged))
        return True

    def best(self, numbers: Sequence[int]) -> list[tuple[list[int], int, bool]]:
        """For each word, the alignment nearest to the prediction, its distance, and whether another is as near."""
        rows = self._rows(numbers)
        predicted = iter(self._tree.predict(rows).tolist() if self._fitted else [-1] * len(rows))
        return [self._nearest(number, [next(predicted) for _ in self._sides[number][0]]) for number in numbers]

    def correct(self) -> bool:
        """Realign each tenth by the other nine. Gives whether anything changed."""
        numbers, changed = list(self.converged), False
        size = len(numbers) // _FOLDS + 1
        for start in range(0, len(numbers), size) if len(numbers) > 1 else ():
            self._fit(numbers[:start] + numbers[start + size :])
            tenth = numbers[start : start + size]
            for number, (labels, errors, tied) in zip(tenth, self.best(tenth), strict=True):
                if not tied and labels != self.converged[number][0]:
                    self.converged[number], changed = (labels, errors), True
        return changed

    def _rows(self, numbers: Sequence[int]) -> list[int]:
        return [row for number in numbers for row in range(self._starts[number], self._starts[number + 1])]

    def _fit(self, numbers: Sequence[int]) -> None:
        self._tree.fit(self._rows(numbers), [label for number in numbers for label in self.converged[number][0]])
        self._fitted = len(numbers)

    def _nearest(self, number: int, predicted: Sequence[int]) -> tuple[list[int], int, bool]:
        long, short = self._sides[number]
        # For each count of symbols placed: the least errors, how many ways reach it, and one of them.
        best: dict[int, tuple[int, int, list[int]]] = {0: (0, 1, [])}
        for place, guess in enumerate(predicted):
            extended: dict[int, tuple[int, int, list[int]]] = {}
            for placed, (errors, ways, labels) in sorted(best.items(), reverse=True):
                steps = [(placed, _BLANK, 0)] if placed or not self._swapped else []
                if placed < len(short):
                    unfit = self._swapped and _cannot_start(short[placed], long[place])
                    steps.append((placed + 1, self._classes[short[placed]], len(long) * unfit))
                for target, label, penalty in steps:
                    cost, rival = errors + (label != guess) + penalty, extended.get(target)
                    if rival is None or cost < rival[0]:
                        extended[target] = cost, ways, [*labels, label]
                    elif cost == rival[0]:
                        extended[target] = cost, ways + rival[1], rival[2]
            best = extended
        errors, ways, labels = best[len(short)]
        return labels, errors, ways > 1


def _cannot_start(grapheme: str, sound: str) -> bool:
    kana = to_hiragana(grapheme)
    return kana != sound and (sound in NEVER_FIRST or "ぁ" <= kana <= "ん")


def _sizes(labels: Sequence[int], swapped: bool) -> tuple[tuple[int, int], ...]:
    if not swapped:
        return tuple((1, int(label != _BLANK)) for label in labels)
    starts = [place for place, label in enumerate(labels) if label != _BLANK]
    return tuple((1, end - start) for start, end in zip(starts, [*starts[1:], len(labels)], strict=True))

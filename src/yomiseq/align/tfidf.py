"""Baldwin and Tanaka's (1999) incremental aligner, which scores segments by tf-idf.

    wfreq(x) = SOLVED · freq_solved(x) + UNSOLVED · freq_unsolved(x)
    tf       = (wfreq(g,p) − UNSOLVED + α) / wfreq(g)
    idf      = log(wfreq(g,p) / (wfreq(g,p,context) − UNSOLVED + α))
    priority = s1 · log(s1 / s2), for a paradigm's two best candidates

A paradigm is a pair with all its candidate alignments. g is a segment's graphemes, p its kana, and a context is the
character on one side of either. Our copy of the paper lacks its equations, so these follow its prose.
"""

from array import array
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from yomiseq.align.candidates import Paradigm, paradigms
from yomiseq.align.protocol import Alignment, Symbols
from yomiseq.align.sampling import TERMS_EACH, Paradigms, Weights, solve
from yomiseq.errors import choose
from yomiseq.japanese.scripts import is_kana
from yomiseq.japanese.sounds import UNVOICED

VARIANTS = ("basic", "rand", "dump")


@dataclass(frozen=True)
class TfidfAligner:
    variant: str = "basic"
    """basic solves the clearest paradigm next, rand a random one, and dump all of them at once."""
    solved: float = 1.0
    unsolved: float = 0.5
    """What a use counts for, in a paradigm that is solved and in one that is not yet."""
    alpha: float = 0.05
    """Stands in for a paradigm's own use, which is taken out of the counts that judge it."""
    seed: int = 0
    dictionary: Sequence[tuple[str, str]] = ()
    """Normalised pairs, such as EDICT's, in which to find other spellings of a word's okurigana."""

    def align(self, pairs: Sequence[tuple[Symbols, Symbols]]) -> list[Alignment | None]:
        return self.align_in_order(pairs)[0]

    def align_in_order(self, pairs: Sequence[tuple[Symbols, Symbols]]) -> tuple[list[Alignment | None], list[int]]:
        """Also gives the pairs' numbers in the order in which they were solved."""
        variant = VARIANTS.index(choose("tfidf variant", self.variant, VARIANTS))
        found = paradigms(pairs, "tfidf", self.dictionary)
        shuffled = np.random.default_rng(self.seed).permutation(len(found))
        weights = Weights(float(self.solved), float(self.unsolved), float(self.alpha))
        chosen, scores, order = solve(_arrays(found), weights, variant, shuffled)
        alignments = [
            paradigm.alignment(paradigm.candidates[number], score) if paradigm.candidates else None
            for paradigm, number, score in zip(found, chosen.tolist(), scores.tolist(), strict=True)
        ]
        return alignments, order.tolist()


def _arrays(found: Sequence[Paradigm]) -> Paradigms:
    """Number every term that is counted. A segment spans word[i:k] and reading[j:m]; those of kana are not scored."""
    numbers: dict[object, int] = {}
    terms, members = array("i"), array("i")
    first_segments, first_candidates, first_members = [0], [0], [0]
    for word, reading, candidates, _ in found:
        segments: dict[tuple[int, int, int, int], int] = {}
        for cuts in candidates:
            for (i, j), (k, m) in zip(((0, 0), *cuts), cuts, strict=False):
                if is_kana(word[i]):
                    continue
                if (i, j, k, m) not in segments:
                    segments[i, j, k, m] = len(terms) // TERMS_EACH
                    graphemes = numbers.setdefault(word[i:k], len(numbers))
                    unit = numbers.setdefault((graphemes, _base(reading[j:m])), len(numbers))
                    contexts = word[i - 1 : i], word[k : k + 1], reading[j - 1 : j], reading[m : m + 1]
                    whole = k - i == len(word)
                    terms.extend((graphemes, unit))
                    for side, context in enumerate(contexts):
                        terms.append(-1 if whole else numbers.setdefault((unit, side, context), len(numbers)))
                members.append(segments[i, j, k, m])
            first_members.append(len(members))
        first_segments.append(len(terms) // TERMS_EACH)
        first_candidates.append(len(first_members) - 1)

    def packed(values: Sequence[int]) -> NDArray[np.int64]:
        return np.array(values, np.int64)

    starts = packed(first_segments), packed(first_candidates), packed(first_members)
    return Paradigms(np.array(terms, np.int32).reshape(-1, TERMS_EACH), packed(members), *starts, len(numbers))


def _base(kana: str) -> str:
    """One form for a reading's voiced and geminated variants."""
    kana = UNVOICED.get(kana[0], kana[0]) + kana[1:]
    return kana[:-1] + "っ" if len(kana) > 1 and kana[-1] in "つちく" else kana

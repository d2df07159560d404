"""Where a full name parts into surname and given name, by how people's names are spelled."""

import math
from collections.abc import Sequence
from functools import lru_cache

from yomiseq.japanese.scripts import NEVER_FIRST, has_kanji, to_hiragana
from yomiseq.japanese.variants import fold_variants
from yomiseq.lexicon.bearers import ROLES, Role
from yomiseq.lexicon.store import Lexicon
from yomiseq.models.kinds import KIND_NUMBERS

LONGEST_NAME = 12
_LONGEST_HALF = 4
_HALF_ALONE = 0.02
"""The share of people's cells that hold only a surname, and again of those that hold only a given name."""
_LIKELY_CUT = math.log(0.01)
_LISTED_SHARE = 0.5
"""Of the bearers of names that were never counted, the share whose name a dictionary lists."""
_LISTED_NAMES = 50_000
"""About how many surnames, or given names, of one length the dictionaries list."""
_NAME_ODDS = 4.0
"""With no hint, a word is a full name if its spelling is this many nats likelier as one than as anything else."""
_UNKNOWN_HALF = 0.3
"""The chance that is given to any reading of a half that no table has."""
FLOOR = 0.002
"""Added to each chance, so that no single opinion can rule a reading out."""


class NameCutter:
    def __init__(self, lexicon: Lexicon) -> None:
        self._lexicon, self._bearers = lexicon, lexicon.bearers
        self._spelling_score = lru_cache(1 << 15)(self._log_chance_of_half)

    def surname_length(self, text: str, kana: Sequence[str]) -> int:
        """The likeliest cut of a name that is read as `kana`; 0 if it is only a surname or only a given name."""

        def likelihood(cut: int) -> float:
            sides = zip(ROLES, halves_of(text, cut), (kana[:cut], kana[cut:]), strict=True)
            return self._cut_score(text, cut) + sum(math.log(self._chance(*side) + FLOOR) for side in sides)

        return max([cut for cut in _cuts(text) if cut in (0, len(text)) or kana[cut]], key=likelihood) % len(text)

    def is_full_name(self, text: str) -> bool:
        """Whether a word that came with no hint is, by its spelling, a surname and a given name."""
        if not 2 < len(text) <= LONGEST_NAME:
            return False
        if not self._bearers:
            inner = range(2, len(text) - 1)
            return any(self.is_listed("surname", text[:cut]) and self.is_listed("given", text[cut:]) for cut in inner)
        borne = self._bearers.of
        cuts = [
            cut
            for cut in range(max(1, len(text) - _LONGEST_HALF), min(len(text), _LONGEST_HALF + 1))
            if borne("surname", text[:cut]).bearers or borne("given", text[cut:]).bearers > 1
        ]
        if not cuts:
            return False
        otherwise = self._bearers.spellings("other").log_chance(fold_variants(text))
        return max(self._cut_score(text, cut) for cut in cuts) > otherwise + _NAME_ODDS

    def likely_cuts(self, text: str) -> dict[int, float]:
        """Each with its log-probability beside the best. At 0 the text is a given name, and at its end a surname."""
        scores = {cut: self._cut_score(text, cut) for cut in _cuts(text)}
        most = max(scores.values())
        return {cut: own - most for cut, own in scores.items() if own - most > _LIKELY_CUT}

    def chance_of_spelling(self, text: str) -> float:
        """That a person's name is spelled so."""
        return math.exp(max(self._cut_score(text, cut) for cut in _cuts(text)))

    def _cut_score(self, text: str, cut: int) -> float:
        halves = zip(ROLES, halves_of(text, cut), strict=True)
        return sum([self._spelling_score(role, half) if half else math.log(_HALF_ALONE) for role, half in halves])

    def _log_chance_of_half(self, role: Role, name: str) -> float:
        """The log-probability that a person's surname, or given name, is spelled so."""
        spellings, bearers = self._bearers.spellings(role), self._bearers.of(role, name).bearers
        if bearers:
            return math.log((1 - spellings.new_share) * bearers / spellings.bearers)
        by_characters = math.exp(spellings.log_chance(fold_variants(name)))
        by_listing = self.is_listed(role, name) * math.exp(spellings.log_chance_of_length(name)) / _LISTED_NAMES
        return math.log(spellings.new_share * (_LISTED_SHARE * by_listing + (1 - _LISTED_SHARE) * by_characters))

    def is_listed(self, role: Role, name: str) -> bool:
        return any(entry.kinds >> KIND_NUMBERS[role] & 1 for entry in self._lexicon.lookup(name))

    def _chance(self, role: Role, name: str, kana: Sequence[str]) -> float:
        """Of one half's reading, from the tables alone."""
        reading = "".join(kana)
        if not has_kanji(name):
            return 1.0
        known = self._bearers.of(role, name).readings or self._lexicon.lookup(name)
        return sum(own.confidence for own in known if "".join(own.kana) == reading) if known else _UNKNOWN_HALF


def _cuts(text: str) -> list[int]:
    """No name starts with a small kana or with ん."""
    return [cut for cut in range(len(text) + 1) if not cut or to_hiragana(text[cut : cut + 1]) not in NEVER_FIRST]


def halves_of(text: str, cut: int) -> tuple[str, str]:
    return text[:cut], text[cut:]

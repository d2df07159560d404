"""Read a person's full name, and cut it into surname and given name, as one choice.

Each likely cut proposes the readings that its two halves have among bearers. The network's opinion of the whole name,
and the lexicon's if it lists the person, then weigh in.
"""

import math
from collections.abc import Iterator, Sequence
from itertools import product
from typing import NamedTuple

from yomiseq.japanese.scripts import NEVER_FIRST, has_kanji, to_hiragana
from yomiseq.japanese.variants import fold_variants
from yomiseq.lexicon.bearers import ROLES, Role
from yomiseq.lexicon.fitted import Clues, Fitted, Weights, margin, score
from yomiseq.lexicon.mixing import joined, scaled, summed
from yomiseq.lexicon.store import OWN, Lexicon, ListedReading
from yomiseq.lexicon.words import WordReader
from yomiseq.models.kinds import KIND_NUMBERS
from yomiseq.models.protocol import Candidate, Predictor

RANKING = "full name"
USUAL_WEIGHTS: Weights = {"cut": 1.0, "surname": 0.8, "given": 0.7, "network": 0.4, "listed": 2.0, "other": -3.0}
"""The fitted weights start from these, and a folder that has none uses them."""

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
_ONE_LISTED_PERSON = 3e-7
"""The chance that a cell names one particular person of those whom the dictionaries list."""
_SURELY = 0.9
_READINGS_EACH = 5
_BEYOND_DOUBT = 0.85
_FLOOR = 0.002
"""Added to each chance, so that no single opinion can rule a reading out."""


class Name(NamedTuple):
    text: str
    """Normalised, and without its space."""
    cut: int | None = None
    """The length of the surname, if a space told it."""


class Proposal(NamedTuple):
    kana: Sequence[str]
    cut: int
    source: str
    clues: Clues


class NameReader:
    def __init__(self, predictor: Predictor, lexicon: Lexicon, fitted: Fitted, words: WordReader) -> None:
        self._predictor, self._lexicon, self._bearers = predictor, lexicon, lexicon.bearers
        self._fitted, self._words = fitted, words

    def read(self, names: Sequence[Name], nbest: int) -> list[list[Candidate]]:
        weights = self._fitted.weights.get(RANKING, USUAL_WEIGHTS)
        results = []
        for name, proposals in zip(names, self.proposals(names, nbest), strict=True):
            odds = [math.exp(score(proposal.clues, weights)) for proposal in proposals]
            total = sum(odds) + math.exp(weights["other"])
            ranked = sorted(zip(odds, proposals, strict=True), key=lambda pair: -pair[0])
            readable = [Candidate(own.kana, odds / total, own.source) for odds, own in ranked if not _unread(own.kana)]
            candidates = summed(self._with_listed_person(name, readable), max(nbest, 2))
            candidates = candidates or [Candidate(ranked[0][1].kana, 0.0)]
            support = {"margin": margin(candidates), **self._support(name.text, ranked[0][1])}
            results.append(self._fitted.calibrated("person", name.text, candidates, support)[:nbest])
        return results

    def proposals(self, names: Sequence[Name], nbest: int = 1) -> Iterator[list[Proposal]]:
        """For each name, the readings that are worth weighing, with the clues that weigh them."""
        width = max(nbest, _READINGS_EACH)
        cuts = [{name.cut: 0.0} if name.cut else self._likely_cuts(name.text) for name in names]
        halves = [_halves(name.text, cut) for name, own in zip(names, cuts, strict=True) for cut in own]
        surnames, givens = (
            dict(zip(texts, self._words.read(texts, role, width, fill=False), strict=True))
            for side, role in enumerate(ROLES)
            for texts in [list(dict.fromkeys(both[side] for both in halves))]
        )
        # The network takes most of the time, and changes nothing where both halves are beyond doubt.
        # There their own chances stand in for its opinion.
        by_halves = [
            joined([surnames[text[:cut]], givens[text[cut:]]], width) if not others else []
            for (text, _), (cut, *others) in zip(names, cuts, strict=True)
        ]
        doubtful = [
            name.text
            for name, own in zip(names, by_halves, strict=True)
            if not own or own[0].confidence < _BEYOND_DOUBT
        ]
        doubtful = list(dict.fromkeys(doubtful))
        predicted = dict(
            zip(doubtful, self._predictor.predict(doubtful, ["person"] * len(doubtful), width), strict=True)
        )
        for (text, _), own, stand_in in zip(names, cuts, by_halves, strict=True):
            listed = [Candidate(entry.kana, entry.as_name, "lexicon") for entry in self._listed_people(text)]
            whole = stand_in if stand_in and stand_in[0].confidence >= _BEYOND_DOUBT else predicted[text]
            yield [
                proposal
                for cut, chance in own.items()
                for proposal in _with_cut(cut, chance, surnames[text[:cut]], givens[text[cut:]], listed, whole)
            ]

    def surname_length(self, text: str, kana: Sequence[str]) -> int:
        """The likeliest cut of a name that is read as `kana`; 0 if it is only a surname or only a given name."""

        def likelihood(cut: int) -> float:
            sides = zip(ROLES, _halves(text, cut), (kana[:cut], kana[cut:]), strict=True)
            return self._cut_score(text, cut) + sum(math.log(self._chance(*side) + _FLOOR) for side in sides)

        return max([cut for cut in _cuts(text) if cut in (0, len(text)) or kana[cut]], key=likelihood) % len(text)

    def is_full_name(self, text: str) -> bool:
        """Whether a word that came with no hint is, by its spelling, a surname and a given name."""
        if not 2 < len(text) <= LONGEST_NAME:
            return False
        if not self._bearers:
            inner = range(2, len(text) - 1)
            return any(self._is_listed("surname", text[:cut]) and self._is_listed("given", text[cut:]) for cut in inner)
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

    def _listed_people(self, text: str) -> list[ListedReading]:
        return [entry for entry in self._lexicon.lookup(text) if entry.is_a(1 << KIND_NUMBERS["person"])]

    def _with_listed_person(self, name: Name, candidates: list[Candidate]) -> list[Candidate]:
        """The rarer a listed name is, the surer it is that this is the very person, and not a namesake."""
        people = [entry for entry in self._listed_people(name.text) if not name.cut or entry.kana[name.cut]]
        if not people:
            return candidates
        if own := [entry for entry in people if entry.kinds & OWN]:
            people, same = own, _SURELY
        else:
            namesake = math.exp(max(self._cut_score(name.text, cut) for cut in _cuts(name.text)))
            same = _SURELY * _ONE_LISTED_PERSON / (_ONE_LISTED_PERSON + namesake)
        total = sum(entry.as_name for entry in people)
        listed = [Candidate(entry.kana, same * entry.as_name / total, "lexicon") for entry in people]
        return listed + scaled(candidates, 1 - same)

    def _likely_cuts(self, text: str) -> dict[int, float]:
        """Each with its log-probability beside the best. At 0 the text is a given name, and at its end a surname."""
        scores = {cut: self._cut_score(text, cut) for cut in _cuts(text)}
        most = max(scores.values())
        return {cut: own - most for cut, own in scores.items() if own - most > _LIKELY_CUT}

    def _cut_score(self, text: str, cut: int) -> float:
        halves = zip(ROLES, _halves(text, cut), strict=True)
        return sum([self._spelling_score(role, half) if half else math.log(_HALF_ALONE) for role, half in halves])

    def _spelling_score(self, role: Role, name: str) -> float:
        """The log-probability that a person's surname, or given name, is spelled so."""
        spellings, bearers = self._bearers.spellings(role), self._bearers.of(role, name).bearers
        if bearers:
            return math.log((1 - spellings.new_share) * bearers / spellings.bearers)
        by_characters = math.exp(spellings.log_chance(fold_variants(name)))
        by_listing = self._is_listed(role, name) * math.exp(spellings.log_chance_of_length(name)) / _LISTED_NAMES
        return math.log(spellings.new_share * (_LISTED_SHARE * by_listing + (1 - _LISTED_SHARE) * by_characters))

    def _is_listed(self, role: Role, name: str) -> bool:
        return any(entry.kinds >> KIND_NUMBERS[role] & 1 for entry in self._lexicon.lookup(name))

    def _chance(self, role: Role, name: str, kana: Sequence[str]) -> float:
        """Of one half's reading, from the tables alone."""
        reading = "".join(kana)
        if not has_kanji(name):
            return 1.0
        known = self._bearers.of(role, name).readings or self._lexicon.lookup(name)
        return sum(own.confidence for own in known if "".join(own.kana) == reading) if known else 0.3

    def _support(self, text: str, proposal: Proposal) -> Clues:
        clues = {"listed": proposal.clues["listed"]}
        for role, half in zip(ROLES, _halves(text, proposal.cut), strict=True):
            if has_kanji(half):
                bearers = self._bearers.of(role, half).bearers
                clues[f"few bear the {role}"] = 1 / (1 + bearers) ** 0.5
                clues[f"{role} unlisted"] = not (bearers or self._is_listed(role, half))
        return clues


def _cuts(text: str) -> list[int]:
    """No name starts with a small kana or with ん."""
    return [cut for cut in range(len(text) + 1) if not cut or to_hiragana(text[cut : cut + 1]) not in NEVER_FIRST]


def _halves(text: str, cut: int) -> tuple[str, str]:
    return text[:cut], text[cut:]


def _unread(kana: Sequence[str]) -> bool:
    return has_kanji("".join(kana))


def _with_cut(
    cut: int,
    log_chance: float,
    surnames: list[Candidate],
    givens: list[Candidate],
    listed: list[Candidate],
    predicted: list[Candidate],
) -> Iterator[Proposal]:
    """The readings of one cut: its halves' in every pairing, and the whole name's that can be cut there."""
    pairings = [
        Candidate([*a.kana, *b.kana], 0.0, "model" if any(map(_is_predicted, (a, b))) else "lexicon")
        for a, b in product(surnames, givens)
        if a is surnames[0] or b is givens[0]
    ]
    whole = [own for own in (*listed, *predicted) if cut == len(own.kana) or own.kana[cut]]
    by_surname, by_given, by_lexicon, by_network = (
        {"".join(own.kana): own.confidence for own in opinions} for opinions in (surnames, givens, listed, predicted)
    )
    seen = set()
    for kana, _, source in (*pairings, *whole):
        surname, given = "".join(kana[:cut]), "".join(kana[cut:])
        if (reading := surname + given) not in seen:
            seen.add(reading)
            clues = {
                "cut": log_chance,
                "surname": math.log(by_surname.get(surname, 0.0) + _FLOOR),
                "given": math.log(by_given.get(given, 0.0) + _FLOOR),
                "network": math.log(by_network.get(reading, 0.0) + _FLOOR),
                "listed": by_lexicon.get(reading, 0.0),
            }
            yield Proposal(kana, cut, "lexicon" if reading in by_lexicon else source, clues)


def _is_predicted(half: Candidate) -> bool:
    """A half in kana only copies itself."""
    return half.source == "model" and half.confidence < 1

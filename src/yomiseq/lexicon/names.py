"""Read a person's full name, and cut it into surname and given name, as one choice.

Each likely cut proposes the readings that its two halves have among bearers. The network's opinion of the whole name,
and the lexicon's if it lists the person, then weigh in.
"""

import math
from collections.abc import Iterator, Sequence
from itertools import product
from typing import NamedTuple

from yomiseq.japanese.scripts import has_kanji
from yomiseq.lexicon.bearers import ROLES, Role
from yomiseq.lexicon.cutting import FLOOR, NameCutter, halves_of
from yomiseq.lexicon.fitted import Clues, Fitted, Weights, margin, score
from yomiseq.lexicon.mixing import joined, scaled, summed
from yomiseq.lexicon.store import OWN, Lexicon, ListedReading
from yomiseq.lexicon.words import WordReader
from yomiseq.models.kinds import KIND_NUMBERS
from yomiseq.models.protocol import Candidate, Predictor

RANKING = "full name"
USUAL_WEIGHTS: Weights = {"cut": 1.0, "surname": 0.8, "given": 0.7, "network": 0.4, "listed": 2.0, "other": -3.0}
"""The fitted weights start from these, and a folder that has none uses them."""

_ONE_LISTED_PERSON = 3e-7
"""The chance that a cell names one particular person of those whom the dictionaries list."""
_SURELY = 0.9
"""The most that a listed person takes from the other readings. The listed one is mostly among those too."""
_READINGS_EACH = 5
_BEYOND_DOUBT = 0.85


class Name(NamedTuple):
    text: str
    """Normalised, and without its space."""
    cut: int | None = None
    """The length of the surname, if a space told it."""


class Proposal(NamedTuple):
    """One reading of a name under one cut, before it is weighed."""

    kana: Sequence[str]
    cut: int
    source: str
    clues: Clues


class NameReader:
    def __init__(self, predictor: Predictor, lexicon: Lexicon, fitted: Fitted, words: WordReader) -> None:
        self._predictor, self._lexicon, self._bearers = predictor, lexicon, lexicon.bearers
        self._fitted, self._words, self.cutter = fitted, words, NameCutter(lexicon)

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
        texts = [name.text for name in names]
        cuts = [{cut: 0.0} if cut else self.cutter.likely_cuts(text) for text, cut in names]
        halves = [halves_of(text, cut) for text, own in zip(texts, cuts, strict=True) for cut in own]
        surnames = self._read_halves([surname for surname, _ in halves], "surname", width)
        givens = self._read_halves([given for _, given in halves], "given", width)

        # The network takes most of the time, and changes nothing where there is one cut and its halves are beyond
        # doubt. There their own chances stand in for its opinion.
        stand_ins = []
        for text, (cut, *other_cuts) in zip(texts, cuts, strict=True):
            paired = [] if other_cuts else joined([surnames[text[:cut]], givens[text[cut:]]], width)
            stand_ins.append(paired if paired and paired[0].confidence >= _BEYOND_DOUBT else [])
        doubtful = list(dict.fromkeys(text for text, own in zip(texts, stand_ins, strict=True) if not own))
        predicted = self._predictor.predict(doubtful, ["person"] * len(doubtful), width)
        by_network = dict(zip(doubtful, predicted, strict=True))

        for text, own, stand_in in zip(texts, cuts, stand_ins, strict=True):
            listed = [Candidate(entry.kana, entry.as_name, "lexicon") for entry in self._listed_people(text)]
            whole = stand_in or by_network[text]
            yield [
                proposal
                for cut, chance in own.items()
                for proposal in _with_cut(cut, chance, surnames[text[:cut]], givens[text[cut:]], listed, whole)
            ]

    def _read_halves(self, halves: Sequence[str], role: Role, nbest: int) -> dict[str, list[Candidate]]:
        distinct = list(dict.fromkeys(halves))
        return dict(zip(distinct, self._words.read(distinct, role, nbest, fill=False), strict=True))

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
            namesake = self.cutter.chance_of_spelling(name.text)
            same = _SURELY * _ONE_LISTED_PERSON / (_ONE_LISTED_PERSON + namesake)
        total = sum(entry.as_name for entry in people)
        listed = [Candidate(entry.kana, same * entry.as_name / total, "lexicon") for entry in people]
        return listed + scaled(candidates, 1 - same)

    def _support(self, text: str, proposal: Proposal) -> Clues:
        clues = {"listed": proposal.clues["listed"]}
        for role, half in zip(ROLES, halves_of(text, proposal.cut), strict=True):
            if has_kanji(half):
                bearers = self._bearers.of(role, half).bearers
                clues[f"few bear the {role}"] = 1 / (1 + bearers) ** 0.5
                clues[f"{role} unlisted"] = not (bearers or self.cutter.is_listed(role, half))
        return clues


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
                "surname": math.log(by_surname.get(surname, 0.0) + FLOOR),
                "given": math.log(by_given.get(given, 0.0) + FLOOR),
                "network": math.log(by_network.get(reading, 0.0) + FLOOR),
                "listed": by_lexicon.get(reading, 0.0),
            }
            yield Proposal(kana, cut, "lexicon" if reading in by_lexicon else source, clues)


def _is_predicted(half: Candidate) -> bool:
    """A half in kana only copies itself."""
    return half.source == "model" and half.confidence < 1

"""Read each stretch of a cell in its role, and rank the readings of the whole."""

import re
from collections.abc import Iterator, Sequence
from itertools import accumulate, count, groupby, product
from pathlib import Path

from yomiseq.fields.cells import FIELDS, Cells, may_be_field, possible_fields
from yomiseq.fields.glosses import find_glossed, with_silences
from yomiseq.fields.roles import PartCutter
from yomiseq.fields.spellings import Spellings
from yomiseq.fields.stretches import SPACES, Stretch, is_listed
from yomiseq.japanese.segments import GLOSS
from yomiseq.lexicon.mixing import summed
from yomiseq.lexicon.resolver import Resolver
from yomiseq.lexicon.store import Lexicon
from yomiseq.lexicon.user import Units, UserDictionary
from yomiseq.models.kinds import Kind
from yomiseq.models.protocol import Candidate
from yomiseq.resources import ADDRESSES

_ENOUGH_ALTERNATIVES = 3
_CLOSING = re.compile(r"[)）\]］】〕》]")

_Question = tuple[str, Kind | None, bool]
"""A text, its hint, and whether its best reading depends on the others."""


class FieldReader:
    """Stands in for a `Resolver`, to which it passes plain words as they are."""

    def __init__(
        self,
        resolver: Resolver,
        lexicon: Lexicon | None,
        user: UserDictionary | None,
        units: Units,
        addresses: Path = ADDRESSES,
    ) -> None:
        self._resolver, self._lexicon, self._user, self._units = resolver, lexicon, user, units
        self._cells = Cells(lexicon, addresses)
        self._spellings = Spellings(lexicon) if lexicon else None

    def cutter(self, kind: Kind | None) -> PartCutter:
        return PartCutter(kind, self._cells, self._resolver, self._lexicon, self._spellings)

    def settled(self, words: Sequence[str], kind: Kind | None, nbest: int) -> list[tuple[list[str], float] | None]:
        """As `Resolver.settled`, but for the listed words that have a legal form."""
        settled = self._resolver.settled(words, kind, nbest)
        for number in [n for n, word in enumerate(words) if "会社" in word or "法人" in word]:
            if settled[number] and may_be_field(words[number], kind) and self._cut(words[number], kind):
                settled[number] = None
        return settled

    def resolve(self, words: Sequence[str], kind: Kind | None, nbest: int) -> list[list[Candidate]]:
        """For each normalised word, 1 to `nbest` readings, best first."""
        results = self._as_written(words, kind, nbest)
        if not _CLOSING.search("".join(words)):
            return results
        return [self._glossed(word, kind, nbest) or found for word, found in zip(words, results, strict=True)]

    def _glossed(self, word: str, kind: Kind | None, nbest: int) -> list[Candidate]:
        """The readings of a word that gives its own in brackets, and none for any other."""
        bare, done, spans = "", 0, []
        given: dict[int, str] = {}
        for match in GLOSS.finditer(word):
            before = bare + word[done : match.start()]
            is_free = before[len(bare) :].strip() and match.start(1) not in self._own(word)
            if is_free and (kana := self._given(before, len(bare), match[1], kind)):
                bare, done = before, match.end()
                spans.append(match.span())
                given |= kana
        if not spans:
            return []
        bare += word[done:]
        own, wide = self._own(bare), max(nbest, _ENOUGH_ALTERNATIVES)
        if own.keys().isdisjoint(given):  # The user's dictionary wins.
            own |= given
        cell = self._cut(bare, kind) or [Stretch(bare, None, kind)]
        found = self._read(cell, self._answers(cell, wide), own, wide)
        return [each._replace(kana=with_silences(each.kana, spans)) for each in found[:nbest]]

    def _given(self, text: str, start: int, gloss: str, kind: Kind | None) -> dict[int, str]:
        """By place, what `gloss` says of the parts of `text` from `start` on."""
        (candidates,) = self._as_written([text], kind, _ENOUGH_ALTERNATIVES)
        edges = [start, *(place for place, _ in self.cutter(kind).roles(text, candidates[0].kana))]
        edges += accumulate(map(len, SPACES.split(text)))
        return find_glossed(text, gloss, [edge for edge in edges if edge >= start], candidates, self._units())

    def _own(self, word: str) -> dict[int, str]:
        """By place, the kana that the user's dictionary gives."""
        entries = self._user.matches(word) if self._user else ()
        return {place: sound for start, kana in entries for place, sound in enumerate(kana, start)}

    def _as_written(self, words: Sequence[str], kind: Kind | None, nbest: int) -> list[list[Candidate]]:
        cells = {number: cell for number in possible_fields(words, kind) if (cell := self._cut(words[number], kind))}
        if not cells:
            return self._resolver.resolve(words, kind, nbest)
        others = [word for number, word in enumerate(words) if number not in cells]
        plain = iter(self._resolver.resolve(others, kind, nbest) if others else ())
        answers = self._answers([stretch for cell in cells.values() for stretch in cell], nbest)
        return [
            self._read(cells[number], answers, self._own(word), nbest) if number in cells else next(plain)
            for number, word in enumerate(words)
        ]

    def _cut(self, word: str, kind: Kind | None) -> list[Stretch] | None:
        """None for a plain word. Unless a kind says otherwise, a listed word with no legal form is one."""
        if kind not in FIELDS and "会社" not in word and "法人" not in word and is_listed(self._lexicon, word):
            return None
        cell = self._cells.cut(word, kind)
        return None if cell and cell == [Stretch(word, cell[0].role, kind)] else cell

    def _answers(self, stretches: list[Stretch], nbest: int) -> dict[_Question, list[Candidate]]:
        """The resolver's readings of each distinct stretch that has none, asked for in one batch for each kind."""
        questions: dict[tuple[Kind | None, bool], dict[str, None]] = {}
        for text, kind, needs_others in (self._question(stretch) for stretch in stretches if not stretch.known):
            questions.setdefault((kind, needs_others), {})[text] = None
        answers = {}
        for (kind, needs_others), texts in questions.items():
            most = max(nbest, _ENOUGH_ALTERNATIVES) if needs_others else nbest
            for text, found in zip(texts, self._resolver.resolve(list(texts), kind, most), strict=True):
                answers[text, kind, needs_others] = found
        return answers

    def _question(self, stretch: Stretch) -> _Question:
        """Readings of a firm that differ only in a trade word, or in what the user overrules, add up to one."""
        text = "".join(stretch.text.split()) if stretch.letter_spaced else stretch.text
        return text, stretch.kind, stretch.kind == "company" and bool(stretch.ending or self._user)

    def _read(
        self, cell: list[Stretch], answers: dict[_Question, list[Candidate]], own: dict[int, str], nbest: int
    ) -> list[Candidate]:
        """`own` has, by place, the kana that overrule the answers."""
        choices = [stretch.known or _fitted(stretch, answers[self._question(stretch)]) for stretch in cell]
        if own:
            starts = list(accumulate([len(stretch.text) for stretch in cell], initial=0))
            for stretch, start in zip(cell, starts, strict=False):
                if stretch.role == "form" and start in own:
                    _set_apart(own, start, stretch)
            for number, (stretch, start) in enumerate(zip(cell, starts, strict=False)):
                if fixed := {n: own[start + n] for n in range(len(stretch.text)) if start + n in own}:
                    choices[number] = self._overruled(stretch, choices[number], fixed, nbest)
        return _in_a_row(choices, nbest)

    def _overruled(
        self, stretch: Stretch, found: Sequence[Candidate], fixed: dict[int, str], nbest: int
    ) -> list[Candidate]:
        """Write the user's kana over a stretch's. If they cut through a group, what is left is read afresh."""
        size = len(stretch.text)
        edges = [place for place in range(1, size) if (place in fixed) != (place - 1 in fixed)]
        usable = [answer for answer in found if answer.confidence and all(answer.kana[edge] for edge in edges)]
        if usable and len(fixed) < size:
            return _merged(
                [
                    Candidate([fixed.get(n, sound) for n, sound in enumerate(a.kana)], a.confidence, "user")
                    for a in usable
                ]
            )
        runs = [(is_own, list(places)) for is_own, places in groupby(range(size), key=fixed.__contains__)]
        return _in_a_row(
            [
                [Candidate([fixed[place] for place in places], 1.0, "user")]
                if is_own
                else self._resolver.resolve([stretch.text[places[0] : places[-1] + 1]], stretch.kind, nbest)[0]
                for is_own, places in runs
            ],
            nbest,
        )


def _set_apart(own: dict[int, str], start: int, form: Stretch) -> None:
    """An entry such as ㈱東和 cannot be divided by kanji. Divide it where its legal form is heard, as banks need."""
    end = start + len(form.text)
    holder = max((place for place, sound in own.items() if place <= start and sound.strip()), default=start)
    following = next(place for place in count(end) if not own.get(place, "").isspace())
    usual = "".join(form.known[0].kana)
    for reading in (usual, usual.replace("がいしゃ", "かいしゃ")):
        before, found, after = own[holder].partition(reading)
        if found and bool(before) == (holder < start) and bool(after) == (own.get(following) == ""):
            own |= {holder: before} | {start: found} | ({following: after} if after else {})
            return


def _fitted(stretch: Stretch, answers: list[Candidate]) -> list[Candidate]:
    """The resolver's answers, with the stretch's spaces, ending and trust."""
    fitted = []
    for kana, confidence, source in answers:
        if stretch.letter_spaced:
            kana = list(_respaced(stretch.text, kana))
        if stretch.ending and source != "user":
            cut = len(kana) - len(stretch.ending[0])
            if kana[cut] and "".join(kana[cut:]) not in map("".join, stretch.ending):
                kana = [*kana[:cut], *stretch.ending[0]]
        fitted.append(Candidate(kana, confidence * (1 if source == "user" else stretch.trust), source))
    return _merged(fitted)


def _respaced(text: str, kana: Sequence[str]) -> Iterator[str]:
    sounds = iter(kana)
    return (char if char.isspace() else next(sounds) for char in text)


def _merged(candidates: list[Candidate]) -> list[Candidate]:
    """Best first, with those that spell the same reading as one."""
    if len(candidates) == 1:
        return candidates
    merged = summed(candidates, len(candidates))
    return candidates if len(merged) == len(candidates) else merged


def _in_a_row(choices: Sequence[Sequence[Candidate]], nbest: int) -> list[Candidate]:
    """The best ways to read all the stretches. The source is the user if any has it, else the model if it guessed."""
    rows = [Candidate([], 1.0, "lexicon")]
    for own in choices:
        longer = [
            Candidate([*head.kana, *tail.kana], head.confidence * tail.confidence, _source(head, tail))
            for head, tail in product(rows, own)
        ]
        rows = longer if len(longer) == 1 else summed(longer, nbest)
    return rows


def _source(head: Candidate, tail: Candidate) -> str:
    if "user" in (head.source, tail.source):
        return "user"
    return "model" if tail.source == "model" and tail.confidence < 1 else head.source

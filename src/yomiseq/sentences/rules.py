"""Run an engine, and lay over its reading what rules, the author and the user know better."""

import re
from collections.abc import Sequence
from itertools import chain

from yomiseq.japanese.normalise import normalise
from yomiseq.japanese.scripts import KATAKANA, UNREADABLE, has_kanji, to_hiragana
from yomiseq.lexicon.resolver import Resolver
from yomiseq.lexicon.store import Lexicon
from yomiseq.lexicon.user import Units, UserDictionary
from yomiseq.sentences.analysis import Analysis, Decision, Engine, Ruling
from yomiseq.sentences.counts import fixed_readings
from yomiseq.sentences.enclosed import enclosed
from yomiseq.sentences.glosses import glosses
from yomiseq.sentences.numerals import read_numbers
from yomiseq.sentences.proper_names import ProperNames, provinces
from yomiseq.sentences.speech import bent_adjectives, stretches
from yomiseq.sentences.weekdays import weekdays

_UNREADABLE = re.compile(f"[{UNREADABLE}]")
_KATAKANA = re.compile(f"[{KATAKANA}]+")


class RuledEngine:
    """A later step overrules an earlier one: the engine, rules, the author's brackets, then the user's dictionary."""

    def __init__(
        self, engine: Engine, resolver: Resolver, lexicon: Lexicon | None, units: Units, user: UserDictionary | None
    ) -> None:
        self._engine, self._resolver, self._units, self._user = engine, resolver, units, user
        self._names = ProperNames(resolver, lexicon)

    def analyse(self, sentences: list[str], keep_digits: bool = False) -> list[Analysis]:
        given = [list(glosses(text, self._units)) for text in sentences]
        # The engine and the rules see each sentence without what breaks up its words.
        kept = [
            _kept_places(text, [*stretches(text), *(gloss.span for gloss in own if gloss.span)])
            for text, own in zip(sentences, given, strict=True)
        ]
        analyses = self._engine.analyse([
            text if places is None else "".join([text[place] for place in places])
            for text, places in zip(sentences, kept, strict=True)
        ])  # fmt: skip
        for found in analyses:
            read_numbers(found, keep_digits)
            text = found.text
            by_spelling = chain(fixed_readings(text), weekdays(text), provinces(text), enclosed(text))
            for ruling in chain(by_spelling, bent_adjectives(found), self._names.addresses(found)):
                self._apply(found, ruling)
        for found, ruling in self._names.people(analyses):
            self._apply(found, ruling)
        return [
            self._finished(found if places is None else _restored(found, text, places), [gloss.ruling for gloss in own])
            for found, text, places, own in zip(analyses, sentences, kept, given, strict=True)
        ]

    def _finished(self, found: Analysis, by_author: Sequence[Ruling]) -> Analysis:
        text, kana = found.text, found.kana
        for match in _UNREADABLE.finditer(text):
            if kana[match.start()]:
                found.overrule(Decision(*match.span(), 0.0))
        for ruling in by_author:
            self._apply(found, ruling)
        for start, sounds in self._user.matches(normalise(text).text) if self._user else ():
            self._apply(found, Ruling(start, sounds))
            found.spaces -= set(range(start + 1, start + len(sounds)))
        for match in _KATAKANA.finditer(text):  # It stays katakana.
            for place, plain in enumerate(to_hiragana(match[0]), match.start()):
                if kana[place] == plain:
                    kana[place] = text[place]
        return found

    def _apply(self, found: Analysis, ruling: Ruling) -> None:
        text, kana = found.text, found.kana
        start, end = ruling.start, ruling.start + len(ruling.kana)
        # What is left of a whole-word reading that the ruling cuts through must be read again.
        first = next(place for place in range(start, -1, -1) if kana[place] or not place)
        last = next((place for place in range(end, len(text)) if kana[place]), len(text))
        for left, right in ((first, start), (end, last)):
            if left < right:
                (rest,) = self._resolver.resolve([text[left:right]], None, 1)[0]
                kana[left:right] = rest.kana
                if has_kanji(text[left:right]) or not rest.confidence:
                    found.overrule(Decision(left, right, rest.confidence))
        kana[start:end] = ruling.kana
        found.overrule(Decision(start, end, ruling.probability, ruling.clues, ruling.odds))


def _kept_places(text: str, spans: Sequence[tuple[int, int]]) -> list[int] | None:
    """The places outside all the spans; None if there is no span."""
    if not spans:
        return None
    dropped = {place for span in spans for place in range(*span)}
    return [place for place in range(len(text)) if place not in dropped]


def _restored(found: Analysis, text: str, places: Sequence[int]) -> Analysis:
    """The analysis of `text`, from that of its characters at `places`. The others read as themselves."""
    kana, holder = list(text), 0
    for number, (place, sound) in enumerate(zip(places, found.kana, strict=True)):
        kana[place], holder = sound, place if sound else holder
        if not sound and place - places[number - 1] > 1:  # A whole-word reading spans the gap, and takes it in.
            gap = slice(places[number - 1] + 1, place)
            kana[holder] += text[gap]
            kana[gap] = [""] * len(text[gap])
    starts = [*places, len(text)]
    edges, spaces, particles = (
        {starts[place] for place in own} for own in (found.edges, found.spaces, found.particles)
    )
    whole = Analysis(text, kana, edges, spaces, particles)
    whole.decisions = [own._replace(start=places[own.start], end=places[own.end - 1] + 1) for own in found.decisions]
    whole.steps = [own._replace(start=places[own.start], end=places[own.end - 1] + 1) for own in found.steps]
    return whole

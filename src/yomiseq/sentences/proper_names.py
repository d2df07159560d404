"""People and addresses inside a sentence, read as they would be in a cell of their own."""

import re
from collections.abc import Iterator, Sequence

from yomiseq.fields.addresses import Addresses
from yomiseq.fields.stretches import is_listed
from yomiseq.japanese.normalise import normalise
from yomiseq.japanese.scripts import KANJI, has_kanji
from yomiseq.lexicon.resolver import Resolver
from yomiseq.lexicon.store import Lexicon
from yomiseq.models.protocol import Candidate
from yomiseq.resources import ADDRESSES
from yomiseq.sentences.analysis import Analysis, Ruling

_ALTERNATIVES = 3
_HONORIFIC = re.compile(r"\s?(?:さん|様|さま|くん|ちゃん|先生|先輩|選手|社長|部長|課長)")
_NAME = re.compile(f"[{KANJI}ヶケノ]+")
_PLACE = f"[{KANJI}ヶケノ]"
_MAY_HOLD_ADDRESS = re.compile(f"[市区郡]{_PLACE}")
_MUNICIPALITY = re.compile(f"{_PLACE}{{1,9}}?[市区郡](?={_PLACE})")
_LONGEST_ADDRESS = 48
_LISTED_ROLES = ("prefecture", "county", "city", "town")


class ProperNames:
    def __init__(self, resolver: Resolver, lexicon: Lexicon | None) -> None:
        self._resolver, self._lexicon = resolver, lexicon
        self._addresses = Addresses(lexicon, ADDRESSES)

    def people(self, analyses: Sequence[Analysis]) -> Iterator[tuple[Analysis, Ruling]]:
        """Full names that the lexicon lists, and names before an honorific. All are resolved in one batch."""
        spans = [(found, *span) for found in analyses if found.names for span in self._people_in(found)]
        names = [normalise(found.text[start:end]).text for found, start, end in spans]
        answers = self._resolver.resolve(names, "person", _ALTERNATIVES) if names else []
        return ((found, _ruling(start, own, "person")) for (found, start, _), own in zip(spans, answers, strict=True))

    def addresses(self, found: Analysis) -> Iterator[Ruling]:
        """The parts of each address that Japan Post's list or Kyoto's streets explain."""
        text, done = found.text, 0
        for match in _MUNICIPALITY.finditer(text) if _MAY_HOLD_ADDRESS.search(text) else ():
            for start in range(max(match.start(), done), match.end() - 1):
                if start in found.edges and (rulings := self._address_at(found, start)):
                    done = rulings[-1].start + len(rulings[-1].kana)
                    yield from rulings
                    break

    def _people_in(self, found: Analysis) -> Iterator[tuple[int, int]]:
        text, spans = found.text, found.names[:1]
        for start, end in found.names[1:]:
            is_joined = not text[spans[-1][1] : start].strip() and start - spans[-1][1] < 2
            spans.append((spans.pop()[0] if is_joined else start, end))
        for start, end in spans:
            name = "".join(text[start:end].split())
            is_full = (start, end) not in found.names
            is_known = is_full and is_listed(self._lexicon, name, "person")
            if _NAME.fullmatch(name) and (is_known or _HONORIFIC.match(text, end)):
                yield start, end

    def _address_at(self, found: Analysis, start: int) -> list[Ruling]:
        """Nothing unless it goes on past its municipality. The engines know those."""
        stretches = self._addresses.cut(found.text[start : start + _LONGEST_ADDRESS], is_known=True) or []
        rulings, roles = [], []
        for stretch in filter(lambda stretch: stretch.text, stretches):
            is_street = "city" in roles and "town" not in roles and stretch.role in ("other", None)
            if not (stretch.role in _LISTED_ROLES or is_street) or not (stretch.known or is_street):
                break
            if stretch.known and has_kanji(stretch.text) and not re.search(r"\d", stretch.text):
                rulings.append(_ruling(start, stretch.known, "address"))
            roles.append(stretch.role)
            start += len(stretch.text)
        while rulings and rulings[-1].start + len(rulings[-1].kana) not in found.edges:
            rulings.pop()
        return rulings if len(rulings) > 1 and "city" in roles else []


def _ruling(start: int, answers: Sequence[Candidate], clue: str) -> Ruling:
    odds = {"".join(answer.kana): answer.confidence for answer in answers}
    return Ruling(start, answers[0].kana, answers[0].confidence, [clue], odds)

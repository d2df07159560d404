"""Put together what the user's dictionary, the lexicon and the model say of each word."""

import re
from collections.abc import Sequence
from itertools import chain, product

from yomiseq.japanese.scripts import HIRAGANA, KANJI, KATAKANA, has_kanji, has_unreadable, is_japanese, to_hiragana
from yomiseq.lexicon.store import Lexicon, ListedReading
from yomiseq.lexicon.user import UserDictionary
from yomiseq.models.kinds import KIND_NUMBERS, Kind
from yomiseq.models.protocol import Candidate, Predictor


def _bits(*kinds: Kind) -> int:
    return sum(1 << KIND_NUMBERS[kind] for kind in kinds)


_FITTING: dict[Kind, int] = {
    "surname": _bits("surname"),
    "given": _bits("given"),
    "person": _bits("surname", "given", "person"),
    "place": _bits("place"),
    "word": _bits("word"),
    "other": _bits("other"),
    "company": _bits("company", "other"),
    "address": _bits("place"),
}
_NAMES = ("surname", "given", "person")
_OTHER_KIND = 0.03
"""The weight of a listed reading that is not of the hinted kind, beside one that is."""
_NO_SUCH_KIND = 0.7
"""The weight of the lexicon, beside the model, when it has no reading of the hinted kind."""
_ENOUGH_ALTERNATIVES = 4
_STAYS_FIRST = 0.05
"""With no hint, the model overrules the best listed reading only if that has less confidence than this."""

_RUNS = re.compile(f"([{KANJI}{HIRAGANA}{KATAKANA}ー]+)")


class Resolver:
    """Takes normalised words. Gives each 1 to `nbest` answers, best first."""

    def __init__(self, predictor: Predictor, lexicon: Lexicon | None, user: UserDictionary | None) -> None:
        self._predictor, self._lexicon, self._user = predictor, lexicon, user

    def settled(self, words: Sequence[str], kind: Kind | None, nbest: int) -> list[tuple[list[str], float] | None]:
        """A short cut that takes words as they came: the kana and confidence of those that one look-up settles."""
        if self._lexicon is None or self._user or kind or nbest > 1:
            return [None] * len(words)
        return list(self._lexicon.usual(words, _STAYS_FIRST))

    def resolve(self, words: Sequence[str], kind: Kind | None, nbest: int) -> list[list[Candidate]]:
        results = self._without_user(words, kind, nbest)
        if self._user:
            matched = {n: matches for n, word in enumerate(words) if (matches := list(self._user.matches(word)))}
            wider = self._without_user([words[n] for n in matched], kind, max(nbest, _ENOUGH_ALTERNATIVES))
            for (n, matches), answers in zip(matched.items(), wider, strict=True):
                results[n] = self._overruled(words[n], answers, matches, nbest)
        return results

    def surname_length(self, word: str, kana: Sequence[str], kind: Kind | None) -> int:
        """Where a word with no space, read as `kana`, parts into surname and given name; 0 if it is no full name."""

        def listed(start: int, end: int, role: Kind) -> bool:
            entries = self._lexicon.lookup(word[start:end]) if self._lexicon else []
            return any(own.kinds & _FITTING[role] and "".join(own.kana) == "".join(kana[start:end]) for own in entries)

        cuts = [cut for cut in range(1, len(word)) if kana[cut] and len(word) > 2 and kind in (None, "person")]
        halves = {cut: listed(0, cut, "surname") + listed(cut, len(word), "given") for cut in cuts}
        cuts = [cut for cut in cuts if kind or halves[cut] == 2]
        return max(cuts, key=lambda cut: (halves[cut], -abs(cut - 2)), default=0)

    def _without_user(self, words: Sequence[str], kind: Kind | None, nbest: int) -> list[list[Candidate]]:
        found = self._by_parts(words, kind, nbest)
        return [
            [own[0]._replace(confidence=0.0)] if has_unreadable(word) else own
            for word, own in zip(words, found, strict=True)
        ]

    def _by_parts(self, words: Sequence[str], kind: Kind | None, nbest: int) -> list[list[Candidate]]:
        if self._lexicon is None or all(map(is_japanese, words)):
            return self._whole(words, [kind] * len(words), nbest)
        parts = [self._parts(word, kind) for word in words]
        flat = list(chain.from_iterable(parts))
        answers = iter(self._whole([text for text, _ in flat], [hint for _, hint in flat], nbest))
        results = [_joined([next(answers) for _ in own], nbest) for own in parts]
        for n, own in enumerate(parts):
            if [hint for _, hint in own if hint] == ["surname", "given"]:
                results[n] = self._full_name(words[n], own, results[n], nbest)
        return results

    def _parts(self, word: str, kind: Kind | None) -> list[tuple[str, Kind | None]]:
        """Runs of Japanese, and what lies between them. Two runs and a space are a surname and a given name."""
        runs = _RUNS.split(word)
        hints: list[Kind | None] = [kind if n % 2 else None for n in range(len(runs))]
        is_two_words = len(runs) == 5 and runs[2].isspace()
        if is_two_words and (
            kind == "person" or (kind is None and self._may_be(runs[1], "surname") and self._may_be(runs[3], "given"))
        ):
            hints[1], hints[3] = "surname", "given"
        return [(run, hint) for run, hint in zip(runs, hints, strict=True) if run or not word]

    def _may_be(self, word: str, kind: Kind) -> bool:
        entries = self._lexicon.lookup(word) if self._lexicon else []
        return not entries or any(entry.kinds & _FITTING[kind] for entry in entries)

    def _full_name(
        self, word: str, parts: list[tuple[str, Kind | None]], answers: list[Candidate], nbest: int
    ) -> list[Candidate]:
        """A person whom the lexicon lists outweighs the usual readings of the two names."""
        assert self._lexicon
        surname, given = (text for text, hint in parts if hint)
        listed = []
        for entry in self._lexicon.lookup(surname + given):
            if entry.kinds & _bits("person") and entry.kana[len(surname)]:
                sounds = iter(entry.kana)
                kana = [next(sounds) if hint else char for text, hint in parts for char in text]
                listed.append(Candidate(kana, entry.as_name, "lexicon"))
        return _with_rest(listed, answers, nbest) if listed else answers

    def _whole(self, words: Sequence[str], kinds: Sequence[Kind | None], nbest: int) -> list[list[Candidate]]:
        results: list[list[Candidate]] = []
        unsettled = []
        for word, kind in zip(words, kinds, strict=True):
            if not has_kanji(word):
                results.append([Candidate(to_hiragana(word), 1.0, "model")])
                continue
            listed = _hinted(self._lexicon.lookup(word), kind) if self._lexicon else []
            # The model is asked only when a reading that is not listed could make the list.
            if len(listed) < nbest or _most_for_unlisted(listed, kind) > listed[nbest - 1].confidence:
                unsettled.append(len(results))
                results.append(listed)
            else:
                results.append(listed[:nbest])
        unlisted = [n for n in unsettled if not results[n]]
        partly = [n for n in unsettled if results[n]]
        for n, guesses in zip(unlisted, self._guess(words, kinds, unlisted, nbest), strict=True):
            results[n] = guesses
        for n, guesses in zip(partly, self._guess(words, kinds, partly, max(nbest, _ENOUGH_ALTERNATIVES)), strict=True):
            others = [guess for guess in guesses if guess.confidence]
            results[n] = _with_rest(results[n], others, nbest, _most_for_unlisted(results[n], kinds[n]))
        return results

    def _guess(
        self, words: Sequence[str], kinds: Sequence[Kind | None], rows: list[int], nbest: int
    ) -> list[list[Candidate]]:
        return self._predictor.predict([words[n] for n in rows], [kinds[n] for n in rows], nbest) if rows else []

    def _overruled(
        self, word: str, answers: list[Candidate], matches: list[tuple[int, list[str]]], nbest: int
    ) -> list[Candidate]:
        """Write the user's readings over the answers, so that the rest, like the 市 of 山田市, keeps its context."""
        spans = [(start, start + len(kana), kana) for start, kana in matches]
        gaps = [
            word[end:start]
            for end, start in zip([0, *(s[1] for s in spans)], [*(s[0] for s in spans), len(word)], strict=True)
        ]
        edges = [edge for start, end, _ in spans for edge in (start, end) if edge < len(word)]
        usable = [answer for answer in answers if answer.confidence and all(answer.kana[edge] for edge in edges)]
        if not usable or not has_kanji("".join(gaps)):
            around = self._without_user(gaps, None, nbest)
            own = [[Candidate(kana, 1.0, "user")] for _, _, kana in spans]
            return _joined([*chain.from_iterable(zip(around, own, strict=False)), around[-1]], nbest)
        merged: dict[str, Candidate] = {}
        for answer in usable:
            kana = list(answer.kana)
            for start, end, sounds in spans:
                kana[start:end] = sounds
            before = merged.get("".join(kana), Candidate(kana, 0.0, "user"))
            merged["".join(kana)] = before._replace(confidence=min(1.0, before.confidence + answer.confidence))
        return _best(list(merged.values()), nbest)


def _hinted(entries: list[ListedReading], kind: Kind | None) -> list[Candidate]:
    if kind is None or not entries:
        return [Candidate(entry.kana, entry.confidence, "lexicon") for entry in entries]
    chances = [entry.as_name if kind in _NAMES else entry.confidence for entry in entries]
    fits = [entry.kinds & _FITTING[kind] or not entry.kinds for entry in entries]
    if any(fits):
        weights = [chance * (1 if fit else _OTHER_KIND) for chance, fit in zip(chances, fits, strict=True)]
        scale = min(sum(chances), 0.995) / sum(weights)
    else:
        weights, scale = chances, _NO_SUCH_KIND
    return _best(
        [Candidate(entry.kana, weight * scale, "lexicon") for entry, weight in zip(entries, weights, strict=True)],
        len(entries),
    )


def _most_for_unlisted(listed: list[Candidate], kind: Kind | None) -> float:
    left = 1 - sum([answer.confidence for answer in listed])
    return min(left, listed[0].confidence) if kind is None and listed[0].confidence >= _STAYS_FIRST else left


def _with_rest(listed: list[Candidate], others: list[Candidate], nbest: int, most: float = 1.0) -> list[Candidate]:
    """Readings that are not listed share, in proportion, the confidence that the listed ones leave, up to `most`."""
    known = {"".join(answer.kana) for answer in listed}
    new = [answer for answer in others if "".join(answer.kana) not in known]
    total = sum(answer.confidence for answer in new)
    pool = max(1 - sum(answer.confidence for answer in others) + total, total, 1e-9)
    left = max(0.0, 1 - sum(answer.confidence for answer in listed))
    shares = [answer._replace(confidence=min(answer.confidence * left / pool, max(most, 0.0))) for answer in new]
    return _best(listed + shares, nbest)


def _joined(parts: list[list[Candidate]], nbest: int) -> list[Candidate]:
    """The best ways to read all the parts in a row. The source is the user's if any part is, else the weakest."""
    if len(parts) == 1:
        return parts[0]
    sources = {answers[0].source for answers in parts if answers[0].confidence < 1 or answers[0].source == "user"}
    joined = [Candidate([], 1.0, "user" if "user" in sources else "lexicon" if sources == {"lexicon"} else "model")]
    for answers in parts:
        longer = [
            Candidate([*head.kana, *tail.kana], head.confidence * tail.confidence, _source(head, tail))
            for head, tail in product(joined, answers)
        ]
        joined = _best(longer, nbest)
    return joined


def _source(head: Candidate, tail: Candidate) -> str:
    return "model" if head.source == "lexicon" and tail.source == "model" and tail.confidence < 1 else head.source


def _best(answers: list[Candidate], nbest: int) -> list[Candidate]:
    return sorted(answers, key=lambda answer: -answer.confidence)[:nbest]

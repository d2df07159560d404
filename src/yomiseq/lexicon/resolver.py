"""Put together what the user's dictionary, the lexicon and the model say of each word."""

import re
from collections.abc import Sequence
from itertools import chain, compress

from yomiseq.japanese.scripts import HIRAGANA, KANJI, KATAKANA, has_kanji, has_unreadable, is_japanese
from yomiseq.lexicon.bearers import ROLES, Role
from yomiseq.lexicon.cutting import LONGEST_HALF, LONGEST_NAME
from yomiseq.lexicon.fitted import Fitted
from yomiseq.lexicon.mixing import joined, summed
from yomiseq.lexicon.names import Name, NameReader
from yomiseq.lexicon.store import Lexicon
from yomiseq.lexicon.user import UserDictionary
from yomiseq.lexicon.words import ENOUGH_ALTERNATIVES, STAYS_FIRST, WordReader
from yomiseq.models.kinds import Kind, kind_bits
from yomiseq.models.protocol import Candidate, Predictor

_JAPANESE = f"[{KANJI}{HIRAGANA}{KATAKANA}ー]"
_RUNS = f"({_JAPANESE}+)"
_TWO_RUNS = rf"(?P<before>\W*)(?P<surname>{_JAPANESE}+)(?P<space>\s+)(?P<given>{_JAPANESE}+)(?P<after>\W*)"
"""These are slow to compile and many runs need neither, so `re` compiles them as they are first used."""
_FIRM = kind_bits("company")


class Resolver:
    """Takes normalised words. Gives each 1 to `nbest` candidates, best first."""

    def __init__(
        self, predictor: Predictor, lexicon: Lexicon | None, user: UserDictionary | None, fitted: Fitted | None = None
    ) -> None:
        """`fitted` is by default the lexicon's. With no lexicon, the confidence is the model's own, as in an export."""
        self._lexicon, self._user = lexicon, user
        fitted = fitted or (lexicon.fitted if lexicon else Fitted({}, []))
        self._words = WordReader(predictor, lexicon, fitted)
        self.names = NameReader(predictor, lexicon, fitted, self._words) if lexicon else None

    def settled(self, words: Sequence[str], kind: Kind | None, nbest: int) -> list[tuple[list[str], float] | None]:
        """A short cut that takes words as they came: the kana and confidence of those that one look-up settles."""
        if self._lexicon is None or self._user or kind or nbest > 1:
            return [None] * len(words)
        return list(self._lexicon.usual(words, STAYS_FIRST))

    def resolve(self, words: Sequence[str], kind: Kind | None, nbest: int) -> list[list[Candidate]]:
        results = self._without_user(words, kind, nbest)
        if self._user:
            matched = {n: matches for n, word in enumerate(words) if (matches := list(self._user.matches(word)))}
            wider = self._without_user([words[n] for n in matched], kind, max(nbest, ENOUGH_ALTERNATIVES))
            for (n, matches), candidates in zip(matched.items(), wider, strict=True):
                results[n] = self._overruled(words[n], candidates, matches, nbest)
        return results

    def surname_length(self, word: str, kana: Sequence[str], kind: Kind | None) -> int:
        """Where a word with no space, read as `kana`, parts into surname and given name; 0 if it is no full name."""
        if not (self.names and self._lexicon and is_japanese(word) and len(word) <= LONGEST_NAME):
            return 0
        if kind is None and (listed_as := self._lexicon.kinds_of(word)):
            is_name = len(word) > 2 and bool(listed_as[0] & kind_bits("person"))
        else:
            is_name = kind == "person" or (kind is None and self.names.cutter.is_full_name(word))
        return self.names.cutter.surname_length(word, kana) if is_name else 0

    def _without_user(self, words: Sequence[str], kind: Kind | None, nbest: int) -> list[list[Candidate]]:
        if all(map(is_japanese, words)):
            return self._runs(words, kind, nbest)
        spaced = {word: match for word in words if (match := self._spaced_name(word, kind))}
        found = dict(zip(spaced, self._spaced_names(list(spaced.values()), kind, nbest), strict=True)) if spaced else {}
        if found and not (self._lexicon or kind):
            # An exported model reads the space too. Its results stand, unless the space changed the first reading.
            for word, as_exported in zip(spaced, self._words.read(list(spaced), None, nbest), strict=True):
                if "".join(as_exported[0].kana) == "".join(found[word][0].kana):
                    found[word] = as_exported
        # Without a lexicon to look each run up in, the model reads the word whole.
        pieces = {
            word: [piece for piece in re.split(_RUNS, word) if piece] or [word] if self._lexicon else [word]
            for word in words
            if word not in spaced
        }
        read = iter(self._runs(list(chain.from_iterable(pieces.values())), kind, nbest))
        for word, own in pieces.items():
            candidates = joined([next(read) for _ in own], nbest)
            found[word] = [candidates[0]._replace(confidence=0.0)] if has_unreadable(word) else candidates
        return [found[word] for word in words]

    def _runs(self, runs: Sequence[str], kind: Kind | None, nbest: int) -> list[list[Candidate]]:
        if kind in ROLES and self.names and self._lexicon and self._lexicon.bearers:
            return self.names.halves.read(runs, kind, nbest)
        if not self.names or kind not in (None, "person"):
            return self._words.read(runs, kind, nbest)
        is_name = [self._is_name(run, kind) for run in runs]
        if not any(is_name):
            return self._words.read(runs, kind, nbest)
        names = iter(self.names.read([Name(run) for run in compress(runs, is_name)], nbest))
        others = [run for run, name in zip(runs, is_name, strict=True) if not name]
        words = iter(self._words.read(others, kind, nbest) if others else ())
        return [next(names if name else words) for name in is_name]

    def _is_name(self, run: str, kind: Kind | None) -> bool:
        assert self.names and self._lexicon
        if len(run) > LONGEST_NAME or not has_kanji(run):
            return False
        # Without counts of bearers, too many other words would pass for names.
        return kind == "person" or (
            bool(self._lexicon.bearers) and self.names.cutter.is_full_name(run) and not self._lexicon.kinds_of(run)
        )

    def _spaced_name(self, word: str, kind: Kind | None) -> re.Match[str] | None:
        """Two runs and a space are a surname and a given name, unless a hint or the lexicon says otherwise."""
        match = re.fullmatch(_TWO_RUNS, word) if kind in (None, "person") else None
        if not (match and has_kanji(word)) or has_unreadable(word):
            return None
        is_name = kind or (self._may_be(match["surname"], "surname") and self._may_be(match["given"], "given"))
        return match if is_name else None

    def _may_be(self, word: str, role: Role) -> bool:
        if not self._lexicon:
            return len(word) <= LONGEST_HALF
        # Firms are called all sorts of things, given names among them, so being a firm's name rules nothing out.
        listed_as = [kinds for kinds in self._lexicon.kinds_of(word) if kinds != _FIRM]
        return not listed_as or any(kinds & kind_bits(role) for kinds in listed_as)

    def _spaced_names(self, matches: Sequence[re.Match[str]], kind: Kind | None, nbest: int) -> list[list[Candidate]]:
        """The space fixes the cut. In all else the name is read just as it would be without one."""
        names = [Name(match["surname"] + match["given"], len(match["surname"])) for match in matches]
        found = self.names.read(names, nbest) if self.names else self._by_the_model_alone(names, kind, nbest)
        return [
            [
                own._replace(
                    kana=[*match["before"], *own.kana[:cut], *match["space"], *own.kana[cut:], *match["after"]]
                )
                for own in candidates
            ]
            for match, (_, cut), candidates in zip(matches, names, found, strict=True)
        ]

    def _by_the_model_alone(self, names: Sequence[Name], kind: Kind | None, nbest: int) -> list[list[Candidate]]:
        """The readings of each whole name that can be cut where it is, or failing those, of its halves."""
        wholes = self._words.read([name.text for name in names], kind, max(nbest, ENOUGH_ALTERNATIVES))
        return [
            [own for own in candidates if own.kana[cut or 0]][:nbest]
            or joined(self._words.read([text[:cut], text[cut:]], kind, nbest), nbest)
            for (text, cut), candidates in zip(names, wholes, strict=True)
        ]

    def _overruled(
        self, word: str, candidates: list[Candidate], matches: list[tuple[int, list[str]]], nbest: int
    ) -> list[Candidate]:
        """Write the user's readings over the candidates, so that the rest, like the 市 of 山田市, keeps its context."""
        spans = [(start, start + len(kana), kana) for start, kana in matches]
        gap_starts, gap_ends = [0, *(end for _, end, _ in spans)], [*(start for start, _, _ in spans), len(word)]
        gaps = [word[start:end] for start, end in zip(gap_starts, gap_ends, strict=True)]
        edges = [edge for start, end, _ in spans for edge in (start, end) if edge < len(word)]
        usable = [own for own in candidates if own.confidence and all(own.kana[edge] for edge in edges)]
        if not usable or not has_kanji("".join(gaps)):
            around = self._without_user(gaps, None, nbest)
            entries = [[Candidate(kana, 1.0, "user")] for _, _, kana in spans]
            return joined([*chain.from_iterable(zip(around, entries, strict=False)), around[-1]], nbest)
        overruled = []
        for candidate in usable:
            kana = list(candidate.kana)
            for start, end, sounds in spans:
                kana[start:end] = sounds
            overruled.append(Candidate(kana, candidate.confidence, "user"))
        return summed(overruled, nbest)

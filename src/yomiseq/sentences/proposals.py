"""Propose readings for the words of a sentence, from SudachiPy, the lexicon, the word model and compounding.

Each proposal comes with clues, which are strings that say who made it and how surely. The text model stores a weight
under each string, so to respell a clue is to lose its weight.
"""

import re
from bisect import bisect
from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import takewhile

from yomiseq.japanese.normalise import normalise
from yomiseq.japanese.scripts import KANJI, has_kanji, to_hiragana
from yomiseq.japanese.sounds import sound_variants
from yomiseq.lexicon.resolver import Resolver
from yomiseq.lexicon.store import Lexicon, ListedReading
from yomiseq.models.kinds import KIND_NUMBERS
from yomiseq.sentences.clues import Token, neighbours
from yomiseq.sentences.compounds import Compounding, compound_readings, is_nominal
from yomiseq.sentences.numerals import is_count
from yomiseq.sentences.tokens import Tokenizer

IDIOM = "idiom"
SET_PHRASE = "set phrase"

_KANJI = re.compile(f"[{KANJI}]")
_ALL_KANJI = re.compile(f"[{KANJI}ヶ]+")
_LONGEST_RUN = 8
"""The most kanji that are given to the word model as one name."""
_CONFIDENCE_STEPS = (0.03, 0.1, 0.25, 0.5, 0.7, 0.9)
"""A listed reading's clue says how many of these its confidence reaches."""
_LONGEST_PHRASE = 4
"""In tokens."""
_SURE_PHRASE = 0.8
_LEAST_FOR_A_FORM = 0.1
"""The confidence that a reading of a dictionary form needs, to be proposed for an inflected one."""

Evidence = dict[str, list[str]]
"""For each reading that something proposes for a token, who proposes it and how strongly."""


class Proposer:
    def __init__(self, resolver: Resolver, lexicon: Lexicon | None, compounding: Compounding) -> None:
        self._resolver, self._compounding, self._tokens = resolver, compounding, Tokenizer()
        self.look_up = lru_cache(1 << 16)(lambda word: lexicon.lookup(word) if lexicon else [])
        self._on_its_own = lru_cache(1 << 16)(self._for_token)

    def propose(self, sentences: Sequence[str]) -> list[tuple[list[Token], dict[int, Evidence]]]:
        """Each sentence's tokens, and the evidence on those that hold kanji."""
        analysed = [self._tokens(sentence) for sentence in sentences]
        results = [(tokens, self._from_dictionaries(tokens)) for tokens in analysed]
        self._add_word_model(results)
        for tokens, evidence in results:
            for number, own in evidence.items():
                for reading, clues in compound_readings(tokens, number, list(own), self._compounding):
                    own.setdefault(reading, []).extend(clues)
        return results

    def _add_word_model(self, results: Sequence[tuple[list[Token], dict[int, Evidence]]]) -> None:
        """Read each doubtful run of tokens as one word, and propose to each token its share of that reading."""
        runs = [(tokens, evidence, *run) for tokens, evidence in results for run in _doubtful_runs(tokens, evidence)]
        words = [
            normalise("".join([token.text for token in tokens[first:last]])).text for tokens, _, first, last in runs
        ]
        distinct = list(dict.fromkeys(words))
        answers = dict(zip(distinct, self._resolver.resolve(distinct, None, 1), strict=True))
        for (tokens, evidence, first, last), word in zip(runs, words, strict=True):
            answer = answers[word][0]
            # The lengths of its tokens, or n for many.
            shape = "".join(str(min(len(token.text), 3)) for token in tokens[first:last]) if last - first < 4 else "n"
            for number, reading in _shares(tokens, first, last, answer.kana):
                sure, tag = f"run {answer.source} {_fifths(answer.confidence)}", tokens[number].tag
                likeness = _likeness(reading, tokens[number].reading)
                evidence[number].setdefault(reading, []).extend(
                    [sure, f"run {shape}", f"{sure} {tag}", f"run {shape} {tag}", f"{sure} {likeness}"]
                )

    def is_rather_a_count(self, tokens: Sequence[Token], number: int) -> bool:
        """SudachiPy takes a lone 三本 for a surname. It is one only beside a name or a title, unlike 千代."""
        word, after = tokens[number].text, neighbours(tokens, number, 1)[1]
        if not is_count(word) or after.tag.startswith(("接尾辞", "名詞")):
            return False
        usual = self.look_up(word)[:1]
        return any(_is_word(entry) and "".join(entry.kana) != tokens[number].reading for entry in usual)

    def _from_dictionaries(self, tokens: Sequence[Token]) -> dict[int, Evidence]:
        evidence: dict[int, Evidence] = {}
        for number, token in enumerate(tokens):
            if token.reading or has_kanji(token.text):
                alone = not any(map(is_nominal, neighbours(tokens, number, 1)))
                own = self._on_its_own(token.text, token.reading, token.tag, token.lemma, alone)
                evidence[number] = {reading: [*clues] for reading, clues in own.items()}
        self._add_phrases(tokens, evidence)
        return evidence

    def _for_token(self, word: str, sudachis: str, tag: str, lemma: str, alone: bool) -> Evidence:
        """What SudachiPy and the lexicon say of a token. `alone` is whether it stands in no compound."""
        own = {sudachis: ["sudachi", f"sudachi {tag}", f"sudachi {min(len(word), 3)}"]} if sudachis else {}
        # The lexicon proposes its two likeliest readings. Its third can only back SudachiPy's.
        for rank, entry in enumerate(self._listed(word, tag)[:3]):
            reading = "".join(entry.kana)
            if rank < 2 or reading == sudachis:
                sure = f"listed {bisect(_CONFIDENCE_STEPS, entry.confidence)} {min(len(word), 2)}"
                clues = [sure, f"{sure} {tag}", f"{sure} {alone} {_is_word(entry)} {tag[:4]}"]
                own.setdefault(reading, []).extend(clues)
        for entry in self.look_up(lemma)[:2] if lemma != word and tag.startswith(("動詞", "形容詞")) else ():
            if _is_word(entry) and entry.confidence >= _LEAST_FOR_A_FORM and (kana := _inflected(entry, lemma, word)):
                own.setdefault("".join(kana), []).append(f"form {bisect(_CONFIDENCE_STEPS, entry.confidence)}")
        return own

    def _add_phrases(self, tokens: Sequence[Token], evidence: dict[int, Evidence]) -> None:
        """The lexicon's phrases and compounds say how their parts are read."""
        longest: dict[int, tuple[int, list[str], list[str]]] = {}
        for first, last, ending, entry in self._phrases(tokens, evidence):
            size = tokens[last - 1].end - tokens[first].start
            for number, clues, if_longest in _add_phrase(tokens, first, last, ending, entry, evidence):
                if _is_word(entry) and size > longest.get(number, (0,))[0]:
                    longest[number] = size, clues, if_longest
        # In いつの間に, the whole counts for more than 間に does.
        for _, clues, if_longest in longest.values():
            clues += if_longest

    def _phrases(
        self, tokens: Sequence[Token], evidence: dict[int, Evidence]
    ) -> Iterator[tuple[int, int, str, ListedReading]]:
        """Each listed row of tokens with a kanji, and the spelling of its last token, as `_add_phrase` takes it."""
        look_up = self.look_up
        for first, token in enumerate(tokens):
            # A phrase starts with a word. Only の starts any that are worth the search, as in の方.
            if first not in evidence and token.tag.startswith(("助", "補助記号", "空白")) and token.text != "の":
                continue
            head, has_any = token.text, first in evidence
            for last, final in enumerate(tokens[first + 1 : first + _LONGEST_PHRASE], first + 2):
                if final.tag.startswith(("補助記号", "空白")):
                    break
                if has_any := has_any or last - 1 in evidence:
                    if found := look_up(head + final.text):
                        yield first, last, final.text, found[0]
                    if final.inflection != "*" and final.lemma != final.text and (found := look_up(head + final.lemma)):
                        yield first, last, final.lemma, found[0]
                head += final.text

    def _listed(self, word: str, tag: str) -> list[ListedReading]:
        """Likeliest first. A person's name is ranked as one: 三本さん is not さんぼん."""
        entries = self.look_up(word)
        if not tag.endswith("人名"):
            return entries
        names = [entry._replace(confidence=entry.as_name) for entry in entries]
        return sorted(names, key=lambda entry: -entry.confidence)


def _inflected(entry: ListedReading, ending: str, form: str) -> list[str] | None:
    """The entry's kana with `form` in the place of `ending`, its last word; None unless the two differ only in kana."""
    stem = sum(takewhile(bool, map(str.__eq__, ending, form)))  # How many characters the two start with alike.
    if has_kanji(form[stem:]):
        return None
    return [*entry.kana[: len(entry.kana) - len(ending) + stem], *to_hiragana(form[stem:])]


def _add_phrase(
    tokens: Sequence[Token], first: int, last: int, ending: str, entry: ListedReading, evidence: dict[int, Evidence]
) -> Iterator[tuple[int, list[str], list[str]]]:
    """Propose to each of `tokens[first:last]` its share of a listed reading of them all.

    `ending` is how the entry spells the last token, which may be inflected in the text. For each token, this gives its
    number, the clues of its share, and those to add if no longer phrase holds it.
    """
    if not (kana := _inflected(entry, ending, tokens[last - 1].text)):
        return
    kanji = sum(len(_KANJI.findall(token.text)) for token in tokens[first:last])
    shape = f"{min(kanji, 3)} {min(len(kana) - kanji, 2)}"
    kind = "word" if _is_word(entry) else str(entry.kinds)
    clues = [f"phrase {kind}", f"phrase {kind} {shape}", f"phrase {_fifths(entry.confidence)}"]
    if _is_word(entry) and _is_idiom(tokens, first, last):
        clues.append(IDIOM)
    grade = f"{min(len(kana), 5)} {_fifths(entry.confidence)} {min(kanji, 3)}"
    # Two kanji and a few kana often meet by chance.
    is_set = entry.confidence >= _SURE_PHRASE and (len(kana) > 4 or kanji > 2 or (len(kana), kanji) == (4, 1))
    for number, reading in _shares(tokens, first, last, kana):
        if number in evidence:
            likeness = f"phrase {_is_word(entry)} {_likeness(reading, tokens[number].reading)}"
            own = [likeness, f"{likeness} {shape}", f"{likeness} {number == first} {min(len(tokens[number].text), 2)}"]
            evidence[number].setdefault(reading, []).extend([*clues, *own])
            yield number, evidence[number][reading], [f"longest {grade} {likeness}", *[SET_PHRASE] * is_set]


def _is_idiom(tokens: Sequence[Token], first: int, last: int) -> bool:
    """Whether the phrase holds a whole number, and is more than that and its counter."""
    # With a token more on each side, to see whether a number runs on past the phrase.
    numeral = [token.tag.startswith("名詞数詞") for token in tokens[max(0, first - 1) : last + 1]]
    runs_on = (first > 0 and all(numeral[:2])) or (last < len(tokens) and all(numeral[-2:]))
    text = "".join([token.text for token in tokens[first:last]])
    return any(numeral) and not runs_on and len(text) > 2 and not is_count(text)


def _fifths(confidence: float) -> int:
    return int(confidence * 5)


def _is_word(entry: ListedReading) -> bool:
    return bool(entry.kinds >> KIND_NUMBERS["word"] & 1)


def _likeness(reading: str, other: str) -> str:
    return "same" if reading == other else "variant" if reading in sound_variants(other) else "other"


def _doubtful_runs(tokens: Sequence[Token], evidence: dict[int, Evidence]) -> Iterator[tuple[int, int]]:
    """Unknown words, and runs of kanji that SudachiPy could only cut into pieces, as it does with unknown names."""
    first = 0
    while first < len(tokens):
        last = first + 1
        if first in evidence:
            if _ALL_KANJI.fullmatch(tokens[first].text):
                while last in evidence and _ALL_KANJI.fullmatch(tokens[last].text):
                    last += 1
            run = tokens[first:last]
            short = run[-1].end - run[0].start <= _LONGEST_RUN
            if short and len(run) > 1 and any(len(token.text) == 1 or not token.reading for token in run):
                yield first, last
            else:
                yield from ((n, n + 1) for n in range(first, last) if not tokens[n].reading)
        first = last


def _shares(tokens: Sequence[Token], first: int, last: int, kana: Sequence[str]) -> Iterator[tuple[int, str]]:
    """Each token's part of a reading of all of them, where that reading divides."""
    for number in range(first, last):
        start, end = tokens[number].start - tokens[first].start, tokens[number].end - tokens[first].start
        if kana[start] and (end == len(kana) or kana[end]):
            yield number, "".join(kana[start:end])

"""The context engine: SudachiPy cuts the sentence, and a log-linear model chooses among each word's readings.

Readings are proposed by SudachiPy, the lexicon, the word model and the rules for compounds. Each proposal comes with
clues, which are strings that say who made it and how surely. A reading's score is the sum of its clues' weights.
The text model stores each weight under its string, so to respell a clue is to lose its weight.
"""

import gzip
import json
import math
import re
import threading
from bisect import bisect
from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import takewhile
from pathlib import Path
from typing import NamedTuple

from sudachipy import Dictionary

from yomiseq.japanese.normalise import normalise
from yomiseq.japanese.scripts import KANJI, has_kanji, is_japanese, is_kana, to_hiragana
from yomiseq.japanese.sounds import sound_variants
from yomiseq.japanese.variants import fold_variants
from yomiseq.lexicon.resolver import Resolver
from yomiseq.lexicon.store import Lexicon, ListedReading
from yomiseq.models.folder import Folder
from yomiseq.models.kinds import KIND_NUMBERS
from yomiseq.sentences.analysis import Analysis, Decision
from yomiseq.sentences.clues import Token, context_clues, neighbours
from yomiseq.sentences.compounds import compound_readings, is_nominal
from yomiseq.sentences.cutting import Cutter
from yomiseq.sentences.numerals import is_count

CHOICES = "context.json.gz"

_UNSAFE = re.compile("[\ud800-\udfff\0]")
_KANJI = re.compile(f"[{KANJI}]")
_ALL_KANJI = re.compile(f"[{KANJI}ヶ]+")
_LONGEST_RUN = 8
"""The most kanji that are given to the word model as one name."""
_IDIOM = "idiom"
_CONFIDENCE_STEPS = (0.03, 0.1, 0.25, 0.5, 0.7, 0.9)
"""A listed reading's clue says how many of these its confidence reaches."""
_LONGEST_PHRASE = 4
"""In tokens."""
_FREE_WORDS = ("だ", "です", "から", "が")
"""Romaji writes these apart, unlike other auxiliaries and conjunctive particles."""


class Choices(NamedTuple):
    general: dict[str, float]
    """The weight of each kind of evidence for a reading, whatever the word."""
    words: dict[str, dict[str, dict[str, float]]]
    """For a word and each of its readings, the weight of each clue in its context."""
    on_readings: dict[str, str]
    """Each kanji's commonest on reading."""


def load_choices(folder: Folder) -> Choices:
    return Choices(**json.loads(gzip.decompress(folder.file(CHOICES).read_bytes())))


def save_choices(choices: Choices, out: Path) -> None:
    text = json.dumps(choices._asdict(), ensure_ascii=False, separators=(",", ":"))
    (out / CHOICES).write_bytes(gzip.compress(text.encode(), mtime=0))


Evidence = dict[str, list[str]]
"""For each reading that something proposes for a token, who proposes it and how strongly."""


class ContextEngine:
    def __init__(self, choices: Choices, resolver: Resolver, lexicon: Lexicon | None, cut: Cutter) -> None:
        self.choices, self._resolver, self._cut = choices, resolver, cut
        self._look_up = lru_cache(1 << 16)(lambda word: lexicon.lookup(word) if lexicon else [])
        self._dictionary = Dictionary()
        self._local = threading.local()  # A tokenizer serves one thread.

    def analyse(self, sentences: list[str]) -> list[Analysis]:
        results = []
        for text, (tokens, evidence) in zip(sentences, self.propose(sentences), strict=True):
            found = Analysis(text, list(text), {0, *(token.end for token in tokens)})
            for number, token in enumerate(tokens):
                _mark_word(found, token, tokens[number - 1])
                if token.tag.endswith("人名"):
                    if self._is_rather_a_count(tokens, number):
                        found.edges.update(range(token.start, token.end))
                    else:
                        found.names.append((token.start, token.end))
                if number in evidence:
                    reading, decision = self._choose(tokens, number, evidence[number])
                    found.kana[token.start : token.end] = self._cut(token.text, reading)
                    found.decisions.append(Decision(token.start, token.end, 0.0) if has_kanji(reading) else decision)
                    if _IDIOM in evidence[number].get(reading, ()):
                        found.idioms.add(token.start)
            results.append(found)
        return results

    def propose(self, sentences: Sequence[str]) -> list[tuple[list[Token], dict[int, Evidence]]]:
        """Each sentence's tokens, and the evidence on those that hold kanji."""
        analysed = [self._tokens(sentence) for sentence in sentences]
        results = [(tokens, self._from_dictionaries(tokens)) for tokens in analysed]
        self._add_word_model(results)
        for tokens, evidence in results:
            for number, own in evidence.items():
                for reading, clues in compound_readings(tokens, number, list(own), self.choices.on_readings):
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

    def _is_rather_a_count(self, tokens: Sequence[Token], number: int) -> bool:
        """SudachiPy takes a lone 三本 for a surname. It is one only beside a name or a title, unlike 千代."""
        word, after = tokens[number].text, neighbours(tokens, number, 1)[1]
        if not is_count(word) or after.tag.startswith(("接尾辞", "名詞")):
            return False
        usual = self._look_up(word)[:1]
        return any(_is_word(entry) and "".join(entry.kana) != tokens[number].reading for entry in usual)

    def _tokens(self, sentence: str) -> list[Token]:
        if not hasattr(self._local, "tokenizer"):
            # SudachiPy 0.6 has only `create`, which 0.7 deprecates.
            self._local.tokenizer = (getattr(self._dictionary, "tokenizer", None) or self._dictionary.create)()
        text = fold_variants(_UNSAFE.sub("\ufffd", sentence))
        tokens = []
        for morpheme in self._local.tokenizer.tokenize(text):
            start, end, tags = morpheme.begin(), morpheme.end(), morpheme.part_of_speech()
            word, reading = text[start:end], ""
            if has_kanji(word):
                reading = "" if morpheme.is_oov() or tags[0].endswith("記号") else to_hiragana(morpheme.reading_form())
                reading = reading if is_kana(reading) and is_japanese(word) else ""
            if word:
                tag, inflection = "".join(tags[:3]), tags[5]
                tokens.append(Token(word, start, end, reading, tag, inflection, morpheme.dictionary_form()))
        return tokens

    def _from_dictionaries(self, tokens: Sequence[Token]) -> dict[int, Evidence]:
        evidence: dict[int, Evidence] = {}
        for number, token in enumerate(tokens):
            if has_kanji(token.text):
                own = evidence[number] = {}
                if token.reading:
                    own[token.reading] = ["sudachi", f"sudachi {token.tag}", f"sudachi {min(len(token.text), 3)}"]
                alone = not any(map(is_nominal, neighbours(tokens, number, 1)))
                # The lexicon proposes its two likeliest readings. Its third can only back SudachiPy's.
                for rank, entry in enumerate(self._listed(token)[:3]):
                    reading, size = "".join(entry.kana), min(len(token.text), 2)
                    if rank < 2 or reading == token.reading:
                        sure = f"listed {bisect(_CONFIDENCE_STEPS, entry.confidence)} {size}"
                        clues = [sure, f"{sure} {token.tag}", f"{sure} {alone} {_is_word(entry)} {token.tag[:4]}"]
                        own.setdefault(reading, []).extend(clues)
        self._add_phrases(tokens, evidence)
        return evidence

    def _add_phrases(self, tokens: Sequence[Token], evidence: dict[int, Evidence]) -> None:
        """The lexicon's phrases and compounds say how their parts are read."""
        for first in range(len(tokens) - 1):
            head = tokens[first].text
            for last in range(first + 2, min(first + _LONGEST_PHRASE, len(tokens)) + 1):
                final = tokens[last - 1]
                if first in evidence or first + 1 in evidence or last - 1 in evidence:
                    inflects = final.inflection != "*" and final.lemma != final.text
                    for ending in (final.text, final.lemma) if inflects else (final.text,):
                        for entry in self._look_up(head + ending)[:1]:
                            _add_phrase(tokens, first, last, ending, entry, evidence)
                head += final.text

    def _listed(self, token: Token) -> list[ListedReading]:
        """Likeliest first. A person's name is ranked as one: 三本さん is not さんぼん."""
        entries = self._look_up(token.text)
        if not token.tag.endswith("人名"):
            return entries
        names = [entry._replace(confidence=entry.as_name) for entry in entries]
        return sorted(names, key=lambda entry: -entry.confidence)

    def _choose(self, tokens: Sequence[Token], number: int, evidence: Evidence) -> tuple[str, Decision]:
        """The best reading of token `number`. Its probability is by a softmax over all of them."""
        token, general = tokens[number], self.choices.general
        if not (token.reading or evidence):  # Its run has a whole-word reading that spans several tokens.
            answer = self._resolver.resolve([normalise(token.text).text], None, 1)[0][0]
            return "".join(answer.kana), Decision(token.start, token.end, answer.confidence, ["unknown"])
        word_weights = self.choices.words.get(token.text, {})
        if len(evidence) == 1 and not word_weights:
            ((best, clues),) = evidence.items()
            return best, Decision(token.start, token.end, 1.0, clues)
        scores = {reading: sum([general.get(clue, 0.0) for clue in clues]) for reading, clues in evidence.items()}
        if word_weights:
            clues = context_clues(tokens, number)
            for reading, weights in word_weights.items():
                scores[reading] = scores.get(reading, 0.0) + sum([weights.get(clue, 0.0) for clue in clues])
        best = max(scores, key=scores.__getitem__)
        odds = {reading: math.exp(score - scores[best]) for reading, score in scores.items()}
        grounds = [*evidence.get(best, ()), f"choice {bool(word_weights)} {token.tag}"]
        return best, Decision(token.start, token.end, 1 / sum(odds.values()), grounds, odds)


def _add_phrase(
    tokens: Sequence[Token], first: int, last: int, ending: str, entry: ListedReading, evidence: dict[int, Evidence]
) -> None:
    """Propose to each of `tokens[first:last]` its share of a listed reading of them all.

    `ending` is how the entry spells the last token, which may be inflected in the text.
    """
    final = tokens[last - 1]
    stem = sum(takewhile(bool, map(str.__eq__, ending, final.text)))  # How many characters the two start with alike.
    if has_kanji(final.text[stem:]):
        return
    kana = [*entry.kana[: len(entry.kana) - len(ending) + stem], *to_hiragana(final.text[stem:])]
    kanji = sum(len(_KANJI.findall(token.text)) for token in tokens[first:last])
    shape = f"{min(kanji, 3)} {min(len(kana) - kanji, 2)}"
    kind = "word" if _is_word(entry) else str(entry.kinds)
    clues = [f"phrase {kind}", f"phrase {kind} {shape}", f"phrase {_fifths(entry.confidence)}"]
    if _is_word(entry) and _is_idiom(tokens, first, last):
        clues.append(_IDIOM)
    for number, reading in _shares(tokens, first, last, kana):
        if number in evidence:
            likeness = f"phrase {_is_word(entry)} {_likeness(reading, tokens[number].reading)}"
            own = [likeness, f"{likeness} {shape}", f"{likeness} {number == first} {min(len(tokens[number].text), 2)}"]
            evidence[number].setdefault(reading, []).extend([*clues, *own])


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


def _mark_word(found: Analysis, token: Token, before: Token) -> None:
    """Note what the rules for numbers and romaji need to know of a token."""
    if token.tag.startswith("名詞数詞"):
        found.edges.update(range(token.start, token.end))
    if token.tag.startswith("助詞") and token.text in ("は", "へ"):
        found.particles.add(token.start)
    bound = token.tag.startswith(("接尾辞", "助動詞", "助詞接続助詞")) and token.lemma not in _FREE_WORDS
    if not (bound or before.tag.startswith("接頭辞")):
        found.spaces.add(token.start)

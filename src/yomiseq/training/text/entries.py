"""Build the n-gram reader's dictionary by program: the usual readings first, then the exceptions that text shows."""

import math
from collections import Counter
from collections.abc import Iterable, Sequence

from yomiseq.corpus.split import split_of
from yomiseq.japanese.scripts import has_kanji, is_japanese, is_kana
from yomiseq.japanese.variants import fold_variants
from yomiseq.sentences.labelled import Labelled
from yomiseq.sentences.ngram import CONTEXTS, LONGEST, Entries, classed, context_of

_LEAST_GAIN = 2.5
"""The weight of text that an exception must put right, less what it puts wrong."""

Use = tuple[str, int, int, Sequence[str], float]
"""A classed sentence, a span of it, the readings that are allowed there, and the sentence's weight."""


def usual_entries(words: Iterable[tuple[str, Sequence[str], float]]) -> Entries:
    """`words` come with their kana for each character and a count. An entry starts at the first kanji."""
    counts: dict[str, Counter[str]] = {}
    for word, kana, count in words:
        skip = next((place for place, char in enumerate(word) if has_kanji(char)), len(word))
        body = fold_variants(word[skip:])
        if is_japanese(body) and len(body) <= LONGEST and kana[skip] and is_kana("".join(kana[skip:])):
            counts.setdefault(body, Counter())["|".join(kana[skip:])] += count  # type: ignore[assignment]
    bodies = {body: (own.most_common(1)[0][0], min(9, int(math.log1p(own.total())))) for body, own in counts.items()}
    return Entries(bodies, {})


def add_exceptions(entries: Entries, sentences: Sequence[Labelled], weights: Sequence[float]) -> None:
    """Tile the text, give each body the reading that it most often has there, and list the contexts that differ."""
    uses: dict[str, list[Use]] = {}
    for sentence, weight in zip(sentences, weights, strict=True):
        text = fold_variants(sentence.text)
        padded = classed(text)
        for start, end in entries.best_path(text):
            allowed = ["|".join(kana) for kana in sentence.cuts(start, end) if is_kana("".join(kana))]
            if allowed and text[start:end] in entries.bodies:
                uses.setdefault(text[start:end], []).append((padded, start, end, allowed, weight))
    for body, own in uses.items():
        if split_of(body) == "test":
            continue
        usual, rank = entries.bodies[body]
        support = _support(own)
        support[usual] += 0.5  # type: ignore[assignment]
        entries.bodies[body] = support.most_common(1)[0][0], rank
        if len(support) > 1 and (exceptions := _exceptions(own, entries.bodies[body][0])):
            entries.exceptions[body] = exceptions


def _support(uses: Iterable[Use]) -> Counter[str]:
    support: Counter[str] = Counter()
    for *_, allowed, weight in uses:
        for kana in set(allowed):
            support[kana] += weight  # type: ignore[assignment]
    return support


def _exceptions(uses: Sequence[Use], usual: str) -> dict[tuple[str, str], str]:
    exceptions = {}
    given = [usual] * len(uses)
    for shape in CONTEXTS:
        groups: dict[tuple[str, str], list[int]] = {}
        for number, (padded, start, end, _, _) in enumerate(uses):
            groups.setdefault(context_of(padded, start, end, shape), []).append(number)
        for context, numbers in groups.items():
            right = sum(uses[number][4] for number in numbers if given[number] in uses[number][3])
            kana, support = _support(uses[number] for number in numbers).most_common(1)[0]
            if support - right >= _LEAST_GAIN:
                exceptions[context] = kana
                for number in numbers:
                    given[number] = kana
    return exceptions

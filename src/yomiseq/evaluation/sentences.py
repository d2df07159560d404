"""Measure readings of sentences against text with `{word/reading}` marks, where `a|b` allows either."""

import re
import unicodedata
from collections.abc import Sequence
from itertools import islice, product

from yomiseq.japanese.distance import edit_distance
from yomiseq.japanese.scripts import HIRAGANA, KANJI, to_hiragana
from yomiseq.sentences.labelled import MARK

_IGNORED = re.compile(f"[^{HIRAGANA}ー{KANJI}]")
_MOST_VERSIONS = 512


def plain_text(marked: str) -> str:
    return MARK.sub(r"\1", marked)


def is_scored(marked: str) -> bool:
    """The corpora do not read digits and Latin letters."""
    return not re.search("[0-9A-Za-z]", unicodedata.normalize("NFKC", plain_text(marked)))


def kana_errors(marked: str, reading: str) -> tuple[int, int]:
    """The edit distance to the nearest allowed reading, and that reading's length."""
    parts = [part.split("|") if n % 3 else [part] for n, part in enumerate(MARK.split(marked)) if n % 3 != 1]
    allowed = [_comparable("".join(version)) for version in islice(product(*parts), _MOST_VERSIONS)]
    given = _comparable(reading)
    return (0, len(given)) if given in allowed else min((edit_distance(gold, given), len(gold)) for gold in allowed)


def error_rates(marked: Sequence[str], readings: Sequence[str]) -> tuple[float, float]:
    """The share of sentences with any error, and the kana error rate."""
    errors, lengths = zip(*map(kana_errors, marked, readings), strict=True)
    return sum(map(bool, errors)) / len(errors), sum(errors) / sum(lengths)


def _comparable(text: str) -> str:
    return _IGNORED.sub("", to_hiragana(unicodedata.normalize("NFKC", text)))

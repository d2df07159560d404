"""A reading that a cell gives in brackets, as in 東（あずま）太郎. It reads the name, and is not said itself."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import combinations, pairwise

from yomiseq.japanese.scripts import is_kana, to_hiragana
from yomiseq.japanese.segments import GLOSS
from yomiseq.japanese.variants import fold_variants
from yomiseq.models.protocol import Candidate
from yomiseq.models.units import cut_pair, per_character

_MOST_PARTS = 12
"""How far back from its brackets a reading may start."""
_SURE = 0.9
"""Beside a reading with this confidence, kana that fit no known units are a note, such as a nickname."""
_Units = Mapping[tuple[str, str], int]


def find_glossed(
    text: str, gloss: str, edges: Iterable[int], candidates: Sequence[Candidate], units: _Units
) -> dict[int, str]:
    """By place, the kana of the longest row of parts that can be read as `gloss`; empty if it is only a note.

    The parts of `text` meet at `edges`, and `candidates` are our own readings of it.
    """
    reading = "".join(filter(is_kana, to_hiragana(gloss)))
    edges = sorted(set(edges))[-_MOST_PARTS - 1 :]
    spans = sorted(combinations(edges, 2), key=lambda span: span[0] - span[1])
    for start, end in spans:
        for kana, _, _ in candidates:
            if "".join("".join(kana[start:end]).split()) == reading:
                return dict(enumerate(kana[start:end], start))
    for start, end in spans:
        segments = cut_pair(text[start:end], reading, units)
        if all(_is_known(*segment, units) for segment in segments):
            return dict(enumerate(_with_spaces(text[start:end], per_character(segments)), start))
    return _with_new_ending(text, reading, edges, candidates, units) if candidates[0].confidence < _SURE else {}


def _with_new_ending(
    text: str, reading: str, edges: Sequence[int], candidates: Sequence[Candidate], units: _Units
) -> dict[int, str]:
    """The last part may be read in no known way, as in 山田月（やまだるな）, if the part before it fits."""
    parts = [(start, end) for start, end in pairwise(edges) if text[start:end].strip()]
    if len(parts) < 2:
        return {}
    (start, middle), (last, end) = parts[-2:]
    for kana, _, _ in candidates:
        head = "".join(kana[start:middle])
        if len(head) > 1 and reading.startswith(head) and reading != head:
            ending = per_character(cut_pair(text[last:end], reading.removeprefix(head), units))
            return dict(enumerate([*kana[start:last], *ending], start))
    return {}


def _is_known(graphemes: str, kana: str, units: _Units) -> bool:
    is_copied = to_hiragana(graphemes).strip() == kana
    return is_copied or (graphemes, kana) in units or (fold_variants(graphemes), kana) in units


def _with_spaces(text: str, kana: Sequence[str]) -> list[str]:
    return [char if char.isspace() else sound for char, sound in zip(text, kana, strict=True)]


def with_silences(kana: Sequence[str], spans: Iterable[tuple[int, int]]) -> list[str]:
    """The kana of a word, from those of what is left when the `spans` are taken out of it."""
    kana = list(kana)
    for start, end in spans:
        kana[start:start] = [""] * (end - start)
    return kana


def silent_spans(word: str, kana: Sequence[str]) -> Iterator[tuple[int, int]]:
    """Where the brackets stand that were taken for readings."""
    return (match.span() for match in GLOSS.finditer(word) if not any(kana[match.start() : match.end()]))

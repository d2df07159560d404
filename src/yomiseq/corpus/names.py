"""Cut full names into surname and given name.

Dictionaries list a name's rare readings beside its usual one. Full names show which readings people really bear.
"""

from collections import Counter
from collections.abc import Sequence

from yomiseq.corpus.pairs import Example
from yomiseq.corpus.split import split_of
from yomiseq.models.kinds import Kind

NAME_PARTS = "name parts"
"""The source of examples that only repeat what a full name says."""

_SPACED_EVERY = 12


def with_name_parts(examples: Sequence[Example]) -> list[Example]:
    """Mark full names as persons, add their parts with a use for each bearer, and add some again with a space.

    Parts that the split holds out are left out.
    """
    known: dict[Kind, set[tuple[str, str]]] = {"surname": set(), "given": set()}
    endings: Counter[tuple[tuple[str, str], bool]] = Counter()
    for example in examples:
        if example.kind in known:
            known[example.kind].add((example.word, example.reading))
        if example.kind in ("given", "place", "word"):
            endings[example.segments[-1], example.kind == "given"] += 1

    result = []
    bearers: Counter[tuple[tuple[tuple[str, str], ...], Kind]] = Counter()
    seen = set()
    for example in examples:
        cut = None
        if example.kind in (None, "person"):
            last = example.segments[-1]
            cut = _boundary(example, known, ends_like_a_name=endings[last, True] > endings[last, False])
        if cut is None:
            result.append(example)
            continue
        result.append(example._replace(kind="person"))
        if example.segments not in seen:
            seen.add(example.segments)
            surname, given = example.segments[:cut], example.segments[cut:]
            bearers[surname, "surname"] += 1
            bearers[given, "given"] += 1
            if len(seen) % _SPACED_EVERY == 0:
                result.append(Example((*surname, (" ", " "), *given), "person", 0.0, NAME_PARTS))
    parts = (Example(segments, kind, float(count), NAME_PARTS) for (segments, kind), count in bearers.items())
    return result + [part for part in parts if split_of(part.word) == "train"]


def _boundary(example: Example, known: dict[Kind, set[tuple[str, str]]], ends_like_a_name: bool) -> int | None:
    word, reading = example.word, example.reading
    if len(word) > 8 or (len(word) < 3 and example.kind is None):
        return None
    choices = []
    i = j = 0
    for cut, (graphemes, kana) in enumerate(example.segments[:-1], 1):
        i, j = i + len(graphemes), j + len(kana)
        surname, given = (word[:i], reading[:j]) in known["surname"], (word[i:], reading[j:]) in known["given"]
        sure = ends_like_a_name or example.kind == "person"
        if surname and given and (sure or len(word) - i > 1):
            choices.append((2, -abs(i - 2), cut))
        elif sure and ((surname and i > 1 and len(word) - i <= 2) or (given and len(word) - i > 1 and i == 2)):
            choices.append((1, -abs(i - 2), cut))
    return max(choices)[2] if choices else None

"""Words as speech bends them: clipped (寒っ), slurred (凄ぇ) and stretched (お願ーい)."""

import re
from collections.abc import Iterator

from yomiseq.japanese.inflection import ADJECTIVE_STEMS, slurred
from yomiseq.japanese.scripts import HIRAGANA, KANJI, has_kanji
from yomiseq.sentences.analysis import Analysis, Ruling

_LONG = "ー〜～~"
_STEM = "|".join(sorted(ADJECTIVE_STEMS, key=len, reverse=True))
_CLIPPED = f"[{_LONG}ぁぅぉ]*[っッ]+(?![{HIRAGANA}ァ-ー{KANJI}])|[{_LONG}]+(?![{_LONG}\\w])|(?=っす)"
_BENT = re.compile(f"(?P<stem>{_STEM})(?:(?P<slur>[ぇぃェ]|え(?=[ぇーなよわぞぜ]|$|\\W))|{_CLIPPED})")
_VERB_STEMS = frozenset("煙臭強弱憎痒安甘")
"""Before a large え these may be verbs, as in 甘えな."""
_STRETCH = re.compile(f"[{KANJI}][{HIRAGANA}]{{0,3}}?(?P<long>[{_LONG}]+|(?<=[{KANJI}])[ぁぅぉ]+ー*)(?=[{HIRAGANA}])")


def stretches(text: str) -> Iterator[tuple[int, int]]:
    """The marks that draw out a sound inside a word. An engine knows the word only without them."""
    return (match.span("long") for match in _STRETCH.finditer(text))


def bent_adjectives(found: Analysis) -> Iterator[Ruling]:
    for match in _BENT.finditer(found.text):
        start, kana = match.start(), list(ADJECTIVE_STEMS[match["stem"]])
        if start not in found.edges or (match["slur"] == "え" and match["stem"] in _VERB_STEMS):
            continue  # The 高 of 最高っ is no adjective either.
        if match["slur"] and has_kanji(match["stem"][-1]):
            last = max(place for place, sound in enumerate(kana) if sound)
            kana[last] = slurred(kana[last], into_i=match["slur"] == "ぃ")
        yield Ruling(start, kana, 0.97, ["bent adjective"])

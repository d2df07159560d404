"""Find in the dictionaries how words are read inside compounds."""

from bisect import bisect
from collections import Counter, defaultdict
from collections.abc import Mapping
from pathlib import Path
from xml.etree.ElementTree import ParseError

from defusedxml.ElementTree import parse

from yomiseq.corpus.split import split_of
from yomiseq.errors import YomiseqError
from yomiseq.files.decoding import open_bytes
from yomiseq.japanese.scripts import has_kanji, to_hiragana
from yomiseq.lexicon.store import Lexicon
from yomiseq.models.kinds import kind_bits
from yomiseq.sentences.compounds import Affix, affix_key

_LONGEST = 3
_LEAST_USES = 3
_OFTEN = 12
_SHARES = (0.5, 0.7, 0.9)
_WORD = kind_bits("word")
_PEOPLE = kind_bits("surname", "given", "person")


def usual_affixes(lexicon: Lexicon) -> dict[str, Affix]:
    """By `affix_key`. A compound counts if what is left without the affix is listed too, and is no single character."""
    listed = {word: entries[0] for word, entries in lexicon.items()}
    counts: dict[str, Counter[str]] = defaultdict(Counter)
    for word, entry in listed.items():
        if len(word) < 3 or not entry.kinds & ~_PEOPLE or split_of(word) == "test":
            continue
        is_name = not entry.kinds & _WORD
        for cut in range(max(2, len(word) - _LONGEST), len(word)):
            if entry.kana[cut] and has_kanji(word[cut]) and word[:cut] in listed and word[cut:] in listed:
                counts[affix_key(word[cut:], is_suffix=True, in_name=is_name)]["".join(entry.kana[cut:])] += 1
        if entry.kana[1] and has_kanji(word[0]) and word[1:] in listed:
            counts[affix_key(word[0], is_suffix=False, in_name=is_name)][entry.kana[0]] += 1
    affixes = {}
    for key, readings in sorted(counts.items()):
        ((reading, uses),) = readings.most_common(1)
        if uses >= _LEAST_USES:
            affixes[key] = reading, f"{bisect(_SHARES, uses / readings.total())}{'+' * (uses >= _OFTEN)}"
    return affixes


def on_readings(kanjidic: Path, units: Mapping[tuple[str, str], int]) -> dict[str, str]:
    """Each kanji's commonest on reading. KANJIDIC2 says which readings are on, and the word model counts them."""
    try:
        with open_bytes(kanjidic) as stream:
            characters = parse(stream).iter("character")
    except ParseError as error:
        raise YomiseqError(f"{kanjidic} is not KANJIDIC2 XML: {error}") from None
    commonest = {}
    for character in characters:
        kanji = character.findtext("literal")
        readings = [to_hiragana(node.text) for node in character.iterfind(".//*[@r_type='ja_on']")]
        count, kana = max(((units.get((kanji, kana), 0), kana) for kana in readings), default=(0, ""))
        if count:
            commonest[kanji] = kana
    return commonest

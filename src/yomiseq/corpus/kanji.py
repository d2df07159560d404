"""What KANJIDIC2 says a kanji can read as, and the use of that in tidying alignments."""

from collections import Counter
from collections.abc import Mapping, Sequence
from itertools import pairwise

from yomiseq.corpus.edrdg import Kanji
from yomiseq.japanese.scripts import NEVER_FIRST, has_kanji, is_kana
from yomiseq.japanese.sounds import sound_variants
from yomiseq.japanese.variants import fold_variants

Segments = tuple[tuple[str, str], ...]

_STEM_ENDINGS = dict(zip("うくぐすつぬぶむる", "いきぎしちにびみり", strict=True))
_NO_CHANCE = 3


def plain_readings(readings: Sequence[str]) -> list[str]:
    """The listed readings, with okurigana left out, written in, and as a verb's noun form (かえ, かえす, かえし)."""
    forms = []
    for reading in readings:
        stem, _, ending = reading.partition(".")
        forms += [stem, stem + ending]
        if ending[-1:] in _STEM_ENDINGS:
            ichidan = len(ending) > 1 and ending[-1] == "る" and ending[-2] in "いきぎじちびみりえけげせぜてでねべめれ"
            forms.append(stem + ending[:-1] + ("" if ichidan else _STEM_ENDINGS[ending[-1]]))
    return [form for form in dict.fromkeys(forms) if is_kana(form)]


def regular_units(kanjidic: Mapping[str, Kanji], *, names: bool) -> set[tuple[str, str]]:
    """Every (kanji, kana) that follows from the listed readings by sound changes. Variant kanji are folded.

    With `names`, also name readings, and the particles that names hide in a reading: 一関 is いちの-せき.
    """
    return {
        (fold_variants(char), form + particle)
        for char, kanji in kanjidic.items()
        for reading in plain_readings(kanji.readings + (kanji.name_readings if names else ()))
        for form in sound_variants(reading)
        for particle in (("", "の", "が", "つ", "っ") if names else ("",))
    }


def tidy_cuts(corpus: Sequence[Segments], is_word: Sequence[bool], kanjidic: Mapping[str, Kanji]) -> list[Segments]:
    """Undo an aligner's cuts through whole-word readings, such as 今:きょ 日:う.

    A cut goes when an irregular unit beside it mostly occurs with this very neighbour, and either that is no chance
    or the neighbour is irregular too. In ordinary words, which `is_word` marks, name readings are irregular.
    """
    counts = Counter(unit for segments in corpus for unit in segments)
    tidied = list(corpus)
    for names in (True, False):
        regular = regular_units(kanjidic, names=names)
        irregular = {unit for unit in counts if has_kanji(unit[0]) and (fold_variants(unit[0]), unit[1]) not in regular}
        suspects = [n for n, segments in enumerate(corpus) if not irregular.isdisjoint(segments)]
        false_cuts = {
            cut
            for cut, count in Counter(cut for n in suspects for cut in pairwise(corpus[n])).items()
            if any(unit in irregular and 2 * count >= counts[unit] for unit in cut)
            and (count >= _NO_CHANCE or irregular.issuperset(cut))
            and all(has_kanji(graphemes) for graphemes, _ in cut)
        }
        if not names:
            false_cuts &= {cut for n in suspects if is_word[n] for cut in pairwise(corpus[n])}
        for n in suspects:
            tidied[n] = _joined(tidied[n], false_cuts)
    return tidied


def whole_syllables(segments: Segments) -> Segments:
    """Move a small kana or ー that begins a kanji's reading to the kanji before: 学:が 校:っこう is 学:がっ 校:こう."""
    if not any(kana[:1] in NEVER_FIRST for _, kana in segments):
        return segments
    mended = [segments[0]]
    for graphemes, kana in segments[1:]:
        if not (kana[:1] in NEVER_FIRST and has_kanji(graphemes) and has_kanji(mended[-1][0])):
            mended.append((graphemes, kana))
        elif len(kana) == 1:
            mended[-1] = mended[-1][0] + graphemes, mended[-1][1] + kana
        else:
            mended[-1:] = [(mended[-1][0], mended[-1][1] + kana[0]), (graphemes, kana[1:])]
    return tuple(mended)


def _joined(segments: Segments, false_cuts: set[tuple[tuple[str, str], tuple[str, str]]]) -> Segments:
    joined = [segments[0]]
    for left, right in pairwise(segments):
        if (left, right) in false_cuts:
            joined[-1] = joined[-1][0] + right[0], joined[-1][1] + right[1]
        else:
            joined.append(right)
    return tuple(joined)

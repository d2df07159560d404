"""Bring imported pairs to the form that aligners and models take."""

from collections import defaultdict
from collections.abc import Iterable

from yomiseq.corpus.pairs import Pair
from yomiseq.corpus.split import Split, split_of
from yomiseq.japanese.normalise import normalise
from yomiseq.japanese.scripts import has_kanji, is_japanese, is_kana, to_hiragana
from yomiseq.models.kinds import Kind

_DROP_SPACES = str.maketrans("", "", " \u3000")


def clean_pairs(pairs: Iterable[Pair]) -> tuple[dict[Split, list[Pair]], int]:
    """Normalise, sum the uses of repeats, and split. Also count the pairs that are not kanji words read in kana.

    A word is held out if either its spelling or its normalised form is.
    """
    uses: dict[tuple[str, str, Kind | None, str, Split], float] = defaultdict(float)
    unusable = 0
    for pair in pairs:
        word = normalise(pair.word).text.translate(_DROP_SPACES)
        reading = to_hiragana(normalise(pair.reading).text).translate(_DROP_SPACES)
        if not (has_kanji(word) and is_japanese(word) and is_kana(reading)):
            unusable += 1
            continue
        split = split_of(pair.word)
        if split != "test" and word != pair.word and split_of(word) != "train":
            split = split_of(word)
        uses[word, reading, pair.kind, pair.source, split] += pair.uses
    splits: dict[Split, list[Pair]] = {"train": [], "dev": [], "test": []}
    for (word, reading, kind, source, split), count in uses.items():
        splits[split].append(Pair(word, reading, kind, count, source))
    return splits, unusable

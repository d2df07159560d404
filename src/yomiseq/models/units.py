"""The counts of the units in a model's aligned corpus, and cutting further pairs by them."""

import gzip
import math
from collections import Counter
from collections.abc import Iterable, Mapping
from pathlib import Path

from yomiseq.japanese.scripts import has_kanji, to_hiragana
from yomiseq.japanese.variants import fold_variants
from yomiseq.models.folder import Folder

UNITS = "units.tsv.gz"

_KNOWN_COST = 14.0
_UNKNOWN_COST = 40.0
_UNKNOWN_COST_EACH = 8.0
_LONGEST_KNOWN = 6, 12


def count_units(alignments: Iterable[tuple[tuple[str, str], ...]]) -> Counter[tuple[str, str]]:
    """Each distinct alignment counts once."""
    return Counter(unit for segments in set(alignments) for unit in segments)


def write_units(units: Mapping[tuple[str, str], int], out: Path) -> None:
    rows = "".join(f"{graphemes}\t{kana}\t{count}\n" for (graphemes, kana), count in sorted(units.items()))
    (out / UNITS).write_bytes(gzip.compress(rows.encode(), mtime=0))


def read_units(folder: Folder) -> dict[tuple[str, str], int]:
    rows = (row.split("\t") for row in gzip.decompress(folder.file(UNITS).read_bytes()).decode().splitlines())
    return {(graphemes, kana): int(count) for graphemes, kana, count in rows}


def cut_pair(word: str, reading: str, units: Mapping[tuple[str, str], int]) -> tuple[tuple[str, str], ...]:
    """Cut a normalised word and its hiragana into known units as far as they go. The rest stays whole."""
    best: dict[tuple[int, int], tuple[float, tuple[tuple[str, str], ...]]] = {(0, 0): (0.0, ())}

    def offer(i: int, j: int, k: int, m: int, cost: float) -> None:
        cost += best[i, j][0]
        if cost < best.get((k, m), (math.inf,))[0]:
            best[k, m] = cost, (*best[i, j][1], (word[i:k], reading[j:m]))

    folded = fold_variants(word)
    guess = len(word) * len(reading) <= 400  # Trying every unknown unit takes the square of this.
    for i, j in ((i, j) for i in range(len(word)) for j in range(len(reading) + 1)):
        if (i, j) not in best:
            continue
        if to_hiragana(word[i]) == reading[j : j + 1]:
            offer(i, j, i + 1, j + 1, 0.0)
        elif word[i].isspace() and i:
            offer(i, j, i + 1, j, 0.0)
        most = (len(word), len(reading)) if guess else _LONGEST_KNOWN
        for k in range(i + 1, min(len(word), i + most[0]) + 1):
            may_guess = guess and has_kanji(word[i]) and has_kanji(word[k - 1])
            for m in range(j + 1, min(len(reading), j + most[1]) + 1):
                if count := units.get((word[i:k], reading[j:m])) or units.get((folded[i:k], reading[j:m])):
                    offer(i, j, k, m, _KNOWN_COST - math.log(count) * 0.9)
                elif may_guess and m - j >= k - i:
                    offer(i, j, k, m, _UNKNOWN_COST + _UNKNOWN_COST_EACH * (k - i))
    return best.get((len(word), len(reading)), (0.0, ((word, reading),)))[1]


def per_character(segments: Iterable[tuple[str, str]]) -> list[str]:
    """Segments in the form of `Candidate.kana`."""
    kana: list[str] = []
    for graphemes, sound in segments:
        kana += [sound, *[""] * (len(graphemes) - 1)]
    return kana

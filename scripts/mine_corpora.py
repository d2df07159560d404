"""Mine the Kyoto articles and the Aozora works for training: python scripts/mine_corpora.py DATA OUT.tsv"""

import sys
from itertools import chain
from pathlib import Path

import corpora

from yomiseq import Reader
from yomiseq.corpus.split import split_of
from yomiseq.files.writing import write_lines
from yomiseq.japanese.scripts import has_kanji
from yomiseq.mining.candidates import find_candidates
from yomiseq.mining.miner import mine


def useful(word: str) -> bool:
    """Ruby on one kanji is often a fragment, as 遍《ぺん》 is. Mined dev words would be too easy to calibrate on."""
    return sum(map(has_kanji, word)) > 1 and split_of(word) == "train"


if __name__ == "__main__":
    data = Path(sys.argv[1])
    lines = chain((text for _, _, text in corpora.kyoto(data)), corpora.aozora(data))
    pairs = mine(chain.from_iterable(map(find_candidates, lines)), Reader()._checker(), 0.9)
    # Counts are left out, because writers mark a reading more often the less usual it is.
    write_lines((f"{pair.word}\t{pair.reading}" for pair in pairs if useful(pair.word)), Path(sys.argv[2]), ())

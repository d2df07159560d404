"""The model-labelled mining candidates of mining-labels.tsv, looked up in the Kyoto articles."""

import re
from collections.abc import Sequence
from pathlib import Path

import corpora

from yomiseq.checking.checker import Checker
from yomiseq.files.decoding import read_lines
from yomiseq.mining.candidates import Gloss, find_candidates
from yomiseq.mining.miner import THRESHOLD, best_pairs


def labelled_candidates(data: Path, part: str) -> list[tuple[Gloss, str | None]]:
    """Each candidate of the dev or test part, with the word that its kana read, if any."""
    rows = [row.split("\t") for row in read_lines(Path(__file__).with_name("mining-labels.tsv"))]
    rows = [row[1:] for row in rows if row[0] == part]
    wanted = {(article, line) for article, line, _, _ in rows}
    texts = {(article, line): text for article, line, text in corpora.kyoto(data) if (article, line) in wanted}
    labelled = []
    for article, line, offset, length in rows:
        candidate = next(found for found in find_candidates(texts[article, line]) if found.offset == int(offset))
        word = re.sub("[ \u3000・]", "", candidate.before)[-int(length) :] if int(length) else None
        labelled.append((candidate, word))
    return labelled


def mined_words(candidates: Sequence[Gloss], checker: Checker) -> list[str | None]:
    return [found.word if found and found.score >= THRESHOLD else None for found in best_pairs(candidates, checker)]


def rates(accepted: Sequence[str | None], gold: Sequence[str | None]) -> tuple[float, float, float]:
    """Precision, recall and F-value. A pair is right only if its word's left edge is."""
    right = sum(word is not None and word == label for word, label in zip(accepted, gold, strict=True))
    given, wanted = (sum(word is not None for word in words) for words in (accepted, gold))
    return right / max(given, 1), right / wanted, 2 * right / (given + wanted)

"""Fit checkpoints/checker for the shipped model, on the dev files: python scripts/build_checker.py DATA"""

import sys
from pathlib import Path

from yomiseq.checking.features import Features
from yomiseq.corpus.clean import clean_pairs
from yomiseq.corpus.tables import read_table
from yomiseq.models.folder import open_folder
from yomiseq.models.units import read_units
from yomiseq.predictors import load_predictor
from yomiseq.resources import CHECKER, DEFAULT_MODEL
from yomiseq.training.checker import fit_trees, labelled_rows, write_checker


def checker_rows(data: Path):
    """Words in real use, and a third of the dictionary's, whose rare readings must not be called wrong."""
    pairs = []
    for name, step in (("wikidata", 1), ("jawiki", 1), ("edrdg", 3)):
        dev = clean_pairs(read_table(data / "words" / f"{name}-dev.tsv", "evidence"))[0]["dev"]
        pairs += list(dict.fromkeys((pair.word, pair.reading) for pair in dev))[::step]
    folder = open_folder(DEFAULT_MODEL)
    return labelled_rows(Features(load_predictor(folder), read_units(folder)), pairs)


if __name__ == "__main__":
    write_checker(fit_trees(*checker_rows(Path(sys.argv[1]))), CHECKER)

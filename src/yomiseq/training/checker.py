"""Fit the checker's classifier on held-out pairs, against false pairs that are made from them."""

import random
from collections.abc import Iterator, Sequence
from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from sklearn.ensemble import GradientBoostingClassifier

from yomiseq.checking.checker import TREES
from yomiseq.checking.features import NAMES, Features
from yomiseq.japanese.scripts import has_kanji
from yomiseq.models.folder import write_folder
from yomiseq.models.trees import Trees

Pairs = Sequence[tuple[str, str]]

_MISTAKES = {"other reading": 8, "other ending": 5, "longer word": 3, "shorter word": 2, "typo": 2}


def false_pairs(pairs: Pairs, seed: int = 0) -> Iterator[tuple[str, str]]:
    """About one for each true pair, of the kinds that forms and parentheses hold."""
    chance, true = random.Random(seed), set(pairs)
    by_length: dict[int, list[str]] = {}
    for _, reading in pairs:
        by_length.setdefault(len(reading), []).append(reading)
    for word, reading in pairs:
        other_word, other = chance.choice(pairs)
        cut, place = chance.randint(2, 4), chance.randrange(len(reading))
        made = {
            "other reading": (word, chance.choice(by_length[len(reading)]) if chance.random() < 0.7 else other),
            "other ending": (word, reading[:-cut] + other[-cut:]),
            "longer word": (other_word[-chance.randint(1, 2) :] + word, reading),
            "shorter word": (word[1:], reading),
            "typo": (word, reading[:place] + chance.choice(["", chance.choice(other)]) + reading[place + 1 :]),
        }[chance.choices(list(_MISTAKES), list(_MISTAKES.values()))[0]]
        if made not in true and has_kanji(made[0]) and made[1]:
            yield made


def labelled_rows(features: Features, pairs: Pairs) -> tuple[NDArray[np.float32], NDArray[np.bool_]]:
    """`pairs` are true, and the model must not have trained on them."""
    everything = [*pairs, *false_pairs(pairs)]
    return features.of(everything), np.arange(len(everything)) < len(pairs)


def fit_trees(rows: NDArray[np.float32], labels: NDArray[np.bool_], names: Sequence[str] = NAMES) -> Trees:
    """The trees use only the features in `names`."""
    classifier = GradientBoostingClassifier(
        n_estimators=150, max_depth=4, min_samples_leaf=40, subsample=0.7, init="zero", random_state=0
    )
    return Trees.of(classifier.fit(rows * np.isin(NAMES, names), labels))


def write_checker(trees: Trees, out: Path) -> None:
    with write_folder(out, "checker", {"features": NAMES}) as scratch:
        trees.save(scratch / TREES)

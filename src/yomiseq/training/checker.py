"""Fit the checker's classifier on held-out pairs, against false pairs made from them: `preset=checker`."""

import logging
import random
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray
from sklearn.ensemble import GradientBoostingClassifier

from yomiseq.checking.checker import TREES
from yomiseq.checking.features import NAMES, Features
from yomiseq.corpus.clean import clean_pairs
from yomiseq.corpus.tables import read_table
from yomiseq.errors import YomiseqError
from yomiseq.japanese.scripts import has_kanji
from yomiseq.models.folder import write_folder
from yomiseq.models.trees import Trees
from yomiseq.training.inputs import input_files, open_word_model, output_folder

_log = logging.getLogger(__name__)

Pairs = Sequence[tuple[str, str]]

_MISTAKES = {"other reading": 8, "other ending": 5, "longer word": 3, "shorter word": 2, "typo": 2}
"""How many of each kind there are in 20 false pairs."""
_SAME_LENGTH = 0.7
"""The share of other readings that are as long as the true one, so that length alone does not give them away."""
_FEWEST_PAIRS = 20


def build(config: Mapping[str, Any]) -> None:
    out = output_folder(config, "checker")
    trees = fit_trees(*training_rows(config), config["checker"]["boosting"])
    with write_folder(out, "checker", {"features": NAMES}) as scratch:
        trees.save(scratch / TREES)
    _log.info("wrote %s", out)


def training_rows(config: Mapping[str, Any]) -> tuple[NDArray[np.float32], NDArray[np.bool_]]:
    """The features [pairs, NAMES] of true and false pairs, and which are true [pairs]."""
    data = config["data"]
    in_use, headwords = input_files(data, "in_use", "headwords")
    true = [pair for path in in_use for pair in _dev_pairs(path, data["encoding"])]
    for path in headwords:
        true += _dev_pairs(path, data["encoding"])[:: config["checker"]["headword_step"]]
    if len(true) < _FEWEST_PAIRS:
        raise YomiseqError(f"the checker needs {_FEWEST_PAIRS} pairs of the dev split, and the files give {len(true)}")
    model = open_word_model(config["base"])
    pairs = [*true, *false_pairs(true)]
    return Features(model.predictor, model.units).of(pairs), np.arange(len(pairs)) < len(true)


def _dev_pairs(path: Path, encoding: str | None) -> Pairs:
    """The word model has not trained on these, so it is as unsure of them as of a user's words."""
    splits, _ = clean_pairs(read_table(path, "evidence", encoding))
    return list(dict.fromkeys((pair.word, pair.reading) for pair in splits["dev"]))


def false_pairs(pairs: Pairs, seed: int = 0) -> Iterator[tuple[str, str]]:
    """About one for each true pair, of the kinds that forms and parentheses hold."""
    chance, true = random.Random(seed), set(pairs)
    by_length: dict[int, list[str]] = {}
    for _, reading in pairs:
        by_length.setdefault(len(reading), []).append(reading)
    for word, reading in pairs:
        other_word, other = chance.choice(pairs)
        ending, place = chance.randint(2, 4), chance.randrange(len(reading))
        swapped = chance.choice(by_length[len(reading)]) if chance.random() < _SAME_LENGTH else other
        made = {
            "other reading": (word, swapped),
            "other ending": (word, reading[:-ending] + other[-ending:]),
            "longer word": (other_word[-chance.randint(1, 2) :] + word, reading),
            "shorter word": (word[1:], reading),
            "typo": (word, reading[:place] + chance.choice(["", chance.choice(other)]) + reading[place + 1 :]),
        }[chance.choices(list(_MISTAKES), list(_MISTAKES.values()))[0]]
        if made not in true and has_kanji(made[0]) and made[1]:
            yield made


def fit_trees(
    rows: NDArray[np.float32], labels: NDArray[np.bool_], boosting: Mapping[str, Any], names: Sequence[str] = NAMES
) -> Trees:
    """The trees use only the features in `names`. `boosting` holds arguments of scikit-learn's classifier."""
    classifier = GradientBoostingClassifier(init="zero", random_state=0)
    try:
        return Trees.of(classifier.set_params(**boosting).fit(rows * np.isin(NAMES, names), labels))
    except ValueError as error:
        raise YomiseqError(f"the checker cannot be fitted: {str(error).splitlines()[0]}") from None

"""Train a transducer and write its files: fit, round to int8, calibrate, compile."""

import dataclasses
import logging
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import numpy as np
import torch
from scipy.optimize import minimize
from scipy.special import expit, logit

from yomiseq.corpus.edrdg import read_kanjidic
from yomiseq.corpus.pairs import Example, Pair
from yomiseq.corpus.sources import DICTIONARIES
from yomiseq.models.folder import open_folder
from yomiseq.models.kinds import KINDS
from yomiseq.training.transducer.building import build_new, build_on
from yomiseq.training.transducer.fitting import Task, fit
from yomiseq.transducer.graph import write_graph
from yomiseq.transducer.inventory import Inventory
from yomiseq.transducer.predictor import Transducer
from yomiseq.transducer.search import UNCALIBRATED, Search
from yomiseq.transducer.storage import freeze, input_ranges, load_search, save_search
from yomiseq.transducer.torch_backend import TorchBackend

_log = logging.getLogger(__name__)

_DEV_WORDS = 6000
_RANGE_WORDS = 3000
_ENOUGH_TO_CALIBRATE = 500
_CALIBRATION_BOUNDS = (0.1, 3.0), (-5.0, 5.0), (0.9, 0.999)
"""Of the slope, the offset and the ceiling."""


def train(examples: Sequence[Example], dev: Sequence[Pair], config: Mapping[str, Any], out: Path) -> dict[str, Any]:
    torch.manual_seed(config["trainer"]["seed"])
    if config["trainer"]["threads"]:
        torch.set_num_threads(config["trainer"]["threads"])
    base = open_folder(config["base"]) if config["base"] else None
    if base:
        built = build_on(examples, base, config["trainer"]["source_weights"])
    else:
        kanjidic = read_kanjidic(Path(config["data"]["kanjidic"])) if config["data"]["kanjidic"] else {}
        built = build_new(examples, kanjidic, config["model"], config["trainer"]["source_weights"])
    network, inventory = built.network, built.inventory
    _log.info("training on %s pairs, with %s units", f"{len(built.data.rates):,}", f"{len(inventory.flat):,}")
    gold = _gold(dev)

    def measure() -> float | None:
        search = Search(network, inventory).to(network.priors.device)
        return float(_outcomes(search, inventory, gold)[1].mean()) if gold else None

    if not fit(Task(built, config["trainer"], measure, fresh=base is None), Path(config["work"])):
        raise SystemExit  # The leading process writes the folder.

    # The int8 layers take their ranges from what they meet in a sample of the words, some with their hints.
    sample = examples[:: len(examples) // _RANGE_WORDS + 1]
    search = Search(network, inventory).eval()
    reader = Transducer(TorchBackend(search, fixed_shapes=False), inventory)
    kinds = [example.kind if n % 3 == 0 else None for n, example in enumerate(sample)]
    freeze(network, input_ranges(network, lambda: reader.predict([example.word for example in sample], kinds, 1)))
    if base:
        search.calibration.copy_(load_search(base)[0].calibration)
    _calibrate(search, inventory, dev)
    save_search(search, inventory, out)
    write_graph(search, out)
    return {
        "sizes": dataclasses.asdict(built.sizes),
        "kinds": list(KINDS),
        "characters": len(inventory.units),
        "units": len(inventory.flat),
        "dev_accuracy": measure(),
    }


def _gold(dev: Sequence[Pair]) -> dict[str, set[str]]:
    """The right readings of an even sample of the words."""
    gold: dict[str, set[str]] = {}
    for pair in dev:
        gold.setdefault(pair.word, set()).add(pair.reading)
    return {word: gold[word] for word in sorted(gold)[:: len(gold) // _DEV_WORDS + 1]}


def _outcomes(search: Search, inventory: Inventory, gold: Mapping[str, set[str]]) -> tuple[np.ndarray, np.ndarray]:
    """Each word's confidence, and whether it is read right."""
    found = Transducer(TorchBackend(search, fixed_shapes=False), inventory).predict(list(gold), [None] * len(gold), 1)
    right = ["".join(guesses[0].kana) in readings for guesses, readings in zip(found, gold.values(), strict=True)]
    return np.array([guesses[0].confidence for guesses in found]), np.array(right)


def _calibrate(search: Search, inventory: Inventory, dev: Sequence[Pair]) -> None:
    """Platt scaling under a ceiling, as even the plainest word is sometimes read otherwise.

    It is fitted on pairs from real use where there are enough: a dictionary forgives any reading that it lists.
    """
    for gold in (_gold([pair for pair in dev if pair.source not in (*DICTIONARIES, "sentences")]), _gold(dev)):
        if len(gold) >= _ENOUGH_TO_CALIBRATE:
            search.calibration.copy_(torch.tensor(UNCALIBRATED))
            chances, right = _outcomes(search, inventory, gold)
            chances = chances.clip(1e-4, 1 - 1e-6)
            fitted = minimize(_log_loss, (1.0, 0.0, 0.99), (logit(chances), right), bounds=_CALIBRATION_BOUNDS)
            search.calibration.copy_(torch.tensor(fitted.x))
            return


def _log_loss(calibration: np.ndarray, odds: np.ndarray, right: np.ndarray) -> float:
    slope, offset, ceiling = calibration
    chances = ceiling * expit(slope * odds + offset)
    return float(-np.log(np.where(right, chances, 1 - chances)).sum())

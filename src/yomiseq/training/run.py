"""One training run, from the configuration to a finished model folder."""

import gc
import logging
import shutil
from collections import Counter
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any

from yomiseq import __version__
from yomiseq.errors import YomiseqError
from yomiseq.lexicon.store import TRIE, Lexicon
from yomiseq.models.folder import Folder, check_destination, open_folder, unfinished_folder, write_folder
from yomiseq.models.units import count_units, read_units, write_units
from yomiseq.predictors import load_predictor
from yomiseq.resources import DEFAULT_MODEL
from yomiseq.training.corpus import corpus_key, digest, prepare_corpus
from yomiseq.training.lexicon.building import build_lexicon
from yomiseq.training.trainers import trainer_of

_log = logging.getLogger(__name__)

_NOT_THE_RECIPE = ("device", "threads", "checkpoint_seconds")


def run_training(config: Mapping[str, Any]) -> Path:
    out, work, model_type = Path(str(config["out"])), Path(str(config["work"])), config["model"]["type"]
    check_destination(out)
    if out.resolve() in (work.resolve(), *work.resolve().parents):
        raise YomiseqError(f"the work directory {work} must lie outside the model folder {out}")
    train = trainer_of(model_type)
    base = _open_base(config["base"], model_type)
    base_units = read_units(base) if base else {}
    recipe = {key: value for key, value in config["trainer"].items() if key not in _NOT_THE_RECIPE}
    run = work / f"run-{digest([corpus_key(config), config['model'], recipe, base and base.files])}"

    gc.disable()  # Millions of long-lived tuples make each collection slow, and none of them is in a cycle.
    try:
        corpus = prepare_corpus(config, work, base_units)
        gc.freeze()
    finally:
        gc.enable()
    units = count_units(example.segments for example in corpus.examples) + Counter(base_units)
    details: dict[str, Any] = {"yomiseq": __version__, "pairs": corpus.report, "config": _without_paths(config)}
    try:
        with write_folder(out, model_type, details) as scratch:
            details |= train(corpus.examples, corpus.dev, {**config, "base": base and base.path, "work": run}, scratch)
            write_units(units, scratch)
            if config["lexicon"]:
                _log.info("building the lexicon")
                predictor = load_predictor(
                    unfinished_folder(scratch, model_type, details), "cpu", config["trainer"]["threads"]
                )
                old = Lexicon(base) if base and TRIE in base.files else None
                others = [*corpus.unaligned, *corpus.dev, *corpus.test]
                details["lexicon_words"] = build_lexicon(
                    corpus.examples, others, corpus.dev, units, predictor, old, scratch
                )
    finally:
        gc.unfreeze()
    if not config["keep_work"]:
        shutil.rmtree(run, ignore_errors=True)
        (work / f"corpus-{corpus_key(config)}.tsv").unlink(missing_ok=True)
        with suppress(OSError):  # Other runs may share it.
            work.rmdir()
    _log.info("wrote %s", out)
    return out


def _open_base(name: str | None, model_type: str) -> Folder | None:
    if not name:
        return None
    base = open_folder(DEFAULT_MODEL if name == "default" else str(name))
    if (base.type, model_type) != ("transducer", "transducer"):
        raise YomiseqError("only a transducer can be fine-tuned")
    return base


def _without_paths(config: Mapping[str, Any]) -> dict[str, Any]:
    """The recipe as the folder records it. A folder may be shared, so files are known by their names alone."""

    def bare(value: Any) -> Any:
        return (
            [bare(item) for item in value]
            if isinstance(value, list)
            else Path(value).name
            if isinstance(value, str)
            else value
        )

    data = {key: bare(value) for key, value in config["data"].items()}
    return {"base": bare(config["base"]), "data": data} | {key: config[key] for key in ("aligner", "model", "trainer")}

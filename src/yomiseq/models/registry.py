"""The table of predictors. Modules are imported on use, so that prediction never imports what training needs."""

from collections.abc import Callable
from pkgutil import resolve_name
from typing import Any, NamedTuple

from yomiseq.errors import YomiseqError
from yomiseq.models.folder import Folder
from yomiseq.models.protocol import Predictor


class _Row(NamedTuple):
    load: str
    """`(folder: Folder, device: str, threads: int | None) -> Predictor`"""
    train: str
    """`(examples: Sequence[Example], dev: Sequence[Pair], config: Mapping, out: Path) -> dict`

    `config` is the whole training configuration. Writes its files into `out`; returns details for the manifest.
    """


_PREDICTORS = {
    "transducer": _Row("yomiseq.transducer.predictor:load", "yomiseq.transducer.training:train"),
    "ngram": _Row("yomiseq.baselines.ngram:load", "yomiseq.baselines.ngram:train"),
    "substring": _Row("yomiseq.baselines.substring:load", "yomiseq.baselines.substring:train"),
}


def load_predictor(folder: Folder, device: str = "auto", threads: int | None = None) -> Predictor:
    if folder.type not in _PREDICTORS:
        raise YomiseqError(f"{folder.path} holds a model of type {folder.type!r}, which does not predict readings")
    try:
        predictor: Predictor = resolve_name(_PREDICTORS[folder.type].load)(folder, device, threads)
    except KeyError as error:
        raise YomiseqError(f"{folder.path} is a damaged model folder: its manifest lacks {error}") from None
    return predictor


def trainer_of(model_type: str) -> Callable[..., dict[str, Any]]:
    if model_type not in _PREDICTORS:
        raise YomiseqError(f"unknown model type {model_type!r}; choose from {', '.join(_PREDICTORS)}")
    trainer: Callable[..., dict[str, Any]] = resolve_name(_PREDICTORS[model_type].train)
    return trainer

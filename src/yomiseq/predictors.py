"""Open the predictor that a model folder holds. Only that predictor's module is imported."""

from importlib import import_module

from yomiseq.errors import YomiseqError
from yomiseq.models.folder import Folder
from yomiseq.models.protocol import Predictor

_MODULES = {
    "transducer": "yomiseq.transducer.predictor",
    "ngram": "yomiseq.baselines.ngram",
    "substring": "yomiseq.baselines.substring",
}
"""Each has `load(folder: Folder, device: str, threads: int | None) -> Predictor`."""


def load_predictor(folder: Folder, device: str = "auto", threads: int | None = None) -> Predictor:
    if folder.type not in _MODULES:
        raise YomiseqError(f"{folder.path} holds a model of type {folder.type!r}, which does not predict readings")
    try:
        predictor: Predictor = import_module(_MODULES[folder.type]).load(folder, device, threads)
    except KeyError as error:
        raise YomiseqError(f"{folder.path} is a damaged model folder: its manifest lacks {error}") from None
    return predictor

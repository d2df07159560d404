"""Open the predictor that a model folder holds. Only that predictor's module is imported."""

from pkgutil import resolve_name

from yomiseq.errors import YomiseqError
from yomiseq.models.folder import Folder
from yomiseq.models.protocol import Predictor

_LOADERS = {
    "transducer": "yomiseq.transducer.predictor:load",
    "ngram": "yomiseq.baselines.ngram:load",
    "substring": "yomiseq.baselines.substring:load",
}
"""Each is `(folder: Folder, device: str, threads: int | None) -> Predictor`."""


def load_predictor(folder: Folder, device: str = "auto", threads: int | None = None) -> Predictor:
    if folder.type not in _LOADERS:
        raise YomiseqError(f"{folder.path} holds a model of type {folder.type!r}, which does not predict readings")
    try:
        predictor: Predictor = resolve_name(_LOADERS[folder.type])(folder, device, threads)
    except KeyError as error:
        raise YomiseqError(f"{folder.path} is a damaged model folder: its manifest lacks {error}") from None
    return predictor

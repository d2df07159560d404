"""What trains each type of predictor. Only the chosen module is imported, so a baseline needs no torch."""

from collections.abc import Callable
from pkgutil import resolve_name
from typing import Any

from yomiseq.errors import choose

_TRAINERS = {
    "transducer": "yomiseq.training.transducer.stages:train",
    "ngram": "yomiseq.baselines.ngram:train",
    "substring": "yomiseq.baselines.substring:train",
}
"""Each is `(examples: Sequence[Example], dev: Sequence[Pair], config: Mapping, out: Path) -> dict`.

`config` is the whole training configuration. It writes its files into `out`, and returns details for the manifest.
"""


def trainer_of(model_type: str) -> Callable[..., dict[str, Any]]:
    trainer: Callable[..., dict[str, Any]] = resolve_name(_TRAINERS[choose("model type", model_type, _TRAINERS)])
    return trainer

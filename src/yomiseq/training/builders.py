"""What `yomiseq train` can build. A preset chooses with its `builder` key, and only that module is imported."""

from collections.abc import Mapping
from pkgutil import resolve_name
from typing import Any

from yomiseq.errors import choose, require_extra

_BUILDERS = {
    "words": "yomiseq.training.run:run_training",
    "addresses": "yomiseq.training.addresses:build",
    "checker": "yomiseq.training.checker:build",
    "mined": "yomiseq.training.mined:build",
    "text": "yomiseq.training.text.building:build",
}
"""Each takes the whole configuration, and writes what its `out` names."""


def build(config: Mapping[str, Any]) -> None:
    name = choose("builder", str(config.get("builder", "words")), _BUILDERS)
    if name == "text":  # Its module imports SudachiPy.
        require_extra("text", "building the text model")
    resolve_name(_BUILDERS[name])(config)

"""Where the shipped models and configuration are: inside the package in a wheel, beside `src` in a checkout."""

from pathlib import Path

_PACKAGE = Path(__file__).resolve().parent
_ROOT = _PACKAGE if (_PACKAGE / "checkpoints").is_dir() else _PACKAGE.parents[1]

CONF = _ROOT / "conf"
CHECKPOINTS = _ROOT / "checkpoints"
DEFAULT_MODEL = CHECKPOINTS / "default"
CHECKER = CHECKPOINTS / "checker"
TEXT_MODEL = CHECKPOINTS / "text"
ADDRESSES = CHECKPOINTS / "addresses"

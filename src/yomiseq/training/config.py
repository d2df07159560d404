"""The training configuration, composed by Hydra from `conf/`."""

from collections.abc import Sequence
from typing import Any, cast

from hydra import compose, initialize_config_dir
from hydra.errors import HydraException
from omegaconf import OmegaConf
from omegaconf.errors import OmegaConfBaseException

from yomiseq.errors import YomiseqError
from yomiseq.resources import CONF

_FILE_LISTS = ("files", "evidence", "sentences")
_MAY_BE_ZERO = ("seed", "min_steps", "weight_decay", "drop_worst", "pieces", "layers", "correction_rounds")


def load_config(overrides: Sequence[str]) -> dict[str, Any]:
    try:
        with initialize_config_dir(str(CONF), version_base="1.3"):
            config = _plain(compose("config", [_quoted(override) for override in overrides]))
            groups = [override for override in overrides if (CONF / override.partition("=")[0]).is_dir()]
            _check_types(config, _plain(compose("config", groups)), "")
    except (HydraException, OmegaConfBaseException) as error:
        lines = [line.strip() for line in str(error).splitlines() if line.strip()]
        choices = [
            line.strip() for line in str(error).splitlines() if line.startswith("\t") and "provider=" not in line
        ]
        hint = f"; choose from {', '.join(choices)}" if choices else "; see yomiseq train --show"
        raise YomiseqError(f"bad training option: {lines[0].rstrip('.')}{hint}") from None
    for key in _FILE_LISTS:
        paths = config["data"][key]
        config["data"][key] = [str(path) for path in (paths if isinstance(paths, list) else [paths]) if path]
    return config


def as_yaml(config: dict[str, Any]) -> str:
    return OmegaConf.to_yaml(config)


def _plain(config: Any) -> dict[str, Any]:
    return cast(dict[str, Any], OmegaConf.to_container(config, resolve=True, throw_on_missing=True))


def _quoted(override: str) -> str:
    """Hydra's grammar takes only ASCII outside quotes, and our users' files have Japanese names."""
    key, equals, value = override.partition("=")
    if (value.isascii() and not set(value) & set("()")) or "'" in value or '"' in value:
        return override
    if value.startswith("[") and value.endswith("]"):
        return f"{key}=[{','.join(repr(item.strip()) for item in value[1:-1].split(','))}]"
    return f"{key}{equals}'{value}'"


def _check_types(config: dict[str, Any], defaults: dict[str, Any], prefix: str) -> None:
    for key, default in defaults.items():
        value = config.get(key)
        if isinstance(default, dict) and isinstance(value, dict):
            _check_types(value, default, f"{prefix}{key}.")
        elif isinstance(default, bool | dict):
            if type(value) is not type(default):
                wanted = "true or false" if isinstance(default, bool) else "a group of options"
                raise YomiseqError(f"{prefix}{key} must be {wanted}, not {value!r}")
        elif isinstance(default, int | float):
            least = "0 or more" if key in _MAY_BE_ZERO else "over 0"
            right_type = type(value) in (int, type(default))
            if not right_type or cast(float, value) < 0 or (value == 0 and key not in _MAY_BE_ZERO):
                number = "a whole number" if isinstance(default, int) else "a number"
                raise YomiseqError(f"{prefix}{key} must be {number}, {least}, not {value!r}")

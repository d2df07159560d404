"""The path by which `cli.mine` imports `Gloss`."""

from yomiseq.mining.glosses import Gloss

__all__ = ["Gloss"]

"""yomiseq tells how Japanese is read."""

__version__ = "0.1.0"

"""Tells how Japanese is read. The names here are the whole public interface; every submodule is internal."""

from yomiseq.documents.furigana import add_furigana
from yomiseq.documents.results import DoubtfulWord, Furigana
from yomiseq.errors import YomiseqError
from yomiseq.reader import Reader
from yomiseq.readings import Check, Part, Reading, Segment

__version__ = "0.1.0"
__all__ = ["Check", "DoubtfulWord", "Furigana", "Part", "Reader", "Reading", "Segment", "YomiseqError", "add_furigana"]

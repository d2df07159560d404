"""Read the sources that a training configuration names."""

from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

from yomiseq.corpus.edrdg import IRREGULAR, read_edict, read_enamdict
from yomiseq.corpus.packaged import read_post, read_sudachi
from yomiseq.corpus.pairs import Pair
from yomiseq.corpus.tables import read_marked_sentences, read_mozc, read_table
from yomiseq.errors import YomiseqError

DICTIONARIES = ("edict", IRREGULAR, "enamdict", "sudachi", "post", "mozc")
REGISTERS = ("companies", "places")
"""Official lists, in which a use is one firm or one place."""
UNVERIFIED = ("evidence", "sentences", "full_names", "titles", "new_words")
"""Sources that show how words are used but may be wrong. They train the model and never enter the lexicon."""
DEV, TEST = "dev", "test"
"""Files that measure. Their pairs never train the model or enter the lexicon."""

_TABLES = ("files", *REGISTERS, "evidence", "full_names", "titles", "new_words", DEV, TEST)
FILE_LISTS = (*_TABLES, "mozc", "sentences", "people")
"""The keys of the configuration's `data` that each take any number of files."""


def source_files(data: Mapping[str, Any]) -> list[Path]:
    named = [data["edict"], data["enamdict"], data["kanjidic"], *(path for key in FILE_LISTS for path in data[key])]
    return [Path(path) for path in named if path]


def read_sources(data: Mapping[str, Any]) -> Iterator[Pair]:
    """`data` is the group of that name in the configuration."""
    for path in data["files"]:
        yield from _not_empty(path, read_table(Path(path), "files", data["encoding"]))
    for key, read in (("edict", read_edict), ("enamdict", read_enamdict)):
        if data[key]:
            yield from _not_empty(data[key], read(Path(data[key])))
    if data["sudachi"]:
        yield from _not_empty("SudachiDict", read_sudachi())
    if data["post"]:
        yield from _not_empty("posuto", read_post())
    for path in data["mozc"]:
        yield from _not_empty(path, read_mozc(Path(path)))
    for source in _TABLES[1:]:
        for path in data[source]:
            yield from _not_empty(path, read_table(Path(path), source, data["encoding"]))
    for path in data["sentences"]:
        yield from _not_empty(path, read_marked_sentences(Path(path)))


def _not_empty(name: str, pairs: Iterator[Pair]) -> Iterator[Pair]:
    first = next(pairs, None)
    if first is None:
        raise YomiseqError(f"{name} gives no pairs of a word and its reading; docs/training.md has each source's form")
    yield first
    yield from pairs

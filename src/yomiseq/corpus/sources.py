"""Read the sources that a training configuration names."""

from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

from yomiseq.corpus.edrdg import read_edict, read_enamdict
from yomiseq.corpus.packaged import read_post, read_sudachi
from yomiseq.corpus.pairs import Pair
from yomiseq.corpus.tables import read_marked_sentences, read_table

DICTIONARIES = ("edict", "enamdict", "sudachi", "post")
UNVERIFIED = ("evidence", "sentences")
"""Sources that show how words are used but may be wrong. They train the model and never enter the lexicon."""


def source_files(data: Mapping[str, Any]) -> list[Path]:
    named = [data["edict"], data["enamdict"], data["kanjidic"], *data["files"], *data["evidence"], *data["sentences"]]
    return [Path(path) for path in named if path]


def read_sources(data: Mapping[str, Any]) -> Iterator[Pair]:
    """`data` is the group of that name in the configuration."""
    for path in data["files"]:
        yield from read_table(Path(path), "files", data["encoding"])
    if data["edict"]:
        yield from read_edict(Path(data["edict"]))
    if data["enamdict"]:
        yield from read_enamdict(Path(data["enamdict"]))
    if data["sudachi"]:
        yield from read_sudachi()
    if data["post"]:
        yield from read_post()
    for path in data["evidence"]:
        yield from read_table(Path(path), "evidence", data["encoding"])
    for path in data["sentences"]:
        yield from read_marked_sentences(Path(path))

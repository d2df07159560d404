"""Read sentence corpora and raw text, in the forms that docs/rebuilding.md lists."""

import re
import tarfile
import zlib
from collections.abc import Iterable, Iterator
from pathlib import Path

from yomiseq.errors import YomiseqError
from yomiseq.files.decoding import read_lines
from yomiseq.japanese.scripts import KANJI

_RUBY = re.compile(f"(?:｜(?P<marked>[^｜《》]+)|(?P<kanji>[{KANJI}]+))《(?P<reading>[^》]+)》")
_NOTE = "［＃[^］]*］"
_SENTENCE_WITH_RUBY = re.compile("[^。]*《[^。]*。?")
_TOO_LONG = 200
_UNENCODED = "※"
"""Stands for a character that Aozora Bunko's encoding lacks."""


def read_rows(path: Path, *columns: str) -> Iterator[list[str]]:
    """The rows of a tab-separated file, which must have at least these columns."""
    for number, line in enumerate(read_lines(path), 1):
        cells = line.split("\t")
        if len(cells) >= len(columns):
            yield cells[: len(columns)]
        elif line:
            raise YomiseqError(f"{path}, line {number}: expected {', '.join(columns)}, with tabs between them")


def marked_sentences(path: Path) -> list[str]:
    """Sentences with `{word/reading}` marks."""
    return [text for _, text in read_rows(path, "id", "text")]


def raw_lines(path: Path) -> Iterator[str]:
    """The last column of each line. Any before it say where the text is from."""
    return (line.rpartition("\t")[2] for line in read_lines(path))


def aozora_lines(path: Path) -> Iterator[str]:
    """The lines of all works in a tar archive, with their ruby."""
    try:
        with tarfile.open(path) as archive:
            for member in archive:
                if member.name.endswith(".txt") and (work := archive.extractfile(member)):
                    yield from work.read().decode().splitlines()
    except UnicodeDecodeError:
        raise YomiseqError(f"{path}: {member.name} is not UTF-8") from None
    except (tarfile.TarError, EOFError, zlib.error):
        raise YomiseqError(f"{path} is not a whole tar archive") from None


def without_ruby(line: str) -> str:
    return re.sub(f"《[^》]*》|{_NOTE}|｜", "", line)


def ruby_sentences(lines: Iterable[str]) -> Iterator[str]:
    """The sentences that have ruby, with `{word/reading}` marks in its place."""
    for line in lines:
        for sentence in _SENTENCE_WITH_RUBY.findall(re.sub(_NOTE + "|[{}/|]", "", line)):
            if len(sentence) < _TOO_LONG and _UNENCODED not in sentence:
                yield _RUBY.sub(lambda ruby: f"{{{ruby['marked'] or ruby['kanji']}/{ruby['reading']}}}", sentence)

"""Where results go: standard output, or a file that appears only when it is whole."""

import io
import os
import sys
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import NamedTuple, TextIO

from yomiseq.errors import YomiseqError
from yomiseq.files.decoding import STDIN


class Output(NamedTuple):
    path: Path | None = None
    """None is standard output."""
    format: str | None = None
    """None leaves the choice to the writer."""
    inputs: Sequence[Path] = ()
    """What must not be overwritten."""


@contextmanager
def whole_file(path: Path, inputs: Iterable[Path] = ()) -> Iterator[Path]:
    """Give a scratch path, which becomes `path` when the block succeeds. No input may be overwritten."""
    if path.is_dir():
        raise YomiseqError(f"{path} is a directory; name a file to write")
    if path.exists() and not path.is_file():  # A device or a pipe cannot be replaced.
        yield path
        return
    if path.exists() and any(_is_same(path, source) for source in inputs):
        raise YomiseqError(f"{path} is also an input; write to another file")
    target = path.resolve()
    scratch = target.with_name(f".{target.name[:50]}.{os.getpid()}.partial")
    try:
        scratch.touch(target.stat().st_mode & 0o777 | 0o200 if target.exists() else 0o666)
    except OSError as error:
        raise YomiseqError(f"{path} cannot be written: {error.strerror}") from None
    try:
        yield scratch
        scratch.replace(target)
    finally:
        scratch.unlink(missing_ok=True)


def _is_same(path: Path, source: Path) -> bool:
    try:
        return os.path.samestat(path.stat(), os.fstat(sys.stdin.fileno()) if source == STDIN else source.stat())
    except OSError:
        return False


@contextmanager
def open_output(path: Path | None, inputs: Iterable[Path] = (), *, bom: bool = False) -> Iterator[TextIO]:
    """UTF-8, with line ends as they are written. `bom` is for files only: Excel needs it to recognise a CSV."""
    if path is None or path == STDIN:
        if isinstance(sys.stdout, io.TextIOWrapper):
            sys.stdout.reconfigure(encoding="utf-8", errors="backslashreplace", newline="")
        yield sys.stdout
        return
    encoding = "utf-8-sig" if bom else "utf-8"
    with (
        whole_file(path, inputs) as scratch,
        scratch.open("w", encoding=encoding, errors="backslashreplace", newline="") as out,
    ):
        yield out

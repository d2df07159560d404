"""The stored state of a review: what the person has done, step by step, in an SQLite file.

Version 1, which `PRAGMA user_version` gives, has two tables. `input` has one row, the table's fingerprint. `steps`
has a row for each step that has not been undone, whose `step` is a `Step` as a JSON object.
"""

import json
import sqlite3
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any, Literal, NamedTuple

from yomiseq.errors import YomiseqError

VERSION = 1


class Step(NamedTuple):
    """One act of the person. It holds kana and not ranks, so that it means the same under another model."""

    action: Literal["confirm", "ask", "pin", "threshold"]
    items: Sequence[int] = ()
    kana: str = ""
    part: str = ""
    """For pin: the surname or town that is read as `kana` in these items."""
    threshold: float | None = None
    """The confidence from which undecided items are accepted. None accepts none."""


def journal_path(out: Path) -> Path:
    return out.with_name(f"{out.name}.review")


class Journal:
    """Only one process can have it open. Each change is on the disk when its method returns."""

    def __init__(self, path: Path, fingerprint: str) -> None:
        self.path = path
        path.touch(0o600)
        with self._explained():
            self._database = sqlite3.connect(path, timeout=0, check_same_thread=False)
        try:
            with self._transaction():
                self._start(fingerprint)
        except YomiseqError:
            self.close()
            raise

    def steps(self) -> list[Step]:
        with self._transaction():
            return [Step(**json.loads(step)) for (step,) in self._run("SELECT step FROM steps ORDER BY number")]

    def add(self, step: Step) -> None:
        with self._transaction():
            self._run("INSERT INTO steps (step) VALUES (?)", json.dumps(step._asdict()))

    def remove_last(self) -> None:
        with self._transaction():
            self._run("DELETE FROM steps WHERE number = (SELECT max(number) FROM steps)")

    def close(self) -> None:
        self._database.close()

    def _start(self, fingerprint: str) -> None:
        self._run("PRAGMA locking_mode = EXCLUSIVE")
        self._run("PRAGMA synchronous = FULL")
        self._run("BEGIN EXCLUSIVE")
        ((version,),) = self._run("PRAGMA user_version")
        if version > VERSION:
            raise YomiseqError(f"{self.path} is in format {version}, from a later yomiseq; upgrade to go on with it")
        if not self._run("SELECT 1 FROM sqlite_master"):
            self._run("CREATE TABLE input (fingerprint TEXT NOT NULL)")
            self._run("CREATE TABLE steps (number INTEGER PRIMARY KEY, step TEXT NOT NULL)")
            self._run(f"PRAGMA user_version = {VERSION}")
        if not self._run("SELECT 1 FROM steps LIMIT 1"):
            self._run("DELETE FROM input")
            self._run("INSERT INTO input VALUES (?)", fingerprint)
        elif self._run("SELECT fingerprint FROM input") != [(fingerprint,)]:
            raise YomiseqError(
                f"the table or its chosen columns have changed since the review in {self.path} began; "
                "put them back to go on, or start afresh with another -o"
            )

    def _run(self, statement: str, *values: str) -> list[tuple[Any, ...]]:
        return self._database.execute(statement, values).fetchall()

    @contextmanager
    def _transaction(self) -> Iterator[None]:
        with self._explained(), self._database:
            yield

    @contextmanager
    def _explained(self) -> Iterator[None]:
        try:
            yield
        except (sqlite3.Error, ValueError, TypeError) as error:
            if getattr(error, "sqlite_errorcode", None) == sqlite3.SQLITE_BUSY:
                raise YomiseqError(f"{self.path} is in use by another yomiseq review; finish that one first") from None
            raise YomiseqError(f"{self.path} cannot keep this review's decisions: {error}") from None

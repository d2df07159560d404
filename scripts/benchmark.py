"""The figures of docs/speed.md, each beside its peer: python scripts/benchmark.py DATA WORK [TABLE]...

It needs Linux and an idle machine.
"""

import argparse
import os
import random
import statistics
import subprocess
import sys
import time
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from functools import partial
from pathlib import Path

import corpora
import multiplications
import peers
from figures import print_table

from yomiseq import Reader
from yomiseq.cli.main import main
from yomiseq.corpus.edrdg import read_edict, read_enamdict
from yomiseq.evaluation.sentences import plain_text
from yomiseq.evaluation.words import read_gold
from yomiseq.files.writing import write_lines
from yomiseq.japanese.scripts import has_kanji, is_japanese

ROUNDS = 5
_PYKAKASI = "import pykakasi; print(pykakasi.kakasi().convert('鷺沼崎颯太郎'))"

Job = Callable[[Path], object]
"""Reads a file of lines, and writes a result for each."""


@contextmanager
def on_cores(count: int) -> Iterator[None]:
    allowed = os.sched_getaffinity(0)
    os.sched_setaffinity(0, sorted(allowed)[:count])
    try:
        yield
    finally:
        os.sched_setaffinity(0, allowed)


def seconds(action: Callable[[], object]) -> float:
    start = time.perf_counter()
    action()
    return time.perf_counter() - start


def medians(actions: Sequence[Callable[[], object]]) -> list[float]:
    """The actions take turns, so that a slow spell of the machine falls on them all."""
    rounds = [[seconds(action) for action in actions] for _ in range(ROUNDS)]
    return [statistics.median(own) for own in zip(*rounds, strict=True)]


def process(*command: object) -> tuple[float, float]:
    """A new process's seconds and peak megabytes. GNU time starts it, as a fork would inherit our own peak."""
    result = subprocess.run(
        ["time", "--format=%e %M", *map(str, command)], stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, check=True
    )
    elapsed, kilobytes = result.stderr.split()[-2:]
    return float(elapsed), int(kilobytes) * 1024 / 1e6


class Benchmark:
    def __init__(self, data: Path, work: Path, device: str) -> None:
        self.data, self.work, self.device = data, work, device
        self.command = [Path(sys.executable).with_name("yomiseq")]

    def held_out(self, *names: str) -> list[str]:
        files = (self.data / "words" / f"{name}-{part}.tsv" for name in names for part in ("dev", "test"))
        words = sorted({word for path in files for word in read_gold(path)})
        random.Random(0).shuffle(words)
        return words

    def saved(self, lines: Iterable[str], name: str) -> Path:
        write_lines(lines, self.work / name, ())
        return self.work / name

    def ours(self, *arguments: str, cores: int = 1) -> Job:
        def run(path: Path) -> None:
            with on_cores(cores):
                if main([*arguments, str(path), "-o", str(self.work / "out.txt"), "--device", self.device]):
                    raise SystemExit(1)

        return run

    def theirs(self, tool: peers.Tool) -> Job:
        def run(path: Path) -> None:
            with on_cores(1):
                lines = path.read_text(encoding="utf-8").splitlines()
                rows = [f"{line}\t{reading}\n" for line, reading in zip(lines, tool(lines), strict=True)]
                (self.work / "out.txt").write_text("".join(rows), encoding="utf-8")

        return run

    def race(self, lines: Sequence[str], unit: str, jobs: dict[str, Job]) -> list[float]:
        """The first job is the peer. The time that a job takes over one line, which is its loading, is taken off."""
        many, one = self.saved(lines, "many.txt"), self.saved(lines[:1], "one.txt")
        times = medians([partial(job, path) for job in jobs.values() for path in (many, one)])
        rates = [len(lines) / (total - loading) for total, loading in zip(times[::2], times[1::2], strict=True)]
        rows = ([name, f"{rate:,.0f}", f"{rate / rates[0]:.2f}"] for name, rate in zip(jobs, rates, strict=True))
        print_table([f"{len(lines):,} {unit}", "a second", "ratio"], rows)
        return rates

    def model(self) -> None:
        words = self.held_out("edrdg", "wikidata", "jawiki")
        jobs = {
            "Phonetisaurus": self.theirs(peers.phonetisaurus(self.data, self.work)),
            "`--no-lexicon`, one core": self.ours("predict", "--no-lexicon"),
            "`--no-lexicon`, two cores": self.ours("predict", "--no-lexicon", cores=2),
            "`--no-lexicon --nbest 5`, one core": self.ours("predict", "--no-lexicon", "--nbest", "5"),
        }
        rate = self.race(words, "unseen words", jobs)[1]
        if self.device == "cpu":
            with on_cores(1):
                each, peak = multiplications.for_each_word(words), multiplications.peak_rate()
            row = [f"{each / 1e6:.1f} million", f"{peak / 1e9:.0f} billion", rate * each / peak]
            print_table(["multiplications a word", "the core's int8 rate", "% reached"], [row])

    def lexicon(self) -> None:
        jobs = {"SudachiPy": self.theirs(peers.sudachipy()), "yomiseq": self.ours("predict")}
        listed = [*read_edict(peers.EDRDG / "edict"), *read_enamdict(peers.EDRDG / "enamdict")]
        words = sorted({pair.word for pair in listed if has_kanji(pair.word) and is_japanese(pair.word)})
        self.race(random.Random(0).sample(words, 100_000), "listed words", jobs)

    def text(self) -> None:
        marked = (text for name in ("wac", "rohan") for text in corpora.marked(self.data, f"{name}-test"))
        jobs = {"pyopenjtalk-plus": self.theirs(peers.pyopenjtalk())}
        jobs |= {f"`{engine}`": self.ours("read", "--engine", engine) for engine in ("ngram", "context")}
        self.race(list(map(plain_text, marked)), "sentences", jobs)

    def start(self) -> None:
        commands = [sys.executable, "-c", _PYKAKASI], [*self.command, "predict", "-w", "鷺沼崎颯太郎"]
        theirs, ours = medians([partial(process, *command) for command in commands])
        print_table(["cold start", "seconds"], [["pykakasi", f"{theirs:.2f}"], ["yomiseq", f"{ours:.2f}"]])
        words, rows = self.held_out("edrdg")[:2000], []
        for name, lexicon in (("listed", True), ("unseen", False)):
            reader = Reader(lexicon=lexicon, device=self.device)
            rows.append([name, f"{1e3 * statistics.median(seconds(partial(reader, word)) for word in words):.3f}"])
        print_table(["one word", "median milliseconds"], rows)

    def million(self) -> None:
        names = [pair for pair in read_enamdict(peers.EDRDG / "enamdict") if has_kanji(pair.word)]
        surnames, givens = ([pair.word for pair in names if pair.kind == kind] for kind in ("surname", "given"))
        chance = random.Random(0)
        words = list(dict.fromkeys(chance.choice(surnames) + chance.choice(givens) for _ in range(1_010_000)))
        rows = []
        for count in (100_000, 1_000_000):
            path = self.saved(words[:count], "many.txt")
            elapsed, peak = process(*self.command, "predict", path, "--device", self.device)
            rows.append([f"{count:,}", f"{elapsed:.1f}", f"{peak:.0f}"])
        print_table(["distinct full names", "seconds", "peak MB"], rows)

    def align(self) -> None:
        pairs = list(dict.fromkeys(f"{pair.word}\t{pair.reading}" for pair in peers.training_pairs(self.data)))
        elapsed, peak = process(*self.command, "align", self.saved(pairs[:1_000_000], "many.txt"))
        print_table(["pairs", "seconds", "peak MB"], [[f"{min(len(pairs), 10**6):,}", f"{elapsed:.0f}", f"{peak:.0f}"]])


TABLES = ("model", "lexicon", "text", "start", "million", "align")

if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path)
    parser.add_argument("work", type=Path, help="keeps the Phonetisaurus model")
    parser.add_argument("tables", nargs="*", help=f"any of {', '.join(TABLES)}; by default all")
    parser.add_argument("--device", choices=("cpu", "cuda"), default="cpu")
    args = parser.parse_args()
    args.work.mkdir(parents=True, exist_ok=True)
    for table in args.tables or TABLES:
        getattr(Benchmark(args.data, args.work, args.device), table)()

"""Score yomiseq and its peers on the same files: python scripts/compare_peers.py DATA WORK"""

import argparse
from collections.abc import Iterator
from pathlib import Path

import corpora
import peers
from figures import print_table, with_interval

from yomiseq import Reader
from yomiseq.evaluation.sentences import error_rates, is_scored, kana_errors, plain_text
from yomiseq.evaluation.words import read_gold
from yomiseq.japanese.normalise import plain_kana


def _predicting(reader: Reader) -> peers.Tool:
    return lambda words: [found[0].reading for found in reader.predict_many(words)]


def _reading(engine: str) -> peers.Tool:
    return lambda texts: [found.reading for found in Reader()._text_reader(engine).read(texts, False)]


def words(data: Path, part: str, tools: dict[str, peers.Tool]) -> None:
    golds = {name: read_gold(data / "words" / f"{name}-{part}.tsv") for name in ("edrdg", "wikidata", "jawiki")}

    def cells(tool: peers.Tool) -> Iterator[str]:
        for gold in golds.values():
            found = zip(tool(list(gold)), gold.values(), strict=True)
            yield with_interval([plain_kana(reading) in entry.readings for reading, entry in found])

    headings = [f"{name}, {len(gold):,} words" for name, gold in golds.items()]
    print_table(["right first time", *headings], ([name, *cells(tool)] for name, tool in tools.items()))


def sentences(data: Path, tools: dict[str, peers.Tool]) -> None:
    golds = {name: list(filter(is_scored, corpora.marked(data, f"{name}-test"))) for name in ("wac", "rohan")}

    def cells(tool: peers.Tool) -> Iterator[str]:
        for marked in golds.values():
            readings = tool(list(map(plain_text, marked)))
            yield with_interval([errors > 0 for errors, _ in map(kana_errors, marked, readings)])
            yield f"{100 * error_rates(marked, readings)[1]:.2f}"

    headings = [heading for name, own in golds.items() for heading in (f"{name}, {len(own):,} sentences", "kana")]
    print_table(["wrong", *headings], ([name, *cells(tool)] for name, tool in tools.items()))


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path)
    parser.add_argument("work", type=Path, help="keeps the Phonetisaurus model")
    parser.add_argument("--part", choices=("dev", "test"), default="test", help="of the word files")
    args = parser.parse_args()
    looking_up = {name: make() for name, make in peers.DICTIONARY_TOOLS.items()}
    trained = {
        "Phonetisaurus": peers.phonetisaurus(args.data, args.work),
        "yomiseq `--no-lexicon`": _predicting(Reader(lexicon=False)),
        "yomiseq": _predicting(Reader()),
    }
    words(args.data, args.part, looking_up | trained)
    engines = {f"yomiseq `{name}`": _reading(name) for name in ("longest", "ngram", "context")}
    sentences(args.data, looking_up | engines)

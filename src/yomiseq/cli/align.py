"""`yomiseq align`"""

import argparse
import json
import logging
from collections.abc import Iterator, Sequence
from typing import Any

from yomiseq.align.registry import METHODS, make_aligner
from yomiseq.cli import options
from yomiseq.errors import YomiseqError, require_extra
from yomiseq.files.decoding import name_of
from yomiseq.files.output import Output
from yomiseq.files.pairs import PairRow, pair_rows
from yomiseq.files.tables import Source
from yomiseq.files.writing import write_lines, write_rows
from yomiseq.models.folder import open_folder
from yomiseq.models.units import read_units
from yomiseq.resources import DEFAULT_MODEL

_log = logging.getLogger(__name__)

_EXAMPLES = """examples:
  yomiseq align pairs.tsv
  yomiseq align pairs.tsv --method em --no-prior --no-merge
  yomiseq align pairs.tsv --method joint --max-graphemes 2 --max-sounds 3
  yomiseq align english.tsv --method hillclimb
"""

_SWITCHES = {
    "em": {
        "prior": "do not draw on the shipped model's statistics",
        "city_block": "do not weight units by their length",
        "deletions": "let no letter be silent",
        "merge": "keep irrelevant mappings apart",
    },
    "hillclimb": {
        "defer_ties": "break ties at once",
        "easy_first": "take words in random order",
        "conservative": "accept an alignment however far it is from the prediction",
    },
}
_NUMBERS = {"joint": {"max_graphemes": "in a unit (1)", "max_sounds": "in a unit (4)"}}
_METHOD_OF = {name: method for method, names in (_SWITCHES | _NUMBERS).items() for name in names}
_METHOD_OF |= {"variant": "tfidf", "correction_rounds": "hillclimb"}

_Results = Iterator[tuple[PairRow, list[tuple[str, str]], float | None]]


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.epilog = _EXAMPLES
    options.add_files(parser, "rows of a word and its reading")
    parser.add_argument("--method", choices=METHODS, default="em")
    parser.add_argument("--format", choices=("tsv", "csv", "jsonl"), help="default: by OUT's name, or tsv")
    groups = {method: parser.add_argument_group(method) for method in METHODS}
    for method, switches in _SWITCHES.items():
        for name, text in switches.items():
            flag = f"--no-{name.replace('_', '-')}"
            groups[method].add_argument(flag, dest=name, action="store_false", default=None, help=text)
    for name, text in _NUMBERS["joint"].items():
        groups["joint"].add_argument(f"--{name.replace('_', '-')}", type=options.positive, metavar="N", help=text)
    groups["tfidf"].add_argument("--variant", choices=("basic", "rand", "dump"))
    groups["hillclimb"].add_argument(
        "--correction-rounds", type=int, choices=range(11), metavar="N", help="0 to 10 (3)"
    )


def run(args: argparse.Namespace) -> None:
    require_extra("align", "aligning")
    output = options.output_of(args.output, args.format, args.files)
    given = {name: value for name, value in vars(args).items() if name in _METHOD_OF and value is not None}
    sources = [Source(path, args.encoding) for path in options.paths_of(args.files)]
    _write(_aligned(sources, args.method, _settings(args.method, given)), output)


def _write(results: _Results, output: Output) -> None:
    if output.format == "jsonl":
        objects = (
            {"word": row.word, "reading": row.reading, "segments": segments, "score": score}
            for row, segments, score in results
        )
        write_lines((json.dumps(fields, ensure_ascii=False) for fields in objects), output.path, output.inputs)
    else:
        rows = (
            ((row.word, row.reading, " ".join(map(":".join, segments))), not segments) for row, segments, _ in results
        )
        write_rows(rows, output)


def _aligned(sources: Sequence[Source], method: str, settings: dict[str, Any]) -> _Results:
    from yomiseq.align.rows import align_rows, symbols_of

    rows, pairs = [], []
    for source in sources:
        for row in pair_rows(source):
            rows.append(row)
            pairs.append(symbols_of(row, name_of(source.path)))
    results = align_rows(rows, pairs, make_aligner(method, **settings))
    for row, result in zip(rows, results, strict=True):
        yield (row, result[0], result[1]) if result else (row, [], None)
    given = sum(bool(row.word or row.reading) for row in rows)
    aligned = sum(result is not None for result in results)
    _log.info("aligned %s of %s pairs; no alignment for %s", *map("{:,}".format, (aligned, given, given - aligned)))


def _settings(method: str, given: dict[str, Any]) -> dict[str, Any]:
    settings = dict(given)
    for name, value in given.items():
        if _METHOD_OF[name] != method:
            flag = f"--{'no-' * (value is False)}{name.replace('_', '-')}"
            raise YomiseqError(f"{flag} goes with --method {_METHOD_OF[name]}")
    if method == "em" and settings.pop("prior", True):
        settings["known"] = read_units(open_folder(DEFAULT_MODEL))
    return settings

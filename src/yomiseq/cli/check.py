"""`yomiseq check`"""

import argparse
import json
from collections.abc import Iterator

from yomiseq.batching import batches
from yomiseq.cli import options
from yomiseq.columns import check_columns, located
from yomiseq.errors import YomiseqError
from yomiseq.files.added import Annotated
from yomiseq.files.decoding import name_of
from yomiseq.files.pairs import pair_rows
from yomiseq.files.tables import Table
from yomiseq.files.writing import annotate_table, write_lines, write_rows
from yomiseq.reader import MAX_READING_LENGTH, Reader
from yomiseq.readings import Check

_EXAMPLES = """examples:
  yomiseq check pairs.tsv
  yomiseq check 名簿.xlsx --column 氏名 --column フリガナ -o checked.xlsx
  yomiseq check pairs.tsv --format jsonl
"""


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.epilog = _EXAMPLES
    options.add_files(parser, "rows of a word and its reading, or a table")
    parser.add_argument("--format", choices=("tsv", "csv", "jsonl", "html"), help="default: by OUT's name, or tsv")
    options.add_table(parser, "the words' column, and then the readings'; the two may repeat")
    options.add_model(parser)


def run(args: argparse.Namespace) -> None:
    if len(args.column) % 2:
        raise YomiseqError("give --column twice: for the words, and then for their readings")
    kind, inputs, sources = options.output_format(args), options.inputs_of(args), options.sources_of(args)
    reader = options.open_reader(args)

    def annotate(table: Table) -> Annotated:
        headings, rows = check_columns(table, reader)
        return headings, options.progress(rows, "rows")

    results = options.progress(_results(args, reader), "pairs")
    if args.column:
        annotate_table(sources[0], args.column, annotate, kind, args.output, inputs)
    elif kind == "jsonl":
        write_lines((_json(*pair, check) for pair, check in results), args.output, inputs)
    else:
        rows = (((*pair, check.score, check.verdict), check.verdict != "ok") for pair, check in results)
        write_rows(rows, kind or "tsv", args.output, inputs)


def _results(args: argparse.Namespace, reader: Reader) -> Iterator[tuple[tuple[str, str], Check]]:
    for source in options.sources_of(args):
        name = name_of(source.path)
        pairs = (
            (located(row.word, name, row.line), located(row.reading, name, row.line, MAX_READING_LENGTH))
            for row in pair_rows(source, choosable=True)
        )
        for batch in batches(pairs, 1024):
            yield from zip(batch, reader.check_many(batch), strict=True)


def _json(word: str, reading: str, check: Check) -> str:
    other = check.alternative
    fields = {
        "word": word,
        "reading": reading,
        "score": round(check.score, 4),
        "verdict": check.verdict,
        "segments": [[segment.text, segment.reading] for segment in check.segments],
        "alternative": other and {"reading": other.reading, "confidence": round(other.confidence, 4)},
    }
    return json.dumps(fields, ensure_ascii=False)

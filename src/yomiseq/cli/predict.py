"""`yomiseq predict`"""

import argparse
import json
from collections.abc import Iterator

from yomiseq.batching import BATCH, batches
from yomiseq.cli import options
from yomiseq.columns import located, reading_columns
from yomiseq.errors import YomiseqError
from yomiseq.files.added import Annotated, Markup
from yomiseq.files.decoding import name_of
from yomiseq.files.ruby import NOTATIONS, Notation
from yomiseq.files.tables import Table, format_of, read_words
from yomiseq.files.writing import annotate_table, write_html, write_lines, write_rows
from yomiseq.japanese.forms import Form, written
from yomiseq.models.kinds import KINDS
from yomiseq.reader import MAX_WORD_LENGTH, Reader
from yomiseq.readings import Reading

_EXAMPLES = """examples:
  yomiseq predict -w 菅直人 --nbest 3
  yomiseq predict names.txt --kind person --to romaji
  yomiseq predict 名簿.xlsx --column 氏名 -o 名簿_かな.xlsx
  yomiseq predict 名簿.csv --column 姓 --kind surname --column 名 --kind given --to halfwidth -o out.csv
  yomiseq predict words.txt --format html -o furigana.html
"""


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.epilog = _EXAMPLES
    options.add_files(parser, "word lists or tables")
    parser.add_argument(
        "-w", "--word", type=options.typed, action="append", default=[], help="a word to read; may repeat"
    )
    parser.add_argument("--nbest", type=options.positive, default=1, metavar="N", help="up to N readings of each word")
    parser.add_argument(
        "--kind", action="append", choices=KINDS, default=[], help="a hint; one, or one for each column"
    )
    options.add_script(parser)
    parser.add_argument("--format", choices=("tsv", "csv", "jsonl", *NOTATIONS), help="default: by OUT's name, or tsv")
    parser.add_argument(
        "--shade-below", type=options.share, default=0.8, metavar="P", help="in xlsx, shade less confident rows (0.8)"
    )
    options.add_table(parser, "read this column and give the table back with readings added; may repeat")
    options.add_model(parser)


def run(args: argparse.Namespace) -> None:
    if args.column and args.word:
        raise YomiseqError("--column chooses from a table, and cannot go with -w")
    if len(args.kind) > 1 and len(args.kind) != len(args.column):
        raise YomiseqError("give --kind once, or once for each --column")
    if args.column:
        _run_table(args)
    else:
        _run_list(args)


def _run_table(args: argparse.Namespace) -> None:
    form, kind, source = options.form_of(args), options.output_format(args), options.sources_of(args)[0]
    reader = options.open_reader(args)
    kinds = args.kind if len(args.kind) > 1 else (args.kind or [None]) * len(args.column)
    notation: Notation | None = "html" if kind == "html" else args.format if args.format in NOTATIONS else None
    if notation:  # Ruby goes in the cells of whatever table the output's name asks for.
        kind = format_of(args.output) or ("html" if notation == "html" else None)

    def spell(reading: Reading) -> str:
        text = reading.ruby(notation, form) if notation else reading.to(form)
        return Markup(text) if notation == "html" else text

    def annotate(table: Table) -> Annotated:
        headings, rows = reading_columns(table, reader, kinds, args.nbest, spell, args.shade_below)
        return headings, options.progress(rows, "rows")

    annotate_table(source, args.column, annotate, kind, args.output, options.inputs_of(args))


def _run_list(args: argparse.Namespace) -> None:
    form, kind, inputs = options.form_of(args), options.output_format(args) or "tsv", options.inputs_of(args)
    results = options.progress(_results(args, options.open_reader(args)), "words")
    if kind == "jsonl":
        write_lines((_json(word, readings, form) for word, readings in results), args.output, inputs)
    elif kind in NOTATIONS:
        lines = (reading.ruby(kind, form) for _, readings in results for reading in readings)
        (write_html if kind == "html" else write_lines)(lines, args.output, inputs)
    else:
        rows = (
            (
                (word, reading.reading if form == "hiragana" else reading.to(form), reading.confidence),
                reading.confidence < args.shade_below,
            )
            for word, readings in results
            for reading in readings
        )
        write_rows(rows, kind, args.output, inputs)


def _results(args: argparse.Namespace, reader: Reader) -> Iterator[tuple[str, list[Reading]]]:
    sources = options.sources_of(args) if args.files or not args.word else []

    def words() -> Iterator[str]:
        yield from args.word
        for source in sources:
            for line, word in read_words(source):
                yield word if len(word) <= MAX_WORD_LENGTH else located(word, name_of(source.path), line)

    kind = args.kind[0] if args.kind else None
    for batch in batches(words(), 1 if not args.word and options.is_typing(args) else BATCH):
        yield from zip(batch, reader.predict_many(batch, kind=kind, nbest=args.nbest), strict=True)


def _json(word: str, readings: list[Reading], form: Form) -> str:
    listed = [
        {
            "reading": reading.to(form),
            "confidence": round(reading.confidence, 4),
            "source": reading.source,
            "segments": [[segment.text, written([segment.reading], form)] for segment in reading.segments],
        }
        for reading in readings
    ]
    return json.dumps({"word": word, "readings": listed}, ensure_ascii=False)

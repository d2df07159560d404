"""`yomiseq eval`"""

import argparse
import json
from pathlib import Path

from yomiseq.cli import options
from yomiseq.evaluation.report import html_report, json_report, text_report
from yomiseq.evaluation.words import evaluate, read_gold
from yomiseq.files.writing import write_lines
from yomiseq.models.kinds import KINDS

_EXAMPLES = """examples:
  yomiseq eval gold.tsv --no-lexicon
  yomiseq eval gold.tsv --model my-model --report report.html
"""


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.epilog = _EXAMPLES
    parser.add_argument("file", type=Path, metavar="FILE", help="rows of word, reading and optionally kinds")
    parser.add_argument("--encoding", metavar="E")
    parser.add_argument("--kind", choices=(*KINDS, "gold"), help="a hint for every word; gold takes each word's own")
    parser.add_argument("--without-spaces", action="store_true", help="take the spaces out of the words first")
    parser.add_argument("--format", choices=("text", "json"), default="text")
    parser.add_argument("--report", type=Path, metavar="FILE.html", help="also write a page with plots and errors")
    options.add_model(parser)


def run(args: argparse.Namespace) -> None:
    gold, use_gold = read_gold(args.file, args.encoding, without_spaces=args.without_spaces), args.kind == "gold"
    outcomes = evaluate(options.model_of(args).open(), gold, None if use_gold else args.kind, gold_kinds=use_gold)
    if args.report:
        write_lines(html_report(outcomes, args.file.name), args.report, [args.file, *filter(None, [args.dict])])
    write_lines([json.dumps(json_report(outcomes))] if args.format == "json" else text_report(outcomes), None, ())

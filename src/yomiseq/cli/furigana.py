"""`yomiseq furigana`"""

import argparse
import logging
import sys
from collections.abc import Iterator, Sequence
from contextlib import ExitStack
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory

from yomiseq.cli import options
from yomiseq.documents.formats import FORMATS, PACKAGES, format_of
from yomiseq.documents.furigana import add_furigana
from yomiseq.documents.known import GRADES
from yomiseq.documents.results import DoubtfulWord, Furigana
from yomiseq.errors import YomiseqError
from yomiseq.files.decoding import STDIN
from yomiseq.files.output import whole_file
from yomiseq.files.writing import Cells, write_rows

_log = logging.getLogger(__name__)

_EXAMPLES = """examples:
  yomiseq furigana book.epub -o book-furigana.epub
  yomiseq furigana 学級だより.docx --grade 3 -o 学級だより_ふりがな.docx
  yomiseq furigana page.html --known my-kanji.txt --first -o out.html
  yomiseq furigana story.txt -o out.txt --doubtful check.csv
"""


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.epilog = _EXAMPLES
    parser.add_argument("file", type=Path, metavar="FILE", help="a page, book, Word file, Markdown, subtitles or text")
    parser.add_argument("-o", "--output", type=Path, metavar="OUT", help="write to this file, once it is whole")
    parser.add_argument("--format", choices=FORMATS, help="the document's; by default what its name says")
    parser.add_argument("--encoding", metavar="E", help="of the input, if it is not recognised: cp932, euc-jp, utf-16…")
    options.add_script(parser)
    parser.add_argument("--doubtful", type=Path, metavar="LIST", help="list the words to check, as tsv, csv or xlsx")
    group = parser.add_argument_group("words to leave bare")
    group.add_argument(
        "--grade", type=int, choices=GRADES, metavar="N", help="those whose kanji are taught by school year N, 1 to 6"
    )
    group.add_argument("--known", type=Path, metavar="FILE", help="those in this list of your own kanji or words")
    group.add_argument("--first", action="store_true", help="those that were marked before")
    options.add_model(parser)


def run(args: argparse.Namespace) -> None:
    form, out = options.form_of(args.to, args.romaji), args.output or STDIN
    inputs = options.paths_of([path for path in (args.file, args.dict, args.known) if path])
    kind = format_of(args.file, out, args.format)
    if out == STDIN and kind in PACKAGES:
        raise YomiseqError(f"{args.file} is not text; name a file to write with -o")
    if args.doubtful and args.doubtful.resolve() == out.resolve():
        raise YomiseqError("-o and --doubtful name the same file")
    with ExitStack() as stack:
        if out == STDIN:
            scratch = Path(stack.enter_context(TemporaryDirectory()), "out")
        else:
            scratch = stack.enter_context(whole_file(out, inputs))
        result = add_furigana(
            args.file, scratch, reader=options.model_of(args).open(), to=form, format=kind, encoding=args.encoding,
            grade=args.grade, known=args.known or (), first=args.first,
            progress=partial(options.progress, unit="paragraphs"),
        )  # fmt: skip
        if out == STDIN:
            sys.stdout.buffer.write(scratch.read_bytes())
            sys.stdout.flush()
        if args.doubtful:
            write_rows(_rows(result.doubtful), options.output_of(args.doubtful, None, inputs))
    _log.info("%s", _summary(result, args.doubtful))


def _rows(words: Sequence[DoubtfulWord]) -> Iterator[tuple[Cells, bool]]:
    """The first two columns are those of a dictionary, so that the corrected list can be given to --dict."""
    yield ("word", "reading", "confidence", "alternatives", "times", "context"), False
    for text, reading, confidence, alternatives, times, context in words:
        yield (text, reading, confidence, " ".join(alternatives), str(times), context), False


def _summary(result: Furigana, listing: Path | None) -> str:
    marked = f"marked {result.marked:,} word{'' if result.marked == 1 else 's'}"
    if not result.doubtful:
        return marked
    advice = f"see {listing}" if listing else "for a list, add --doubtful LIST.csv"
    return f"{marked}; {len(result.doubtful):,} to check: {advice}"

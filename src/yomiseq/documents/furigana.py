"""The entry to the package. Importing it loads no format, so that `import yomiseq` stays quick."""

import os
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path
from typing import Any

from yomiseq.documents.results import Furigana
from yomiseq.errors import choose
from yomiseq.japanese.forms import FORMS, ROMAJI, Form
from yomiseq.reader import Reader


def add_furigana(
    path: str | os.PathLike[str],
    out: str | os.PathLike[str],
    *,
    reader: Reader | None = None,
    to: Form = "hiragana",
    grade: int | None = None,
    known: str | os.PathLike[str] | Iterable[str] = (),
    first: bool = False,
    format: str | None = None,
    encoding: str | None = None,
    progress: Callable[[Sequence[Any]], Iterable[Any]] = iter,
) -> Furigana:
    """Write a copy of a document with furigana added, and nothing else changed. `out` appears only when it is whole.

    Args:
        reader: one with your own dictionary or model; by default the shipped one.
        to: the script of the furigana.
        grade: leave bare the words whose kanji are all taught by this year of primary school, from 1 to 6.
        known: kanji and words to leave bare, or the path of a file that lists them.
        first: mark a word only the first time.
        format: html, xhtml, epub, docx, markdown, srt, vtt or text; by default what the file's name says.
        encoding: of a text file, if it is neither declared nor recognised.
        progress: is given the list of paragraphs to hand on one by one, as `tqdm.tqdm` does.
    """
    from yomiseq.documents.formats import format_of, open_document
    from yomiseq.documents.known import Known, read_known
    from yomiseq.documents.marking import Marker
    from yomiseq.files.output import whole_file

    path, out = Path(path), Path(out)
    choose("form", to, [form for form in FORMS if form != "zengin"])
    inputs = [path]
    if isinstance(known, str | os.PathLike):
        inputs.append(Path(known))
        known = read_known(Path(known))
    document = open_document(path, format_of(path, out, format), encoding, to in ROMAJI)
    with whole_file(out, inputs) as scratch:
        reader = reader or Reader()
        marker = Marker(document, reader, Known(grade, known, reader), first, to)
        document.save(list(marker.marks(progress(document.passages))), scratch)
    return marker.result()

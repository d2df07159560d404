"""Read labels that give the reading of one word in a line of a raw corpus, as those of `labels/senses.tsv` do."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from pathlib import Path

from yomiseq.errors import YomiseqError
from yomiseq.files.decoding import read_lines
from yomiseq.japanese.scripts import is_kana
from yomiseq.training.text.corpora import corpus_name, raw_rows

_WITHOUT_MARKS = str.maketrans("{}", "()")


def sense_sentences(labels: Path, corpora: Sequence[Path]) -> Iterator[str]:
    """The labelled lines, with a `{word/reading}` mark. A label names its corpus as `chat` names chat.tsv.gz."""
    wanted: dict[str, dict[str, list[tuple[int, int, str]]]] = defaultdict(lambda: defaultdict(list))
    for number, row in enumerate(read_lines(labels), 1):
        match row.split("\t"):
            case [corpus, line, first, last, reading, *_] if (
                first.isdecimal() and last.isdecimal() and is_kana(reading)
            ):
                wanted[corpus][line].append((int(first), int(last), reading))
            case _ if row and not row.startswith("#"):
                raise YomiseqError(f"{labels}, line {number}: expected corpus, id, start, end and reading")
    for path in corpora:
        if not (own := wanted.get(corpus_name(path))):
            continue
        for line, raw in raw_rows(path):
            for start, end, reading in own.get(line, ()):
                if not start < end <= len(raw):
                    raise YomiseqError(f"{labels}: {start} to {end} is no stretch of {line} in {path}")
                text = raw.translate(_WITHOUT_MARKS)
                yield f"{text[:start]}{{{text[start:end]}/{reading}}}{text[end:]}"

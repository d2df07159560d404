"""Converters of the government's registers of firms, places and people. Columns are found by their headings."""

import csv
import re
import unicodedata
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import islice
from pathlib import Path

from yomiseq.corpus.split import bucket
from yomiseq.errors import YomiseqError
from yomiseq.files.decoding import read_lines
from yomiseq.training.origins.layout import Converted, find_files
from yomiseq.training.origins.words import tables, usable

_FORM = (
    "(?:株式|有限|合名|合資|合同|相互)会社|(?:一般|公益)?(?:社団|財団)法人|(?:社会)?医療法人(?:社団|財団)?"
    "|(?:宗教|学校|社会福祉|特定非営利活動|農事組合|弁護士|税理士|司法書士|行政書士|社会保険労務士)法人"
)
_LEGAL_FORM = re.compile(f"^(?:{_FORM})|(?:{_FORM})$")


def companies(folder: Path) -> Converted:
    """The register's readings leave out the legal form. A firm counts once, however often its entry changed."""
    columns = ["corporateNumber|法人番号", "name|商号又は名称|法人名", "furigana|フリガナ|法人名ふりがな"]
    firms = {
        (number, pair)
        for number, name, reading in _columns(folder, columns)
        for pair in usable(_LEGAL_FORM.sub("", name.strip()), reading)
    }
    counts = Counter(pair for _, pair in firms)
    return tables("companies", ((*pair, "company", str(count)) for pair, count in counts.items()))


def places(folder: Path) -> Converted:
    """A town counts once in its municipality, and a 小字 once in its town."""
    columns = [
        "lg_code|全国地方公共団体コード",
        "oaza_cho|大字・町名",
        "oaza_cho_kana|大字・町名_カナ",
        "koaza|小字名",
        "koaza_kana|小字名_カナ",
    ]
    found = set()
    for municipality, town, town_kana, koaza, koaza_kana in _columns(folder, columns):
        found |= {(municipality, "", pair) for pair in usable(town, town_kana)}
        found |= {(municipality, town, pair) for pair in usable(koaza, koaza_kana)}
    counts = Counter(pair for _, _, pair in found)
    return tables("places", ((*pair, "place", str(count)) for pair, count in counts.items()))


def people(folder: Path) -> Converted:
    """A row for each filer whose name and reading are both in two parts. Odd buckets are dev, and even ones test."""
    parts: dict[str, list[str]] = {"dev": [], "test": []}
    for sort, name, reading in _columns(folder, ["提出者種別", "提出者名", "提出者名(ヨミ)"]):
        names, readings = name.split(), reading.split()
        if sort.startswith("個人") and len(names) == len(readings) == 2:
            for word, kana in usable(name, reading):
                surname, sound = (len(unicodedata.normalize("NFKC", own[0])) for own in (names, readings))
                row = f"{word[:surname]} {word[surname:]}\t{kana[:sound]} {kana[sound:]}\tperson"
                parts["dev" if bucket(word) % 2 else "test"].append(row)
    return {f"words/people-{part}.tsv": sorted(rows) for part, rows in parts.items()}


def _columns(folder: Path, wanted: Sequence[str]) -> Iterator[list[str]]:
    """These columns, from every CSV file that has them all. Each is named by its headings, joined by "|"."""
    any_found = False
    for path in find_files(folder, "*.csv"):
        rows = csv.reader(read_lines(path, keep_ends=True))
        # A line of notes may come before the headings.
        places = next(filter(None, (_places_of(wanted, row) for row in islice(rows, 2))), None)
        if places:
            any_found = True
            for row in filter(None, rows):
                if len(row) <= max(places):
                    raise YomiseqError(f"{path.name}, line {rows.line_num}: fewer cells than headings")
                yield [row[place] for place in places]
    if not any_found:
        raise YomiseqError(f"it has no CSV file with the columns {', '.join(wanted)}")


def _places_of(wanted: Sequence[str], row: Sequence[str]) -> list[int] | None:
    headings = {unicodedata.normalize("NFKC", cell).strip(): place for place, cell in enumerate(row)}
    found = [[headings[name] for name in names.split("|") if name in headings] for names in wanted]
    return [own[0] for own in found] if all(found) else None

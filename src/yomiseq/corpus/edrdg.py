"""Importers for EDICT, ENAMDICT and KANJIDIC2, from the Electronic Dictionary Research and Development Group."""

import gzip
import re
import unicodedata
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple
from xml.etree.ElementTree import ParseError

from defusedxml.ElementTree import iterparse

from yomiseq.corpus.pairs import Pair
from yomiseq.errors import YomiseqError
from yomiseq.japanese.scripts import to_hiragana
from yomiseq.models.kinds import Kind

COMMON_USES = 20.0
"""The uses that EDICT's (P) mark stands for."""

_ENTRY = re.compile(r"(\S+) \[(\S+)\] /(.*)")
_NAME_TAGS = re.compile(r"(?:^|/)\(([a-z,]+)\)")
_NAME_KINDS: dict[str, Kind] = {
    "s": "surname", "g": "given", "f": "given", "m": "given", "h": "person", "p": "place", "st": "place",
}  # fmt: skip


class Kanji(NamedTuple):
    readings: tuple[str, ...]
    """Hiragana. A dot comes before okurigana, as in かえ.す."""
    name_readings: tuple[str, ...]
    variants: tuple[str, ...]


def read_edict(path: Path) -> Iterator[Pair]:
    for word, reading, senses in _entries(path):
        yield Pair(word, reading, "word", COMMON_USES if "/(P)/" in senses else 0.0, "edict")


def read_enamdict(path: Path) -> Iterator[Pair]:
    """One pair for each kind that an entry has."""
    for word, reading, senses in _entries(path):
        tags = ",".join(_NAME_TAGS.findall(senses)).split(",")
        for kind in dict.fromkeys(_NAME_KINDS.get(tag, "other") for tag in tags):
            yield Pair(word, reading, kind, 0.0, "enamdict")


def _entries(path: Path) -> Iterator[tuple[str, str, str]]:
    data = path.read_bytes()
    if path.suffix == ".gz":
        data = gzip.decompress(data)
    try:
        text = data.decode("utf-8")
    except UnicodeDecodeError:
        try:
            text = data.decode("euc_jp")
        except UnicodeDecodeError as error:
            line = data.count(b"\n", 0, error.start) + 1
            raise YomiseqError(f"{path}, line {line}: neither EUC-JP nor UTF-8") from None
    for row in text.split("\n"):
        if entry := _ENTRY.match(row):  # The rest are the header and words written in kana alone.
            yield entry[1], to_hiragana(entry[2]), entry[3]


def read_kanjidic(path: Path) -> dict[str, Kanji]:
    """Each kanji's on, kun and name readings, and its variants."""
    by_code: dict[tuple[str, str], str] = {}
    entries = {}
    try:
        with (gzip.open if path.suffix == ".gz" else open)(path, "rb") as stream:
            for _, element in iterparse(stream):
                if element.tag != "character":
                    continue
                kanji = unicodedata.normalize("NFKC", element.findtext("literal"))
                by_code.update({(code.get("cp_type"), code.text): kanji for code in element.iter("cp_value")})
                readings = [node.text for node in element.iter("reading") if node.get("r_type") in ("ja_on", "ja_kun")]
                names = [node.text for node in element.iter("nanori")]
                codes = [(node.get("var_type"), node.text) for node in element.iter("variant")]
                if kanji not in entries:
                    entries[kanji] = _tidy(readings), _tidy(names), codes
                element.clear()
    except (ParseError, EOFError) as error:
        raise YomiseqError(f"{path} is not KANJIDIC2 XML: {error}") from None
    return {
        kanji: Kanji(readings, names, tuple(by_code[code] for code in codes if code in by_code))
        for kanji, (readings, names, codes) in entries.items()
    }


def _tidy(readings: list[str]) -> tuple[str, ...]:
    return tuple(dict.fromkeys(to_hiragana(reading).strip("-") for reading in readings))

"""Importers for the files of the Electronic Dictionary Research and Development Group.

Its dictionaries of words and of names each come in three forms: EDICT lines, EDICT2 lines, and XML (JMdict, JMnedict).
"""

import gzip
import io
import re
import unicodedata
import zlib
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple
from xml.etree.ElementTree import Element, ParseError

from defusedxml.ElementTree import iterparse

from yomiseq.corpus.pairs import Pair
from yomiseq.errors import YomiseqError
from yomiseq.japanese.scripts import to_hiragana
from yomiseq.models.kinds import Kind

COMMON_USES = 20.0
"""The uses that EDICT's (P) mark stands for."""
IRREGULAR = "irregular"
"""The source of the readings that EDICT tags as irregular, outdated, rare or for searching only."""

_IRREGULAR_TAGS = frozenset(("ik", "ok", "oik", "rk", "sk"))
_COMMON_PRIORITIES = frozenset(("news1", "ichi1", "spec1", "spec2", "gai1"))
"""JMdict's priorities that EDICT writes as (P)."""
_NAME_KINDS: dict[str, Kind] = {
    "s": "surname", "surname": "surname",
    "g": "given", "f": "given", "m": "given", "given": "given", "fem": "given", "masc": "given",
    "h": "person", "person": "person",
    "p": "place", "st": "place", "place": "place", "station": "place",
    "c": "company", "company": "company",
}  # fmt: skip

_LINE = re.compile(r"(\S+) \[(\S+)\] (/.*)")
_FORM = re.compile(r"([^;()]+)((?:\([^()]*\))*)")
"""A spelling or reading of an EDICT2 line, and the brackets after it."""
_OPENING_BRACKETS = re.compile(r"/((?:\([^()]*\) ?)+)")
_NAME_TAGS = re.compile(r"/\(([a-z,]+)\)")
_DOCTYPE = re.compile(rb"<!DOCTYPE[^\[>]*\[.*?\]>", re.DOTALL)
_TAG_ENTITY = re.compile(rb"&(?!(?:amp|lt|gt|quot|apos);)([\w-]+);")


class _Listing(NamedTuple):
    """One spelling of an entry, with one of the readings that it allows."""

    word: str
    reading: str
    common: bool
    irregular: bool
    name_tags: list[str]


class Kanji(NamedTuple):
    readings: tuple[str, ...]
    """Hiragana. A dot comes before okurigana, as in かえ.す."""
    name_readings: tuple[str, ...]
    variants: tuple[str, ...]


def read_edict(path: Path) -> Iterator[Pair]:
    """EDICT, EDICT2 or JMdict, gzipped or not."""
    for word, reading, common, irregular, _ in _listings(path):
        uses = COMMON_USES if common and not irregular else 0.0
        yield Pair(word, to_hiragana(reading), "word", uses, IRREGULAR if irregular else "edict")


def read_enamdict(path: Path) -> Iterator[Pair]:
    """ENAMDICT or JMnedict, gzipped or not. One pair for each kind that an entry has."""
    for listing in _listings(path):
        for kind in dict.fromkeys(_NAME_KINDS.get(tag, "other") for tag in listing.name_tags or [""]):
            yield Pair(listing.word, to_hiragana(listing.reading), kind, 0.0, "enamdict")


def _listings(path: Path) -> Iterator[_Listing]:
    data = _contents(path)
    return _from_xml(data, path) if data.removeprefix(b"\xef\xbb\xbf").startswith(b"<") else _from_lines(data, path)


def _contents(path: Path) -> bytes:
    data = path.read_bytes()
    try:
        return gzip.decompress(data) if data.startswith(b"\x1f\x8b") else data
    except (EOFError, OSError, zlib.error) as error:
        raise YomiseqError(f"{path} is a damaged gzip file: {error}") from None


def _from_lines(data: bytes, path: Path) -> Iterator[_Listing]:
    """`word;word [kana(word,word)(tag);kana] /senses/`. An EDICT line has one of each, and its tags in the senses."""
    try:
        text = data.decode("utf-8-sig")
    except UnicodeDecodeError:
        try:
            text = data.decode("euc_jp")
        except UnicodeDecodeError as error:
            number = data.count(b"\n", 0, error.start) + 1
            raise YomiseqError(f"{path}, line {number}: neither EUC-JP nor UTF-8") from None
    # The lines that do not match are the header, and words written in kana alone.
    for line in filter(None, map(_LINE.match, text.split("\n"))):
        words, readings, senses = _forms(line[1]), _forms(line[2]), line[3]
        opening = _OPENING_BRACKETS.match(senses)
        entry_tags = _in_brackets(opening[1]) if opening and len(readings) == 1 else set()
        name_tags = [tag for tags in _NAME_TAGS.findall(senses) for tag in tags.split(",")]
        for reading, notes in readings.items():
            irregular = not _IRREGULAR_TAGS.isdisjoint(notes | entry_tags)
            for word in [word for word in words if word in notes] or words:
                common = "/(P)/" in senses and _is_common(word, words) and _is_common(reading, readings)
                yield _Listing(word, reading, common, irregular, name_tags)


def _forms(field: str) -> dict[str, set[str]]:
    return {form: _in_brackets(brackets) for form, brackets in _FORM.findall(field)}


def _in_brackets(text: str) -> set[str]:
    return set(re.findall("[^(),; ]+", text))


def _is_common(form: str, forms: dict[str, set[str]]) -> bool:
    """In a common entry, a lone spelling or reading needs no mark of its own."""
    return "P" in forms[form] or len(forms) == 1


def _from_xml(data: bytes, path: Path) -> Iterator[_Listing]:
    # Tags are written as entities, such as &ik;. We want their names, so no entity is ever expanded.
    data = _DOCTYPE.sub(lambda doctype: b"\n" * doctype[0].count(b"\n"), data, count=1)
    try:
        for _, entry in iterparse(io.BytesIO(_TAG_ENTITY.sub(rb"\1", data))):
            if entry.tag == "entry":
                yield from _from_entry(entry)
                entry.clear()
    except (ParseError, ValueError) as error:
        raise YomiseqError(f"{path} is not JMdict or JMnedict XML: {error}") from None


def _from_entry(entry: Element) -> Iterator[_Listing]:
    def texts(element: Element, tag: str) -> list[str]:
        return [node.text or "" for node in element.iter(tag)]

    for kana in entry.iter("r_ele"):
        only, irregular = texts(kana, "re_restr"), not _IRREGULAR_TAGS.isdisjoint(texts(kana, "re_inf"))
        for kanji in entry.iter("k_ele") if kana.find("re_nokanji") is None else ():
            word = kanji.findtext("keb", "")
            if word in only or not only:
                priorities = texts(kanji, "ke_pri"), texts(kana, "re_pri")
                common = not any(map(_COMMON_PRIORITIES.isdisjoint, priorities))
                yield _Listing(word, kana.findtext("reb", ""), common, irregular, texts(entry, "name_type"))


def read_kanjidic(path: Path) -> dict[str, Kanji]:
    """Each kanji's on, kun and name readings, and its variants."""
    by_code: dict[tuple[str, str], str] = {}
    entries = {}
    try:
        with io.BytesIO(_contents(path)) as stream:
            for _, element in iterparse(stream):
                if element.tag != "character":
                    continue
                kanji = unicodedata.normalize("NFKC", element.findtext("literal"))
                by_code.update({(code.get("cp_type"), code.text.lower()): kanji for code in element.iter("cp_value")})
                readings = [node.text for node in element.iter("reading") if node.get("r_type") in ("ja_on", "ja_kun")]
                names = [node.text for node in element.iter("nanori")]
                # The file writes its hexadecimal codes in both cases.
                codes = [(node.get("var_type"), node.text.lower()) for node in element.iter("variant")]
                if kanji not in entries:
                    entries[kanji] = _tidy(readings), _tidy(names), codes
                element.clear()
    except (ParseError, ValueError) as error:
        raise YomiseqError(f"{path} is not KANJIDIC2 XML: {error}") from None
    if not entries:
        raise YomiseqError(f"{path} is not KANJIDIC2 XML: it holds no kanji")
    return {
        kanji: Kanji(readings, names, tuple(by_code[code] for code in codes if code in by_code))
        for kanji, (readings, names, codes) in entries.items()
    }


def _tidy(readings: list[str]) -> tuple[str, ...]:
    return tuple(dict.fromkeys(to_hiragana(reading).strip("-") for reading in readings))

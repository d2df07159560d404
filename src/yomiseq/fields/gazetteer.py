"""Japan Post's prefectures, municipalities and towns, found however they are typed.

The folder holds one zip file of text. In it a name is written with the kana of each character, as 久原:く.ばる.
`municipalities.tsv` has a row for each: prefecture, county, city and ward, of which the second and last may be empty.
A file named by each prefecture's position has a row of towns for each of its municipalities, in the same order.
"""

import io
import re
import zipfile
from collections.abc import Container, Iterator, Mapping, Sequence
from functools import cache, lru_cache
from itertools import groupby
from pathlib import Path
from typing import NamedTuple

from yomiseq.errors import YomiseqError
from yomiseq.japanese.numbers import kanji_numeral, parse
from yomiseq.japanese.parts import Role
from yomiseq.japanese.variants import fold_variants
from yomiseq.models.folder import open_folder

PLACES = "places.zip"
FOLDER_TYPE = "addresses"
_MUNICIPALITIES = "municipalities.tsv"
_LONGEST_NAME = 32

_SAME = str.maketrans("ヶヵがガゖの之乃ッつっ", "ケケケケケノノノツツツ")
_TOKEN = re.compile(r"\d+|[一二三四五六七八九][〇一二三四五六七八九](?=条)|大字|.", re.DOTALL)
_KANA_OF_NAME = re.compile(r":\S*")
AZA = {"大字": ["おお", "あざ"], "小字": ["こ", "あざ"], "字": ["あざ"]}


class Name(NamedTuple):
    text: str
    kana: Sequence[str]
    """As in `Candidate`."""


class Municipality(NamedTuple):
    prefecture: Name
    county: Name
    city: Name
    ward: Name


class Area(NamedTuple):
    """One way to name a municipality, or all the wards of a city."""

    prefecture: str
    names: tuple[tuple[Role, Name], ...]
    municipalities: list[int]
    is_bare_ward: bool
    """Whether it is a ward without its city, which in a tie loses to Tokyo's ward of that name."""


class Typed(NamedTuple):
    """The start of a text, as it was typed and as it is looked up."""

    key: str
    tokens: tuple[tuple[str, int], ...]
    """Each character or numeral, and how many characters of the key stand for it."""

    @property
    def text(self) -> str:
        return "".join([token for token, _ in self.tokens])

    def kana(self, listed: Sequence[str]) -> list[str]:
        """The kana of a listed name with this key, for each typed character. Digits and spaces stay."""
        kana: list[str] = []
        for token, size in self.tokens:
            sound, listed = "".join(listed[:size]), listed[size:]
            if token.isdecimal() or not size:
                kana += AZA.get(token, token)
            else:
                kana += [sound, *[""] * (len(token) - 1)]
        return kana


def key_of(name: str) -> str:
    return fold_variants(name).translate(_SAME)


def beginnings(text: str, keys: Container[str], *, skip_aza: bool = False) -> Iterator[Typed]:
    """Each start of `text` that has one of `keys`, shortest first. None ends in digits, which are the house's."""
    key, tokens = "", []
    for token in _TOKEN.findall(text[:_LONGEST_NAME]):
        piece = "" if skip_aza and token == "字" else _token_key(token)
        key += piece
        tokens.append((token, len(piece)))
        if key in keys and piece and not token.isdecimal():
            yield Typed(key, tuple(tokens))


@lru_cache(1 << 13)
def _token_key(token: str) -> str:
    """Numerals are looked up in kanji, and spaces and 大字 not at all."""
    if token.isspace() or token == "大字":
        return ""
    value = parse(token) if token.isdecimal() or len(token) > 1 else None
    return kanji_numeral(value[0]) if value and 0 < value[0] < 100 else key_of(token)


class Gazetteer:
    def __init__(self, path: Path) -> None:
        folder = open_folder(path)
        if folder.type != FOLDER_TYPE:
            raise YomiseqError(f"{path} holds a model of type {folder.type}, not addresses")
        self._zipped = folder.file(PLACES).read_bytes()
        self.municipalities = [Municipality(*map(_name, row.split("\t"))) for row in self._rows(_MUNICIPALITIES)]
        self.prefectures: dict[str, Name] = {}
        self.areas: dict[str, list[Area]] = {}
        self._rows_at: list[tuple[int, int]] = []
        for file, (prefecture, own) in enumerate(groupby(self.municipalities, key=lambda row: row.prefecture)):
            self.prefectures[key_of(prefecture.text)] = prefecture
            for row, municipality in enumerate(own):
                self._index(len(self._rows_at), municipality)
                self._rows_at.append((file, row))
        self._files: dict[int, list[str]] = {}
        self._towns: dict[tuple[int, ...], dict[str, str]] = {}

    def towns(self, area: Area, text: str) -> Iterator[tuple[Typed, list[Name]]]:
        """Each start of `text` that is a town of the area, longest first. A few have two readings or spellings."""
        if not text:
            return
        towns = self._towns_of(tuple(area.municipalities))
        found = [*beginnings(text, towns), *(beginnings(text, towns, skip_aza=True) if "字" in text else ())]
        for typed in sorted(found, key=lambda typed: -len(typed.tokens)):
            yield typed, list(map(_name, towns[typed.key].split()))

    def _towns_of(self, municipalities: tuple[int, ...]) -> dict[str, str]:
        if municipalities not in self._towns:
            file = self._rows_at[municipalities[0]][0]
            if file not in self._files:
                self._files[file] = self._rows(f"{file}.tsv")
            entries = "\t".join(self._files[file][self._rows_at[number][1]] for number in municipalities)
            towns: dict[str, str] = {}
            for entry, key in zip(entries.split(), key_of(_KANA_OF_NAME.sub("", entries)).split(), strict=True):
                towns[key] = f"{towns[key]} {entry}" if key in towns else entry
            self._towns[municipalities] = towns
        return self._towns[municipalities]

    def _rows(self, name: str) -> list[str]:
        with zipfile.ZipFile(io.BytesIO(self._zipped)) as archive:
            return archive.read(name).decode().split("\n")

    def _index(self, number: int, municipality: Municipality) -> None:
        prefecture, county, city, ward = municipality
        ways: list[tuple[tuple[Role, Name], ...]] = [(("city", city),)]
        if county.text:
            ways.append((("county", county), ("city", city)))
        if ward.text:
            ways += [(("city", city), ("city", ward)), (("city", ward),)]
        for names in ways:
            areas = self.areas.setdefault(key_of("".join([name.text for _, name in names])), [])
            if ward.text and areas and areas[-1][:2] == (prefecture.text, names):
                areas[-1].municipalities.append(number)
            else:
                areas.append(Area(prefecture.text, names, [number], names[0][1] is ward))


@cache
def open_gazetteer(path: Path) -> Gazetteer:
    return Gazetteer(path)


def write_gazetteer(towns: Mapping[Municipality, Sequence[Name]], out: Path) -> None:
    """The municipalities of one prefecture must follow one another."""
    files = {_MUNICIPALITIES: list(map(_row, towns))}
    for file, (_, own) in enumerate(groupby(towns, key=lambda row: row.prefecture)):
        files[f"{file}.tsv"] = [_row(sorted(towns[municipality])) for municipality in own]
    with zipfile.ZipFile(out / PLACES, "w") as archive:
        for name, rows in files.items():  # A bare ZipInfo has a fixed date, so the same data gives the same bytes.
            archive.writestr(zipfile.ZipInfo(name), "\n".join(rows), zipfile.ZIP_DEFLATED, 9)


def _row(names: Sequence[Name]) -> str:
    return "\t".join(f"{name.text}:{'.'.join(name.kana)}" if name.text else "" for name in names)


def _name(entry: str) -> Name:
    text, _, kana = entry.partition(":")
    return Name(text, tuple(kana.split(".")) if text else ())

"""A cell's text as a workbook stores it: perhaps in formatted runs, and perhaps with the furigana that were typed."""

import re
from collections.abc import Iterable
from typing import NamedTuple

from yomiseq.files.records import Furigana
from yomiseq.files.xml_editing import Document, Element, escape, new_element

# A character that XML cannot hold is written as _x0008_, and so is the _ of text that looks like that.
_ESCAPED = re.compile("_x([0-9A-Fa-f]{4})_")
_NEEDS_ESCAPE = re.compile("[\0-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]|_(?=x[0-9A-Fa-f]{4}_)")
_TAG_START = re.compile(r"(</?)(?:[\w.-]+:)?(?=\w)")


class Text(NamedTuple):
    text: str
    furigana: str = ""
    """The text with its stored furigana in place of what they stand over; empty if it has none."""
    runs: str = ""
    """The XML of its formatted runs, if it has any."""


def read_text(document: Document, string: Element) -> Text:
    """`string` is a shared string, or a cell's own."""
    if len(string.children) == 1 and string.children[0].name == "t":
        return Text(_unescaped(string.children[0].text))
    text = _unescaped("".join(piece.text for piece in string.all("t") + string.all("r", "t")))
    runs = "".join(map(document.source, string.all("t") + string.all("r"))) if string.find("r") else ""
    return Text(text, _with_furigana(text, string.all("rPh")), runs)


def string_xml(prefix: str, text: Text, furigana: Iterable[Furigana] = ()) -> str:
    """A cell's own string. Unlike a shared one, it needs no change to any other part."""
    content = _TAG_START.sub(rf"\g<1>{prefix}", text.runs) if text.runs else _text_xml(prefix, text.text)
    guides = [
        new_element(
            f"{prefix}rPh",
            {"sb": len(_units(text.text[:start])) // 2, "eb": len(_units(text.text[:end])) // 2},
            _text_xml(prefix, kana),
        )
        for start, end, kana in furigana
    ]
    settings = f'<{prefix}phoneticPr fontId="0"/>' if guides else ""
    return f"<{prefix}is>{content}{''.join(guides)}{settings}</{prefix}is>"


def escaped(text: str) -> str:
    return _NEEDS_ESCAPE.sub(lambda match: f"_x{ord(match[0]):04X}_", text)


def _text_xml(prefix: str, text: str) -> str:
    space = ' xml:space="preserve"' if text != text.strip() or "\n" in text else ""
    return f"<{prefix}t{space}>{escape(escaped(text))}</{prefix}t>"


def _unescaped(text: str) -> str:
    return _from_units(_units(_ESCAPED.sub(lambda match: chr(int(match[1], 16)), text))) if "_x" in text else text


def _with_furigana(text: str, guides: list[Element]) -> str:
    units, pieces, done = _units(text), [], 0
    for guide in sorted(guides, key=lambda guide: int(guide.attributes["sb"])):
        pieces += [_from_units(units[done : 2 * int(guide.attributes["sb"])]), *(kana.text for kana in guide.all("t"))]
        done = 2 * int(guide.attributes["eb"])
    return "".join([*pieces, _from_units(units[done:])]) if guides else ""


def _units(text: str) -> bytes:
    """Excel counts in UTF-16 units of two bytes, of which 𠮷 takes two."""
    return text.encode("utf-16-le", "surrogatepass")


def _from_units(units: bytes) -> str:
    return units.decode("utf-16-le", "replace")

"""A workbook's package, and what all its sheets share."""

from functools import cached_property
from itertools import pairwise
from pathlib import Path
from typing import IO

from openpyxl.utils.datetime import CALENDAR_MAC_1904, CALENDAR_WINDOWS_1900

from yomiseq.files.package import Package
from yomiseq.files.workbook.strings import Text, read_text
from yomiseq.files.workbook.styles import Styles
from yomiseq.files.xml_editing import Document, Element, Fragment, as_utf8, split_list


class Workbook:
    def __init__(self, path: Path, content: IO[bytes] | None = None) -> None:
        self.package = Package(path, "xlsx workbook", content)
        with self.package.reading():
            main = [link.part for link in self.package.relationships() if link.kind == "officeDocument"]
            self.part = main[0] if main else "xl/workbook.xml"
            root = self.package.document(self.part).root
            if root.name != "workbook":
                raise ValueError(f"it holds a {root.name}")
            links = self.package.relationships(self.part)
            worksheets = {link.id: link.part for link in links if link.kind == "worksheet"}
            linked = [(sheet.attributes["name"], link_id(sheet)) for sheet in root.all("sheets", "sheet")]
        self.titles = [title for title, _ in linked]
        """Of every tab, charts included."""
        self.sheet_parts = {title: worksheets[link] for title, link in linked if link in worksheets}
        self.parts = {link.kind: link.part for link in links if link.part in self.package}
        """By kind, such as styles."""
        from_1904 = any(settings.is_set("date1904") for settings in root.all("workbookPr"))
        self.epoch = CALENDAR_MAC_1904 if from_1904 else CALENDAR_WINDOWS_1900

    def styles(self) -> Styles:
        """Fresh ones, with nothing added."""
        part = self.parts.get("styles")
        with self.package.reading(part or ""):
            return Styles(self.package.document(part) if part else Document(b"<styleSheet/>"))

    @cached_property
    def number_formats(self) -> list[str]:
        return self.styles().number_formats

    @cached_property
    def strings(self) -> list[str | Text]:
        """The shared strings. Plain ones, as most are, are kept bare to save memory."""
        strings: list[str | Text] = []
        if part := self.parts.get("sharedStrings"):
            with self.package.reading(part):
                pieces = split_list(as_utf8(self.package.chunks(part)), "sst", "si")
                next(pieces)
                for piece, _ in pairwise(pieces):  # The last piece is no part of the list.
                    fragment = Fragment(piece)
                    texts = (read_text(fragment, string) for string in fragment.root.all("si"))
                    strings += [text if text.furigana or text.runs else text.text for text in texts]
        return strings


def link_id(element: Element) -> str:
    """Its r:id, whatever the prefix."""
    return next((value for name, value in element.attributes.items() if name.endswith(":id")), "")

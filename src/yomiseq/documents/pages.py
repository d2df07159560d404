"""HTML and XHTML."""

import html
import re
from xml.parsers import expat

from yomiseq.documents.passages import Mark
from yomiseq.documents.source import Source
from yomiseq.documents.tags import Prose
from yomiseq.documents.texts import TextDocument
from yomiseq.errors import YomiseqError

_XHTML_11 = re.compile(r"<!DOCTYPE[^>]*XHTML 1\.1", re.IGNORECASE)
_PREFIXED_ROOT = re.compile(r"<(\w+:)html\b")


def ruby_tags(reading: str, prefix: str = "", with_rb: bool = False) -> tuple[str, str]:
    """What goes before and after a word. The brackets show only where ruby does not."""

    def element(name: str, content: str) -> str:
        return f"<{prefix}{name}>{content}</{prefix}{name}>"

    before, after = (f"<{prefix}rb>", f"</{prefix}rb>") if with_rb else ("", "")
    after += element("rp", "(") + element("rt", html.escape(reading, quote=False)) + element("rp", ")")
    return f"<{prefix}ruby>{before}", f"{after}</{prefix}ruby>"


class Page(TextDocument):
    def __init__(self, source: Source, is_xml: bool = False) -> None:
        if is_xml:
            _require_xml(source)
        prose = Prose()
        prose.html(source.text, range(len(source.text)))
        super().__init__(source, prose.passages)
        root = _PREFIXED_ROOT.search(source.text, 0, 1000) if is_xml else None
        self._prefix = root[1] if root else ""
        self._needs_rb = bool(_XHTML_11.search(source.text, 0, 1000))

    def around(self, mark: Mark) -> tuple[str, str]:
        return ruby_tags(mark.reading, self._prefix, self._needs_rb)


def _require_xml(source: Source) -> None:
    """No DTD is read and no entity is expanded. HTML's named references, such as &nbsp;, pass."""
    parser = expat.ParserCreate("utf-8")
    parser.UseForeignDTD(True)

    def refuse_entity(*declaration: object) -> None:
        raise YomiseqError(f"{source.name}, line {parser.CurrentLineNumber}: XML that declares entities is refused")

    parser.EntityDeclHandler = refuse_entity
    try:
        parser.Parse(source.text.encode(), True)
    except expat.ExpatError as error:
        raise YomiseqError(f"{source.name}, line {error.lineno}: bad XML: {expat.ErrorString(error.code)}") from None

"""Furigana notations."""

import html
from collections.abc import Iterable, Iterator, Sequence
from typing import Literal, get_args

from yomiseq.japanese.forms import Form, written
from yomiseq.japanese.normalise import normalise
from yomiseq.japanese.scripts import to_hiragana

Notation = Literal["html", "aozora", "anki"]
NOTATIONS: tuple[Notation, ...] = get_args(Notation)

PAGE_START = """<!DOCTYPE html>
<html lang="ja">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width">
<title>yomiseq</title>
<style>
body { margin: 2em; font: 1.25em/2.1 sans-serif; }
p { margin: 0; min-height: 2.1em; white-space: pre-wrap; }
table { border-collapse: collapse; }
td { padding: 0.2em 0.8em; border: 1px solid #ccc; white-space: pre-wrap; }
.doubtful { background: #fff2cc; }
</style>"""

# Aozora Bunko's own notes for the characters that its markup uses.
_AOZORA_ESCAPES = str.maketrans(
    {
        "《": "※［＃始め二重山括弧、1-1-52］",
        "》": "※［＃終わり二重山括弧、1-1-53］",
        "｜": "※［＃縦線、1-1-35］",
        "［": "※［＃始め角括弧、1-1-46］",
        "］": "※［＃終わり角括弧、1-1-47］",
    }
)
_ANKI_ESCAPES = str.maketrans({"[": "&#91;", "]": "&#93;"})


def ruby(segments: Iterable[tuple[str, str]], notation: Notation, form: Form = "hiragana") -> str:
    """`segments` are (text, reading). Those that read as themselves get no ruby."""
    parts: list[str] = []
    for text, top in _tops(list(segments), form):
        if notation == "html":
            base = html.escape(text)
            parts.append(f"<ruby>{base}<rp>(</rp><rt>{html.escape(top)}</rt><rp>)</rp></ruby>" if top else base)
        elif notation == "aozora":
            base = text.translate(_AOZORA_ESCAPES)
            parts.append(f"｜{base}《{top.translate(_AOZORA_ESCAPES)}》" if top else base)
        else:
            # Anki's fields are HTML, and it takes the space before a base as the base's left edge.
            base, top = (html.escape(part, quote=False).translate(_ANKI_ESCAPES) for part in (text, top))
            parts.append(f"{' ' if parts else ''}{base}[{top}]" if top else base)
    return "".join(parts)


def _tops(segments: Sequence[tuple[str, str]], form: Form) -> Iterator[tuple[str, str]]:
    """Each text with what goes above it. In romaji, っ is spelled with the next segment, so the two are one."""
    group: list[tuple[str, str]] = []
    for number, (text, reading) in enumerate(segments, 1):
        copied = to_hiragana(reading) in (to_hiragana(text), to_hiragana(normalise(text).text))
        if copied and not group:
            yield text, ""
            continue
        group.append((text, reading))
        is_romaji = form not in ("hiragana", "katakana", "halfwidth")
        if not (is_romaji and reading.endswith("っ") and number < len(segments)):
            yield "".join(text for text, _ in group), written([reading for _, reading in group], form)
            group = []

"""Plain text, with the ruby and notes of Aozora Bunko."""

import re

from yomiseq.documents.passages import Gloss, Mark, Passage
from yomiseq.documents.source import Source
from yomiseq.documents.texts import LINE, TextDocument, lock_addresses
from yomiseq.japanese.scripts import KANJI

_NOTE = "［＃(?:[^［］]|［[^［］]*］)*+］"  # A note may quote another.
_MARKUP = re.compile(
    f"(?P<missing>※{_NOTE})|{_NOTE}|(?P<bar>｜)|《(?P<reading>(?:{_NOTE}|[^《》｜])*+)》|(?P<label>^底本：)"
)
_KANJI = re.compile(f"[{KANJI}]")
_RULE = r"-{10,}[ \t]*(?:\r\n?|\n|\Z)"
_LEGEND = re.compile(
    rf"(?:【テキスト中に現れる記号について】|(?<!-){_RULE}\s*(?:《》|［＃］)：)(?:.{{0,5000}}?{_RULE}|[^\r\n]*)",
    re.DOTALL,
)


class Aozora(TextDocument):
    def __init__(self, source: Source) -> None:
        text = source.text
        legend = _LEGEND.search(text, 0, 10_000)
        start, end = legend.span() if legend else (0, 0)
        lines = [*LINE.finditer(text, 0, start), *LINE.finditer(text, end)]
        super().__init__(source, [_passage(line[0], line.start()) for line in lines])

    def around(self, mark: Mark) -> tuple[str, str]:
        return "｜", f"《{mark.reading}》"


def _passage(line: str, offset: int) -> Passage:
    passage, done, bar = Passage(), 0, None
    for markup in _MARKUP.finditer(line):
        passage.add(line[done : markup.start()], offset + done)
        done, reading = markup.end(), markup["reading"]
        if markup["missing"]:  # A character that the encoding lacks, which the note describes.
            passage.add_locked("〓")
        elif markup["label"]:  # Programs find the colophon by it.
            passage.add_locked(markup[0])
        elif markup["bar"]:
            bar = len(passage)
        elif reading is not None and bar is None and _KANJI.search(reading) and "［＃" not in reading:
            # Outside Aozora Bunko, these brackets also quote titles.
            passage.add(markup[0], offset + markup.start())
        elif reading is not None:
            start = passage.last_base() if bar is None else bar
            passage.glosses.append(Gloss(start, len(passage), reading))
            bar = None
    passage.add(line[done:], offset + done)
    return lock_addresses(passage)

"""Converters of raw text, and of Aozora Bunko's works."""

import html
import io
import json
import re
import tarfile
from collections.abc import Iterable, Iterator
from pathlib import Path

from yomiseq.errors import YomiseqError
from yomiseq.training.origins.layout import Converted, find_file, find_files, selection
from yomiseq.training.origins.sentences import corpus_name
from yomiseq.training.text.corpora import ruby_sentences

_LEGEND = re.compile("^-{20,}$.*?^-{20,}$", re.MULTILINE | re.DOTALL)
_COLOPHON = re.compile("^底本[：:].*", re.MULTILINE | re.DOTALL)


def kyoto(folder: Path) -> Converted:
    """Each article's title, headings and sentences, which are its `j` elements, numbered from 0."""
    rows = []
    for path in find_files(folder, "[A-Z][A-Z][A-Z][0-9]*.xml"):
        lines = re.findall("<j>(.*?)</j>", path.read_text("utf-8"), re.DOTALL)
        if not lines:
            raise YomiseqError(f"{path.name} has no <j> element")
        rows += [f"{path.stem}\t{number}\t{_one_line(html.unescape(line))}" for number, line in enumerate(lines)]
    return {"text/kyoto-wikipedia.tsv.gz": sorted(rows, key=lambda row: row.partition("\t")[0])}


def chat(folder: Path) -> Converted:
    dialogues = (json.loads(path.read_bytes()) for path in find_files(folder, "dialogues/*.json"))
    lines = (line for own in dialogues for utterance in own["utterances"] for line in utterance["text"].splitlines())
    return {"text/chat.tsv.gz": _numbered("chat", lines)}


def wikipedia(ner: Path, jglue: Path) -> Converted:
    """The sentences of the named-entity set, and those of JSQuAD's validation paragraphs."""
    sentences = [entry["text"] for entry in json.loads(find_file(ner, "ner.json").read_bytes())]
    for path in find_files(jglue, "jsquad*/valid*.json"):
        for article in json.loads(path.read_bytes())["data"]:
            for paragraph in article["paragraphs"]:
                sentences += re.findall("[^。]+。?", paragraph["context"].rpartition("[SEP]")[2])
    return {"text/wikipedia.tsv.gz": _numbered("wikipedia", dict.fromkeys(sentences))}


def _numbered(prefix: str, lines: Iterable[str]) -> list[str]:
    return [f"{prefix}{number}\t{line}" for number, line in enumerate(filter(None, map(_one_line, lines)))]


def _one_line(text: str) -> str:
    return re.sub("[\t\r\n]+", " ", text).strip()


def aozora(folder: Path) -> Converted:
    """Some works whole, and of many more the sentences that have ruby."""
    works: dict[str, Path] = {}
    for path in find_files(folder, "*_ruby*.txt"):
        works |= {path.stem: path, path.stem.partition("_")[0]: path}  # By its file's name, and by its number.
    chosen = {name: selection(name) for name in ("aozora", "aozora-full", "aozora-part")}
    if absent := [work for own in chosen.values() for work in own if work.rpartition("-")[2] not in works]:
        raise YomiseqError(f"it lacks {len(absent)} of the chosen works, such as {absent[0]}")
    converted: dict[str, list[str] | bytes] = {"text/aozora.tar.gz": _archive(works[own] for own in chosen["aozora"])}
    for name in ("aozora-full", "aozora-part"):
        converted[corpus_name(name, "train")] = [
            f"aozora{work}-{number}\t{sentence}"
            for work in chosen[name]
            for number, sentence in enumerate(_marked_sentences(works[work.rpartition("-")[2]]), 1)
        ]
    return converted


def _text_of(work: Path) -> str:
    return work.read_text("cp932", errors="replace")


def _marked_sentences(work: Path) -> Iterator[str]:
    body = _COLOPHON.sub("", _LEGEND.sub("", _text_of(work), count=1))
    return map(_one_line, ruby_sentences(body.splitlines()))


def _archive(works: Iterable[Path]) -> bytes:
    packed = io.BytesIO()
    with tarfile.open(fileobj=packed, mode="w:gz") as archive:
        for work in works:
            text, member = _text_of(work).encode(), tarfile.TarInfo(f"texts/{work.name}")
            member.size = len(text)
            archive.addfile(member, io.BytesIO(text))
    return packed.getvalue()

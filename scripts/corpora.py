"""The sentence corpora and raw text of the data directory, which docs/rebuilding.md describes."""

import re
import tarfile
from collections.abc import Iterator
from pathlib import Path

from yomiseq.files.decoding import read_lines
from yomiseq.japanese.normalise import normalise
from yomiseq.japanese.scripts import KANJI, is_kana, to_hiragana
from yomiseq.japanese.sounds import sound_variants
from yomiseq.sentences.labelled import Labelled, from_marks

_RUBY = re.compile(f"(?:｜([^｜《》]+)|([{KANJI}]+))《([^》]+)》")
_SOUNDS_AS = {
    "はわ",
    "へえ",
    "をお",
    "をー",
    "づず",
    "ぢじ",
    "いゆ",
    "うお",
    "いえ",
    *(f"{vowel}ー" for vowel in "あいうえお"),
}


def marked(data: Path, name: str) -> list[str]:
    return [row.split("\t")[1] for row in read_lines(next((data / "sentences").glob(f"{name}.tsv*")))]


def kyoto(data: Path) -> Iterator[list[str]]:
    """Each line's article, number and text."""
    return (row.split("\t", 2) for row in read_lines(data / "text" / "kyoto-wikipedia.tsv.gz"))


def aozora(data: Path) -> Iterator[str]:
    """The lines of all works, with their ruby."""
    with tarfile.open(data / "text" / "aozora.tar.gz") as archive:
        for member in archive:
            if member.name.endswith(".txt"):
                yield from archive.extractfile(member).read().decode().splitlines()


def without_ruby(line: str) -> str:
    return re.sub("《[^》]*》|［＃[^］]*］|｜", "", line)


def aozora_ruby(data: Path, cut) -> Iterator[Labelled]:
    for line in aozora(data):
        for sentence in re.findall("[^。]*《[^。]*。?", re.sub("［＃[^］]*］|[{}/|]", "", line)):
            if len(sentence) < 200 and "※" not in sentence:
                yield from_marks(_RUBY.sub(lambda ruby: f"{{{ruby[1] or ruby[2]}/{ruby[3]}}}", sentence), cut)


def jsut(data: Path, engine, lexicon, cut) -> Iterator[Labelled]:
    """JSUT gives a sentence's pronunciation. A word is labelled where a reading that we know of sounds like it."""
    rows = [row.split("\t") for row in read_lines(data / "sentences" / "jsut.tsv.gz")]
    texts = [normalise(text, repeats=False).text for _, text, _ in rows]
    for text, (_, _, spoken), (tokens, evidence) in zip(texts, rows, engine.propose(texts), strict=True):
        spoken = re.sub("[^ぁ-ゖー]", "", spoken)
        best = {0: (0.0, [])}  # For each length of pronunciation used up, the cheapest labels.
        for number, token in enumerate(tokens):
            # Of readings that sound alike, as いう and ゆう do, the lexicon's usual one is taken.
            known = [*("".join(entry.kana) for entry in lexicon.lookup(token.text)), *evidence.get(number, ())]
            readings = [*known, *(form for kana in known for form in sound_variants(kana))]
            if number not in evidence:
                readings = [to_hiragana(token.text) if token.text.isalnum() else ""]
            extended = {}
            for done, (cost, labels) in best.items():
                steps = [(5.0 + size / 10, size, None) for size in range(1, 5 * len(token.text) + 1)]
                steps += [(n / 100, len(kana), kana) for n, kana in enumerate(readings) if _sounds(kana, spoken, done)]
                for more, size, kana in steps:
                    if done + size <= len(spoken) and cost + more < extended.get(done + size, (15,))[0]:
                        extended[done + size] = cost + more, [*labels, kana]
            best = extended
        if len(spoken) in best:
            kana = []
            for token, label in zip(tokens, best[len(spoken)][1], strict=True):
                kana += cut(token.text, label) if label and is_kana(label) else [None] * len(token.text)
            yield Labelled(text, [kana])


def _sounds(kana: str, spoken: str, start: int) -> bool:
    heard = spoken[start : start + len(kana)]
    return len(heard) == len(kana) and all(a == b or a + b in _SOUNDS_AS for a, b in zip(kana, heard, strict=True))

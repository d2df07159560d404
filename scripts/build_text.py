"""Build checkpoints/text, for both engines of `yomiseq read`: python scripts/build_text.py DATA"""

import argparse
import gzip
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from itertools import islice, pairwise
from pathlib import Path

import corpora
from defusedxml.ElementTree import parse
from figures import print_table
from peers import EDRDG

from yomiseq.batching import batches
from yomiseq.corpus.edrdg import read_edict
from yomiseq.corpus.split import split_of
from yomiseq.evaluation.sentences import error_rates, is_scored, plain_text
from yomiseq.japanese.inflection import stems
from yomiseq.japanese.normalise import normalise
from yomiseq.japanese.scripts import has_kanji, is_japanese, is_kana, to_hiragana
from yomiseq.lexicon.resolver import Resolver
from yomiseq.lexicon.store import Lexicon
from yomiseq.models.folder import open_folder, write_folder
from yomiseq.models.units import read_units
from yomiseq.predictors import load_predictor
from yomiseq.resources import DEFAULT_MODEL, TEXT_MODEL
from yomiseq.sentences.context import Choices, ContextEngine, save_choices
from yomiseq.sentences.cutting import make_cutter
from yomiseq.sentences.labelled import Labelled, from_marks
from yomiseq.sentences.ngram import Entries, save_entries
from yomiseq.sentences.numerals import read_numbers
from yomiseq.sentences.text import sentences_of
from yomiseq.training.text.choosing import cases_of, fit_choices
from yomiseq.training.text.entries import add_exceptions, usual_entries

GOLD_WEIGHT, RAW_WEIGHT, RUBY_WEIGHT = 2.0, 1.0, 0.3
MOST_RUBY = 30


def on_readings(units: Mapping[tuple[str, str], int]) -> dict[str, str]:
    """KANJIDIC2 gives on readings in katakana. The model's counts say which is the commonest."""
    with gzip.open(EDRDG / "kanjidic2.xml.gz") as stream:
        listed = {
            entry.findtext("literal"): [to_hiragana(node.text) for node in entry.iterfind(".//*[@r_type='ja_on']")]
            for entry in parse(stream).iter("character")
        }
    counted = {kanji: max((units.get((kanji, kana), 0), kana) for kana in own) for kanji, own in listed.items() if own}
    return {kanji: kana for kanji, (count, kana) in counted.items() if count}


class Builder:
    def __init__(self, data: Path) -> None:
        folder = open_folder(DEFAULT_MODEL)
        self.data, self.lexicon, units = data, Lexicon(folder), read_units(folder)
        self.resolver = Resolver(load_predictor(folder), self.lexicon, None)
        self.cut = make_cutter(self.lexicon, lambda: units)
        self.engine = ContextEngine(Choices({}, {}, on_readings(units)), self.resolver, self.lexicon, self.cut)

    def corpora(self) -> dict[str, list[Labelled]]:
        marked = {name: corpora.marked(self.data, f"{name}-train") for name in ("wac", "rohan")}
        labelled = {name: [from_marks(text, self.cut) for text in texts] for name, texts in marked.items()}
        return labelled | {"jsut": list(corpora.jsut(self.data, self.engine, self.lexicon, self.cut))}

    def fit(self, gold: Sequence[Labelled]) -> Choices:
        ruby = cases_of(self.engine, corpora.aozora_ruby(self.data, self.cut), MOST_RUBY)
        cases = [*cases_of(self.engine, gold), *(case._replace(weight=RUBY_WEIGHT, bias="ruby") for case in ruby)]
        self.engine.choices = fit_choices(cases, self.engine.choices.on_readings)
        return self.engine.choices

    def entries(self, gold: Sequence[Labelled]) -> Entries:
        """The context engine labels raw text, which shows far more words and contexts than the corpora do."""
        lines = [text for _, _, text in islice(corpora.kyoto(self.data), 0, None, 3)]
        lines += map(corpora.without_ruby, corpora.aozora(self.data))
        raw = [sentence for line in lines for sentence in sentences_of(normalise(line, repeats=False).text)]
        counts: Counter[tuple[str, tuple[str, ...]]] = Counter()
        labelled = []
        for batch in batches([*raw, *(sentence.text for sentence in gold)], 1024):
            for found in self.engine.analyse(batch):
                labelled.append(Labelled(found.text, [found.kana]))
                edges = sorted(found.edges)
                words = ((found.text[a:b], tuple(found.kana[a:b])) for a, b in pairwise(edges))
                counts.update(word for word in words if has_kanji(word[0]))
        seen = ((word, kana, count) for (word, kana), count in counts.items() if split_of(word) != "test")
        entries = usual_entries([*seen, *self._edict_words()])
        add_exceptions(entries, [*labelled[: len(raw)], *gold], [RAW_WEIGHT] * len(raw) + [GOLD_WEIGHT] * len(gold))
        return entries

    def _edict_words(self) -> Iterator[tuple[str, Sequence[str], float]]:
        """Common words and short ones, with their inflected stems. The lexicon serves the rest."""
        for pair in read_edict(EDRDG / "edict"):
            word = normalise(pair.word, repeats=False).text
            if is_japanese(word) and is_kana(pair.reading) and has_kanji(word[0]) and (pair.uses or len(word) <= 4):
                kana = self.cut(word, pair.reading)
                listed = self.lexicon.lookup(word)
                weight = 0.3 * sum(entry.confidence for entry in listed if "".join(entry.kana) == pair.reading)
                yield word, kana, weight + 0.01
                for stem in stems(word) if len(word) > 2 else ():
                    yield stem, [*kana[: len(word) - 1], *stem[len(word) - 1 :]], weight / 2 + 0.005


def leave_one_out(builder: Builder, labelled: dict[str, list[Labelled]]) -> Iterator[list[object]]:
    """How the context engine does on a corpus's test part when it has seen nothing of that corpus."""
    for name in ("wac", "rohan"):
        builder.fit([sentence for other, own in labelled.items() if other != name for sentence in own])
        marked = list(filter(is_scored, corpora.marked(builder.data, f"{name}-test")))
        analyses = builder.engine.analyse([normalise(plain_text(text), repeats=False).text for text in marked])
        for found in analyses:
            read_numbers(found, keep_digits=False)
        yield [name, error_rates(marked, ["".join(found.kana) for found in analyses])[0]]


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path)
    parser.add_argument("--leave-one-out", action="store_true", help="measure carry-over, and write nothing")
    args = parser.parse_args()
    builder = Builder(args.data)
    labelled = builder.corpora()
    if args.leave_one_out:
        print_table(["left out", "sentences wrong"], leave_one_out(builder, labelled))
    else:
        sentences = [sentence for corpus in labelled.values() for sentence in corpus]
        with write_folder(TEXT_MODEL, "text", {"sentences": len(sentences)}) as scratch:
            save_choices(builder.fit(sentences), scratch)
            save_entries(builder.entries(sentences), scratch)

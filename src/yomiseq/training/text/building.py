"""Build the data of both engines for running text: `yomiseq train preset=text`.

The context engine is fitted on labelled sentences. It then labels raw text, which shows far more words and contexts
than those sentences do, and the n-gram engine's dictionary is drawn from both.
"""

import logging
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import chain, islice, pairwise
from pathlib import Path
from typing import Any
from xml.etree.ElementTree import ParseError

from defusedxml.ElementTree import parse

from yomiseq.batching import batches
from yomiseq.corpus.edrdg import read_edict
from yomiseq.corpus.split import split_of
from yomiseq.errors import YomiseqError
from yomiseq.files.decoding import open_bytes
from yomiseq.japanese.inflection import stems
from yomiseq.japanese.normalise import normalise
from yomiseq.japanese.scripts import has_kanji, is_japanese, is_kana, to_hiragana
from yomiseq.lexicon.resolver import Resolver
from yomiseq.models.folder import write_folder
from yomiseq.sentences.context import Choices, ContextEngine, save_choices
from yomiseq.sentences.cutting import make_cutter
from yomiseq.sentences.labelled import Labelled, from_marks
from yomiseq.sentences.ngram import Entries, save_entries
from yomiseq.sentences.text import sentences_of
from yomiseq.training.inputs import input_files, open_word_model, output_folder
from yomiseq.training.text.choosing import SENTENCES_AT_ONCE, cases_of, fit_choices
from yomiseq.training.text.corpora import aozora_lines, marked_sentences, raw_lines, ruby_sentences, without_ruby
from yomiseq.training.text.entries import CountedWord, add_exceptions, usual_entries
from yomiseq.training.text.pronounced import pronounced_sentences

_log = logging.getLogger(__name__)

_SHORT_WORD = 4
# A word of EDICT counts for less than one use in text, so it decides only where the text is silent.
_USES_IF_CERTAIN = 0.3
_USES_IF_LISTED = 0.01


def build(config: Mapping[str, Any]) -> None:
    out = output_folder(config, "text")
    builder = TextBuilder(config)
    gold = list(chain.from_iterable(builder.labelled_corpora().values()))
    with write_folder(out, "text", {"sentences": len(gold)}) as scratch:
        _log.info("fitting the context engine on %s sentences", f"{len(gold):,}")
        save_choices(builder.fit_context(gold), scratch)
        _log.info("building the n-gram engine's dictionary")
        save_entries(builder.ngram_entries(gold), scratch)
    _log.info("wrote %s", out)


class TextBuilder:
    def __init__(self, config: Mapping[str, Any]) -> None:
        data, self._config = config["data"], config
        self._marked, self._pronounced, self._raw, self._ruby = input_files(
            data, "sentences", "pronounced", "raw", "ruby"
        )
        self._edict, self._kanjidic = _dictionary(data, "edict"), _dictionary(data, "kanjidic")
        predictor, units, lexicon = open_word_model(config["base"])
        if lexicon is None:
            raise YomiseqError(f"{config['base']} has no lexicon, which the text model is built on")
        self._lexicon, self._cut = lexicon, make_cutter(lexicon, lambda: units)
        unfitted = Choices({}, {}, _on_readings(self._kanjidic, units) if self._kanjidic else {})
        self.engine = ContextEngine(unfitted, Resolver(predictor, lexicon, None), lexicon, self._cut)

    def labelled_corpora(self) -> dict[Path, list[Labelled]]:
        corpora = {path: [from_marks(text, self._cut) for text in marked_sentences(path)] for path in self._marked}
        for path in self._pronounced:
            corpora[path] = list(pronounced_sentences(path, self.engine, self._lexicon, self._cut))
        return corpora

    def fit_context(self, gold: Sequence[Labelled]) -> Choices:
        """Fit on `gold` and the ruby. `engine` reads with the result from then on."""
        settings = self._config["context"]
        ruby = (from_marks(text, self._cut) for text in ruby_sentences(self._ruby_lines()))
        cases = list(cases_of(self.engine, gold))
        for case in cases_of(self.engine, ruby, settings["most_ruby"]):
            cases.append(case._replace(weight=settings["ruby_weight"], bias="ruby"))
        self.engine.choices = fit_choices(cases, self.engine.choices.on_readings, settings["pull"])
        return self.engine.choices

    def ngram_entries(self, gold: Sequence[Labelled]) -> Entries:
        """Call `fit_context` first, as its engine labels the raw text."""
        settings = self._config["ngram"]
        lines = [line for path in self._raw for line in islice(raw_lines(path), 0, None, settings["raw_step"])]
        lines += map(without_ruby, self._ruby_lines())
        raw = [sentence for line in lines for sentence in sentences_of(normalise(line, repeats=False).text)]
        labelled, words = self._label([*raw, *(sentence.text for sentence in gold)])
        entries = usual_entries([*words, *(self._edict_words(self._edict) if self._edict else ())])
        weights = [settings["raw_weight"]] * len(raw) + [settings["gold_weight"]] * len(gold)
        add_exceptions(entries, [*labelled[: len(raw)], *gold], weights, settings["least_gain"])
        return entries

    def _ruby_lines(self) -> Iterator[str]:
        return chain.from_iterable(map(aozora_lines, self._ruby))

    def _label(self, sentences: Iterable[str]) -> tuple[list[Labelled], list[CountedWord]]:
        """The sentences as the context engine reads them, and the words that it finds in them."""
        labelled = []
        uses: Counter[tuple[str, tuple[str, ...]]] = Counter()
        for batch in batches(sentences, SENTENCES_AT_ONCE):
            for found in self.engine.analyse(batch):
                labelled.append(Labelled(found.text, [found.kana]))
                for start, end in pairwise(sorted(found.edges)):
                    if has_kanji(word := found.text[start:end]):
                        uses[word, tuple(found.kana[start:end])] += 1
        return labelled, [CountedWord(*pair, count) for pair, count in uses.items() if split_of(pair[0]) != "test"]

    def _edict_words(self, edict: Path) -> Iterator[CountedWord]:
        """Common words and short ones, with their inflected stems. The lexicon serves the rest."""
        for pair in read_edict(edict):
            word = normalise(pair.word, repeats=False).text
            usable = is_japanese(word) and is_kana(pair.reading) and has_kanji(word[0])
            if usable and (pair.uses or len(word) <= _SHORT_WORD):
                kana = self._cut(word, pair.reading)
                listed = self._lexicon.lookup(word)
                confidence = sum(entry.confidence for entry in listed if "".join(entry.kana) == pair.reading)
                uses = _USES_IF_CERTAIN * confidence + _USES_IF_LISTED
                yield CountedWord(word, kana, uses)
                kept = len(word) - 1  # Inflection changes only the last character.
                for stem in stems(word) if len(word) > 2 else ():
                    yield CountedWord(stem, [*kana[:kept], *stem[kept:]], uses / 2)


def _dictionary(data: Mapping[str, Any], key: str) -> Path | None:
    """Looked for at once, though it is read late."""
    path = Path(str(data[key])) if data[key] else None
    if path and not path.exists():
        raise YomiseqError(f"{path}: no such file; name another with data.{key}=FILE, or do without by data.{key}=null")
    return path


def _on_readings(kanjidic: Path, units: Mapping[tuple[str, str], int]) -> dict[str, str]:
    """Each kanji's commonest on reading. KANJIDIC2 says which readings are on, and the word model counts them."""
    try:
        with open_bytes(kanjidic) as stream:
            characters = parse(stream).iter("character")
    except ParseError as error:
        raise YomiseqError(f"{kanjidic} is not KANJIDIC2 XML: {error}") from None
    commonest = {}
    for character in characters:
        kanji = character.findtext("literal")
        readings = [to_hiragana(node.text) for node in character.iterfind(".//*[@r_type='ja_on']")]
        count, kana = max(((units.get((kanji, kana), 0), kana) for kana in readings), default=(0, ""))
        if count:
            commonest[kanji] = kana
    return commonest

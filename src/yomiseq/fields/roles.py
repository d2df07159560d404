"""Cut a cell that has been read into its parts."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from yomiseq.fields.cells import Cells, may_be_field
from yomiseq.fields.glosses import silent_spans
from yomiseq.fields.people import is_given_name
from yomiseq.fields.spellings import Spellings
from yomiseq.fields.stretches import Stretch, is_listed
from yomiseq.japanese.normalise import normalise
from yomiseq.japanese.parts import CutPart, Role, cut_parts
from yomiseq.japanese.scripts import has_kanji, is_common_kanji, is_japanese, is_kana
from yomiseq.japanese.segments import group_segments
from yomiseq.lexicon.resolver import Resolver
from yomiseq.lexicon.store import Lexicon, may_be
from yomiseq.models.kinds import Kind, kind_bits

_KINDS: dict[Role, Kind] = {"surname": "surname", "given": "given", "town": "place", "city": "place"}


class PartCutter(NamedTuple):
    """The `Cutter` of the readings that were asked for with one kind."""

    kind: Kind | None
    cells: Cells
    resolver: Resolver
    lexicon: Lexicon | None
    spellings: Spellings | None

    def __call__(self, text: str, starts: Sequence[int], kana: Sequence[str], for_romaji: bool) -> list[CutPart]:
        is_kanji = is_common_kanji(text)
        word = text if is_kanji else normalise(text).text
        if (is_kanji or (is_japanese(word) and has_kanji(word))) and self._is_one_part(word):  # As most words are.
            sounds = filter(None, kana) if is_kanji else (own[2] for own in group_segments(text, starts, kana))
            return [CutPart(text, "other", list(sounds))]
        parts = cut_parts(text, starts, kana, self.roles(word, kana))
        return list(map(self._with_morphemes, parts)) if for_romaji else parts

    def roles(self, word: str, kana: Sequence[str]) -> Iterator[tuple[int, Role]]:
        """Where each part of a normalised word starts, and its role."""
        if not all(kana) and (span := next(silent_spans(word, kana), None)):
            yield from self._around(word, kana, *span)
            return
        stretches = self.cells.cut(word, self.kind)
        if stretches is None:
            yield from self._plain(word, kana)
            return
        start = 0
        for stretch in stretches:
            end = start + len(stretch.text)
            if stretch.kind == "person":
                yield from ((start + place, role) for place, role in self._person(stretch, kana[start:end]))
            elif stretch.role or not start:
                yield start, stretch.role or "other"
            start = end

    def _around(self, word: str, kana: Sequence[str], start: int, end: int) -> Iterator[tuple[int, Role]]:
        """The roles that the word has without a reading in brackets, which is a part of its own."""
        roles = list(self.roles(word[:start] + word[end:], [*kana[:start], *kana[end:]]))
        yield from ((place, role) for place, role in roles if place < start)
        yield start, "other"
        yield end, [role for place, role in roles if place <= start][-1]
        yield from ((place + end - start, role) for place, role in roles if place > start)

    def _is_one_part(self, word: str) -> bool:
        return not (self.kind or may_be_field(word, None)) and (len(word) < 3 or self._is_listed_as_no_name(word))

    def _plain(self, word: str, kana: Sequence[str]) -> list[tuple[int, Role]]:
        """With no kind, a word may still be a full name."""
        names = word.split()
        if self.kind is None and self._may_be_full_name(word):
            size = self._surname_length(word, kana, None)
            if len(names) == 2:
                is_name = size == len(names[0]) or (
                    is_listed(self.lexicon, names[0], "surname") and is_listed(self.lexicon, names[1], "given")
                )
                size = len(names[0]) * is_name
            if size:
                return [(0, "surname"), (_place_of(word, size), "given")]
        return [(0, "other")]

    def _may_be_full_name(self, word: str) -> bool:
        """Not if the lexicon has it as something else: many words and places also spell a surname and a name."""
        names = word.split()
        if len(word) < 3 or len(names) > 2 or not has_kanji(word) or not is_japanese("".join(names)):
            return False
        return not self._is_listed_as_no_name(word)

    def _is_listed_as_no_name(self, word: str) -> bool:
        listed = self.lexicon.kinds_of(word) if self.lexicon else ()
        return bool(listed) and not may_be(listed[0], kind_bits("person"))

    def _person(self, stretch: Stretch, kana: Sequence[str]) -> list[tuple[int, Role]]:
        word, names = stretch.text, stretch.text.split()
        if len(names) == 2:
            size = len(names[0])
        elif is_kana(word):
            size = self.spellings.surname_length("".join(kana)) if self.spellings else 0
        else:
            is_single = not is_japanese("".join(names)) or self._is_single_name(word, kana)
            size = 0 if is_single else self._surname_length(word, kana, "person")
        if size:
            return [(0, "surname"), (_place_of(word, size), "given")]
        if is_kana(word):
            return [(0, "given" if self.spellings and self.spellings.is_given_name("".join(kana)) else "surname")]
        return [(0, "given" if is_given_name(self.lexicon, word) else "surname")]

    def _is_single_name(self, word: str, kana: Sequence[str]) -> bool:
        entries = self.lexicon.lookup(word) if self.lexicon else []
        bits = kind_bits("surname", "given") if len(word) < 4 else kind_bits("surname")
        return any(entry.kinds & bits and "".join(entry.kana) == "".join(kana) for entry in entries)

    def _surname_length(self, word: str, kana: Sequence[str], kind: Kind | None) -> int:
        sounds = [sound for char, sound in zip(word, kana, strict=True) if not char.isspace()]
        return self.resolver.surname_length("".join(word.split()), sounds, kind)

    def _with_morphemes(self, part: CutPart) -> CutPart:
        """Only a whole word in kana is looked up: beside kanji, kana are mostly endings."""
        if not self.spellings or len(part.morphemes) != 1 or not is_kana(normalise(part.text).text):
            return part
        return part._replace(morphemes=self.spellings.morphemes(part.morphemes[0], _KINDS.get(part.role, self.kind)))


def _place_of(word: str, count: int) -> int:
    """The place of the character that follows `count` others, not counting spaces."""
    return [place for place, char in enumerate(word) if not char.isspace()][count]

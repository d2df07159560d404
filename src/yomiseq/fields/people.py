"""A person's cell: surname, given name, honorifics, titles and a former name."""

import re
from collections.abc import Iterator

from yomiseq.fields.stretches import Stretch, Vocabulary, is_listed, ruled
from yomiseq.japanese.scripts import KANJI, has_kanji, is_japanese, is_kana
from yomiseq.lexicon.store import Lexicon
from yomiseq.models.kinds import Kind

_POSTS = """
社長:しゃ.ちょう 副社長:ふく.しゃ.ちょう 会長:かい.ちょう 副会長:ふく.かい.ちょう 専務:せん.む 常務:じょう.む
部長:ぶ.ちょう 本部長:ほん.ぶ.ちょう 副部長:ふく.ぶ.ちょう 次長:じ.ちょう 課長:か.ちょう 係長:かかり.ちょう
室長:しつ.ちょう 主任:しゅ.にん 課長代理:か.ちょう.だい.り 課長補佐:か.ちょう.ほ.さ 部長代理:ぶ.ちょう.だい.り
店長:てん.ちょう 支店長:し.てん.ちょう 所長:しょ.ちょう 工場長:こう.じょう.ちょう 局長:きょく.ちょう 院長:いん.ちょう
園長:えん.ちょう 校長:こう.ちょう 学長:がく.ちょう 理事:り.じ 理事長:り.じ.ちょう 代表:だい.ひょう
代表理事:だい.ひょう.り.じ 代表社員:だい.ひょう.しゃ.いん 顧問:こ.もん 取締役:とり.しまり.やく
代表取締役:だい.ひょう.とり.しまり.やく 監査役:かん.さ.やく 執行役員:しっ.こう.やく.いん 担当:たん.とう 教授:きょう.じゅ
准教授:じゅん.きょう.じゅ 名誉教授:めい.よ.きょう.じゅ 講師:こう.し 助教:じょ.きょう 教諭:きょう.ゆ 医師:い.し
弁護士:べん.ご.し 税理士:ぜい.り.し 議員:ぎ.いん 監督:かん.とく 選手:せん.しゅ マネージャー:
"""
POSTS = Vocabulary(f"{_POSTS} 故:こ")
"""They stand before a name or after it."""
HONORIFICS = Vocabulary(f"""{_POSTS}
様:さま さま: サマ: 殿:どの さん: 君:くん くん: ちゃん: 氏:し 先生:せん.せい 先輩:せん.ぱい 博士:はか.せ 女史:じょ.し
御中:おん.ちゅう 各位:かく.い 御侍史:おん.じ.し 御机下:おん.き.か 様方:さま.かた 宛:あて 様宛:さま.あて 夫妻:ふ.さい
ご夫妻:ご.ふ.さい 御夫妻:ご.ふ.さい ご一同:ご.いち.どう 御一同:ご.いち.どう ご一行:ご.いっ.こう 御一行:ご.いっ.こう
ご家族:ご.か.ぞく 御家族:ご.か.ぞく ご担当者:ご.たん.とう.しゃ 御担当者:ご.たん.とう.しゃ 担当者:たん.とう.しゃ
""")
_PERSONAL = ("様", "さま", "サマ", "さん", "君", "くん", "ちゃん", "氏", "先生")
"""These mostly follow a name. The other honorifics and titles as often end a compound, as in サッカー選手."""
_WORDS = re.compile("(?:[模仕同多異紋文態]様|[宮神御沈拝本寝社仏]殿|[彼源]氏|[諸主暴名若姫]君)$")
"""Endings of ordinary compounds, which count as an honorific only after a listed name: 花模様, but 二宮殿."""
_ADDRESSEE = re.compile("[者員長客主家社店人族職師]$")
"""After a word for people or a firm, 様 is さま, and not the よう of 腫瘍様."""
_LABELS = Vocabulary("旧姓:きゅう.せい 旧:きゅう 旧名:きゅう.めい 通称:つう.しょう 本名:ほん.みょう")
_BRACKETS = re.compile(
    rf"([(（\[［【〔]\s*)({_LABELS.pattern})?([\s:：・]*)([^()（）\[\]［］【】〔〕]*?)(\s*[)）\]］】〕])"
)
_SEPARATORS = re.compile(r"([\s・･=＝、,，/／&＆]+)")
_PADDING = " \t\r\n\xa0\u3000※★☆*＊0123456789０１２３４５６７８９"
"""What lists put after a name: spaces, marks, and numbers that tell namesakes apart."""
_KATAKANA_NAME = "[ァ-ヴ][ァ-ヴー]+"
# A pattern with KANJI in it takes milliseconds to compile, so these two wait until they are used.
_MIXED = f"({_KATAKANA_NAME})([{KANJI}]{{2,}})|([{KANJI}]+)({_KATAKANA_NAME})"
_GIVEN_ENDING = re.compile("(?:[^金益増丸猪庄白]子|[^佐渥]美|[郎朗介輔助太夫雄男彦也哉恵奈菜])$")
_LETTER_SPACED = rf"(?:[{KANJI}]{{1,2}}\s+){{2,}}[{KANJI}]{{1,2}}"


class People:
    def __init__(self, lexicon: Lexicon | None) -> None:
        self._lexicon = lexicon

    def cut(self, text: str, kind: Kind | None) -> list[Stretch] | None:
        """None if no kind says that `text` is a person's, and nothing in it does."""
        is_known = kind is not None
        before, text = _leading_posts(text)
        name, after = self.without_honorifics(text, is_known)
        titles = [stretch.text for stretch in (*before, *after) if stretch.role == "honorific"]
        if not is_known and not self._is_name(name, titles, text[len(name) :][:1].isspace()):
            is_addressed = titles[-1:] == ["様"] and (len(titles) > 1 or _ADDRESSEE.search(name))
            return [*before, Stretch(name, "other"), *after] if is_addressed else None
        if kind in ("surname", "given"):
            return [*before, *self._around_brackets(name, kind), *after]
        return [*before, *self._around_brackets(name, "person"), *after]

    def without_honorifics(self, text: str, is_person: bool) -> tuple[str, list[Stretch]]:
        """The name, and the honorifics, titles and spaces after it."""
        after: list[Stretch] = []
        while True:
            name = text.rstrip(_PADDING) if is_person else text.rstrip()
            after[:0] = [ruled(text[len(name) :], "other")] if name != text else []
            size = self._honorific_size(name, is_person)
            if not size:
                return name, after
            text = name[:-size]
            after.insert(0, HONORIFICS.stretch(name[-size:], "honorific"))

    def looks_like_name(self, word: str) -> bool:
        """Whether it is a listed surname or person, or a listed surname and what may be a given name."""
        return self._is(word, "surname", "person") or any(
            self._is(word[:cut], "surname") and self._may_be_given(word[cut:], cut)
            for cut in range(max(len(word) - 4, 1), min(len(word), 5))
        )

    def _may_be_given(self, word: str, surname_length: int) -> bool:
        """Many given names are in no list, but they are seldom ordinary words."""
        is_new = surname_length > 1 and len(word) == 2 and not self._is(word, "word")
        return is_new or self._is(word, "given") or (surname_length > 1 and len(word) > 1 and is_kana(word))

    def _is(self, word: str, *kinds: Kind) -> bool:
        return is_listed(self._lexicon, word, *kinds)

    def _honorific_size(self, text: str, is_person: bool) -> int:
        word = HONORIFICS.ending_of(text)
        if word == "本部長" and not text[:-3][-1:].isspace() and self._is(text[:-2].split()[-1], "surname"):
            word = "部長"  # 山本部長
        stem = text[: -len(word)]
        if not word or not stem.strip():
            return 0
        if stem[-1].isspace():
            return 0 if word == "博士" and len(stem.split()) == 1 else len(word)
        last = _SEPARATORS.split(stem)[-1]
        if not is_person and self._is(last + word) and (stem == last or not self._is(last, "given")):
            return 0
        if self._is(last + word, "surname", "given", "person") and not self._is(last, "surname", "given"):
            return 0
        if (
            not is_person
            and stem == last
            and _WORDS.search(text)
            and not HONORIFICS.ending_of(stem)
            and not self._ends_a_name(last)
        ):
            return 0
        if word == "博士" and stem == last and self._is(last, "surname"):  # It is also the given name ひろし.
            return 0
        if word in ("さま", "サマ", "さん") and not has_kanji(last) and len(last) < 3:  # あさま
            return 0
        return len(word)

    def _ends_a_name(self, word: str) -> bool:
        """Whether it is a surname, or ends in a given name of two kanji with at most a surname before it."""
        before = word[:-2]
        is_given = len(word) > 1 and self._is(word[-2:], "given")
        return self._is(word, "surname") or (is_given and (not before or self._is(before, "surname")))

    def _is_name(self, name: str, titles: list[str], is_spaced: bool) -> bool:
        """With no kind: whether the text that is left when the honorifics are gone is somebody's name."""
        words = _SEPARATORS.split(_BRACKETS.sub(" ", name).strip())[::2]
        if any(match[2] in ("旧姓", "旧名") for match in _BRACKETS.finditer(name)):
            return True
        if not titles:
            is_full = len(words) == 2 and self._is(words[0], "surname") and self._is(words[1], "given")
            return is_full and _BRACKETS.search(name) is not None
        if len(words) > 1:
            return self._is(words[0], "surname") or not self._is(words[0])
        word, is_personal = words[0], titles[0] in _PERSONAL
        if not has_kanji(word):
            is_foreign = bool(re.fullmatch(f"{_KATAKANA_NAME}|[A-Za-zＡ-ｚ.]+", word))
            return is_spaced or (is_personal and is_foreign) or (titles == ["様"] and len(word) > 2)
        if self._is(word, "surname", "person") or (self._is(word, "given") and (is_personal or is_spaced)):
            return True
        return not self._is(word, "word") and (is_spaced or self.looks_like_name(word))

    def _around_brackets(self, name: str, kind: Kind) -> Iterator[Stretch]:
        """A former name is read as a surname, but has no role: the person has one surname."""
        done = 0
        for match in _BRACKETS.finditer(name):
            has_more = kind == "person" and is_japanese(name[match.end() :].strip()[:1])
            piece = name[done : match.start()]
            splits_name = has_more and not done and is_japanese(piece.strip())
            yield from self._name(piece, "surname" if splits_name else kind)
            opening, label, colon, inside, closing = match.groups("")
            yield ruled(opening, "other")
            yield from [_LABELS.stretch(label, "other")] if label else []
            yield ruled(colon, "other")
            yield Stretch(inside, "other", "surname" if self._is(inside, "surname") or label == "旧姓" else None)
            yield ruled(closing, "other")
            done, kind = match.end(), "given" if splits_name else kind
        yield from self._name(name[done:], kind)

    def _name(self, name: str, kind: Kind) -> Iterator[Stretch]:
        pieces = _SEPARATORS.split(name)
        words = [word for word in pieces[::2] if word]
        if kind != "person":
            yield Stretch(name, "surname" if kind == "surname" else "given", kind)
        elif re.fullmatch(_LETTER_SPACED, name) and sum(len(word) == 1 for word in words) > 1:
            yield Stretch(name, "surname", "person", letter_spaced=True)
        elif len(words) == 2 and pieces[1].isspace() and len(pieces) == 3 and is_japanese("".join(words)):
            yield Stretch(name, "surname", "person")
        else:
            kinds = iter(self._kinds(words, "".join(pieces[1::2])))
            for number, piece in enumerate(pieces):
                if number % 2:
                    yield ruled(piece, "other")
                elif piece:
                    yield from self._word(piece, next(kinds))

    def _kinds(self, words: list[str], separators: str) -> list[Kind]:
        """Which of a name's words is the surname. A name in Latin letters, or in kana with ・, ends with it."""
        if len(words) < 2:
            return ["person"]
        rest: list[Kind] = ["given"] * (len(words) - 1)
        if not has_kanji("".join(words)):
            is_western = set(separators) & set("・･=＝") or not is_japanese(words[0])
            return [*rest, "surname"] if is_western and not set(separators) & set(",，、") else ["surname", *rest]
        if not has_kanji(words[0]) and not is_given_name(self._lexicon, words[-1]):
            return [*rest, "surname"]
        if self._is(words[0], "surname") or len(words[0]) < 3:
            return ["surname", *("given" if len(word) < 4 or not has_kanji(word) else "person" for word in words[1:])]
        return ["given" if n and self._is(word, "given") else "person" for n, word in enumerate(words)]

    def _word(self, word: str, kind: Kind) -> Iterator[Stretch]:
        mixed = re.fullmatch(_MIXED, word) if kind == "person" and not self._is(word) else None
        if mixed and (mixed[1] or self._is(mixed[3], "surname")):
            first, second = filter(None, mixed.groups())
            given_first = bool(mixed[1]) and not is_given_name(self._lexicon, second)  # マイケル富岡, but スミス花子
            yield from self._word(first, "given" if given_first else "surname")
            yield from self._word(second, "surname" if given_first else "given")
        else:
            yield Stretch(word, "given" if kind == "given" else "surname", kind)


def is_given_name(lexicon: Lexicon | None, word: str) -> bool:
    """Whether a name that stands alone is a given name. Many are listed as both, and those are mostly surnames."""
    if not is_listed(lexicon, word, "surname"):
        return is_listed(lexicon, word, "given") or _GIVEN_ENDING.search(word) is not None
    return is_listed(lexicon, word, "given") and _GIVEN_ENDING.search(word) is not None


def _leading_posts(text: str) -> tuple[list[Stretch], str]:
    """The spaces and titles before a name, as in 代表取締役 社長 山田太郎, and the rest."""
    found = []
    while True:
        rest = text.lstrip()
        found += [ruled(text[: len(text) - len(rest)], "other")] if rest != text else []
        words = rest.split(maxsplit=1)
        posts = posts_in(words[0]) if len(words) == 2 else []
        if not posts:
            return found, rest
        found += posts
        text = rest[len(words[0]) :]


def posts_in(word: str) -> list[Stretch]:
    """The titles that `word` is made of, as 専務取締役 is of two; none if it holds anything else."""
    posts: list[Stretch] = []
    while last := POSTS.ending_of(word):
        posts.insert(0, POSTS.stretch(word[-len(last) :], None))
        word = word[: -len(last)]
    return [] if word or not posts else [posts[0]._replace(role="honorific"), *posts[1:]]

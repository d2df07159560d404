"""The few readings that grammar settles, and that labelled text shows too seldom for a model to learn."""

from collections.abc import Sequence

from yomiseq.japanese.scripts import to_hiragana
from yomiseq.sentences.clues import Token, neighbours

SETTLED_WORDS = frozenset(("君", "入れ", "中"))

_ADVERBIAL = ("名詞普通名詞副詞可能", "名詞普通名詞助数詞可能", "副詞")
_AFTER_AN_ORDER = frozenset("$ ！ ! 。 」 』 よ っ って".split())
_WHOLES = frozenset(
    """
        世界 日本 国 町 街 村 島 市内 県内 地域 近所 家 部屋 屋敷 庭 学校 クラス 教室 会社 職場 社内 会場 店 建物
        親戚 家族 親類 体 身体 顔 そこら そこいら
    """.split()
)
"""Places and groups. After one of them 中 means all over it, not in the middle of it."""


def settled_reading(tokens: Sequence[Token], number: int) -> str | None:
    """For a token that is one of `SETTLED_WORDS`."""
    word, (left, right) = tokens[number].text, neighbours(tokens, number, 1)
    if word == "君":  # くん follows a name, and a word of time or manner is none: 今夜君に.
        is_nickname = left.text != to_hiragana(left.text)  # Anything in katakana may be one.
        return "きみ" if left.tag.startswith(_ADVERBIAL) and not is_nickname else None
    if word == "入れ":  # As an order it is from 入る, since that of 入れる is 入れろ.
        has_object = any(token.text == "を" for token in tokens[:number])
        is_order = (
            right.text in _AFTER_AN_ORDER and not has_object and not left.tag.startswith(("名詞普通名詞一般", "接"))
        )
        return "はいれ" if is_order else None
    return "じゅう" if left.text in _WHOLES and not right.tag.startswith(("名詞", "接尾辞")) else None

"""The scripts that a reading can be written in."""

from collections.abc import Sequence
from typing import Literal, get_args

from yomiseq.japanese.scripts import to_hiragana

Form = Literal["hiragana", "katakana", "halfwidth", "hepburn", "passport", "kunrei", "picone"]
FORMS: tuple[Form, ...] = get_args(Form)

_TO_KATAKANA = {code: code + 0x60 for code in range(ord("ぁ"), ord("ゖ") + 1)}
_NO_HALF_WIDTH = str.maketrans("ヰヱヮヵヶ\u3000", "イエワカケ ")


def written(segments: Sequence[str], form: Form) -> str:
    """`segments` are the readings of a word's segments, which romaji needs to tell 小浦 (koura) from 甲羅 (kōra)."""
    if form == "hiragana":
        return to_hiragana("".join(segments))
    if form == "katakana":
        return "".join(segments).translate(_TO_KATAKANA)
    if form == "halfwidth":
        import jaconv

        return str(jaconv.z2h(written(segments, "katakana").translate(_NO_HALF_WIDTH)))
    from yomiseq.japanese.romaji import romanise

    return romanise(segments, form)

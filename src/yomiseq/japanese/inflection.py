"""The endings of verbs and adjectives."""

from collections.abc import Iterator

# For the last kana of a dictionary form, what may stand in its place.
_ENDINGS = {
    "う": "う わ い え お った って",
    "く": "く か き け こ いた いて った って",
    "ぐ": "ぐ が ぎ げ ご いだ いで",
    "す": "す さ し せ そ した して",
    "つ": "つ た ち て と った って",
    "ぬ": "ぬ な に ね の んだ んで",
    "ぶ": "ぶ ば び べ ぼ んだ んで",
    "む": "む ま み め も んだ んで",
    "る": "る ら り れ ろ った って た て ない ず ま よう",
    "い": "い く き さ かっ けれ",
}
_DICTIONARY_FORMS = [(ending, last) for last, endings in _ENDINGS.items() for ending in endings.split()]


def dictionary_forms(okurigana: str) -> Iterator[str]:
    """What the okurigana may be in a dictionary: めた gives める among others. Itself comes first."""
    yield okurigana
    for ending, last in _DICTIONARY_FORMS:
        if okurigana.endswith(ending):
            yield okurigana.removesuffix(ending) + last
    if okurigana[-1:] in "いきぎじちびみりえけげせぜてでねべめれ":
        yield okurigana + "る"


def stems(word: str) -> list[str]:
    """What all forms of a verb or adjective start with, if the word can be one: 食べ for 食べる."""
    return [word[:-1]] if word[-1] in _ENDINGS else []

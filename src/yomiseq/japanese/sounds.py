"""Sound changes at the joints of compounds."""

VOICED = dict(
    zip("かきくけこさしすせそたちつてとはひふへほう", "がぎぐげござじずぜぞだぢづでどばびぶべぼゔ", strict=True)
)
UNVOICED = {voiced: plain for plain, voiced in VOICED.items()} | dict(zip("ぱぴぷぺぽ", "はひふへほ", strict=True))

_ONSETS = {plain: voiced for plain, voiced in VOICED.items() if plain != "う"} | {
    "は": "ばぱ",
    "ひ": "びぴ",
    "ふ": "ぶぷ",
    "へ": "べぺ",
    "ほ": "ぼぽ",
    "ち": "ぢじ",
    "つ": "づず",
}


def sound_variants(kana: str) -> list[str]:
    """`kana` itself, then its forms with a voiced start (はし, ばし) and a geminated end (がく, がっ)."""
    forms = [kana, *(onset + kana[1:] for onset in _ONSETS.get(kana[:1], ""))]
    if len(kana) > 1 and kana[-1] in "つちくき":
        forms += [form[:-1] + "っ" for form in forms]
    return forms

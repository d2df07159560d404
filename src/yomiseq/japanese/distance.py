"""Edit distance. Written here because the libraries for it would take the light install past its size."""

_FREE_CHANGES = str.maketrans(
    "がぎぐげござじずぜぞだぢづでどばびぶべぼぱぴぷぺぽゔっむゃゅょを",
    "かきくけこさしすせそたしすてとはひふへほはひふへほうつんやゆよお",
)
_FREE_VOWELS = str.maketrans("えけせてねへめれおこそとのほもろよ", "あかさたなはまらあかさたなはまらや")


def edit_distance(a: str, b: str) -> int:
    """Levenshtein distance, by the bit-parallel method of Myers (1999)."""
    if not a:
        return len(b)
    places: dict[str, int] = {}
    for place, char in enumerate(a):
        places[char] = places.get(char, 0) | 1 << place
    distance, last = len(a), 1 << len(a) - 1
    mask = rises = 2 * last - 1
    falls = 0
    for char in b:
        equal = places.get(char, 0) | falls
        free = ((equal & rises) + rises ^ rises) | equal
        up, down = falls | ~(free | rises), free & rises
        distance += bool(up & last) - bool(down & last)
        up = up << 1 | 1
        rises, falls = (down << 1 | ~(free | up)) & mask, up & free & mask
    return distance


def without_sound_changes(kana: str, *, vowels: bool = False) -> str:
    """Fold what compounding changes: voicing and gemination, and with `vowels` also あめ to あま and しら to しろ."""
    folded = kana.translate(_FREE_CHANGES).replace("ち", "し").replace("つ", "す")
    return folded.translate(_FREE_VOWELS) if vowels else folded

"""Count the bearers of each surname and given name, and rank its readings by them, the network and the dictionaries."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import NamedTuple

from yomiseq.batching import batches
from yomiseq.corpus.names import NAME_PARTS, Person, surname_segments
from yomiseq.corpus.pairs import Example, Pair
from yomiseq.corpus.split import split_of
from yomiseq.japanese.scripts import has_kanji
from yomiseq.japanese.variants import fold_variants
from yomiseq.lexicon.bearers import ROLES, Borne, Role, Sort, Spellings, places
from yomiseq.lexicon.fitted import Clues, Weights, score
from yomiseq.lexicon.mixing import best
from yomiseq.models.protocol import Candidate, Predictor
from yomiseq.models.units import per_character
from yomiseq.training.lexicon.choices import choice_or_none, fit_weights
from yomiseq.training.lexicon.support import Support, Words

Counted = dict[tuple[Role, str], dict[str, tuple[Sequence[str], int]]]
"""By role and folded spelling, and then by reading: its kana by character, and its bearers."""

_START: Weights = {"bearers": 1.0, "other": -4.0}
_PULL = 2.0
_NETWORK_BEARERS = 2.0
"""How many bearers the network's opinion is worth."""
_FLOOR = 0.002
_PREDICTED = 5
_LEAST_KEPT, _MOST_KEPT = 0.01, 6
_LONGEST = 8


class Options(NamedTuple):
    """The readings that one surname or given name may have."""

    bearers: int
    kana: list[Sequence[str]]
    clues: list[Clues]
    otherwise: Clues


def count_bearers(examples: Iterable[Example]) -> Counted:
    """A full name is one bearer, however many sources have it."""
    sources = [own for own in examples if own.source != NAME_PARTS]
    # 千恵子 could be cut into a surname and a given name, but is far likelier the given name that it is listed as.
    lone = {own.segments for own in sources if own.kind in ROLES}
    found = zip(sources, surname_segments(sources), strict=True)
    cuts = {own.segments: cut for own, cut in found if cut and own.segments not in lone}
    halves = Counter(
        half for segments, cut in cuts.items() for half in zip(ROLES, (segments[:cut], segments[cut:]), strict=True)
    )
    counted: Counted = {}
    for (role, segments), count in halves.most_common():  # A reading keeps the segments of its commonest half.
        half = Example(segments)
        readings = counted.setdefault((role, fold_variants(half.word)), {})
        kana, bearers = readings.get(half.reading) or (per_character(segments), 0)
        readings[half.reading] = kana, bearers + count
    return counted


def as_pairs(counted: Counted) -> Iterator[Pair]:
    """With a use for each bearer."""
    for (role, name), readings in counted.items():
        yield from (Pair(name, reading, role, bearers, NAME_PARTS) for reading, (_, bearers) in readings.items())


def rank_bearers(
    counted: Counted, words: Words, predictor: Predictor, people: Sequence[Person]
) -> dict[tuple[Role, str], Borne]:
    """Of a held-out name only the number of bearers is kept, which says where to cut and not how to read."""
    open_names = {key: own for key, own in counted.items() if split_of(key[1]) == "train"}
    options = options_of(open_names, words, predictor)
    weights = fit_roles(options, people)
    return {
        key: ranked(options[key], weights[key[0]]) if key in options else Borne(_bearers(own), ())
        for key, own in counted.items()
    }


def _bearers(readings: Mapping[str, tuple[Sequence[str], int]]) -> int:
    return sum(bearers for _, bearers in readings.values())


def options_of(counted: Counted, words: Words, predictor: Predictor) -> dict[tuple[Role, str], Options]:
    options = {}
    for batch in batches(counted):
        predicted = predictor.predict([name for _, name in batch], [role for role, _ in batch], _PREDICTED)
        for (role, name), found in zip(batch, predicted, strict=True):
            listed = {reading: own for reading, own in words.get(name, {}).items() if own.is_a(role)}
            options[role, name] = _options(role, counted[role, name], listed, [own for own in found if own.confidence])
    return options


def _options(
    role: Role,
    counted: Mapping[str, tuple[Sequence[str], int]],
    listed: Mapping[str, Support],
    predicted: Sequence[Candidate],
) -> Options:
    network = {"".join(own.kana): own.confidence for own in predicted}
    kana = {"".join(own.kana): own.kana for own in predicted}
    kana |= {reading: own.kana for reading, own in listed.items()} | {
        reading: own for reading, (own, _) in counted.items()
    }
    total = _bearers(counted)
    in_mozc = {reading: own.uses[f"mozc {role}"] for reading, own in listed.items() if f"mozc {role}" in own.uses}
    fading = 1 / math.sqrt(total)  # The more bearers are counted, the less the other opinions matter.
    clues: list[Clues] = []
    for reading in kana:
        chance, bearers = network.get(reading, 0.0) + _FLOOR, counted.get(reading, ((), 0))[1]
        share_in_mozc = in_mozc.get(reading, 0.0) / sum(in_mozc.values()) if in_mozc else 1 / len(kana)
        clues.append(
            {
                "bearers": math.log((bearers + _NETWORK_BEARERS * chance) / (total + _NETWORK_BEARERS)),
                "network": math.log(chance) * fading,
                "mozc": math.log(share_in_mozc + 0.05),
                "listed": reading in listed,
                "no bearer": not bearers,
                "four kana": len(reading) == 4,
                "two kana or fewer": len(reading) <= 2,
            }
        )
    return Options(total, list(kana.values()), clues, {"other": 1.0, "other, by bearers": math.log(total)})


def fit_roles(options: Mapping[tuple[Role, str], Options], people: Sequence[Person]) -> dict[Role, Weights]:
    weights = {}
    for side, role in enumerate(ROLES):
        choices = [
            choice_or_none(own.clues, ["".join(kana) == reading for kana in own.kana], own.otherwise)
            for name, reading, *_ in (person[side] for person in people)
            if has_kanji(name) and (own := options.get((role, fold_variants(name))))
        ]
        weights[role] = fit_weights(choices, _START, _PULL)
    return weights


def ranked(options: Options, weights: Weights) -> Borne:
    odds = [math.exp(score(clues, weights)) for clues in options.clues]
    total = sum(odds) + math.exp(score(options.otherwise, weights))
    readings = [Candidate(kana, own / total, "lexicon") for kana, own in zip(options.kana, odds, strict=True)]
    first, *others = best(readings, _MOST_KEPT)
    return Borne(options.bearers, [first, *(own for own in others if own.confidence >= _LEAST_KEPT)])


def spellings_of(counted: Counted, examples: Iterable[Example]) -> dict[Sort, Spellings]:
    """A new name is spelled as the rare ones are, so each name counts once however many bear it."""
    spellings: dict[Sort, Spellings] = {}
    for role in ROLES:
        names = {name: _bearers(own) for (own_role, name), own in counted.items() if own_role == role}
        bearers = sum(names.values())
        new_share = (1 + sum(count == 1 for count in names.values())) / (2 + bearers)  # Good and Turing's estimate.
        spellings[role] = _spellings(names, bearers, new_share)
    others = {fold_variants(own.word) for own in examples if own.kind in ("word", "place", "company")}
    return spellings | {"other": _spellings((word for word in others if len(word) > 2), 0, 1.0)}


def _spellings(words: Iterable[str], bearers: int, new_share: float) -> Spellings:
    lengths: Counter[int] = Counter()
    counts: dict[str, Counter[str]] = defaultdict(Counter)
    for word in words:
        lengths[min(len(word), _LONGEST)] += 1
        for place, char in zip(places(len(word)), word, strict=True):
            counts[place][char] += 1
    characters = {}
    for place in ("only", "first", "inner", "last"):
        total = counts[place].total() + 1000
        # A character that was seen once is as good as unseen, and is not worth its space.
        kept = {char: count for char, count in sorted(counts[place].items()) if count > 1} | {"": 0.3}
        characters[place] = {char: round(math.log(count / total), 1) for char, count in kept.items()}
    shares = [math.log((lengths[length] + 0.5) / (lengths.total() + _LONGEST)) for length in range(1, _LONGEST + 1)]
    return Spellings([round(share, 2) for share in shares], characters, bearers, new_share)

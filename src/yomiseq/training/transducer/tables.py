"""The network's look-up tables: from code points to characters, from characters to units, and to embedding rows."""

import io
import math
from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence

import sentencepiece
import torch
from torch import Tensor

from yomiseq.corpus.edrdg import Kanji
from yomiseq.corpus.kanji import plain_readings
from yomiseq.japanese.scripts import NAME_KANA, has_kanji
from yomiseq.japanese.sounds import sound_variants
from yomiseq.japanese.variants import fold_variants
from yomiseq.transducer.inventory import OTHER, PADDING, RESERVED, UNKNOWN, Inventory
from yomiseq.transducer.memory import run_keys
from yomiseq.transducer.network import NEVER

CODE_POINTS = 0x33480
"""One past the last kanji."""
UNSEEN = 0.05
"""Added to every unit's count in its prior."""

_OWN_ROW = 3
"""A character or unit seen less often than this shares an embedding."""
_THIN = 5
"""A kanji seen less often than this may be read as a commoner variant."""
_LONGEST_PIECE = 4
"""The longest run that `run_keys` hashes."""
_PIECE_SAMPLE = 300_000

Counts = Mapping[tuple[str, str], float]


def listed_counts(kanjidic: Mapping[str, Kanji], seen: Counts) -> dict[tuple[str, str], float]:
    """A fraction of a count for each reading that KANJIDIC2 lists, and less for its sound changes."""
    used = {char for char, _ in seen}
    counts = {(kana, sound): 0.01 for kana, sounds in NAME_KANA.items() for sound in sounds}
    for char, kanji in kanjidic.items():
        for rank, reading in enumerate(plain_readings(kanji.readings + kanji.name_readings)):
            for form in sound_variants(reading) if char in used else ():
                counts.setdefault((char, form), 0.02)
            counts[char, reading] = 0.2 + 0.4 / (1 + rank)
    return counts


def thin_variants(kanjidic: Mapping[str, Kanji], seen: Counts) -> dict[str, str]:
    """Kanji that are hardly seen, each with a much commoner variant that shares a reading with it."""
    totals = _totals(seen)
    variants = {}
    for char, kanji in kanjidic.items():
        alike = [v for v in kanji.variants if not kanji.readings or set(kanji.readings) & set(kanjidic[v].readings)]
        usual = max(map(fold_variants, alike), key=totals.__getitem__, default=char)
        if fold_variants(char) == char and totals[char] < _THIN and totals[usual] >= 10 * _THIN:
            variants[char] = usual
    return variants


def _totals(counts: Counts) -> dict[str, float]:
    totals: dict[str, float] = defaultdict(float)
    for (char, _), count in counts.items():
        totals[fold_variants(char)] += count
    return totals


def unit_totals(inventory: Inventory, counts: Counts) -> Tensor:
    """[units] `counts` by unit number, with variant kanji pooled."""
    totals = [0.0] * len(inventory.flat)
    for (char, unit), count in counts.items():
        if char in inventory.numbers and unit in (units := inventory.units_of(char)):
            totals[inventory.first_units[inventory.numbers[char]] + units.index(unit)] += count
    return torch.tensor(totals)


def inventory_tables(inventory: Inventory, totals: Tensor) -> dict[str, Tensor]:
    """`totals` are from `unit_totals`. `Network` says what each table holds."""
    numbers = [UNKNOWN if has_kanji(chr(code)) else OTHER for code in range(CODE_POINTS)] + [OTHER]
    numbers[0] = PADDING
    for char, number in inventory.numbers.items():
        if ord(char) < CODE_POINTS:
            numbers[ord(char)] = number

    first_units = torch.tensor(inventory.first_units)
    owners = torch.repeat_interleave(first_units.diff())  # [units] the character of each
    own_row = torch.zeros(len(first_units) - 1).index_add(0, owners, totals) >= _OWN_ROW
    own_row[:RESERVED] = True
    # A rare unit shares a row with the others of its kana, or if there are none, with all such loners.
    shares = Counter(inventory.flat)
    rows: dict[object, int] = {}
    unit_rows = [
        rows.setdefault(
            number if number < RESERVED or total >= _OWN_ROW else unit if shares[unit] > 1 else None, len(rows)
        )
        for number, (unit, total) in enumerate(zip(inventory.flat, totals.tolist(), strict=True))
    ]
    return {
        "character_numbers": torch.tensor(numbers, dtype=torch.int16),
        "character_rows": torch.where(own_row, own_row.cumsum(0) - 1, UNKNOWN).int(),
        "first_units": first_units.int(),
        "unit_rows": torch.tensor([*unit_rows, PADDING], dtype=torch.int32),
        "priors": torch.cat([(totals + UNSEEN).log(), torch.tensor([NEVER])]),
    }


def piece_tables(words: Sequence[str], inventory: Inventory, vocabulary: int) -> dict[str, Tensor]:
    """Learn up to `vocabulary` SentencePiece pieces, and hash them by their characters. Row 0 is no piece."""
    sample = [fold_variants(word) for word in words[:: math.ceil(len(words) / _PIECE_SAMPLE)]]
    model = io.BytesIO()
    sentencepiece.SentencePieceTrainer.train(
        sentence_iterator=iter(sample),
        model_writer=model,
        vocab_size=vocabulary + len(set("".join(sample))) + 4,
        hard_vocab_limit=False,
        character_coverage=1.0,
        max_sentencepiece_length=_LONGEST_PIECE,
        add_dummy_prefix=False,
        normalization_rule_name="identity",
        split_by_unicode_script=False,
        num_threads=1,
        minloglevel=2,
    )
    learned = sentencepiece.SentencePieceProcessor(model_proto=model.getvalue())
    pieces = [learned.id_to_piece(number) for number in range(learned.get_piece_size())]
    pieces = [piece for piece in pieces if len(piece) > 1 and all(char in inventory.numbers for char in piece)]
    del pieces[min(vocabulary, 32000) :]
    numbered = [torch.tensor([inventory.numbers[char] for char in piece]) for piece in pieces]
    keys = [int(run_keys(piece)[len(piece) - 2, 0]) for piece in numbered]
    rows = [0] * (16 * len(keys) + 1)  # So sparse that few pieces collide.
    for row, key in reversed(list(enumerate(keys, 1))):  # In a collision, the likelier piece wins.
        rows[key % len(rows)] = row
    return {"piece_rows": torch.tensor(rows, dtype=torch.int16), "piece_keys": torch.tensor([-1, *keys])}

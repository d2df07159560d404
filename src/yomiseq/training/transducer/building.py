"""Make a trainable network and its data from examples, afresh or on top of a trained model."""

import dataclasses
from collections import Counter
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

import torch
from torch import Tensor

from yomiseq.corpus.edrdg import Kanji
from yomiseq.corpus.pairs import Example
from yomiseq.models.folder import Folder
from yomiseq.models.kinds import FIRST_KINDS, KINDS, hint_numbers
from yomiseq.training.transducer.counting import Counts, count_memories
from yomiseq.training.transducer.dataset import Dataset, make_dataset, merge_examples, unit_counts
from yomiseq.training.transducer.tables import (
    UNSEEN,
    inventory_tables,
    listed_counts,
    piece_tables,
    thin_variants,
    unit_totals,
)
from yomiseq.transducer.inventory import RESERVED, UNKNOWN, Inventory
from yomiseq.transducer.memory import Memory
from yomiseq.transducer.network import Network, Sizes
from yomiseq.transducer.storage import load_search, thawed_weights

_MOST_SLOTS = 255


class Built(NamedTuple):
    network: Network
    sizes: Sizes
    inventory: Inventory
    data: Dataset
    counts: tuple[Counts, Counts]


def build_new(
    examples: Sequence[Example],
    kanjidic: Mapping[str, Kanji],
    model: Mapping[str, Any],
    source_weights: Mapping[str, float],
) -> Built:
    sizes = Sizes(**model["sizes"])
    merged = merge_examples(examples)
    seen = unit_counts(merged)
    counts = listed_counts(kanjidic, seen)
    for unit, count in seen.items():
        counts[unit] = counts.get(unit, 0.0) + count
    inventory = Inventory({}, {}).extended(counts, min(sizes.slots, _MOST_SLOTS), thin_variants(kanjidic, seen))
    data = make_dataset(merged, inventory, source_weights)
    memories = count_memories(data)
    tables = inventory_tables(inventory, unit_totals(inventory, counts))
    tables |= piece_tables([pair.word for pair in merged if pair.counted], inventory, model["pieces"])
    return Built(_network(sizes, tables, memories), sizes, inventory, data, memories)


def build_on(examples: Sequence[Example], base: Folder, source_weights: Mapping[str, float]) -> Built:
    """The base's network and memory, grown by the characters and units that the examples add."""
    search, old_inventory = load_search(base)
    old = search.network
    merged = merge_examples(examples)
    seen = Counter(unit for pair in merged for unit in zip(pair.word, pair.units, strict=True) if unit[0] != " ")
    inventory = old_inventory.extended(seen, _MOST_SLOTS)
    sizes = dataclasses.replace(Sizes(**base.details["sizes"]), slots=max(map(len, inventory.units.values())))
    data = make_dataset(merged, inventory, source_weights)
    memories = count_memories(data, (old.twos, old.threes))

    # Characters keep their numbers, and units their slots.
    first_units, old_first_units = torch.tensor(inventory.first_units), old.first_units.long()
    owners = torch.repeat_interleave(old_first_units.diff())  # [old units] the character of each
    old_slots = torch.arange(len(owners)) - old_first_units[owners]
    moved = first_units[owners] + old_slots  # [old units] the new number of each
    totals = unit_totals(inventory, unit_counts(merged))
    totals[moved] += (old.priors[:-1].exp() - UNSEEN).clamp(min=0.0) * 1.001  # Rounding must not cost a unit its row.
    tables = inventory_tables(inventory, totals) | {"piece_rows": old.piece_rows, "piece_keys": old.piece_keys}
    network = _network(sizes, tables, memories)

    # Each row of the new embedding tables starts from the old rows of what it stands for.
    weights = thawed_weights(old)
    old_rows = torch.full([len(network.character_rows)], UNKNOWN)
    old_rows[: len(old.character_rows)] = old.character_rows
    for name in ("characters.weight", "edges.weight"):
        weights[name] = _mean_by_row(weights[name][old_rows], network.character_rows)
    vectors = _unit_vectors(weights["vectors.weight"][old.unit_rows[:-1].long()], moved, inventory)
    weights["vectors.weight"] = _mean_by_row(vectors, network.unit_rows[:-1])
    old_hints = hint_numbers(base.details.get("kinds", FIRST_KINDS))
    weights["kinds.weight"] = weights["kinds.weight"][[old_hints[kind] for kind in (None, *KINDS)]]
    network.load_state_dict(weights, strict=False)
    return Built(network, sizes, inventory, data, memories)


def _network(sizes: Sizes, tables: dict[str, Tensor], counts: tuple[Counts, Counts]) -> Network:
    """It gets memories of its own, which move with it to its device. Those in `counts` stay, to build batches."""
    return Network(sizes, tables, Memory(*counts[0].memory.tensors()), Memory(*counts[1].memory.tensors()))


def _unit_vectors(old: Tensor, moved: Tensor, inventory: Inventory) -> Tensor:
    """[units, width] A new unit starts as the mean of the old ones with its kana."""
    numbers: dict[object, int] = {}
    kana = torch.tensor(
        [numbers.setdefault(n if n < RESERVED else unit, len(numbers)) for n, unit in enumerate(inventory.flat)]
    )
    vectors = _mean_by_row(old, kana[moved], len(numbers))[kana]
    vectors[moved] = old
    return vectors


def _mean_by_row(values: Tensor, rows: Tensor, size: int = 0) -> Tensor:
    """[rows, width] the mean of the `values` [n, width] that `rows` [n] sends to each row, of at least `size`."""
    counts = torch.bincount(rows, minlength=size)
    return torch.zeros(len(counts), values.size(1)).index_add(0, rows, values) / counts.clamp(min=1)[:, None]

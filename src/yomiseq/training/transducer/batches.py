"""Training batches. Each is built on the CPU as one matrix, so that it reaches a GPU in one transfer."""

from typing import NamedTuple

import numpy as np
import torch
from numpy.typing import NDArray
from torch import Tensor

from yomiseq.models.kinds import KINDS
from yomiseq.training.transducer.counting import Counts
from yomiseq.training.transducer.dataset import Dataset
from yomiseq.transducer.memory import FEATURES, WINDOWS

_HINTED = 0.3
"""The share of pairs that are given one of their kinds as a hint."""
_NUMBER_COLUMNS = (6, WINDOWS[2] * 2, WINDOWS[3] * 3)
"""A packed batch starts with the six vectors of `Batch`, and the slots of each memory. The levels follow."""


class Batch(NamedTuple):
    """One row for each of N characters."""

    characters: Tensor
    before: Tensor
    """How many characters of its word come before each."""
    after: Tensor
    kinds: Tensor
    slots: Tensor
    """The right answers."""
    counted: Tensor
    """1 where the pair is among those that the priors count."""
    twos: tuple[Tensor, Tensor]
    """Slots and levels, as from `Memory.forward`."""
    threes: tuple[Tensor, Tensor]

    @classmethod
    def unpack(cls, packed: Tensor) -> "Batch":
        """From what `make_batch` gives, on any device."""
        vectors, two_slots, three_slots = packed[:, : sum(_NUMBER_COLUMNS)].long().split(list(_NUMBER_COLUMNS), 1)
        levels = packed[:, sum(_NUMBER_COLUMNS) :].unflatten(1, (-1, FEATURES))
        characters, before, after, kinds, slots, counted = vectors.T.contiguous()
        twos = two_slots.unflatten(1, (-1, 2)), levels[:, : WINDOWS[2]].float()
        threes = three_slots.unflatten(1, (-1, 3)), levels[:, WINDOWS[2] :].float()
        return cls(characters, before, after, kinds, slots, counted, twos, threes)


def draw_pairs(data: Dataset, random: np.random.Generator) -> NDArray[np.int64]:
    """One epoch: each pair as often as its rate says, shuffled."""
    times = (data.rates + random.random(len(data.rates))).astype(np.int64)
    return random.permutation(np.repeat(np.arange(len(times)), times))


def make_batch(data: Dataset, counts: tuple[Counts, Counts], pairs: NDArray, random: np.random.Generator) -> Tensor:
    """int16 [N, columns] the characters of `pairs`, end to end, as `Batch.unpack` takes them."""
    lengths = data.starts[pairs + 1] - data.starts[pairs]
    rows = np.repeat(data.starts[pairs] - (lengths.cumsum() - lengths), lengths) + np.arange(lengths.sum())
    has_kind = data.kinds[pairs, None] >> np.arange(len(KINDS) + 1) & 1  # [pairs, kinds]
    hints = (has_kind * random.random(has_kind.shape)).argmax(axis=1) * (random.random(len(pairs)) < _HINTED)
    characters, before, after, slots = (
        column[rows] for column in (data.characters, data.before, data.after, data.slots)
    )
    words, counted, kinds = (np.repeat(column, lengths) for column in (data.words[pairs], data.counted[pairs], hints))
    (two_slots, two_levels), (three_slots, three_levels) = (
        memory.without_own(torch.from_numpy(characters).long(), torch.from_numpy(after), words) for memory in counts
    )
    columns = characters, before, after, kinds, slots, counted, two_slots, three_slots, two_levels, three_levels
    return torch.from_numpy(np.concatenate([part.reshape(len(rows), -1) for part in columns], axis=1, dtype=np.int16))

"""The transducer's memory of how runs of two and three characters were read in training.

A network small enough to be fast cannot learn a million names by heart. So it keeps counts in a hash table, and
learns only how far to trust them. `counting.py` fills the table.
"""

from typing import NamedTuple

import torch
from torch import Tensor, nn
from torch.nn import functional

from yomiseq.transducer.layers import pick

CHANNELS = ("all", "initial", "final", "uses", "person", "place", "word")
WHOLE_CHANNELS = ("surname", "given", "place", "word")
"""An entry counts the pairs that hold it in each of `CHANNELS`, and those that it is the whole of, by kind."""
FEATURES = len(CHANNELS) + len(WHOLE_CHANNELS)
LEVELS = (0.5, 1.5, 2.5, 4.5, 8.5, 16.5, 40.0, 100.0, 300.0)
"""A count is stored as the number of these that it exceeds."""
WINDOWS = {2: 8, 3: 4}
"""For each run length, the most entries that a bucket holds."""
TENSORS = ("sizes", "prints", "slots", "codes", "levels")
"""What a `Memory` is made from."""


class Recalled(NamedTuple):
    """The entries that a memory holds for the run that starts at each of N positions. Blank ones have levels of 0."""

    slots: Tensor
    """[N, window, run length] how each entry reads the run."""
    levels: Tensor
    """[N, window, FEATURES] how often it was read so."""


def run_keys(characters: Tensor) -> Tensor:
    """[N] character numbers -> [3, N] non-negative hashes of the runs of 2, 3 and 4 that start at each.

    A run that passes the end of its word has a key too, which the caller must not use.
    """
    twos = torch.add(characters * 24036583000181, characters.roll(-1, 0), alpha=17179869143011)
    threes = torch.add(twos, characters.roll(-2, 0), alpha=9007199254741)
    fours = torch.add(threes, characters.roll(-3, 0), alpha=28629151000397)
    return torch.stack([twos, threes, fours])


def fingerprints(keys: Tensor) -> Tensor:
    """15 bits that tell apart the runs in one bucket."""
    return keys % 32749


class Memory(nn.Module):
    """Entries sorted by bucket. Each is one way to read one run: a slot for each character, and its counts."""

    __constants__ = ("size", "window", "buckets")
    sizes: Tensor
    prints: Tensor
    slots: Tensor
    codes: Tensor
    levels: Tensor
    places: Tensor

    def __init__(self, sizes: Tensor, prints: Tensor, slots: Tensor, codes: Tensor, levels: Tensor) -> None:
        """sizes: uint8 [buckets]. prints, codes: int16 [entries]. slots: uint8 [entries, run length].

        levels: uint8 [codes, FEATURES]. Entry 0 and code 0 are blank, and stand for no entry.
        """
        super().__init__()
        self.size = slots.size(1)
        self.window = WINDOWS[self.size]
        self.buckets = len(sizes)
        for name, tensor in zip(TENSORS, (sizes, prints, slots, codes, levels), strict=True):
            self.register_buffer(name, tensor)
        self.register_buffer("places", torch.arange(self.window, device=sizes.device), persistent=False)

    def tensors(self) -> list[Tensor]:
        return [self.get_buffer(name) for name in TENSORS]

    def last_entries(self) -> Tensor:
        """[buckets] Too large to store, and ONNX Runtime works it out once as it loads."""
        return torch.cumsum(self.sizes, 0, dtype=torch.int32)

    def find(self, keys: Tensor, after: Tensor) -> Tensor:
        """[N] the keys of runs, and how many characters follow each run's first in its word -> [N, window] entries."""
        bucket = keys % self.buckets
        sizes = pick(self.sizes, bucket).long() * (after >= self.size - 1)
        in_bucket = (pick(self.last_entries(), bucket)[:, None] - self.places) * (self.places < sizes[:, None])
        return in_bucket * (pick(self.prints, in_bucket).long() == fingerprints(keys)[:, None])

    def forward(self, keys: Tensor, after: Tensor) -> Recalled:
        """What is in the entries that `find` finds."""
        entries = self.find(keys, after)
        levels = functional.embedding(pick(self.codes, entries).long(), self.levels)
        return Recalled(functional.embedding(entries, self.slots).long(), levels.float())


class IndexedMemory(Memory):
    """A memory for torch to search many times, which works out `last_entries` once."""

    index: Tensor

    def __init__(self, *tensors: Tensor) -> None:
        super().__init__(*tensors)
        self.register_buffer("index", super().last_entries(), persistent=False)

    def last_entries(self) -> Tensor:
        return self.index

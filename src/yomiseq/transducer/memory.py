"""The transducer's memory of how runs of two and three characters were read in training.

A network small enough to be fast cannot learn a million names by heart. So it keeps counts in a hash table, and
learns only how far to trust them. `counting.py` fills the table.
"""

import torch
from torch import Tensor, nn
from torch.nn import functional

from yomiseq.transducer.layers import pick, shifted

CHANNELS = ("all", "initial", "final", "uses", "person", "place", "word")
WHOLE_CHANNELS = ("surname", "given", "place", "word")
"""An entry counts the pairs that hold it in each of `CHANNELS`, and those that it is the whole of, by kind."""
FEATURES = len(CHANNELS) + len(WHOLE_CHANNELS)
LEVELS = (0.5, 1.5, 2.5, 4.5, 8.5, 16.5, 40.0, 100.0, 300.0)
"""A count is stored as the number of these that it exceeds."""
WINDOWS = {2: 8, 3: 4}
"""For each run length, the most entries that a bucket holds."""


def run_keys(characters: Tensor, size: int) -> Tensor:
    """[N] character numbers -> [N] a non-negative hash of the 2 to 4 characters that start at each."""
    keys = characters * 24036583000181 + shifted(characters, -1) * 17179869143011
    if size > 2:
        keys = keys + shifted(characters, -2) * 9007199254741
    if size > 3:
        keys = keys + shifted(characters, -3) * 28629151000397
    return keys


def fingerprints(keys: Tensor) -> Tensor:
    return (keys % 32749).to(torch.int16)


class Memory(nn.Module):
    """Entries sorted by bucket. Each is one way to read one run: a slot for each character, and its counts."""

    __constants__ = ("size", "window", "buckets")
    sizes: Tensor
    prints: Tensor
    slots: Tensor
    codes: Tensor
    levels: Tensor

    def __init__(self, sizes: Tensor, prints: Tensor, slots: Tensor, codes: Tensor, levels: Tensor) -> None:
        """sizes: uint8 [buckets]. prints, codes: int16 [entries]. slots: uint8 [entries, run length].

        levels: uint8 [codes, FEATURES]. Entry 0 and code 0 are blank, and stand for no entry.
        """
        super().__init__()
        self.size = slots.size(1)
        self.window = WINDOWS[self.size]
        self.buckets = len(sizes)
        for name, tensor in dict(sizes=sizes, prints=prints, slots=slots, codes=codes, levels=levels).items():  # noqa: C408
            self.register_buffer(name, tensor)

    def find(self, characters: Tensor, after: Tensor) -> Tensor:
        """[N] characters, and how many follow each in its word -> [N, window] entries of the run that starts there."""
        keys = run_keys(characters, self.size)
        bucket = keys % self.buckets
        ends = pick(torch.cumsum(self.sizes, 0, dtype=torch.int32), bucket)
        sizes = pick(self.sizes, bucket).long() * (after >= self.size - 1).long()
        place = torch.arange(self.window, device=keys.device)
        entries = (ends[:, None] - place) * (place < sizes[:, None]).long()
        return entries * (pick(self.prints, entries).int() == fingerprints(keys).int()[:, None]).long()

    def forward(self, characters: Tensor, after: Tensor) -> tuple[Tensor, Tensor]:
        """The slots [N, window, run length] and levels [N, window, FEATURES] of what `find` finds."""
        entries = self.find(characters, after)
        levels = functional.embedding(pick(self.codes, entries).long(), self.levels)
        return functional.embedding(entries, self.slots).long(), levels.float()

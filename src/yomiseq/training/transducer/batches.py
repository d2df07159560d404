"""Training batches. Each is built on the CPU as one matrix, so that it reaches a GPU in one transfer."""

import signal
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np
import torch
from numpy.typing import NDArray
from torch import Tensor
from torch.utils.data import DataLoader

from yomiseq.models.kinds import KINDS
from yomiseq.training.transducer.counting import Counts
from yomiseq.training.transducer.dataset import Dataset
from yomiseq.transducer.memory import FEATURES, WINDOWS, Recalled, run_keys

_HINTED = 0.3
"""The share of pairs that are given one of their kinds as a hint."""
_NUMBER_COLUMNS = (6, WINDOWS[2] * 2, WINDOWS[3] * 3)
"""A packed batch starts with the six vectors of `Batch`, and the slots of each memory. The levels follow."""
_WORKER_GRACE_SECONDS = 60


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
    twos: Recalled
    threes: Recalled

    @classmethod
    def unpack(cls, packed: Tensor) -> "Batch":
        """From what `make_batch` gives, on any device."""
        vectors, two_slots, three_slots = packed[:, : sum(_NUMBER_COLUMNS)].long().split(list(_NUMBER_COLUMNS), 1)
        levels = packed[:, sum(_NUMBER_COLUMNS) :].unflatten(1, (-1, FEATURES))
        characters, before, after, kinds, slots, counted = vectors.T.contiguous()
        twos = Recalled(two_slots.unflatten(1, (-1, 2)), levels[:, : WINDOWS[2]].float())
        threes = Recalled(three_slots.unflatten(1, (-1, 3)), levels[:, WINDOWS[2] :].float())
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
    runs = run_keys(torch.from_numpy(characters).long())
    two_slots, two_levels = counts[0].without_own(runs[0], torch.from_numpy(after), words)
    three_slots, three_levels = counts[1].without_own(runs[1], torch.from_numpy(after), words)
    columns = characters, before, after, kinds, slots, counted, two_slots, three_slots, two_levels, three_levels
    return torch.from_numpy(np.concatenate([part.reshape(len(rows), -1) for part in columns], axis=1, dtype=np.int16))


def share_of_step(order: NDArray, step: int, size: int, rank: int, processes: int) -> NDArray:
    """The pairs that one process trains on in one step of an epoch. The processes' shares are disjoint."""
    return order.take(np.arange(step * size, (step + 1) * size), mode="wrap")[rank::processes]


@dataclass
class Steps:
    """One process's batch for each step of a run. It follows from the step's number, so any worker can build it."""

    data: Dataset
    counts: tuple[Counts, Counts]
    seed: int
    batch_size: int
    steps_in_epoch: int
    rank: int
    processes: int
    _orders: dict[int, NDArray] = field(default_factory=dict)
    """The latest epoch's pairs."""

    def __getitem__(self, number: int) -> Tensor:
        epoch, step = divmod(number, self.steps_in_epoch)
        if epoch not in self._orders:
            self._orders = {epoch: draw_pairs(self.data, np.random.default_rng([self.seed, epoch]))}
        pairs = share_of_step(self._orders[epoch], step, self.batch_size, self.rank, self.processes)
        return make_batch(self.data, self.counts, pairs, np.random.default_rng([self.seed, epoch, step, self.rank]))


def load_ahead(steps: Any, numbers: range, workers: int, pinned: bool) -> DataLoader:
    """The batches of `steps` with these numbers, in order. From pinned memory, a GPU copies while the host goes on."""
    return DataLoader(
        steps, batch_size=None, sampler=numbers, num_workers=workers, pin_memory=pinned, worker_init_fn=_outlast_signals
    )


def _outlast_signals(worker: int) -> None:
    """Terminals and schedulers signal every process of a job. A worker's death would fail the step being saved."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    signal.signal(signal.SIGTERM, lambda *_: signal.alarm(_WORKER_GRACE_SECONDS))

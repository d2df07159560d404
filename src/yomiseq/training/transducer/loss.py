"""Training batches, and the loss: the network run once along each pair's own units."""

from typing import Any, NamedTuple

import numpy as np
import torch
from numpy.typing import NDArray
from torch import Tensor, nn
from torch.nn import functional

from yomiseq.models.kinds import KIND_NUMBERS
from yomiseq.training.transducer.counting import Counts
from yomiseq.training.transducer.dataset import Dataset
from yomiseq.training.transducer.tables import UNSEEN
from yomiseq.transducer.inventory import Inventory
from yomiseq.transducer.layers import Table, shifted
from yomiseq.transducer.network import NEVER, Network

_HINTED = 0.3


class Batch(NamedTuple):
    """One row for each character."""

    characters: Tensor
    before: Tensor
    after: Tensor
    kinds: Tensor
    slots: Tensor
    counted: Tensor
    twos: tuple[Tensor, Tensor]
    threes: tuple[Tensor, Tensor]


def draw_pairs(data: Dataset, random: np.random.Generator) -> NDArray[np.int64]:
    """One epoch: each pair as often as its rate says, shuffled."""
    times = (data.rates + random.random(len(data.rates))).astype(np.int64)
    return random.permutation(np.repeat(np.arange(len(times)), times))


def make_batch(data: Dataset, counts: tuple[Counts, Counts], pairs: NDArray, random: np.random.Generator) -> Batch:
    lengths = data.starts[pairs + 1] - data.starts[pairs]
    rows = np.repeat(data.starts[pairs] - (lengths.cumsum() - lengths), lengths) + np.arange(lengths.sum())
    # Some pairs are given one of their kinds as a hint.
    has_kind = data.kinds[pairs, None] >> np.arange(len(KIND_NUMBERS) + 1) & 1
    hints = (has_kind * random.random(has_kind.shape)).argmax(axis=1) * (random.random(len(pairs)) < _HINTED)
    characters, before, after, slots, words, counted, kinds = (
        torch.from_numpy(column.astype(np.int64))
        for column in (
            *(column[rows] for column in (data.characters, data.before, data.after, data.slots)),
            *(np.repeat(column, lengths) for column in (data.words[pairs], data.counted[pairs], hints)),
        )
    )
    twos, threes = (memory.without_own(characters, after, words) for memory in counts)
    return Batch(characters, before, after, kinds, slots, counted, twos, threes)


class SharedVectors(nn.Module):
    """Unit vectors in training: a unit's own part plus a part that all units with its kana share."""

    reading_of: Tensor

    def __init__(self, own: Table, inventory: Inventory, unit_rows: Tensor) -> None:
        super().__init__()
        numbers: dict[str, int] = {}
        readings = dict(zip(unit_rows.tolist(), inventory.flat, strict=False))
        reading_of = [numbers.setdefault(readings[row], len(numbers)) for row in range(len(own.weight))]
        self.register_buffer("reading_of", torch.tensor(reading_of))
        self.own, self.readings = own, Table(len(numbers), own.weight.size(1), 0.1)
        self.weight = torch.empty(0)

    def refresh(self) -> None:
        self.weight = self.own.weight + self.readings(self.reading_of)

    def forward(self, rows: Tensor) -> Tensor:
        return functional.embedding(rows, self.weight)

    products = Table.products


class _SampledProducts(torch.autograd.Function):
    """`(queries[rows] * table[columns]).sum(1)`, with `rows` sorted, without ever holding either gathered copy."""

    @staticmethod
    def forward(ctx: Any, queries: Tensor, table: Tensor, rows: Tensor, columns: Tensor) -> Tensor:
        starts = torch.searchsorted(rows, torch.arange(len(queries) + 1, device=rows.device))
        ctx.save_for_backward(queries, table, rows, columns, starts)
        shape = len(queries), len(table)
        pattern = torch.sparse_csr_tensor(starts, columns, queries.new_zeros(len(rows)), shape, check_invariants=False)
        return torch.sparse.sampled_addmm(pattern, queries, table.T, beta=0.0).values()

    @staticmethod
    def backward(ctx: Any, *gradients: Tensor) -> tuple[Tensor | None, ...]:
        queries, table, rows, columns, starts = ctx.saved_tensors
        by_query = functional.embedding_bag(columns, table, starts[:-1], mode="sum", per_sample_weights=gradients[0])
        columns, order = columns.sort()
        starts = torch.searchsorted(columns, torch.arange(len(table), device=rows.device))
        by_row = functional.embedding_bag(
            rows[order], queries, starts, mode="sum", per_sample_weights=gradients[0][order]
        )
        return by_query, by_row, None, None


def log_probabilities(network: Network, batch: Batch) -> Tensor:
    """[N, K] the log-probability of each slot at each character, after the right units before it."""
    units = network.candidates(batch.characters)
    right = units.gather(1, batch.slots[:, None])[:, 0]
    unit_history, slot_history = (
        torch.stack([shifted(emitted, back) * (batch.before >= back) for back in (1, 2)], 1)[:, None]
        for emitted in (right, batch.slots)
    )
    context = network.encode(batch.characters, batch.before, batch.after, batch.kinds, batch.twos, batch.threes[1])
    query, prior_weight, gate, trust = network.queries(context, unit_history)
    votes = network.votes(batch.twos, batch.threes)
    with torch.autocast(units.device.type, enabled=False):
        # Most slots hold the filler, so only the real ones are scored.
        rows, slots = (units != len(network.priors) - 1).nonzero().unbind(1)
        real = units[rows, slots]
        products = _SampledProducts.apply(
            query[:, 0].float().contiguous(), network.vectors.weight, rows, network.unit_rows[real].long()
        )
        # As in the memory, the pair's own count is left out of its priors.
        priors = network.priors[real]
        own = (slots == batch.slots[rows]) * batch.counted[rows]
        priors = (priors.exp() - own).clamp(min=UNSEEN).log()
        scores = products + prior_weight[:, 0, 0].float().index_select(0, rows) * priors
        logits = scores.new_full(units.shape, NEVER).index_put((rows, slots), scores)
        floats = votes[0], votes[1], votes[2].float()
        return network.mix(logits[:, None], gate.float(), trust.float(), floats, slot_history)[:, 0]

"""The transducer's network. Attention is hard and monotone: step t attends to character t and emits its unit.

Shapes: N positions (the characters of many words, end to end), H hypotheses, K slots, E memory entries.
"""

from dataclasses import dataclass

import torch
from torch import Tensor, nn
from torch.nn import functional

from yomiseq.models.kinds import KINDS
from yomiseq.transducer.layers import Dense, Table, for_product, pick, shifted
from yomiseq.transducer.memory import FEATURES, WINDOWS, Memory, run_keys

NEVER = -1e4
LONGEST_PIECE = 4
TABLES = ("character_numbers", "character_rows", "first_units", "unit_rows", "priors", "piece_rows", "piece_keys")


@dataclass(frozen=True)
class Sizes:
    width: int
    """Of the encoder."""
    hidden: int
    """Inside each encoder block."""
    layers: int
    decoder: int
    unit: int
    piece: int
    gate: int
    slots: int
    """The most units that a character may have."""


class Block(nn.Module):
    """A residual convolution over each character and its two neighbours."""

    def __init__(self, width: int, hidden: int) -> None:
        super().__init__()
        self.norm = nn.LayerNorm(width, elementwise_affine=False)
        self.up, self.down = Dense(3 * width, hidden), Dense(hidden, width)

    def forward(self, states: Tensor, neighbours: Tensor) -> Tensor:
        """neighbours: [N, 3] rows of `states`, where row N is blank."""
        normal = for_product(self.norm(states))
        window = functional.embedding(neighbours, torch.cat([normal, torch.zeros_like(normal[:1])])).flatten(1)
        return states + self.down(torch.relu(self.up(window)))


class Network(nn.Module):
    __constants__ = ("slots", "unit", "gate")
    character_numbers: Tensor
    character_rows: Tensor
    first_units: Tensor
    unit_rows: Tensor
    priors: Tensor
    piece_rows: Tensor
    piece_keys: Tensor
    needs_last: Tensor
    needs_second: Tensor

    def __init__(
        self, sizes: Sizes, tables: dict[str, Tensor], twos: Memory, threes: Memory, hints: int = len(KINDS) + 1
    ) -> None:
        """`tables` holds the buffers, as `tables.py` makes them. `hints` counts the kinds, and one for no kind."""
        super().__init__()
        for name, table in tables.items():
            self.register_buffer(name, table)
        self.twos, self.threes = twos, threes
        self.slots, self.unit, self.gate = sizes.slots, sizes.unit, sizes.gate
        characters = int(self.character_rows.max()) + 1
        self.characters = Table(characters, sizes.width, 0.3)
        self.edges = Table(characters, sizes.piece, 0.1)
        self.piece_starts = Table(len(self.piece_keys), sizes.piece, 0.02)
        self.piece_ends = Table(len(self.piece_keys), sizes.piece, 0.02)
        self.places = Table(8 * 8 * 2, sizes.width, 0.1)
        self.kinds = Table(hints, sizes.width, 0.1)
        self.vectors = Table(int(self.unit_rows.max()) + 1, sizes.unit, 0.02)
        self.clues = Dense(4 * sizes.piece + 2 * sizes.unit + 3 * FEATURES, sizes.width)
        self.blocks = nn.ModuleList([Block(sizes.width, sizes.hidden) for _ in range(sizes.layers)])
        self.norm = nn.LayerNorm(sizes.width, elementwise_affine=False)
        self.context = Dense(sizes.width, sizes.decoder)
        self.history = Dense(2 * sizes.unit, sizes.decoder)
        self.joint = Dense(sizes.decoder, sizes.decoder)
        self.output = Dense(sizes.decoder, sizes.unit + sizes.gate + 2)
        self.two_votes = nn.Linear(FEATURES, 2 * sizes.gate)
        self.three_votes = nn.Linear(FEATURES, 3 * sizes.gate)
        # What each vote's condition is made of: the last slot, and the one before it.
        roles = torch.tensor([WINDOWS[2]] * 2 + [WINDOWS[3]] * 3)
        self.register_buffer("needs_last", torch.tensor([0, 1, 0, 1, 1]).repeat_interleave(roles), persistent=False)
        self.register_buffer("needs_second", torch.tensor([0, 0, 0, 0, 256]).repeat_interleave(roles), persistent=False)

    def unit_vectors(self, units: Tensor) -> Tensor:
        return self.vectors(pick(self.unit_rows, units).long())

    def candidates(self, characters: Tensor) -> Tensor:
        """[N] -> [N, K] each character's units. The slots that it lacks hold a filler, whose prior is NEVER."""
        first = pick(self.first_units, characters).long()
        slots = torch.arange(self.slots + 1, device=characters.device)
        # Row n holds n slots, and then numbers that are past every unit.
        offsets = slots[:-1] + (slots[:-1] >= slots[:, None]).long() * self.priors.size(0)
        units = first[:, None] + functional.embedding(pick(self.first_units, characters + 1).long() - first, offsets)
        return units.clamp(max=self.priors.size(0) - 1)

    def pieces(self, characters: Tensor, after: Tensor) -> Tensor:
        """[N, 2 × piece] the summed embeddings of the SentencePiece pieces that start, and that end, at each place."""
        keys = torch.stack([run_keys(characters, 2), run_keys(characters, 3), run_keys(characters, 4)])  # [3, N]
        rows = pick(self.piece_rows, keys % self.piece_rows.size(0)).long()
        fits = after > torch.arange(3, device=after.device)[:, None]
        rows = rows * ((pick(self.piece_keys, rows) == keys) & fits).long()
        if self.training:
            rows = rows * (torch.rand(rows.shape, device=rows.device) > 0.15).long()
        ends = torch.stack([shifted(rows[0], 1), shifted(rows[1], 2), shifted(rows[2], 3)])
        return torch.cat([self.piece_starts(rows).sum(0), self.piece_ends(ends).sum(0)], 1)

    def encode(
        self,
        characters: Tensor,
        before: Tensor,
        after: Tensor,
        kinds: Tensor,
        twos: tuple[Tensor, Tensor],
        threes: Tensor,
    ) -> Tensor:
        """[N] characters, their distances from their word's ends and its kind hint -> [N, decoder].

        twos: the slots and levels that the memory holds for runs of two. threes: the levels for runs of three.
        """
        rows = pick(self.character_rows, characters).long()
        here = torch.arange(characters.size(0), device=characters.device)
        repeats = (characters == shifted(characters, 1)) & (before > 0)
        places = (before.clamp(max=7) * 8 + after.clamp(0, 7)) * 2 + repeats.long()

        # The commonest remembered reading of this character with its right neighbour, and with its left one.
        slots, levels = twos
        commonest = (levels[:, :, 0] + 0.05 * levels[:, :, 3]).argmax(1)
        usual = slots.gather(1, commonest[:, None, None].expand(-1, 1, 2))[:, 0]
        most = levels.amax(1) * 0.25
        first, known = pick(self.first_units, characters).long(), (most[:, 0] > 0).long()
        usual_units = torch.stack(
            [(first + usual[:, 0]) * known, (first + shifted(usual[:, 1], 1)) * shifted(known, 1)], 1
        )
        clues = [
            self.unit_vectors(usual_units.clamp(max=self.priors.size(0) - 1)).flatten(1),
            most,
            shifted(most, 1),
            threes.amax(1) * 0.25,
            self.edges(pick(rows, torch.stack([here - before, here + after.clamp(min=0)], 1))).flatten(1),
            self.pieces(characters, after),
        ]
        states = self.characters(rows) + self.places(places) + self.kinds(kinds)
        states = states + self.clues(torch.cat(clues, 1))
        if self.training:
            states = states * ((torch.rand_like(states) > 0.1) / 0.9)
        blank = torch.full_like(here, characters.size(0))
        neighbours = torch.stack(
            [torch.where(before > 0, here - 1, blank), here, torch.where(after > 0, here + 1, blank)], 1
        )
        for block in self.blocks:
            states = block(states, neighbours)
        return self.context(self.norm(states))

    def votes(self, twos: tuple[Tensor, Tensor], threes: tuple[Tensor, Tensor]) -> tuple[Tensor, Tensor, Tensor]:
        """Every memory entry that covers a position votes for a slot there, if the slots before it agree with it.

        Gives the slots [N, E], the conditions [N, E] (0 for a blank entry, which nothing meets) and keys [N, E, gate].
        """
        a, b = twos[0], threes[0]
        has_a, has_b = (twos[1][:, :, 0] > 0).long(), (threes[1][:, :, 0] > 0).long()
        slots = [a[:, :, 0], shifted(a[:, :, 1], 1), b[:, :, 0], shifted(b[:, :, 1], 1), shifted(b[:, :, 2], 2)]
        conditions = [
            has_a,
            shifted(has_a * (1 + a[:, :, 0]), 1),
            has_b,
            shifted(has_b * (1 + b[:, :, 0]), 1),
            shifted(has_b * (1 + b[:, :, 1] + 256 * b[:, :, 0]), 2),
        ]
        x0, x1 = torch.relu(self.two_votes(twos[1] * 0.5)).split([self.gate, self.gate], 2)
        y0, y1, y2 = torch.relu(self.three_votes(threes[1] * 0.5)).split([self.gate, self.gate, self.gate], 2)
        keys = [x0, shifted(x1, 1), y0, shifted(y1, 1), shifted(y2, 2)]
        return torch.cat(slots, 1), torch.cat(conditions, 1), torch.cat(keys, 1)

    def queries(self, context: Tensor, history: Tensor) -> tuple[Tensor, Tensor, Tensor, Tensor]:
        """context: [N, decoder]. history: [N, H, 2], the last two units.

        Gives [N, H, ...]: the query for unit vectors, the weight of the priors, the query for votes, and how much a
        vote depends on the network's own opinion of its slot.
        """
        state = torch.relu(context[:, None] + self.history(self.unit_vectors(history).flatten(2)))
        state = state + torch.relu(self.joint(state))
        query, prior, gate, trust = self.output(state).split([self.unit, 1, self.gate, 1], 2)
        return query, prior * 0.1 + 0.7, gate, trust * 0.1 + 0.5

    def mix(
        self, logits: Tensor, gate: Tensor, trust: Tensor, votes: tuple[Tensor, Tensor, Tensor], history: Tensor
    ) -> Tensor:
        """The network's logits [N, H, K] and the memory's votes -> log-probabilities [N, H, K].

        history: [N, H, 2], the last two slots.
        """
        slots, conditions, keys = votes
        own = torch.softmax(logits.float(), 2)
        slots = slots[:, None].expand(-1, logits.size(1), -1)
        met = conditions[:, None] == 1 + history[:, :, :1] * self.needs_last + history[:, :, 1:] * self.needs_second
        scores = torch.matmul(gate, keys.transpose(1, 2)).float()
        scores = scores + trust * torch.log(own.gather(2, slots) + 1e-9)
        weights = torch.exp(scores.clamp(max=30.0)) * met.float()
        return torch.log(own.scatter_add(2, slots, weights) / (1 + weights.sum(2, keepdim=True)) + 1e-30)

"""Beam search as tensor operations over words × beam.

Every shape follows from the input's, and no value is read on the host, so the same code runs on CPU and CUDA and
exports whole. The only loop is over character positions.
"""

import torch
from torch import Tensor, nn
from torch.nn import functional

from yomiseq.transducer.inventory import OPEN, OTHER, PADDING, RESERVED, UNKNOWN, Inventory
from yomiseq.transducer.layers import pick
from yomiseq.transducer.network import NEVER, Network

_PRIME = 2**31 - 1
_BASE = 48271
_POWERS = 4096
UNCALIBRATED = (1.0, 0.0, 1.0)
"""The slope and offset of the best reading's log-odds, and a ceiling on its confidence."""


class Search(nn.Module):
    opens: Tensor
    continues: Tensor
    lengths: Tensor
    hashes: Tensor
    powers: Tensor
    calibration: Tensor

    def __init__(self, network: Network, inventory: Inventory) -> None:
        super().__init__()
        self.network = network
        self.never, self.prime, self.unknown = NEVER, _PRIME, UNKNOWN
        units = [*inventory.flat, ""]
        kana = [unit.rstrip(OPEN) for unit in units]
        continues = [RESERVED <= number < len(units) - 1 and not sound for number, sound in enumerate(kana)]
        kana[OTHER] = kana[UNKNOWN] = "\1"
        assert not kana[PADDING]
        powers = [pow(_BASE, n, _PRIME) for n in range(_POWERS)]
        hashes = {sound: sum(ord(c) * p for c, p in zip(sound, powers, strict=False)) % _PRIME for sound in set(kana)}
        self.register_buffer("opens", torch.tensor([unit.endswith(OPEN) for unit in units], dtype=torch.uint8))
        self.register_buffer("continues", torch.tensor(continues, dtype=torch.uint8))
        self.register_buffer("lengths", torch.tensor([len(sound) for sound in kana], dtype=torch.uint8))
        self.register_buffer("hashes", torch.tensor([hashes[sound] for sound in kana], dtype=torch.int32))
        self.register_buffer("powers", torch.tensor(powers))
        self.register_buffer("calibration", torch.tensor(UNCALIBRATED))

    def forward(
        self, codepoints: Tensor, kinds: Tensor, forced: Tensor, beam: int
    ) -> tuple[Tensor, Tensor, Tensor, Tensor]:
        """codepoints: [B, L], padded with 0. kinds: [B]. forced: [B, L], a slot that must be taken, or -1.

        Gives, for distinct readings and best first, the units [B, beam, L] of each one's best path, its
        log-probability [B, beam] summed over paths, and its confidence [B, beam]. Places that no reading fills have
        a log-probability under NEVER / 2. Last comes the margin [B] by which the best path leads every prefix that
        was dropped: where it is positive, no wider beam has a better path.
        """
        net = self.network
        words, length = codepoints.size(0), codepoints.size(1)
        device = codepoints.device
        characters = pick(net.character_numbers, codepoints.clamp(0, net.character_numbers.size(0) - 1)).long()
        before = torch.arange(length, device=device)[None].expand(words, length)
        after = ((characters > 0).long() * (before + 1)).amax(1, keepdim=True) - 1 - before
        flat, before, after = characters.reshape(-1), before.reshape(-1), after.reshape(-1)

        twos, threes = net.twos(flat, after), net.threes(flat, after)
        hints = kinds[:, None].expand(words, length).reshape(-1)
        context = net.encode(flat, before, after, hints, twos, threes[1])
        vote_slots, conditions, keys = net.votes(twos, threes)
        candidates = net.candidates(flat)
        priors, vector_rows = pick(net.priors, candidates).float(), pick(net.unit_rows, candidates).long()
        continues = pick(self.continues, candidates).float()

        # A segment of several kanji may go on only where the memory has seen it go on.
        opens = pick(self.opens, candidates).float()
        vouched = torch.zeros_like(opens).scatter_add(1, twos[0][:, :, 0], twos[1][:, :, 0])
        chosen = forced.reshape(-1)
        slot = torch.arange(-1, candidates.size(1), device=device)
        not_chosen = functional.embedding(chosen + 1, ((slot[:, None] != slot[1:]) & (slot[:, None] >= 0)).float())
        barred = (torch.relu(opens - vouched) * (chosen < 0).float()[:, None] + not_chosen) * self.never
        barred = barred + (priors - self.never / 2).clamp(max=0.0) * 2

        scores = (torch.arange(beam, device=device) > 0).float()[None].expand(words, beam) * self.never
        dropped = torch.full([words], self.never, device=device)
        paths = torch.zeros([words, beam, 2], dtype=torch.long, device=device)  # Newest first.
        slots = torch.zeros([words, beam, 2], dtype=torch.long, device=device)
        first_rows = torch.arange(words, device=device) * length
        for step in range(length):
            rows = first_rows + step
            query, prior_weight, gate, trust = net.queries(context[rows], paths[:, :, :2])
            logits = net.vectors.products(query, vector_rows[rows]).float()
            logits = logits + prior_weight.float().clamp(min=0.01) * priors[rows][:, None]
            votes = vote_slots[rows], conditions[rows], keys[rows]
            totals = net.mix(logits, gate, trust.float(), votes, slots) + barred[rows][:, None] + scores[:, :, None]
            # A unit with no kana follows an open unit, and nothing else does.
            inside = pick(self.opens, paths[:, :, :1]).float()
            totals = totals + (inside - continues[rows][:, None]).abs() * self.never

            scores, best = totals.flatten(1).topk(beam + 1, 1)
            dropped, scores, best = torch.maximum(dropped, scores[:, -1]), scores[:, :-1], best[:, :-1]
            parents = torch.div(best, candidates.size(1), rounding_mode="trunc")
            taken = best - parents * candidates.size(1)
            slots = torch.stack([taken, slots[:, :, 0].gather(1, parents)], 2)
            paths = paths.gather(1, parents[:, :, None].expand(-1, -1, paths.size(2)))
            paths = torch.cat(
                [pick(candidates.reshape(-1), rows[:, None] * candidates.size(1) + taken)[:, :, None], paths], 2
            )

        margins = scores[:, 0] - dropped
        paths, scores = self.merge(paths[:, :, :length].flip(2), scores)
        readable = (characters != self.unknown).long().amin(1, keepdim=True)
        return paths, scores, self.confidence(scores) * readable.float(), margins

    def merge(self, paths: Tensor, scores: Tensor) -> tuple[Tensor, Tensor]:
        """Give the first of the sorted paths [B, beam, L] that spell one reading their summed score, and sort again."""
        lengths = pick(self.lengths, paths).long()
        powers = pick(self.powers, (lengths.cumsum(2) - lengths) % self.powers.size(0))
        readings = (pick(self.hashes, paths).long() * powers % self.prime).sum(2) % self.prime
        same = (readings[:, :, None] == readings[:, None]).float()
        rank = torch.arange(scores.size(1), device=scores.device)
        repeated = (same * (rank[None] < rank[:, None]).float()).amax(2)
        shares = torch.exp((scores[:, None] - scores[:, :, None]).clamp(max=0.0))
        scores, order = (scores + torch.log((same * shares).sum(2)) + repeated * self.never).topk(scores.size(1), 1)
        return paths.gather(1, order[:, :, None].expand(-1, -1, paths.size(2))), scores

    def confidence(self, scores: Tensor) -> Tensor:
        """Rescale the best reading's odds as dev data showed; the others share what is left in proportion."""
        chances = torch.exp(scores)
        best = chances[:, :1].clamp(1e-30, 1 - 1e-7)
        calibration = self.calibration.float()
        fitted = calibration[2] * torch.sigmoid(calibration[0] * torch.log(best / (1 - best)) + calibration[1])
        others = torch.minimum(chances[:, 1:] * torch.minimum((1 - fitted) / (1 - best), fitted / best), fitted)
        return torch.cat([fitted, others], 1)

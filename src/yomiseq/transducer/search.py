"""Beam search as tensor operations over words × beam.

Every shape follows from the input's, and no value is read on the host, so the same code runs on CPU and CUDA and
exports whole. The only loop is over character positions, and each turn of it has the same shapes. Shapes are named as
in `network.py`, with B words of L characters.
"""

import torch
from torch import Tensor, nn
from torch.nn import functional

from yomiseq.transducer.inventory import OPEN, OTHER, PADDING, RESERVED, UNKNOWN, Inventory
from yomiseq.transducer.layers import add_product, pick
from yomiseq.transducer.memory import Recalled, run_keys
from yomiseq.transducer.network import NEVER, Network, Votes

_PRIME = 2**31 - 1
_BASE = 48271
_POWERS = 4096
"""A reading's hash is a polynomial in _BASE over its kana, modulo _PRIME, so it can be summed unit by unit."""
UNCALIBRATED = (1.0, 0.0, 1.0)
"""The slope and offset of the best reading's log-odds, and a ceiling on its confidence."""


class Search(nn.Module):
    opens: Tensor
    """[units + 1] 1 for a unit whose segment goes on to the next character."""
    continues: Tensor
    """[units + 1] 1 for a unit with no kana, which belongs to the segment before."""
    lengths: Tensor
    """[units + 1] in kana."""
    hashes: Tensor
    powers: Tensor
    calibration: Tensor
    not_forced: Tensor
    """[1 + K, K] row 1 + n marks every slot but n. Row 0 marks none."""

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
        others = 1 - torch.eye(network.slots)
        self.register_buffer("not_forced", torch.cat([torch.zeros_like(others[:1]), others]), persistent=False)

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
        places = torch.arange(length, device=device)
        after = ((places * (characters > 0)).amax(1, keepdim=True) - places).reshape(-1)
        flat, before = characters.reshape(-1), places[None].expand(words, length).reshape(-1)
        hints = kinds[:, None].expand(words, length).reshape(-1)

        # All that does not depend on the path is worked out for the N = B × L positions at once.
        runs = run_keys(flat)
        twos, threes = net.twos(runs[0], after), net.threes(runs[1], after)
        votes = net.votes(twos, threes)
        units = net.candidates(flat)
        priors = pick(net.priors, units).float()
        faults, faults_if_open = self.faults(units, priors, twos, forced.reshape(-1))

        # From here on they are [B, L, ...], so that a step takes its part without a copy. It does so with `select`:
        # in ONNX, the colon of `[:, step]` would copy the whole tensor.
        context = _by_word(net.encode(flat, before, after, hints, runs, twos, threes), words)
        vote_slots, conditions = _by_word(votes.slots, words), _by_word(votes.conditions, words)
        keys = votes.keys.reshape(words, length, -1, net.gate)
        vector_rows = _by_word(pick(net.unit_rows, units).long(), words)
        units, priors = _by_word(units, words), _by_word(priors, words)
        faults, faults_if_open = _by_word(faults, words), _by_word(faults_if_open, words)

        # The beam starts with one live hypothesis, whose history is padding.
        is_empty = torch.arange(beam, dtype=torch.float, device=device).clamp(max=1.0)
        scores = (is_empty * self.never)[None].expand(words, beam)
        best_dropped = torch.full([words], self.never, device=device)
        paths = torch.zeros([words, beam, length + 1], dtype=torch.long, device=device)  # Units, newest first.
        last_slots = paths[:, :, :2]
        for step in range(length):
            queries = net.queries(context.select(1, step), paths[:, :, :2])
            logits = net.vectors.products(queries.for_units, vector_rows.select(1, step)).float()  # [B, beam, K]
            # A positive weight keeps the filler at NEVER.
            logits = add_product(logits, queries.prior_weight.clamp(min=0.01), priors.select(1, step)[:, None])
            step_votes = Votes(vote_slots.select(1, step), conditions.select(1, step), keys.select(1, step))
            is_open = pick(self.opens, paths[:, :, :1]).float()
            broken = add_product(faults.select(1, step)[:, None], is_open, faults_if_open.select(1, step)[:, None])
            totals = torch.add(net.mix(logits, queries, step_votes, last_slots), broken, alpha=self.never)

            # One more than the beam holds is taken, to learn the best score that is dropped.
            scores, best = (totals + scores[:, :, None]).flatten(1).topk(beam + 1, 1)
            best_dropped, scores, best = torch.maximum(best_dropped, scores[:, -1]), scores[:, :-1], best[:, :-1]
            parents = torch.div(best, net.slots, rounding_mode="trunc")
            taken = torch.sub(best, parents, alpha=net.slots)
            last_slots = torch.stack([taken, last_slots[:, :, 0].gather(1, parents)], 2)
            inherited = paths.gather(1, parents[:, :, None].expand(-1, -1, length))
            paths = torch.cat([units.select(1, step).gather(1, taken)[:, :, None], inherited], 2)

        margins = scores[:, 0] - best_dropped
        paths, scores = self.merge(paths[:, :, :length].flip(2), scores)
        readable = (characters != self.unknown).all(1, keepdim=True)
        return paths, scores, self.confidence(scores) * readable, margins

    def faults(self, units: Tensor, priors: Tensor, twos: Recalled, forced: Tensor) -> tuple[Tensor, Tensor]:
        """[N, K] how many rules each slot breaks after a closed unit, and how that changes after an open one."""
        # A segment of several kanji may go on only where the memory has seen it go on, or where that is forced.
        opens = pick(self.opens, units).float()
        seen = torch.zeros_like(opens).scatter_add(1, twos.slots[:, :, 0], twos.levels[:, :, 0])
        against_forced = functional.embedding(forced + 1, self.not_forced)
        faults = add_product(against_forced, torch.relu(opens - seen), (forced < 0)[:, None])
        is_filler = priors < self.never / 2
        # A unit with no kana follows an open unit, and nothing else does.
        continues = pick(self.continues, units).float()
        return faults + is_filler + continues, torch.rsub(continues, 1.0, alpha=2)  # 1 - 2 × continues

    def merge(self, paths: Tensor, scores: Tensor) -> tuple[Tensor, Tensor]:
        """Give the first of the sorted paths [B, beam, L] that spell one reading their summed score, and sort again."""
        lengths = pick(self.lengths, paths).long()
        kana_before = lengths.cumsum(2) - lengths
        powers = pick(self.powers, kana_before % self.powers.size(0))
        readings = (pick(self.hashes, paths).long() * powers % self.prime).sum(2) % self.prime  # [B, beam] hashes
        same = (readings[:, :, None] == readings[:, None]).float()  # [B, beam, beam]
        is_repeat = same.tril(-1).amax(2)
        relative = torch.exp((scores[:, None] - scores[:, :, None]).clamp(max=0.0))  # Each chance over the row's own.
        summed = scores + torch.log((same * relative).sum(2))
        scores, order = torch.add(summed, is_repeat, alpha=self.never).topk(scores.size(1), 1)
        return paths.gather(1, order[:, :, None].expand(-1, -1, paths.size(2))), scores

    def confidence(self, scores: Tensor) -> Tensor:
        """[B, beam] Rescale the best reading's odds as dev data showed; the others share what is left in proportion."""
        chances = torch.exp(scores)
        best = chances[:, :1].clamp(1e-30, 1 - 1e-7)
        slope, offset, ceiling = self.calibration[0], self.calibration[1], self.calibration[2]
        rest = 1 - best
        fitted = ceiling * torch.sigmoid(add_product(offset, slope, torch.log(best / rest)))
        # No other reading gains by a larger factor than the best, or passes it.
        factor = torch.minimum((1 - fitted) / rest, fitted / best)
        return torch.cat([fitted, torch.minimum(chances[:, 1:] * factor, fitted)], 1)


def _by_word(positions: Tensor, words: int) -> Tensor:
    """[B × L, columns] -> [B, L, columns]"""
    return positions.reshape(words, -1, positions.size(1))

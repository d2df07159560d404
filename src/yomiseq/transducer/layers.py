"""Layers with two forms: float for training, and int8 for storing and predicting."""

import torch
from torch import Tensor, nn
from torch.nn import functional

WEIGHT_LEVELS = 63
"""Seven bits: with eight, the int8 products of x86 processors without VNNI can saturate."""


class Table(nn.Module):
    """An embedding table."""

    def __init__(self, rows: int, width: int, spread: float) -> None:
        super().__init__()
        self.weight = nn.Parameter(torch.randn(rows, width) * spread)

    def forward(self, rows: Tensor) -> Tensor:
        return functional.embedding(rows, self.weight)

    def products(self, queries: Tensor, rows: Tensor) -> Tensor:
        """queries: [N, H, width]. rows: [N, K]. Gives [N, H, K]."""
        return torch.matmul(queries, self.forward(rows).transpose(1, 2))


class Dense(nn.Linear):
    """A linear layer that is worth running in int8."""


class FrozenTable(nn.Module):
    codes: Tensor
    scale: Tensor

    def __init__(self, weight: Tensor) -> None:
        super().__init__()
        scale = weight.abs().amax(dim=0).clamp(min=1e-8) / 127
        self.register_buffer("codes", (weight / scale).round().to(torch.int8))
        self.register_buffer("scale", scale)

    def forward(self, rows: Tensor) -> Tensor:
        return functional.embedding(rows, self.codes).float() * self.scale

    def products(self, queries: Tensor, rows: Tensor) -> Tensor:
        """The scale goes on the few queries, not on the many rows."""
        vectors = functional.embedding(rows, self.codes).float()
        return torch.matmul(vectors, (queries * self.scale).transpose(1, 2)).transpose(1, 2)

    def thawed(self) -> Tensor:
        return self.codes.float() * self.scale


class FrozenDense(nn.Module):
    """Rounds its input to 256 fixed levels, so that integer kernels give the same product.

    The levels come from training data, not from the batch at hand: a word's result must not depend on its batch.
    """

    codes: Tensor
    scale: Tensor
    bias: Tensor
    step: Tensor
    zero: Tensor

    def __init__(self, layer: nn.Linear, low: float, high: float) -> None:
        super().__init__()
        weight = layer.weight.detach().T
        scale = weight.abs().amax(dim=0).clamp(min=1e-8) / WEIGHT_LEVELS
        low, high = min(low, 0.0), max(high, 1e-3)
        step = (high - low) / 255
        self.register_buffer("codes", (weight / scale).round().to(torch.int8).contiguous())
        self.register_buffer("scale", scale)
        self.register_buffer("bias", layer.bias.detach().clone())
        self.register_buffer("step", torch.tensor(step))
        self.register_buffer("zero", torch.tensor(float(round(-low / step))))

    def forward(self, inputs: Tensor) -> Tensor:
        levels = (torch.round(inputs / self.step) + self.zero).clamp(0.0, 255.0)
        weight = self.codes.float() * self.scale
        return torch.matmul((levels - self.zero) * self.step, weight) + self.bias

    def thawed(self) -> Tensor:
        return (self.codes.float() * self.scale).T


def for_product(inputs: Tensor) -> Tensor:
    """Cast as mixed precision would at the next product. Doing so before rows are copied halves what is moved."""
    if not torch.jit.is_scripting():  # noqa: SIM102  TorchScript skips the block only if this test stands alone.
        if not inputs.is_meta and torch.is_autocast_enabled(inputs.device.type):
            return inputs.to(torch.get_autocast_dtype(inputs.device.type))
    return inputs


def pick(table: Tensor, places: Tensor) -> Tensor:
    """`table[places]` for a vector. ONNX Runtime is ten times as fast at this form."""
    return table.gather(0, places.reshape(-1)).reshape_as(places)


def shifted(rows: Tensor, by: int) -> Tensor:
    """Row n of the result is row n - `by` of `rows`, or zero where there is none. `by` is ±1, ±2 or ±3."""
    blank = torch.zeros_like(rows[:1])
    if by > 0:
        return torch.cat([blank, blank, blank, rows])[3 - by : -by]
    return torch.cat([rows, blank, blank, blank, blank])[-by : -4 - by]

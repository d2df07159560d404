"""Layers in three forms: float for training, int8 for storing and predicting, and widened for predicting on a GPU."""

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


class WideTable(nn.Module):
    """A `FrozenTable` with its scale multiplied in."""

    weight: Tensor

    def __init__(self, frozen: FrozenTable) -> None:
        super().__init__()
        self.register_buffer("weight", frozen.thawed())

    forward, products = Table.forward, Table.products


class WideDense(nn.Module):
    """A `FrozenDense` in two operators, for the price of holding its weight in floats. It multiplies in `dtype`."""

    weight: Tensor
    bias: Tensor

    def __init__(self, frozen: FrozenDense, dtype: torch.dtype) -> None:
        super().__init__()
        self.step, self.zero = float(frozen.step), int(frozen.zero)
        self.register_buffer("weight", frozen.thawed().to(dtype))
        self.register_buffer("bias", frozen.bias.to(dtype))

    def forward(self, inputs: Tensor) -> Tensor:
        rounded = torch.fake_quantize_per_tensor_affine(inputs, self.step, self.zero, 0, 255)
        return functional.linear(rounded.to(self.weight.dtype), self.weight, self.bias).float()


def for_product(inputs: Tensor) -> Tensor:
    """Cast as mixed precision would at the next product. Doing so before rows are copied halves what is moved."""
    if not torch.jit.is_scripting():  # noqa: SIM102  TorchScript skips the block only if this test stands alone.
        if not inputs.is_meta and torch.is_autocast_enabled(inputs.device.type):
            return inputs.to(torch.get_autocast_dtype(inputs.device.type))
    return inputs


def add_product(base: Tensor, first: Tensor, second: Tensor) -> Tensor:
    """`base + first * second`, in one operator."""
    if torch.jit.is_scripting():  # `addcmul` is exported with a needless third factor.
        return base + first * second
    else:  # noqa: RET505
        return torch.addcmul(base, first, second)


def standardised(states: Tensor) -> Tensor:
    """Layer normalisation of [N, width], with no weights."""
    if torch.jit.is_scripting():  # ONNX Runtime runs these steps faster than its own kernel for them.
        centred = states - states.mean(1, keepdim=True)
        return centred * torch.rsqrt((centred * centred).mean(1, keepdim=True) + 1e-5)
    else:  # noqa: RET505
        return functional.layer_norm(states, states.shape[1:])


def pick(table: Tensor, places: Tensor) -> Tensor:
    """`table[places]` for a vector."""
    if torch.jit.is_scripting():  # ONNX Runtime is ten times as fast at this form.
        return table.gather(0, places.reshape(-1)).reshape_as(places)
    else:  # noqa: RET505  TorchScript compiles whatever is outside the `else`.
        return table.take(places)

"""A trained transducer's files: its inventory, and its tensors with the weights in int8."""

import copy
from collections.abc import Callable, Mapping
from pathlib import Path

import torch
from safetensors.torch import load_file, save_file
from torch import Tensor, nn

from yomiseq.models.folder import Folder
from yomiseq.transducer.files import INVENTORY, WEIGHTS
from yomiseq.transducer.inventory import Inventory
from yomiseq.transducer.layers import Dense, FrozenDense, FrozenTable, Table, WideDense, WideTable
from yomiseq.transducer.memory import TENSORS, IndexedMemory, Memory
from yomiseq.transducer.network import TABLES, Network, Sizes
from yomiseq.transducer.search import Search

_CLIPPED = 2e-5
"""The share of a layer's inputs, at each end, that falls outside its 256 levels."""


def input_ranges(network: Network, run: Callable[[], object]) -> dict[str, tuple[float, float]]:
    """The range of each dense layer's inputs while `run` uses the network."""
    seen: dict[str, list[Tensor]] = {name: [] for name, layer in network.named_modules() if isinstance(layer, Dense)}
    hooks = [
        network.get_submodule(name).register_forward_pre_hook(lambda _, args, to=inputs: to.append(args[0].flatten()))
        for name, inputs in seen.items()
    ]
    with torch.no_grad():
        run()
    for hook in hooks:
        hook.remove()
    ranges = {}
    for name, inputs in seen.items():
        values = torch.cat(inputs)
        tail = 1 + int(_CLIPPED * len(values))
        ranges[name] = float(values.topk(tail, largest=False)[0][-1]), float(values.topk(tail)[0][-1])
    return ranges


def freeze(network: Network, ranges: Mapping[str, tuple[float, float]]) -> Network:
    """Swap the network's large layers for their int8 forms, in place."""
    for name, layer in list(network.named_modules()):
        if isinstance(layer, Dense):
            network.set_submodule(name, FrozenDense(layer, *ranges.get(name, (-1.0, 1.0))))
        elif isinstance(layer, Table):
            network.set_submodule(name, FrozenTable(layer.weight.detach()))
    return network.eval().requires_grad_(False)


def widened(search: Search, half: bool) -> Search:
    """A copy that gives the same results in half the operators, as nothing in it has to be cast or scaled.

    It takes several times the memory. With `half`, the widest product of each encoder block is in float16. The smaller
    ones stay in float32, which spares each two casts.
    """
    search = copy.deepcopy(search)
    network = search.network
    network.twos, network.threes = IndexedMemory(*network.twos.tensors()), IndexedMemory(*network.threes.tensors())
    for name, layer in list(network.named_modules()):
        if isinstance(layer, FrozenDense):
            dtype = torch.float16 if half and name.endswith(".up") else torch.float32
            network.set_submodule(name, WideDense(layer, dtype))
        elif isinstance(layer, FrozenTable):
            network.set_submodule(name, WideTable(layer))
    for module in search.modules():
        for name, buffer in list(module.named_buffers(recurse=False)):
            if not buffer.is_floating_point():
                setattr(module, name, buffer.float() if name in ("levels", "opens", "continues") else buffer.long())
    return search


def thawed_weights(network: Network) -> dict[str, Tensor]:
    """A frozen network's parameters, named as in a trainable one."""
    weights: dict[str, Tensor] = dict(network.named_parameters())
    for name, layer in network.named_modules():
        if isinstance(layer, FrozenDense | FrozenTable):
            weights[f"{name}.weight"] = layer.thawed()
        if isinstance(layer, FrozenDense):
            weights[f"{name}.bias"] = layer.bias
    return weights


def save_search(search: nn.Module, inventory: Inventory, out: Path) -> None:
    inventory.save(out / INVENTORY)
    save_file({name: tensor.contiguous() for name, tensor in search.state_dict().items()}, out / WEIGHTS)
    (out / WEIGHTS).chmod((out / INVENTORY).stat().st_mode)  # safetensors makes its files private.


def load_search(folder: Folder) -> tuple[Search, Inventory]:
    inventory = Inventory.load(folder.file(INVENTORY))
    tensors = load_file(folder.file(WEIGHTS))
    twos, threes = (Memory(*(tensors[f"network.{memory}.{name}"] for name in TENSORS)) for memory in ("twos", "threes"))
    tables = {name: tensors[f"network.{name}"] for name in TABLES}
    hints = len(tensors["network.kinds.codes"])
    with torch.random.fork_rng(devices=[]):  # The random weights are replaced; the caller's generator stays as it was.
        network = freeze(Network(Sizes(**folder.details["sizes"]), tables, twos, threes, hints), {})
    search = Search(network, inventory).eval()
    search.load_state_dict(tensors)
    return search, inventory

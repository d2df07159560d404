"""A second device, `far`, that computes on the CPU, raises where CUDA would, and keeps a log of what it is asked.

torch cannot forget a device, so `install` is for a process of its own.
"""

import contextlib
import weakref
from collections import Counter

import torch
from pytorch_lightning.accelerators import Accelerator, AcceleratorRegistry
from torch.utils._python_dispatch import TorchDispatchMode
from torch.utils._pytree import tree_leaves, tree_map
from torch.utils.backend_registration import _DummyBackendModule, _setup_privateuseone_for_python_backend

NAME = "far"
aten = torch.ops.aten

events = Counter()
"""operators, transfers, and waits of the host for the device."""
reached = set()
"""Each operator's name, with the type of its first tensor."""
_pinned = set()
_recordings = []
_libraries = []

# These allocate or rename memory, and launch nothing.
_FREE = {aten._unsafe_view, aten.empty, aten.empty_like, aten.empty_strided, aten.new_empty, aten.new_empty_strided}
_INDEXING = {aten.index, aten.index_put, aten.index_put_, aten._index_put_impl_}
# The part of CUDA's autocast lists that the network meets.
_IN_HALF = ("linear", "matmul")
_IN_FLOAT = ("layer_norm", "softmax.int", "exp", "log", "sum.dim_IntList")


class FarTensor(torch.Tensor):
    @staticmethod
    def __new__(cls, values, device):
        layout = {"strides": values.stride(), "storage_offset": values.storage_offset(), "dtype": values.dtype}
        tensor = torch.Tensor._make_wrapper_subclass(cls, values.shape, device=device, **layout)
        tensor.held = values
        return tensor

    __torch_function__ = torch._C._disabled_torch_function_impl

    @classmethod
    def __torch_dispatch__(cls, operator, types, args=(), kwargs=None):
        return _run(operator, args, kwargs or {})

    def __deepcopy__(self, memo):
        copy = self.detach().clone()
        return torch.nn.Parameter(copy, self.requires_grad) if isinstance(self, torch.nn.Parameter) else copy

    def __repr__(self):
        return f"FarTensor({self.held!r})"

    def tolist(self):
        return self.cpu().tolist()


class _Mode(TorchDispatchMode):
    """Catches what makes a tensor on the device from nothing, or from the CPU."""

    def __torch_dispatch__(self, operator, types, args=(), kwargs=None):
        return _run(operator, args, kwargs or {})


def _run(operator, args, kwargs):
    tensors = [leaf for leaf in tree_leaves((args, kwargs)) if isinstance(leaf, torch.Tensor)]
    far = [tensor for tensor in tensors if isinstance(tensor, FarTensor)]
    target = kwargs.get("device") or (far[0].device if far else torch.device("cpu"))
    if not far and target.type != NAME:
        return operator(*args, **kwargs)

    if operator is aten.copy_.default and args[0].device != args[1].device:
        _note_transfer(args[1], non_blocking=args[2:] == (True,))
    elif operator is aten._to_copy.default and args[0].device.type != target.type:
        _note_transfer(args[0], kwargs.get("non_blocking"))
    else:
        _note_operator(operator, args, tensors, far)

    held_args, held_kwargs = tree_map(lambda leaf: leaf.held if isinstance(leaf, FarTensor) else leaf, (args, kwargs))
    if "device" in kwargs:
        held_kwargs["device"] = torch.device("cpu")
    result = operator(*held_args, **held_kwargs)
    for recording in _recordings:
        recording.append((operator, held_args, held_kwargs, result))
    if operator._schema.is_mutable and operator._schema.returns:
        return kwargs.get("out", args[0])
    if target.type != NAME:
        return result
    device = torch.device(NAME, Cards.current if target.index is None else target.index)
    return tree_map(lambda leaf: FarTensor(leaf, device) if isinstance(leaf, torch.Tensor) else leaf, result)


def _note_transfer(source, non_blocking):
    events["transfers"] += 1
    # A copy from pageable memory holds the host until it is staged.
    is_pageable = source.is_cpu and source.untyped_storage().data_ptr() not in _pinned
    events["waits"] += not non_blocking or is_pageable


def _note_operator(operator, args, tensors, far):
    is_indexing = operator.overloadpacket in _INDEXING
    indices = [index for index in args[1] if index is not None] if is_indexing else []
    # CUDA takes a scalar from the CPU, and an index, which it first copies over.
    copied = [index for index in indices if index.is_cpu]
    strangers = [t for t in tensors if t.is_cpu and t.dim() and not any(t is index for index in copied)]
    writes_to_cpu = operator._schema.is_mutable and tensors[0].is_cpu
    if strangers or writes_to_cpu or (is_indexing and args[0].is_cpu) or len({t.device for t in far}) > 1:
        raise RuntimeError(f"Expected all tensors to be on the same device, in {operator}")
    for index in copied:
        _note_transfer(index, non_blocking=False)

    if is_indexing:  # A mask gives a result whose size the host must ask for.
        events["waits"] += any(index.dtype == torch.bool for index in indices)
    else:
        events["waits"] += bool({torch.Tag.dynamic_output_shape, torch.Tag.data_dependent_output} & set(operator.tags))
    if not operator.is_view and operator.overloadpacket not in _FREE:
        events["operators"] += 1
        reached.add((operator.name().removeprefix("aten::"), str(tensors[0].dtype) if tensors else None))


class Cards(_DummyBackendModule):
    """Stands for `torch.cuda`, on a machine with two cards."""

    current = 0
    capability = (6, 0)

    def device_count(self):
        return 2

    def current_device(self):
        return Cards.current

    def get_device_name(self, device):
        return f"simulated card {device.index}"

    def get_device_capability(self, device):
        return Cards.capability

    def get_amp_supported_dtype(self):
        return [torch.float16, torch.bfloat16]

    def synchronize(self, device=None):
        events["waits"] += 1


class FarAccelerator(Accelerator):
    def setup_device(self, device):
        Cards.current = device.index

    def teardown(self):
        Cards.current = 0

    parse_devices = staticmethod(lambda devices: devices)
    get_parallel_devices = staticmethod(lambda devices: [torch.device(NAME, index) for index in devices])
    auto_device_count = staticmethod(lambda: 2)
    is_available = staticmethod(lambda: True)
    name = staticmethod(lambda: NAME)


def _pin(tensor):
    copy = tensor.clone()
    _pinned.add(address := copy.untyped_storage().data_ptr())
    weakref.finalize(copy, _pinned.discard, address)
    return copy


def _autocasting(name, dtype):
    """Cast the floats among an operator's arguments, and run it with autocast off."""
    packet, _, overload = name.partition(".")
    operator = getattr(getattr(aten, packet), overload or "default")

    def cast(leaf):
        is_float = isinstance(leaf, torch.Tensor) and leaf.is_floating_point()
        return leaf.to(dtype or torch.get_autocast_dtype(NAME)) if is_float else leaf

    def kernel(*args, **kwargs):
        with torch._C._ExcludeDispatchKeyGuard(torch._C.DispatchKeySet(torch._C.DispatchKey.AutocastPrivateUse1)):
            return operator(*map(cast, args), **kwargs)

    return kernel


def install():
    """Gives the context in which the device works."""
    _setup_privateuseone_for_python_backend(NAME, Cards())
    AcceleratorRegistry.register(NAME, FarAccelerator)
    torch.autograd.set_multithreading_enabled(False)  # It would start a thread for the first card alone.

    everything, operators = torch.library.Library("_", "IMPL"), torch.library.Library("aten", "IMPL")
    _libraries.extend([everything, operators])  # Their kernels last only while they do.
    everything.fallback(torch.library.fallthrough_kernel, "AutocastPrivateUse1")
    for name, dtype in (dict.fromkeys(_IN_HALF) | dict.fromkeys(_IN_FLOAT, torch.float32)).items():
        operators.impl(name, _autocasting(name, dtype), "AutocastPrivateUse1")

    # What torch does in C++, out of a mode's reach.
    make_tensor = torch.tensor
    torch.tensor = lambda data, device=None, **options: make_tensor(data, **options).to(device)
    torch.Tensor.pin_memory = _pin
    torch.accelerator.current_device_index = lambda: Cards.current
    torch.accelerator.set_device_index = lambda index: None
    return _Mode()


@contextlib.contextmanager
def counting():
    """Gives the events of the block, once it has ended."""
    before, counted = events.copy(), {}
    yield counted
    counted.update({name: events[name] - before[name] for name in ("operators", "transfers", "waits")})


def capture(function):
    """As a CUDA graph does: note the operators that `function` launches, and run them again on the same memory.

    Gives the function's result, and what replays it. Whatever Python decided on the way stays decided.
    """
    _recordings.append(launches := [])
    with counting() as counted:
        result = function()
    _recordings.pop()
    if counted["waits"] or counted["transfers"]:
        raise RuntimeError("operation not permitted when stream is capturing")

    def replay():
        for operator, args, kwargs, outputs in launches:
            if not operator.is_view:
                for output, fresh in zip(tree_leaves(outputs), tree_leaves(operator(*args, **kwargs)), strict=True):
                    output.copy_(fresh)

    return result, replay

"""Compile a module that holds the search to ONNX, with integer kernels for its frozen layers."""

import io
import json
import struct
import warnings
from collections.abc import Iterator, Mapping
from pathlib import Path

import onnx
import torch
from onnx import GraphProto, ModelProto, TensorProto, helper, numpy_helper
from torch import Tensor, nn

from yomiseq.transducer.files import GRAPH, WEIGHTS
from yomiseq.transducer.search import Search

_OPSET = 17
_SMALL = 1024
"""Tensors of fewer bytes stay in the graph."""


def scripted(module: nn.Module) -> torch.jit.ScriptModule:
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # TorchScript is deprecated, but nothing else keeps the loop's length free.
        result: torch.jit.ScriptModule = torch.jit.script(module)
    return result


def to_onnx(module: nn.Module, inputs: Mapping[str, Tensor | int], outputs: Mapping[str, int]) -> ModelProto:
    """`inputs` are examples, by name; `outputs` give their ranks. No axis keeps its example's size."""
    ranks = {name: value.dim() for name, value in inputs.items() if isinstance(value, Tensor)} | dict(outputs)
    axes = {name: {axis: f"{name}_{axis}" for axis in range(rank)} for name, rank in ranks.items()}
    stream = io.BytesIO()
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        torch.onnx.export(
            scripted(module),
            tuple(inputs.values()),
            stream,  # type: ignore[arg-type]
            input_names=list(inputs),
            output_names=list(outputs),
            dynamic_axes=axes,
            opset_version=_OPSET,
            do_constant_folding=False,
            dynamo=False,
        )
    return onnx.load_from_string(stream.getvalue())


def write_graph(search: Search, out: Path) -> None:
    """Write `GRAPH` beside the `WEIGHTS` that `out` already holds."""
    example = torch.ones(2, 3, dtype=torch.long)
    inputs = {"codepoints": example, "kinds": example[:, 0], "forced": -example, "beam": 2}
    model = to_onnx(search, inputs, {"paths": 3, "scores": 2, "confidences": 2})  # type: ignore[arg-type]
    onnx.save(model, out / GRAPH)

"""What runs the search: ONNX Runtime on a CPU, torch on CUDA. Neither defines any of it."""

import os
from importlib.util import find_spec
from pathlib import Path
from typing import Protocol

import numpy as np
from numpy.typing import NDArray

from yomiseq.errors import require_extra
from yomiseq.models.folder import Folder
from yomiseq.transducer.files import GRAPH, WEIGHTS

Found = tuple[NDArray[np.int64], NDArray[np.float32], NDArray[np.float32], NDArray[np.float32]]
"""Paths, scores, confidences and margins, as from `Search.forward`."""

_MOST_THREADS = 8
"""Past this, the Python between the batches sets the pace."""


class Backend(Protocol):
    threads: int

    def padded_length(self, length: int) -> int: ...

    def batch_size(self, length: int, beam: int) -> int: ...

    def run(self, codepoints: NDArray, kinds: NDArray, forced: NDArray, beam: int) -> Found: ...


class OnnxBackend:
    def __init__(self, folder: Folder, threads: int | None) -> None:
        import onnxruntime

        onnxruntime.disable_telemetry_events()
        folder.file(WEIGHTS)
        options = onnxruntime.SessionOptions()
        options.intra_op_num_threads = options.inter_op_num_threads = 1
        options.log_severity_level = 3
        options.enable_mem_pattern = False
        self.threads = threads or min(_MOST_THREADS, usable_cores())
        self._session = onnxruntime.InferenceSession(folder.file(GRAPH), options, ["CPUExecutionProvider"])

    def padded_length(self, length: int) -> int:
        return length

    def batch_size(self, length: int, beam: int) -> int:
        """Small enough for the tensors to stay in the processor's cache."""
        return max(1, min(1024 // length, 768 // beam))

    def run(self, codepoints: NDArray, kinds: NDArray, forced: NDArray, beam: int) -> Found:
        inputs = {"codepoints": codepoints, "kinds": kinds, "forced": forced, "beam": np.array(beam, np.int64)}
        paths, scores, confidences, margins = self._session.run(None, inputs)
        return paths, scores, confidences, margins


def open_backend(folder: Folder, device: str, threads: int | None) -> Backend:
    """`device` is auto, cpu, cuda or cuda:N."""
    if device == "cpu" or (device == "auto" and not _may_have_cuda()):
        return OnnxBackend(folder, threads)
    if device != "auto":
        require_extra("train", "CUDA")
    from yomiseq.transducer.devices import find_device

    found = find_device(device)
    if found.type == "cpu":
        return OnnxBackend(folder, threads)
    from yomiseq.transducer.storage import load_search
    from yomiseq.transducer.torch_backend import TorchBackend

    return TorchBackend(load_search(folder)[0].to(found), fixed_shapes=True, half=True)


def _may_have_cuda() -> bool:
    """Importing torch takes seconds, so look for a driver first."""
    drivers = Path("/dev/nvidiactl"), Path("/dev/dxg"), Path(os.environ.get("SYSTEMROOT", "/"), "System32/nvcuda.dll")
    return any(driver.exists() for driver in drivers) and find_spec("torch") is not None


def usable_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1

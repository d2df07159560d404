"""Run the search with torch. On CUDA: half precision, a few fixed shapes, and pinned transfers."""

import numpy as np
import torch
from numpy.typing import NDArray

from yomiseq.transducer.backends import Found
from yomiseq.transducer.search import Search


class TorchBackend:
    threads = 1

    def __init__(self, search: Search, *, fixed_shapes: bool, half: bool = False) -> None:
        self._search, self._fixed_shapes, self._half = search, fixed_shapes, half
        self._device = search.powers.device
        self._cuda = self._device.type == "cuda"

    def padded_length(self, length: int) -> int:
        return max(4, _power_of_two(length)) if self._fixed_shapes else length

    def batch_size(self, length: int, beam: int) -> int:
        return _power_of_two(max(1, (32768 if self._cuda else 1024) // max(length, beam)))

    def run(self, codepoints: NDArray, kinds: NDArray, forced: NDArray, beam: int) -> Found:
        words = len(codepoints)
        inputs = []
        for array in (codepoints, kinds, forced):
            padding = [(0, _power_of_two(words) - words if self._fixed_shapes else 0)] + [(0, 0)] * (array.ndim - 1)
            tensor = torch.from_numpy(np.pad(array, padding, mode="edge"))
            inputs.append((tensor.pin_memory() if self._cuda else tensor).to(self._device, non_blocking=True))
        with torch.no_grad(), torch.autocast(self._device.type, torch.float16, enabled=self._half):
            outputs = [output.to("cpu", non_blocking=True) for output in self._search(*inputs, beam)]
        if self._cuda:
            torch.cuda.current_stream().synchronize()  # The only wait of a batch.
        paths, scores, confidences, margins = (output[:words].numpy() for output in outputs)
        return paths, scores, confidences, margins


def _power_of_two(least: int) -> int:
    return 1 << (least - 1).bit_length()

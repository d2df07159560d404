"""Run the search with ONNX Runtime, on a CPU that the kernel is not built for."""

import numpy as np
import onnxruntime
from numpy.typing import NDArray

from yomiseq.models.folder import Folder
from yomiseq.transducer.batched import BatchedBackend, Found
from yomiseq.transducer.files import GRAPH, WEIGHTS


class OnnxBackend(BatchedBackend):
    def __init__(self, folder: Folder, threads: int, name: str = "ONNX Runtime") -> None:
        onnxruntime.disable_telemetry_events()
        folder.file(WEIGHTS)
        options = onnxruntime.SessionOptions()
        options.intra_op_num_threads = options.inter_op_num_threads = 1
        options.log_severity_level = 3
        options.enable_mem_pattern = False
        self.threads, self.name = threads, name
        self._session = onnxruntime.InferenceSession(folder.file(GRAPH), options, ["CPUExecutionProvider"])

    def batch_size(self, length: int, beam: int) -> int:
        """Small enough for the tensors to stay in the processor's cache."""
        return max(1, min(1024 // length, 768 // beam))

    def run(self, codepoints: NDArray, kinds: NDArray, forced: NDArray, beam: int) -> Found:
        inputs = {"codepoints": codepoints, "kinds": kinds, "forced": forced, "beam": np.array(beam, np.int64)}
        paths, scores, confidences, margins = self._session.run(None, inputs)
        return paths, scores, confidences, margins

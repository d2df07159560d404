"""How many multiplications the shipped model needs, and how many a core can do."""

import time
from collections.abc import Sequence

import numpy as np
import onnxruntime
from onnx import TensorProto, helper, numpy_helper
from torch.utils.flop_counter import FlopCounterMode

from yomiseq.japanese.normalise import normalise
from yomiseq.models.folder import open_folder
from yomiseq.resources import DEFAULT_MODEL
from yomiseq.transducer.predictor import Transducer
from yomiseq.transducer.storage import load_search
from yomiseq.transducer.torch_backend import TorchBackend

_SIDE = 512
_REPEATS = 300


def for_each_word(words: Sequence[str]) -> float:
    """In matrix products, for the best reading."""
    search, inventory = load_search(open_folder(DEFAULT_MODEL))
    sample = [normalise(word).text for word in words[:1000]]
    with FlopCounterMode(display=False) as counter:
        Transducer(TorchBackend(search, fixed_shapes=False), inventory).predict(sample, [None] * len(sample), 1)
    return counter.get_total_flops() / 2 / len(sample)


def peak_rate() -> float:
    """Multiplications a second in one large int8 product under ONNX Runtime, on one thread."""
    graph = helper.make_graph(
        [helper.make_node("MatMulInteger", ["x", "w"], ["y"])],
        "product",
        [helper.make_tensor_value_info("x", TensorProto.UINT8, (_SIDE, _SIDE))],
        [helper.make_tensor_value_info("y", TensorProto.INT32, (_SIDE, _SIDE))],
        [numpy_helper.from_array(np.ones((_SIDE, _SIDE), np.int8), "w")],
    )
    model = helper.make_model(graph, opset_imports=[helper.make_opsetid("", 17)], ir_version=8)
    options = onnxruntime.SessionOptions()
    options.intra_op_num_threads = 1
    session, inputs = onnxruntime.InferenceSession(model.SerializeToString(), options), np.ones((_SIDE, _SIDE), "u1")
    start = time.perf_counter()
    for _ in range(_REPEATS):
        session.run(None, {"x": inputs})
    return _REPEATS * _SIDE**3 / (time.perf_counter() - start)

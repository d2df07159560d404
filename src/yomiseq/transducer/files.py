"""The files of a transducer's model folder."""

INVENTORY = "inventory.json"
WEIGHTS = "weights.safetensors"
GRAPH = "search.onnx"
"""The search, compiled. It holds no weights of its own, but points into `WEIGHTS`."""

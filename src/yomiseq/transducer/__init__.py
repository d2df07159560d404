"""The hard monotonic-attention transducer."""

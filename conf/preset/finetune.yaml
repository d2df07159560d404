# @package _global_
# The shipped model, taught a few hundred pairs. Its memory takes them in whole, so the network needs only a nudge.
base: default
trainer:
  epochs: 4
  batch: 64
  rate: 0.00003
  embedding_rate: 0.002
  weight_decay: 0.0

# @package _global_
# A new model from thousands of pairs, in minutes on a CPU.
model:
  pieces: 2000
  sizes: {width: 96, hidden: 128, layers: 2, decoder: 96, unit: 32, piece: 16}
trainer:
  epochs: 2 # more only memorises
  min_steps: 64
  batch: 256

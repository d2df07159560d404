# @package _global_
# The shipped model. scripts/rebuild adds the corpora, as data.evidence and data.sentences.
defaults:
  - override /data: dictionaries

trainer:
  epochs: 9

# @package _global_
# The shipped model. scripts/rebuild adds the corpora, as data.evidence and data.sentences.
defaults:
  - override /data: dictionaries

aligner:
  merge: false # with KANJIDIC2 at hand, only ordinary words are merged
trainer:
  weight_decay: 0.1

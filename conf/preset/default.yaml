# @package _global_
# A model and lexicon from the installed dictionaries alone.
defaults:
  - override /data: dictionaries

aligner:
  merge: false # with KANJIDIC2 at hand, only ordinary words are merged
trainer:
  weight_decay: 0.1

# @package _global_
# A table of pairs mined from raw text, for data.evidence.
defaults:
  - override /data: mined
  - override /aligner: null
  - override /model: null
  - override /trainer: null

builder: mined
out: mined.tsv
base: default # the word model to build on; "default" is the shipped one
mined:
  threshold: 0.9 # the least score that a pair needs
  least_kanji: 2 # ruby on one kanji is often a fragment, as 遍《ぺん》 is

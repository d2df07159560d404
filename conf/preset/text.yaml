# @package _global_
# The data of both engines of `yomiseq read`.
defaults:
  - override /data: text
  - override /aligner: null
  - override /model: null
  - override /trainer: null

builder: text
out: text
base: default # the word model to build on; "default" is the shipped one
context: # a word of a labelled sentence weighs 1
  ruby_weight: 0.3
  most_ruby: 30 # uses of one word with one reading
  pull: 0.6 # the strength of the L2 penalty
ngram:
  raw_step: 3 # take every third line of data.raw
  raw_weight: 1.0 # of a sentence that the context engine labelled
  gold_weight: 2.0 # of a sentence that came with labels
  least_gain: 2.5 # the weight that an exception must put right, less what it puts wrong

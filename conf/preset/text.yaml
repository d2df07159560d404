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
  ruby_weight: 0.2
  most_ruby: 30 # uses of one word with one reading
  leaning_weight: 0.3 # the same two, for data.leaning
  most_leaning: 150
  # Sentences of data.leaning that hold an evaluation case.
  left_out: [tatoeba124209, tatoeba150224, tatoeba172525, tatoeba178256, tatoeba192105, tatoeba233248, tatoeba236332]
  pull: 1.0 # the strength of the L2 penalty
  caution: 0.8 # added to the score of SudachiPy's reading
confidence:
  one_in: 5 # the share of labelled sentences that is held out to fit it
  pull: 5.0
ngram:
  raw_step: 4 # take every fourth line of data.raw and data.ruby
  raw_weight: 1.0 # of a sentence that the context engine labelled
  gold_weight: 2.0 # of a sentence that came with labels
  least_gain: 2.5 # the weight that an exception must put right, less what it puts wrong

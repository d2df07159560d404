# @package _global_
# The classifier behind `yomiseq check` and `yomiseq mine`.
defaults:
  - override /data: checker
  - override /aligner: null
  - override /model: null
  - override /trainer: null

builder: checker
out: checker
base: default # the word model to build on; "default" is the shipped one
checker:
  headword_step: 3 # take every third pair of data.headwords
  boosting: # scikit-learn's GradientBoostingClassifier
    n_estimators: 150
    max_depth: 4
    min_samples_leaf: 40
    subsample: 0.7

defaults:
  - _self_
  - data: files
  - aligner: em
  - model: transducer
  - trainer: standard
  - preset: null

out: model # the model folder to write
work: ${out}.work # the aligned corpus and checkpoints, from which a killed run resumes
keep_work: false
base: null # a model folder to fine-tune; "default" is the shipped one
lexicon: true

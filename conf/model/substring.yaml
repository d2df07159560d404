type: substring
longest: 5 # segments in a composed operation
threshold: 2 # how often a composed operation must occur
order: 4 # of the kana model
beam: 20
tuning_pairs: 2000 # held out from the counts, for the perceptron
epochs: 3

method: tfidf
variant: basic # or rand, dump
solved: 1.0
unsolved: 0.5
alpha: 0.05

type: ngram
order: 5

files: [] # tables of word, reading, and optionally kind and count; they also fill the lexicon
evidence: [] # the same, but possibly wrong: they train the model and stay out of the lexicon
sentences: [] # text with {word/reading} marks, to count how often each reading is used
encoding: null
edict: null
enamdict: null
kanjidic: null
sudachi: false
post: false
drop_worst: 0.0 # the share of long words, by alignment score, to leave out

files: [] # tables of word, reading, and optionally kind and count; they also fill the lexicon
evidence: [] # the same, but possibly wrong: they train the model and stay out of the lexicon
sentences: [] # text with {word/reading} marks, to count how often each reading is used
companies: [] # registers of firms and of places: word, reading, kind, and how many have that name
places: []
mozc: [] # word, reading, kind and Mozc's cost
full_names: [] # more evidence, in three sorts that trainer.source_weights can weigh apart
titles: []
new_words: []
dev: [] # words as real use reads them, to fit rankings and confidence; they never train the model
people: [] # the same for people, one bearer a row, with a space after the surname
test: [] # words that will measure the model; only their spellings are used, to keep their variants out of training
encoding: null
edict: null
enamdict: null
kanjidic: null
sudachi: false
post: false
drop_worst: 0.0 # the share of long words, by alignment score, to leave out

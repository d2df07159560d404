# True pairs that the word model has not trained on. Only words of the dev split are taken.
defaults:
  - files

root: data # the data directory; see docs/rebuilding.md
in_use: # tables of words in real use
  - ${data.root}/words/wikidata-dev.tsv
  - ${data.root}/words/jawiki-dev.tsv
headwords: # tables of a dictionary's words, whose rare readings must not be called wrong
  - ${data.root}/words/edrdg-dev.tsv

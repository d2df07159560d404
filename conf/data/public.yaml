# All the sources of the shipped model. docs/rebuilding.md says how to make the directory.
defaults:
  - dictionaries

root: data # the data directory
edict: ${data.root}/edrdg-2024/edict.gz
enamdict: ${data.root}/edrdg-2024/enamdict.gz
companies: ["${data.root}/words/companies-train.tsv.gz"]
places: ["${data.root}/words/places-train.tsv.gz"]
mozc: ["${data.root}/words/mozc-train.tsv.gz"]
evidence: ["${data.root}/words/wikidata-train.tsv.gz", "${data.root}/words/jawiki-train.tsv.gz"]
full_names: ["${data.root}/words/mozcut-names-train.tsv.gz"]
titles: ["${data.root}/words/mozcut-jawiki-train.tsv.gz"]
new_words: ["${data.root}/words/mozcut-neologd-train.tsv.gz"]
sentences: ["${data.root}/sentences/wac-train.tsv.gz", "${data.root}/sentences/rohan-train.tsv.gz"]
# Wikidata's readings often skip part of the name, so it measures, and never fits a confidence.
dev:
  - ${data.root}/words/companies-dev.tsv
  - ${data.root}/words/places-dev.tsv
  - ${data.root}/words/jawiki-dev.tsv
people: ["${data.root}/words/people-dev.tsv"]
test:
  - ${data.root}/words/companies-test.tsv
  - ${data.root}/words/places-test.tsv
  - ${data.root}/words/edrdg-test.tsv
  - ${data.root}/words/jawiki-test.tsv
  - ${data.root}/words/wikidata-test.tsv

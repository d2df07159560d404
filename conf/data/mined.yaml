defaults:
  - files

root: data # the data directory; see docs/rebuilding.md
raw: # tables whose last column is text, with readings in parentheses
  - ${data.root}/text/kyoto-wikipedia.tsv.gz
ruby: # tar archives of Aozora Bunko's works
  - ${data.root}/text/aozora.tar.gz
checker: default # the folder of the checker that judges each pair; "default" is the shipped one

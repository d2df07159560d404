defaults:
  - files

root: data # the data directory; see docs/rebuilding.md
sentences: # id, and text with {word/reading} marks
  - ${data.root}/sentences/wac-train.tsv.gz
  - ${data.root}/sentences/rohan-train.tsv.gz
pronounced: # id, text, and the pronunciation of the whole
  - ${data.root}/sentences/jsut.tsv.gz
raw: # tables whose last column is text
  - ${data.root}/text/kyoto-wikipedia.tsv.gz
ruby: # tar archives of Aozora Bunko's works
  - ${data.root}/text/aozora.tar.gz
edict: /usr/share/edict/edict
kanjidic: /usr/share/edict/kanjidic2.xml.gz

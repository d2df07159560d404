# Debian's edict, enamdict and kanjidic-xml, and the packages of the rebuild extra.
defaults:
  - files

edict: /usr/share/edict/edict
enamdict: /usr/share/edict/enamdict
kanjidic: /usr/share/edict/kanjidic2.xml.gz
sudachi: true
post: true
drop_worst: 0.003

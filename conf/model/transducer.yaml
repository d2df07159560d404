type: transducer
pieces: 16000 # the SentencePiece vocabulary
sizes:
  width: 160
  hidden: 288
  layers: 3
  decoder: 192
  unit: 48
  piece: 32
  gate: 16
  slots: 64

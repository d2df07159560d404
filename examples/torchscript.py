"""Read words with an exported model and torch alone: python torchscript.py yomiseq.pt WORD..."""

import sys
import unicodedata

import torch
from torch.nn.utils.rnn import pad_sequence

module, words = torch.jit.load(sys.argv[1]), sys.argv[2:]
rows = [torch.tensor([ord(char) for char in unicodedata.normalize("NFKC", word)]) for word in words]
kana, probability = module(pad_sequence(rows, batch_first=True), 1)
for word, (codes,), (chance,) in zip(words, kana.tolist(), probability.tolist(), strict=True):
    print(word, "".join(chr(code) for code in codes if code), f"{chance:.4f}", sep="\t")

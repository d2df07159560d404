"""Word vectors, which let what was learnt beside カレー hold beside キムチ."""

from collections.abc import Mapping, Sequence
from functools import lru_cache
from pathlib import Path

import marisa_trie
import numpy as np
from numpy.typing import NDArray

from yomiseq.models.folder import Folder
from yomiseq.models.tries import open_trie, save_trie
from yomiseq.sentences.clues import Token

VECTOR_WORDS, VECTOR_TABLE = "vectors.marisa", "vectors.npy"
WIDTH = 48
SURROUNDINGS = 3 * WIDTH
"""The length of what `Vectors.around` gives."""

_STEPS = 127
"""A vector has length 1, and each of its numbers is stored as a byte, in so many steps on each side of 0."""
_NEXT_TO = 3
_NEAR = 10
"""In tokens, as is the one above."""
_CONTENT = ("名詞普通", "名詞固有", "代名詞", "動詞", "形容詞", "形状詞一般", "副詞", "連体詞", "接尾辞名詞")
_NOTHING = bytes(WIDTH)


class Vectors:
    def __init__(self, words: Path, table: Path) -> None:
        """`words` is a trie from each word to its row of `table`. Rare words share the row of a common one."""
        self.files = words, table
        self._rows, self._table = open_trie(words), np.load(table, mmap_mode="r").view(np.ndarray)
        self._look_up = lru_cache(1 << 16)(self._vector)

    def around(self, tokens: Sequence[Token], number: int) -> NDArray[np.float32]:
        """[SURROUNDINGS]: the vectors of the content words just left and right of a token, and of all near it."""
        left = self._of(tokens[max(0, number - _NEAR) : number][::-1])
        right = self._of(tokens[number + 1 : number + 1 + _NEAR])
        nearest = [next(filter(None, side[:_NEXT_TO]), _NOTHING) for side in (left, right)]
        packed = b"".join([*nearest, _NOTHING, *left, *right])
        rows = np.frombuffer(packed, np.int8).reshape(-1, WIDTH).astype(np.float32)
        rows[2] = rows[3:].sum(axis=0) / max(1, len(rows) - 3) ** 0.5
        return rows[:3].ravel() / np.float32(_STEPS)

    def _vector(self, word: str) -> bytes:
        found = self._rows.get(word)
        return bytes(self._table[int(found[0])].data) if found else b""

    def _of(self, tokens: Sequence[Token]) -> list[bytes]:
        """Empty for a token that has no vector."""
        return [self._look_up(token.usual) if token.tag.startswith(_CONTENT) else b"" for token in tokens]


def load_vectors(folder: Folder) -> Vectors | None:
    return Vectors(folder.file(VECTOR_WORDS), folder.file(VECTOR_TABLE)) if VECTOR_WORDS in folder.files else None


def save_vectors(row_of: Mapping[str, int], table: NDArray[np.floating], out: Path) -> None:
    """table: [rows, WIDTH]"""
    save_trie(marisa_trie.BytesTrie((word, b"%d" % row) for word, row in row_of.items()), out / VECTOR_WORDS)
    np.save(out / VECTOR_TABLE, (table * _STEPS).round().astype(np.int8))

"""Word vectors, which let what was learnt beside カレー hold beside キムチ."""

from collections.abc import Mapping, Sequence
from functools import cache, lru_cache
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
        self._of = lru_cache(1 << 16)(self._vector)

    def around(self, tokens: Sequence[Token], number: int) -> NDArray[np.float32]:
        """[SURROUNDINGS]: the vectors of the content words just left and right of a token, and of all near it."""
        left = list(map(self._of, tokens[max(0, number - _NEAR) : number]))[::-1]
        right = list(map(self._of, tokens[number + 1 : number + 1 + _NEAR]))
        nearest = [next(filter(None, side[:_NEXT_TO]), _NOTHING) for side in (left, right)]
        rows = np.frombuffer(b"".join([*nearest, *left, *right]), np.int8).reshape(-1, WIDTH)
        return _mixing(len(rows)).dot(rows).ravel()

    def _vector(self, token: Token) -> bytes:
        """Empty for a token that has none."""
        found = token.tag.startswith(_CONTENT) and self._rows.get_value(token.usual)
        return self._table[int(found[0])].tobytes() if found else b""


@cache
def _mixing(rows: int) -> NDArray[np.float32]:
    """[3, rows]. It keeps the first two rows apart, and sums the others to about the length of one."""
    mixing = np.eye(3, rows, dtype=np.float32)
    mixing[2, 2:] = max(1, rows - 2) ** -0.5
    return mixing / np.float32(_STEPS)


def load_vectors(folder: Folder) -> Vectors | None:
    return Vectors(folder.file(VECTOR_WORDS), folder.file(VECTOR_TABLE)) if VECTOR_WORDS in folder.files else None


def save_vectors(row_of: Mapping[str, int], table: NDArray[np.floating], out: Path) -> None:
    """table: [rows, WIDTH]"""
    save_trie(marisa_trie.BytesTrie((word, b"%d" % row) for word, row in row_of.items()), out / VECTOR_WORDS)
    np.save(out / VECTOR_TABLE, (table * _STEPS).round().astype(np.int8))

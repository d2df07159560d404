"""The split. It depends on the word alone, so that no new source can leak a held-out word into training."""

import hashlib
import unicodedata
from typing import Literal

Split = Literal["train", "dev", "test"]


def bucket(word: str) -> int:
    digest = hashlib.sha256(unicodedata.normalize("NFKC", word).encode("utf-8", "surrogatepass")).digest()
    return int.from_bytes(digest[:4], "big") % 100


def split_of(word: str) -> Split:
    number = bucket(word)
    return "test" if number == 0 else "dev" if number == 1 else "train"

"""Read a word list on Spark: python spark.py words.txt OUT_DIRECTORY, or the same under spark-submit."""

import sys
from collections.abc import Iterable, Iterator
from itertools import tee

from pyspark import SparkContext

from yomiseq import Reader


def read_partition(lines: Iterable[str]) -> Iterator[str]:
    words, copy = tee(lines)
    for word, (best,) in zip(words, Reader(threads=1).predict_many(copy), strict=True):
        yield f"{word}\t{best.reading}\t{best.confidence:.4f}"


if __name__ == "__main__":
    with SparkContext(appName="yomiseq") as spark:
        spark.textFile(sys.argv[1]).mapPartitions(read_partition).saveAsTextFile(sys.argv[2])

"""A decision tree over windows of symbols. scikit-learn's entropy tree stands in for the papers' C4.5."""

import warnings
from collections.abc import Hashable, Sequence

import numpy as np
from numpy.typing import NDArray
from sklearn.preprocessing import OneHotEncoder
from sklearn.tree import DecisionTreeClassifier


class Windows:
    """Encodes all windows once, so that trees can be fitted again and again on any of them, by number."""

    def __init__(self, windows: Sequence[Sequence[Hashable]], least_in_leaf: int = 1) -> None:
        numbers: dict[Hashable, int] = {}
        codes = np.array([[numbers.setdefault(symbol, len(numbers)) for symbol in window] for window in windows])
        self._rows = OneHotEncoder(dtype=np.float32).fit_transform(codes)
        self._tree = DecisionTreeClassifier(criterion="entropy", min_samples_leaf=least_in_leaf, random_state=0)

    def fit(self, rows: Sequence[int], labels: Sequence[int]) -> None:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # The first trees have nearly as many classes as rows, which is no mistake.
            self._tree.fit(self._rows[rows], labels)

    def predict(self, rows: Sequence[int]) -> NDArray[np.int64]:
        labels: NDArray[np.int64] = self._tree.predict(self._rows[rows])
        return labels

    def certainty(self, rows: Sequence[int]) -> NDArray[np.float64]:
        """The share of label 1 in each window's leaf, smoothed so that a larger leaf is more certain."""
        nodes = self._tree.tree_
        leaves = self._tree.apply(self._rows[rows])
        shares = nodes.value[leaves, 0] @ (self._tree.classes_ == 1)
        result: NDArray[np.float64] = (shares * nodes.n_node_samples[leaves] + 1) / (nodes.n_node_samples[leaves] + 2)
        return result

"""The transformers that work on each row alone, and so learn nothing."""

from numbers import Real
from typing import Self

import numpy as np
from numpy.typing import NDArray
from sklearn.base import BaseEstimator, OneToOneFeatureMixin, TransformerMixin
from sklearn.utils import Tags, gen_batches

from skstylo._shared.jit import compiled
from skstylo._shared.validation import ROUNDING, Floats, Table, check_vectors


class _RowTransformer(OneToOneFeatureMixin, TransformerMixin, BaseEstimator):
    def fit(self, X: Table, y: object = None) -> Self:
        """Check the rows and note their columns."""
        self._checked(X, reset=True)
        return self

    def _checked(self, X: Table, reset: bool) -> Floats:
        return check_vectors(self, X, reset=reset)

    def __sklearn_tags__(self) -> Tags:
        tags = super().__sklearn_tags__()
        tags.requires_fit = False
        return tags


class SimplexTransformer(_RowTransformer):
    """Turn each row into a probability distribution: scale it to sum 1, add ``smoothing``, scale again.

    A row of zeros becomes the uniform distribution.

    Parameters
    ----------
    smoothing : float, default=1e-10
        What is added to every probability, so that none is 0.

    Examples
    --------
    >>> SimplexTransformer(smoothing=0).fit_transform([[1, 3]])
    array([[0.25, 0.75]])
    """

    def __init__(self, *, smoothing: float = 1e-10) -> None:
        self.smoothing = smoothing

    def transform(self, X: Table) -> Floats:
        """The rows as distributions."""
        rows = self._checked(X, reset=False)
        sums = rows.sum(axis=1, keepdims=True)
        out = rows / np.where(sums > 0, sums, 1)
        out += np.where(sums > 0, self.smoothing, 1)
        out /= out.sum(axis=1, keepdims=True)
        return out

    def _checked(self, X: Table, reset: bool) -> Floats:
        if not (isinstance(self.smoothing, Real) and 0 <= self.smoothing < np.inf):
            raise ValueError(f"smoothing must be 0 or a small positive number; got {self.smoothing!r}.")
        rows = super()._checked(X, reset)
        if rows.min() < 0:
            raise ValueError(
                f"Negative values in data passed to SimplexTransformer: a probability cannot be "
                f"{rows.min():.3g}. Scale with ZScoreTransformer(center=False)."
            )
        return rows

    def __sklearn_tags__(self) -> Tags:
        tags = super().__sklearn_tags__()
        tags.input_tags.positive_only = True
        return tags


class RankTransformer(_RowTransformer):
    """Rank the tokens within each row: 1 for the largest, ties averaged, and 0 for an absent token.

    A token is absent if its value is 0 or less. On centered z-scores, every word that a text uses less than
    average is therefore absent, as in the results of Pronin and Kazartsev (2026).

    Values that are within 1e-12 of each other, relative to the row's largest magnitude, are tied, and those
    as close to 0 are absent. Otherwise rounding would break ties between equal z-scores.

    Examples
    --------
    >>> RankTransformer().fit_transform([[0.5, 2.0, -1.0, 0.5]])
    array([[2.5, 1. , 0. , 2.5]])
    """

    def transform(self, X: Table) -> Floats:
        """The ranks of each row."""
        rows = self._checked(X, reset=False)
        out = np.zeros(rows.shape)
        for part in gen_batches(len(rows), max(1, 2**18 // rows.shape[1])):
            block = rows[part]
            noise = ROUNDING * np.abs(block).max(axis=1)
            _fill_ranks(block, np.argsort(-block, axis=1), noise, out[part])
        return out


@compiled
def _fill_ranks(rows: Floats, orders: NDArray[np.intp], noises: Floats, out: Floats) -> None:
    for i in range(len(rows)):
        row, order, noise = rows[i], orders[i], noises[i]
        start = 0
        while start < len(row) and row[order[start]] > noise:
            end = start + 1
            while (
                end < len(row) and row[order[end]] > noise and row[order[end - 1]] - row[order[end]] <= noise
            ):
                end += 1
            for k in range(start, end):
                out[i, order[k]] = (start + end + 1) / 2
            start = end

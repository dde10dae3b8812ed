"""Standardizing each token across texts."""

from numbers import Integral
from typing import Self

import numpy as np
from sklearn.base import BaseEstimator, OneToOneFeatureMixin, TransformerMixin
from sklearn.utils import check_scalar, gen_batches
from sklearn.utils.validation import check_is_fitted

from skstylo._shared.validation import ROUNDING, Floats, Table, check_vectors


class ZScoreTransformer(OneToOneFeatureMixin, TransformerMixin, BaseEstimator):
    """Standardize each token's frequency: ``(p − μ) / σ``, or ``p / σ`` uncentered.

    A column that is constant in the training rows, but for rounding, gives 0.

    Parameters
    ----------
    center : bool, default=True
        Whether to subtract the mean. Uncentered scores stay non-negative, as Jensen-Shannon needs.
    ddof : int, default=1
        ``σ`` divides by the number of texts less this. R stylo uses 1, and ``StandardScaler`` 0.

    Attributes
    ----------
    mean_ : ndarray of shape (n_tokens,)
    scale_ : ndarray of shape (n_tokens,)
        The standard deviations; 0 for a constant column.

    Examples
    --------
    >>> ZScoreTransformer().fit_transform([[1, 0.1], [2, 0.1], [3, 0.1]])
    array([[-1.,  0.],
           [ 0.,  0.],
           [ 1.,  0.]])
    """

    def __init__(self, *, center: bool = True, ddof: int = 1) -> None:
        self.center = center
        self.ddof = ddof

    def fit(self, X: Table, y: object = None) -> Self:
        """Learn each column's mean and standard deviation."""
        check_scalar(self.center, "center", (bool, np.bool_))
        check_scalar(self.ddof, "ddof", Integral, min_val=0)
        rows = check_vectors(self, X, reset=True)
        needed = max(2, self.ddof + 1)
        if len(rows) < needed:
            raise ValueError(
                f"Z-scores need at least {needed} texts to learn from, but got {len(rows)} sample(s). "
                f"Add texts; leave-one-out needs at least {needed + 1}."
            )
        self.mean_ = rows.mean(axis=0)
        squares = sum(((rows[part] - self.mean_) ** 2).sum(axis=0) for part in gen_batches(len(rows), 512))
        low, high = rows.min(axis=0), rows.max(axis=0)
        varies = high - low > ROUNDING * np.maximum(np.abs(low), np.abs(high))
        self.scale_ = np.where(varies, np.sqrt(squares / (len(rows) - self.ddof)), 0.0)
        return self

    def transform(self, X: Table) -> Floats:
        """The z-scores of the rows."""
        check_is_fitted(self)
        rows = check_vectors(self, X, reset=False)
        constant = self.scale_ == 0
        out = rows - (self.mean_ if self.center else 0)
        out /= np.where(constant, 1, self.scale_)
        out[:, constant] = 0
        return out

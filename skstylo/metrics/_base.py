"""What every metric has in common: its call, its contributions and the checks on its input."""

from abc import ABC, abstractmethod
from typing import Any, ClassVar, overload

import numpy as np
from numpy.typing import ArrayLike
from scipy import sparse
from sklearn.base import BaseEstimator

from skstylo._shared.inputs import refuse_texts
from skstylo._shared.jit import compiled
from skstylo._shared.validation import Floats
from skstylo.metrics._tiles import Tile, tiled_distances

# Sums of squares stay finite below this.
_LARGEST = 1e150


class Metric(BaseEstimator, ABC):
    """A distance between two prepared vectors that splits into one contribution per token.

    A metric is callable, so scikit-learn takes it as ``metric=``. It is also an estimator, so it clones,
    pickles and shows its parameters to a grid search.

    Attributes
    ----------
    constant_term : float
        The distance is this plus the sum of the contributions: 1 for :class:`Cosine`, otherwise 0.
        ``offset`` is another name for it.
    """

    constant_term: ClassVar[float] = 0.0
    offset: ClassVar[float] = 0.0
    # Whether turning both vectors alike leaves their distance as it is.
    ignores_rotation: ClassVar[bool] = False
    # The least value that a row may hold, and what to do about a row that is refused.
    _lowest: ClassVar[float] = -_LARGEST
    _takes: ClassVar[str] = "real numbers"
    _remedy: ClassVar[str] = ""

    def __init_subclass__(cls, **options: Any) -> None:
        super().__init_subclass__(**options)
        cls.constant_term = cls.offset = vars(cls).get("offset", cls.constant_term)

    @property
    def symmetric(self) -> bool:
        """Whether ``metric(a, b)`` always equals ``metric(b, a)``."""
        return True

    @overload
    def __call__(self, a: ArrayLike, b: ArrayLike) -> float: ...
    @overload
    def __call__(self, a: ArrayLike) -> Floats: ...
    def __call__(self, a: ArrayLike, b: ArrayLike | None = None) -> float | Floats:
        """The distance from ``a`` to ``b``, which hold one value per token.

        A matrix alone gives the distances between its rows, as ``AgglomerativeClustering`` asks for them.
        """
        if b is not None:
            return self._distance(a, b)
        rows = as_matrix(a, "A metric's only argument")
        return tiled_distances(self._checked_tile(rows, rows), rows, rows, self.symmetric, None)

    def contributions(self, a: ArrayLike, b: ArrayLike) -> Floats:
        """Each token's part of the distance from ``a`` to ``b``.

        Parameters
        ----------
        a, b : array-like of shape (n_tokens,)
            Two prepared vectors.

        Returns
        -------
        ndarray of shape (n_tokens,)
            ``constant_term`` plus their sum is the distance.
        """
        first, second = self._pair(a, b)
        return self._terms(first[0], second[0])

    def _distance(self, a: ArrayLike, b: ArrayLike) -> float:
        return float(self._tile(*self._pair(a, b), False)[0, 0])

    def _checked_tile(self, A: Floats, B: Floats) -> Tile:
        """What measures blocks of these rows, once they are checked."""
        self.check_params()
        self._check_rows(A, "row {}")
        if B is not A:
            self._check_rows(B, "row {} of Y")
        return self._tile

    @abstractmethod
    def _terms(self, a: Floats, b: Floats) -> Floats:
        """The contributions for two checked vectors."""

    @abstractmethod
    def _tile(self, A: Floats, B: Floats, upper: bool) -> Floats:
        """The distances between two blocks of checked rows. With ``upper``, only j > i is needed."""

    def check_params(self) -> None:
        """Refuse bad parameters. It runs on every use, because ``set_params`` may have changed them."""

    def _check_rows(self, rows: Floats, name: str) -> None:
        """Refuse rows on which this metric is not defined. ``name`` has a place for the row's number."""
        row = _first_row_outside(rows, self._lowest)
        if row < 0:
            return
        values = rows[row]
        value = values[~((values >= self._lowest) & (values <= _LARGEST))][0]
        if abs(value) <= _LARGEST:
            raise self._refusal(f"{name.format(row)} holds {value:.3g}")
        found = "NaN" if np.isnan(value) else "infinity" if np.isinf(value) else f"{value:.3g}"
        raise ValueError(
            f"{type(self).__name__} needs finite numbers below {_LARGEST:g}, but {name.format(row)} holds "
            f"{found}. Write 0 for a token that does not occur, and scale with ZScoreTransformer(), "
            "which never divides by zero."
        )

    def _refusal(self, found: str) -> ValueError:
        return ValueError(f"{type(self).__name__} compares {self._takes}, but {found}. {self._remedy}")

    def _pair(self, a: ArrayLike, b: ArrayLike) -> tuple[Floats, Floats]:
        """Two vectors as checked blocks of one row each."""
        self.check_params()
        first, second = as_floats(a), as_floats(b)
        if first.ndim == 1:
            first = first[None]
        if second.ndim == 1:
            second = second[None]
        if first.shape != second.shape or first.ndim != 2 or len(first) != 1 or first.size == 0:
            raise ValueError(
                f"{type(self).__name__} compares two vectors with one value for each of the same tokens; "
                f"got shapes {np.shape(a)} and {np.shape(b)}. Prepare both with the same fitted "
                "transformers, and use pairwise_distances for matrices."
            )
        self._check_rows(first, "the first vector")
        self._check_rows(second, "the second vector")
        return first, second


def as_floats(values: Any) -> Floats:
    """The values as the dense, C-ordered float64 array that the kernels take."""
    if type(values) is not np.ndarray or values.dtype.kind != "f":
        refuse_texts(values, "A metric", "Count them with TokenCounter(), and use DeltaDistance().")
        values = values.toarray() if sparse.issparse(values) else values
    return np.ascontiguousarray(values, dtype=np.float64)


def as_matrix(values: ArrayLike, name: str) -> Floats:
    """Like :func:`as_floats`, for rows."""
    rows = as_floats(values)
    if rows.ndim != 2 or rows.size == 0:
        raise ValueError(
            f"{name} must have a row for each text and a column for each token; got shape {rows.shape}. "
            "Write a single text as [row]."
        )
    return rows


@compiled
def _first_row_outside(rows: Floats, lowest: float) -> int:
    for i in range(rows.shape[0]):
        inside = 0
        for k in range(rows.shape[1]):
            inside += (rows[i, k] >= lowest) & (rows[i, k] <= _LARGEST)
        if inside < rows.shape[1]:
            return i
    return -1

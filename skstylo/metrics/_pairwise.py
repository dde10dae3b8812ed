"""Whole distance matrices."""

from collections.abc import Callable
from functools import partial
from typing import cast

import numpy as np
from numpy.typing import ArrayLike

from skstylo._shared.checks import check_choice
from skstylo._shared.validation import Floats
from skstylo.metrics._base import as_matrix
from skstylo.metrics._functions import METRIC_NAMES, find_metric
from skstylo.metrics._tiles import tiled_distances


def pairwise_distances(
    X: ArrayLike,
    Y: ArrayLike | None = None,
    *,
    metric: str | Callable[..., float],
    n_jobs: int | None = None,
) -> Floats:
    """The distance from every row of ``X`` to every row of ``Y``.

    The rows must already be prepared for the metric. :class:`~skstylo.DeltaDistance` starts from counts.

    Parameters
    ----------
    X : array-like of shape (n_rows, n_tokens)
    Y : array-like of shape (n_other_rows, n_tokens), default=None
        None compares ``X`` with itself.
    metric : Metric, str or callable
        The objects and functions of this module, and the functions' names, run on compiled kernels. Any
        other callable is called once for each ordered pair.
    n_jobs : int, default=None
        How many tiles run at once, under joblib. The result does not depend on it.

    Returns
    -------
    ndarray of shape (n_rows, n_other_rows)

    Examples
    --------
    >>> pairwise_distances([[0, 0], [1, 3]], metric="burrows")
    array([[0., 2.],
           [2., 0.]])
    """
    A = as_matrix(X, "X")
    B = A if Y is None else as_matrix(Y, "Y")
    if A.shape[1] != B.shape[1]:
        raise ValueError(
            f"X has {A.shape[1]} columns and Y has {B.shape[1]}, but both need the same tokens. "
            "Prepare them with the same fitted transformers."
        )
    _check_same_tokens(X, Y)
    if (ours := find_metric(metric)) is not None:
        return tiled_distances(ours._checked_tile(A, B), A, B, Y is None and ours.symmetric, n_jobs)
    if not callable(metric):
        check_choice(metric, "metric", METRIC_NAMES)
    return tiled_distances(partial(_pair_by_pair, cast(Callable[..., float], metric)), A, B, False, n_jobs)


def _check_same_tokens(X: object, Y: object) -> None:
    first, second = getattr(X, "columns", None), getattr(Y, "columns", None)
    if first is not None and second is not None and list(first) != list(second):
        raise ValueError("X and Y name different columns, or order them differently. Pass Y[X.columns].")


def _pair_by_pair(metric: Callable[..., float], A: Floats, B: Floats, upper: bool) -> Floats:
    return np.array([[metric(a, b) for b in B] for a in A], dtype=np.float64)

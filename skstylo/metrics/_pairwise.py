"""Whole distance matrices, a tile at a time."""

import math
from collections.abc import Callable
from functools import partial
from typing import cast

import numpy as np
from numpy.typing import ArrayLike

from skstylo._shared.checks import check_choice, check_fits_in_memory
from skstylo._shared.parallel import run_tasks
from skstylo._shared.validation import Floats
from skstylo.metrics._base import as_floats
from skstylo.metrics._functions import METRIC_NAMES, find_metric

# Token comparisons in a tile. The most keeps Ctrl-C prompt; the least keeps a task worth sending.
_MOST_WORK = 2**27
_LEAST_WORK = 2**24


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
    A = _matrix(X, "X")
    B = A if Y is None else _matrix(Y, "Y")
    if A.shape[1] != B.shape[1]:
        raise ValueError(
            f"X has {A.shape[1]} columns and Y has {B.shape[1]}, but both need the same tokens. "
            "Prepare them with the same fitted transformers."
        )
    _check_same_tokens(X, Y)
    check_fits_in_memory(
        (len(A), len(B)), "A distance matrix", "Compare fewer texts at a time, or compare them with authors."
    )
    tile: Callable[[Floats, Floats, bool], Floats]
    if (ours := find_metric(metric)) is not None:
        ours.check_params()
        ours._check_rows(A, "row {}")
        if B is not A:
            ours._check_rows(B, "row {} of Y")
        tile, mirrored = ours._tile, Y is None and ours.symmetric
    else:
        if not callable(metric):
            check_choice(metric, "metric", METRIC_NAMES)
        tile, mirrored = partial(_pair_by_pair, cast(Callable[..., float], metric)), False

    side = _tile_side(len(A), len(B), A.shape[1])
    spans = [
        (slice(i, i + side), slice(j, j + side), mirrored and i == j)
        for i in range(0, len(A), side)
        for j in range(i if mirrored else 0, len(B), side)
    ]
    # A task holds just its two blocks of rows, which is all that travels to a remote worker.
    tasks = ((A[rows], B[columns], upper) for rows, columns, upper in spans)
    n_jobs = n_jobs if len(spans) > 1 else 1
    tiles = run_tasks(tile, tasks, n_jobs=n_jobs, description="Measuring distances", total=len(spans))
    out = np.empty((len(A), len(B)))
    for block, (rows, columns, upper) in zip(tiles, spans, strict=True):
        if upper:
            block = np.triu(block, 1)
            block = block + block.T
        out[rows, columns] = block
        if mirrored and not upper:
            out[columns, rows] = block.T
    return out


def _matrix(values: ArrayLike, name: str) -> Floats:
    rows = as_floats(values)
    if rows.ndim != 2 or rows.size == 0:
        raise ValueError(
            f"{name} must have a row for each text and a column for each token; got shape {rows.shape}. "
            "Write a single text as [row]."
        )
    return rows


def _check_same_tokens(X: object, Y: object) -> None:
    first, second = getattr(X, "columns", None), getattr(Y, "columns", None)
    if first is not None and second is not None and list(first) != list(second):
        raise ValueError("X and Y name different columns, or order them differently. Pass Y[X.columns].")


def _tile_side(n_rows: int, n_columns: int, n_tokens: int) -> int:
    """About eight tiles a side, within the bounds on a tile's work."""
    shorter = min(n_rows, n_columns)

    def side_for(work: int) -> int:
        pairs = max(1, work // n_tokens)
        return max(math.isqrt(pairs), pairs // shorter)

    # The last bound keeps a kernel's copy of its rows small.
    wanted = max(side_for(_LEAST_WORK), math.ceil(max(n_rows, n_columns) / 8))
    side, longer = max(1, min(wanted, side_for(_MOST_WORK), 512, 2**21 // n_tokens)), max(n_rows, n_columns)
    return math.ceil(longer / max(1, round(longer / side)))  # No sliver of a last tile.


def _pair_by_pair(metric: Callable[..., float], A: Floats, B: Floats, upper: bool) -> Floats:
    return np.array([[metric(a, b) for b in B] for a in A], dtype=np.float64)

"""Undo the rounding of frequencies that were stored in single precision.

Samples of one length share many z-scores exactly, and ranks depend on those ties. In float32 they differ by
1e-7, which is too much to take for rounding later on. But a count over a length can be recognized.
"""

from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

from skstylo._shared.jit import compiled

# The error of two operations in float32, and the largest numerator times denominator that it leaves unique.
_ERROR = 1.5e-7
_SIMPLE = 2.0**21


def in_double_precision(X: Any) -> Any:
    """A float32 array or CSR matrix as float64, with each row that is made of simple fractions made exact."""
    if sparse.issparse(X):
        X = X.astype(np.float64)
        _restore(X.data, X.indptr.astype(np.int64))
    else:
        X = X.astype(np.float64, order="C")
        _restore(X.reshape(-1), np.arange(len(X) + 1, dtype=np.int64) * X.shape[1])
    return X


@compiled
def _restore(values: NDArray[np.float64], bounds: NDArray[np.int64]) -> None:
    for i in range(len(bounds) - 1):
        row = values[bounds[i] : bounds[i + 1]]
        exact, misses = row.copy(), 0
        for k in np.flatnonzero(row):
            fraction = _fraction_near(row[k])
            exact[k] = fraction or row[k]
            misses += fraction == 0
        # A third of all numbers lie near such a fraction by chance.
        if 10 * misses <= np.count_nonzero(row):
            row[:] = exact


@compiled
def _fraction_near(value: float) -> float:
    """The first convergent of a continued fraction that is within the error, or 0 if none is simple."""
    p, q, last_p, last_q, rest = np.floor(value), 1.0, 1.0, 0.0, value
    while value > 0 and p * q <= _SIMPLE and q <= _SIMPLE:
        if abs(p / q - value) <= _ERROR * value:
            return p / q
        rest = 1 / (rest - np.floor(rest))
        p, q, last_p, last_q = np.floor(rest) * p + last_p, np.floor(rest) * q + last_q, p, q
    return 0.0

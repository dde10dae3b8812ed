"""Undo the rounding of frequencies that were stored in single precision.

Samples of one length share many z-scores exactly, and ranks depend on those ties. In float32 they differ by
1e-7, which is too much to take for rounding later on. But counts over a length can be recognized.
"""

from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

# The error of two operations in float32.
_ERROR = 1.5e-7
# Proportions, percentages and the other usual rates.
_UNITS = (1, 100, 1000, 10_000, 1_000_000)


def in_double_precision(X: Any) -> Any:
    """A float32 array or CSR matrix as float64, with each row of counts over a length made exact."""
    X = X.astype(np.float64) if sparse.issparse(X) else X.astype(np.float64, order="C")
    for row in np.split(X.data, X.indptr[1:-1]) if sparse.issparse(X) else X:
        if row.any() and row.min() >= 0:
            _restore(row)
    return X


def _restore(row: NDArray[np.float64]) -> None:
    # The least gap between values is one use, roughly, and the least value gives it to full precision.
    values = np.unique(np.append(row, 0))
    one_use = values[1] / np.rint(values[1] / np.diff(values).min())
    for unit in _UNITS:
        exact = unit * np.rint(row / one_use) / max(1, np.rint(unit / one_use))
        if (np.abs(exact - row) <= _ERROR * row).all():
            row[:] = exact
            return

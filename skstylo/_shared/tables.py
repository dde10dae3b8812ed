"""Facts about a checked table of counts or frequencies, dense or CSR."""

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

from skstylo._shared.checks import check_fits_in_memory
from skstylo._shared.jit import compiled
from skstylo._shared.validation import Floats, Indices, Table, stored_values


def holds_counts(X: Table) -> bool:
    """Whether a checked table holds whole numbers only."""
    values = stored_values(X)
    if values.dtype.kind != "f":
        return True
    parts = np.array_split(values, 1 + values.size // 2**20)
    return all((part == np.floor(part)).all() for part in parts)


def row_sums(X: Table) -> Floats:
    """Each row's sum, in float64 whatever the table's own type can hold."""
    if not sparse.issparse(X):
        return X.sum(axis=1, dtype=np.float64)
    sums, filled = np.zeros(X.shape[0]), np.diff(X.indptr) > 0
    sums[filled] = np.add.reduceat(X.data, X.indptr[:-1][filled], dtype=np.float64)
    return sums


def relative_frequencies(X: Table, columns: Indices, lengths: Floats) -> Floats:
    """Some columns as a dense table, with each row divided by its length."""
    shape = (X.shape[0], len(columns))
    check_fits_in_memory(shape, "A frequency table", "Lower mfw.")
    out, step = np.empty(shape), max(1, 2**21 // shape[1])
    for start in range(0, shape[0], step):
        kept = (X if step >= shape[0] else X[start : start + step])[:, columns]
        out[start : start + step] = kept.toarray() if sparse.issparse(kept) else kept
    out /= lengths[:, None]
    return out


def column_statistics(X: Table) -> tuple[Floats, NDArray]:
    """Each column's total, and the number of rows in which it occurs."""
    if not sparse.issparse(X):
        return X.sum(axis=0, dtype=np.float64), np.count_nonzero(X, axis=0)
    totals, text_counts = np.zeros(X.shape[1]), np.zeros(X.shape[1], np.int32)
    _add_up(X.indices, X.data, totals, text_counts)
    return totals, text_counts


@compiled
def _add_up(columns: NDArray, values: NDArray, totals: Floats, text_counts: NDArray) -> None:
    for k in range(len(columns)):
        totals[columns[k]] += values[k]
        text_counts[columns[k]] += values[k] > 0


def group_means(rows: Floats, codes: Indices) -> Floats:
    """The mean row of each group, where ``codes`` numbers the groups from 0 with no gaps."""
    members = sparse.csr_array((np.ones(len(codes)), (codes, np.arange(len(codes)))))
    return members @ rows / np.bincount(codes)[:, None]


def evenly(n_rows: int, most: int | None) -> Indices:
    """The middles of ``most`` equal stretches of the rows, or all the rows if there are no more."""
    taken = n_rows if most is None else min(n_rows, most)
    return (2 * np.arange(taken) + 1) * n_rows // max(1, 2 * taken)

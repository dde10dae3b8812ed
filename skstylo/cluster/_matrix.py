"""Checks on a matrix of distances and on the names of its texts."""

from collections import Counter
from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np
import pandas as pd
from scipy import sparse

from skstylo._shared.copies import find_copies, name_copies
from skstylo._shared.inputs import refuse_texts, text_names
from skstylo._shared.notes import warn
from skstylo._shared.validation import Floats

TIE = 1e-11
"""Distances closer than this share of their size are equal, so that rounding never decides a result."""

# The share of the largest distance that other tools' rounding can leave where the true value is 0.
_RESIDUE = 1e-6


def check_distances(distances: Any, *, least: int = 1, purpose: str = "") -> Floats:
    """A square, finite, non-negative float64 matrix with zeros on its diagonal. The input is not changed."""
    if sparse.issparse(distances):
        raise ValueError("A sparse matrix of distances leaves pairs out. Give every distance, as an array.")
    refuse_texts(distances, purpose or "This", "Measure them with TokenCounter() and DeltaDistance().")
    matrix = np.ascontiguousarray(distances, dtype=np.float64)
    if matrix.ndim == 2 and not np.isfinite([matrix.min(initial=0), matrix.max(initial=0)]).all():
        row, column = np.argwhere(~np.isfinite(matrix))[0]
        found = "NaN" if np.isnan(matrix[row, column]) else "infinity"
        raise ValueError(
            f"The distance in row {row}, column {column} is {found}. Every pair of texts needs a finite "
            "distance: compute it again, or leave that text out."
        )
    if matrix.ndim != 2 or matrix.shape[0] != matrix.shape[1]:
        raise ValueError(
            f"A matrix of distances must be square, with a row and a column for each text; got shape "
            f"{matrix.shape}. DeltaDistance().fit_transform(X) makes one from counts."
        )
    check_enough(len(matrix), least, purpose)
    if isinstance(distances, pd.DataFrame):
        rows, columns = list(distances.index), list(distances.columns)
        if rows != columns and set(rows) == set(columns):
            raise ValueError("The distances' rows and columns are in different orders. Pass D[D.index].")
    lowest, highest = matrix.min(), matrix.max()
    residue = _RESIDUE * max(highest, 1e-8)
    if lowest < -residue:
        row, column = np.argwhere(matrix == lowest)[0]
        raise ValueError(
            f"Negative values in data cannot be distances, but row {row}, column {column} holds "
            f"{lowest:.3g}. Give distances, not similarities or z-scores."
        )
    diagonal = matrix.diagonal()
    if diagonal.max() > residue:
        row = diagonal.argmax()
        raise ValueError(
            f"A text is at distance 0 from itself, but row {row} has {diagonal[row]:.3g} on the diagonal. "
            "Give distances, not similarities, with rows and columns in the same order."
        )
    if lowest < 0 or diagonal.any():
        matrix = np.maximum(matrix, 0)
        np.fill_diagonal(matrix, 0)
    return matrix


def check_enough(n_texts: int, least: int, purpose: str) -> None:
    """Refuse too few texts."""
    if n_texts < least:
        raise ValueError(f"{purpose or 'This'} needs at least {least} texts; got {n_texts}. Add more texts.")


def symmetrized(matrix: Floats) -> Floats:
    """The mean of the two directions, with a warning if they differ by more than rounding."""
    if np.array_equal(matrix, matrix.T):
        return matrix
    if np.abs(matrix - matrix.T).max() > _RESIDUE * matrix.max():
        warn(
            "The distance from one text to another differs from the distance back, as Hoover's does. Trees "
            "and maps need one number for a pair, so they use the mean of the two."
        )
    return (matrix + matrix.T) / 2


def check_names(names: Iterable[Any] | None, table: Any, n_texts: int) -> tuple[str, ...]:
    """One distinct name for each text: those given, or a DataFrame's index, or the rows' numbers."""
    found = tuple(map(str, text_names(names, table, n_texts)))
    name, times = Counter(found).most_common(1)[0]
    if times > 1:
        raise ValueError(
            f"{times} texts are named {name!r}. Give each text its own name; authors go in color_by=."
        )
    return found


def warn_of_duplicates(matrix: Floats, names: Sequence[str]) -> None:
    """Name the texts that are at distance 0 from one another."""
    if copies := find_copies((matrix == 0).argmax(axis=1).tolist()):
        warn(
            f"Some texts are at distance 0 from each other: {name_copies(copies, names)}. Duplicates always "
            "group together, and count twice. Remove them, or use more tokens if the texts do differ."
        )

"""Cosine Delta."""

import numpy as np

from skstylo._shared.jit import compiled
from skstylo._shared.validation import Floats
from skstylo.metrics._base import Metric
from skstylo.metrics._simd import SUMMING


class Cosine(Metric):
    """Cosine Delta: one minus the cosine of the angle between z-scores (Smith and Aldridge, 2011).

    A token contributes ``−z₁z₂`` of the unit vectors, and the distance is 1 plus the sum. A negative
    contribution is a habit that the two share. A zero vector is at distance 1 from any other vector.

    Examples
    --------
    >>> Cosine()([1, 0], [0, 2])
    1.0
    >>> Cosine().contributions([3, 4], [-3, 4])
    array([ 0.36, -0.64])
    """

    constant_term = 1.0
    ignores_rotation = True

    def _terms(self, a: Floats, b: Floats) -> Floats:
        if not (a.any() or b.any()):  # Equal rows are at 0, so their tokens share out the constant.
            return np.full(len(a), -1 / len(a))
        first, second = _unit_rows(np.array([a, b]))
        return 0.0 - first * second

    def _tile(self, A: Floats, B: Floats, upper: bool) -> Floats:
        U, V = _unit_rows(A), _unit_rows(B)
        return _distances_from_cosines(U @ V.T, U, V)


@compiled(**SUMMING)
def _unit_rows(rows: Floats) -> Floats:
    out = np.empty_like(rows)
    for i in range(len(rows)):
        # Scaling first keeps the squares of very small values from vanishing.
        size = 0.0
        for k in range(rows.shape[1]):
            size += abs(rows[i, k])
        scale = 1 / max(size, 1e-300)
        squares = 0.0
        for k in range(rows.shape[1]):
            out[i, k] = rows[i, k] * scale
        for k in range(rows.shape[1]):
            squares += out[i, k] ** 2
        scale = 1 / np.sqrt(squares) if squares > 0 else 0.0
        for k in range(rows.shape[1]):
            out[i, k] *= scale
    return out


@compiled(**SUMMING)
def _distances_from_cosines(cosines: Floats, U: Floats, V: Floats) -> Floats:
    out = np.empty_like(cosines)
    for i in range(len(U)):
        for j in range(len(V)):
            out[i, j] = min(1 - cosines[i, j], 2.0)
            if out[i, j] < 1e-8 or cosines[i, j] == 0:
                # Half the squared chord is the same number, but exactly 0 for equal rows, zero or not.
                squares = 0.0
                for k in range(U.shape[1]):
                    squares += (U[i, k] - V[j, k]) ** 2
                if squares < 1e-7:
                    out[i, j] = squares / 2
    return out

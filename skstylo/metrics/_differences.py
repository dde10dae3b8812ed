"""The metrics that add up each token's difference."""

from functools import cache
from typing import Any

import numpy as np

from skstylo._shared.jit import compiled, specialized
from skstylo._shared.validation import Floats
from skstylo.metrics._base import Metric
from skstylo.metrics._simd import SUMMING


@cache
def _summed_differences(power: int) -> Any:
    """The kernel for the sum of ``abs(a − b) ** power`` between all rows of two blocks."""

    @specialized(power, **SUMMING)
    def tile(A: Floats, B: Floats, upper: bool) -> Floats:
        out = np.zeros((len(A), len(B)))
        # Memory sets the pace, so each value that is loaded serves several pairs. A last, short group
        # repeats its last row, which keeps every pair on the same arithmetic.
        last_a, last_b = len(A) - 1, len(B) - 1
        for i in range(0, len(A), 2):
            i1 = min(i + 1, last_a)
            for j in range(i + 1 if upper else 0, len(B), 4):
                j1, j2, j3 = min(j + 1, last_b), min(j + 2, last_b), min(j + 3, last_b)
                a0, a1, b0, b1, b2, b3 = A[i], A[i1], B[j], B[j1], B[j2], B[j3]
                s0 = s1 = s2 = s3 = t0 = t1 = t2 = t3 = 0.0
                for k in range(A.shape[1]):
                    s0 += abs(a0[k] - b0[k]) ** power
                    s1 += abs(a0[k] - b1[k]) ** power
                    s2 += abs(a0[k] - b2[k]) ** power
                    s3 += abs(a0[k] - b3[k]) ** power
                    t0 += abs(a1[k] - b0[k]) ** power
                    t1 += abs(a1[k] - b1[k]) ** power
                    t2 += abs(a1[k] - b2[k]) ** power
                    t3 += abs(a1[k] - b3[k]) ** power
                out[i, j], out[i, j1], out[i, j2], out[i, j3] = s0, s1, s2, s3
                out[i1, j], out[i1, j1], out[i1, j2], out[i1, j3] = t0, t1, t2, t3
        return out

    return tile


class Manhattan(Metric):
    """The sum of absolute differences. On square roots of frequencies it is Eder's Simple Delta.

    A token contributes ``abs(a − b)``.

    Examples
    --------
    >>> Manhattan()([1, 0], [0, 2])
    3.0
    """

    def _terms(self, a: Floats, b: Floats) -> Floats:
        return np.abs(a - b)

    def _tile(self, A: Floats, B: Floats, upper: bool) -> Floats:
        return _summed_differences(1)(A, B, upper)


class Burrows(Metric):
    """Burrows's Delta: the mean absolute difference of z-scores.

    Each of the ``n`` tokens contributes ``abs(Δz) / n`` (Burrows, 2002).

    Examples
    --------
    >>> Burrows()([1, 0], [0, 2])
    1.5
    >>> Burrows().contributions([1, 0], [0, 2])
    array([0.5, 1. ])
    """

    def _terms(self, a: Floats, b: Floats) -> Floats:
        return np.abs(a - b) / len(a)

    def _tile(self, A: Floats, B: Floats, upper: bool) -> Floats:
        return _summed_differences(1)(A, B, upper) / A.shape[1]


class Quadratic(Metric):
    """Quadratic Delta: the Euclidean distance ``d`` between z-scores.

    A token contributes ``Δz² / d`` (Argamon, 2008). R stylo's "argamon" is this distance over the number of
    tokens.

    Examples
    --------
    >>> Quadratic()([3, 0], [0, 4])
    5.0
    """

    ignores_rotation = True

    def _terms(self, a: Floats, b: Floats) -> Floats:
        squares = (a - b) ** 2
        return squares / (np.sqrt(squares.sum()) or 1)

    def _tile(self, A: Floats, B: Floats, upper: bool) -> Floats:
        return np.sqrt(_summed_differences(2)(A, B, upper))


class Eder(Metric):
    """Eder's Delta: absolute differences of z-scores, weighted toward the most frequent tokens.

    Token ``i`` of ``n``, counted from 1 with the most frequent first, contributes
    ``abs(Δz) * (n − i + 2) / n``, as R stylo computes it.

    Examples
    --------
    >>> Eder().contributions([1, 1], [0, 0])
    array([1.5, 1. ])
    """

    @staticmethod
    def _weights(n: int) -> Floats:
        return np.arange(n + 1, 1, -1) / n

    def _terms(self, a: Floats, b: Floats) -> Floats:
        return np.abs(a - b) * self._weights(len(a))

    def _tile(self, A: Floats, B: Floats, upper: bool) -> Floats:
        weights = self._weights(A.shape[1])
        return _summed_differences(1)(A * weights, B * weights, upper)


class MinMax(Metric):
    """The min-max (Ružička) distance between non-negative rows: ``1 − Σmin / Σmax``.

    A token contributes ``abs(a − b) / Σmax``.

    Examples
    --------
    >>> MinMax()([1, 2], [2, 2])
    0.25
    """

    _lowest = 0.0
    _takes = "non-negative values"
    _remedy = 'Give it frequencies, use ZScoreTransformer(center=False), or use DeltaClassifier("minmax").'

    def _terms(self, a: Floats, b: Floats) -> Floats:
        return np.abs(a - b) / (np.maximum(a, b).sum() or 1)

    def _tile(self, A: Floats, B: Floats, upper: bool) -> Floats:
        differences = _summed_differences(1)(A, B, upper)
        # 2 max(a, b) = a + b + |a − b|
        twice_maxima = A.sum(axis=1)[:, None] + B.sum(axis=1) + differences
        return np.divide(2 * differences, twice_maxima, out=differences, where=twice_maxima > 0)


class Hoover(Metric):
    """Hoover's Delta-P1, which weighs what ``a`` uses more above what it uses less. It is not symmetric.

    With ``d = a − b`` on z-scores, it is ``(mean of d ≥ 0, plus 1)² − mean of d < 0`` (Hoover, 2004). Each
    term is shared among its tokens in proportion to ``abs(d)``, and is 0 if none of them differs.

    Examples
    --------
    >>> Hoover()([2, 0], [0, 1]), Hoover()([0, 1], [2, 0])
    (10.0, 6.0)
    """

    @property
    def symmetric(self) -> bool:
        """Never."""
        return False

    def _terms(self, a: Floats, b: Floats) -> Floats:
        d = a - b
        more = d >= 0
        terms = -d / max(1, int((~more).sum()))
        terms[more] = d[more] / (d[more].sum() or 1) * (d[more].sum() / max(1, more.sum()) + 1) ** 2
        return terms

    def _tile(self, A: Floats, B: Floats, upper: bool) -> Floats:
        return _hoover_tile(A, B)


@compiled(**SUMMING)
def _hoover_tile(A: Floats, B: Floats) -> Floats:
    out = np.zeros((len(A), len(B)))
    for i in range(len(A)):
        for j in range(len(B)):
            more = less = 0.0
            n_less = 0
            for k in range(A.shape[1]):
                d = A[i, k] - B[j, k]
                more += d if d > 0 else 0.0
                less += -d if d < 0 else 0.0
                n_less += d < 0
            if more > 0:
                out[i, j] += (more / (A.shape[1] - n_less) + 1) ** 2
            if less > 0:
                out[i, j] += less / n_less
    return out

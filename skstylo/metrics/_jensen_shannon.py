"""The Jensen-Shannon divergence."""

import math
from numbers import Real

import numpy as np

from skstylo._shared.jit import compiled
from skstylo._shared.validation import Floats
from skstylo.metrics._base import Metric
from skstylo.metrics._simd import SUMMING, align_stack, log2

# A difference of entropies is off by about 1e-14. Below this many bits, that would show in a square root.
_CANCELS_BELOW = 1e-3


class JensenShannon(Metric):
    """The Jensen-Shannon divergence between non-negative rows, each scaled to sum 1.

    With the mixture ``m = π₁p + π₂q``, a token contributes ``m log(1/m) − π₁p log(1/p) − π₂q log(1/q)``
    (Lin, 1991; as a Delta, Pronin and Kazartsev, 2026).

    Parameters
    ----------
    weights : pair of float, default=(0.5, 0.5)
        ``π₁`` and ``π₂``, which sum to 1. Unequal weights make the metric asymmetric.
    base : float, default=2
        The base of the logarithm: 2 for bits, ``math.e`` for nats.
    sqrt : bool, default=False
        Take the square root, and divide the contributions by it so that they still add up.

    Examples
    --------
    >>> JensenShannon().contributions([1, 1, 0], [0, 1, 1])
    array([0.25, 0.  , 0.25])
    """

    _lowest = 0.0
    _takes = "non-negative values with a positive sum"
    _remedy = (
        "Give it the frequencies of texts that hold some of the tokens. To scale them first, use "
        'ZScoreTransformer(center=False), or use DeltaClassifier("jensen_shannon").'
    )

    def __init__(
        self, *, weights: tuple[float, float] = (0.5, 0.5), base: float = 2, sqrt: bool = False
    ) -> None:
        self.weights = weights
        self.base = base
        self.sqrt = sqrt

    @property
    def symmetric(self) -> bool:
        """Whether the weights are equal."""
        return bool(self.weights[0] == self.weights[1])

    def check_params(self) -> None:
        try:
            first, second = self.weights
            valid = first > 0 and second > 0 and abs(first + second - 1) < 1e-9
        except (TypeError, ValueError):
            valid = False
        if not valid:
            raise ValueError(
                f"weights must be two positive numbers that sum to 1, as (0.3, 0.7); got {self.weights!r}."
            )
        if not (isinstance(self.base, Real) and 1 < self.base < math.inf):
            raise ValueError(f"base must be above 1: 2 for bits, math.e for nats; got {self.base!r}.")
        if self.sqrt not in (True, False):
            raise ValueError(f"sqrt must be True or False; got {self.sqrt!r}.")

    def _check_rows(self, rows: Floats, name: str) -> None:
        super()._check_rows(rows, name)
        sums = rows.sum(axis=1)
        if not sums.all():
            raise self._refusal(f"{name.format(sums.argmin())} is all zeros")

    def _terms(self, a: Floats, b: Floats) -> Floats:
        terms = _bits_per_token(a / a.sum(), b / b.sum(), float(self.weights[0])) / math.log2(self.base)
        return terms / (np.sqrt(terms.sum()) or 1) if self.sqrt else terms

    def _tile(self, A: Floats, B: Floats, upper: bool) -> Floats:
        out = _bits_tile(A, B, float(self.weights[0]), upper) / math.log2(self.base)
        return np.sqrt(out) if self.sqrt else out


@compiled
def _excess(t: float) -> float:
    """``(1 + t) ln(1 + t) − t``, which is never negative."""
    return 1.0 if t <= -1 else max((1 + t) * math.log1p(t) - t, 0.0)


@compiled
def _bits_per_token(p: Floats, q: Floats, weight: float) -> Floats:
    """The contributions, in a form that stays exact as p nears q."""
    out = np.zeros(len(p))
    other = 1 - weight
    for k in range(len(p)):
        mixture = weight * p[k] + other * q[k]
        if mixture > 0:
            gap = (p[k] - q[k]) / mixture
            out[k] = mixture * (weight * _excess(other * gap) + other * _excess(-weight * gap)) / math.log(2)
    return out


@compiled(**SUMMING)
def _mixture_entropy(p: Floats, q: Floats, weight: float) -> float:
    align_stack()
    total = 0.0
    for k in range(len(p)):
        mixture = weight * p[k] + (1 - weight) * q[k]
        total -= mixture * log2(mixture)
    return total


@compiled(**SUMMING)
def _total(row: Floats) -> float:
    total = 0.0
    for k in range(len(row)):
        total += row[k]
    return total


@compiled(fastmath=False)
def _distributions(rows: Floats) -> tuple[Floats, Floats]:
    """The rows scaled to sum 1, and their entropies."""
    out, entropies = np.empty_like(rows), np.empty(len(rows))
    for i in range(len(rows)):
        total = _total(rows[i])
        for k in range(rows.shape[1]):
            out[i, k] = rows[i, k] / total
        entropies[i] = _mixture_entropy(out[i], out[i], 0.5)
    return out, entropies


@compiled
def _bits_tile(A: Floats, B: Floats, weight: float, upper: bool) -> Floats:
    P, p_entropies = _distributions(A)
    Q, q_entropies = _distributions(B)
    out = np.zeros((len(P), len(Q)))
    for i in range(len(P)):
        for j in range(i + 1 if upper else 0, len(Q)):
            own = weight * p_entropies[i] + (1 - weight) * q_entropies[j]
            bits = _mixture_entropy(P[i], Q[j], weight) - own
            out[i, j] = bits if bits > _CANCELS_BELOW else _total(_bits_per_token(P[i], Q[j], weight))
    return out

"""Rank-turbulence divergence."""

from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from skstylo._shared.checks import check_choice
from skstylo._shared.validation import Floats
from skstylo.metrics._base import Metric, as_floats
from skstylo.metrics._turbulence_kernels import first_row_of_non_ranks, kernels_and_levels

_NO_TERMS = np.empty(0)


class RankTurbulence(Metric):
    """Rank-turbulence divergence between two outputs of :class:`~skstylo.RankTransformer`.

    A token that is present on either side contributes ``abs(r₁^−α − r₂^−α) ** (1 / (α + 1))`` over a
    normalizer (Dodds et al., 2023; as a Delta, Pronin and Kazartsev, 2026). With ``N₁`` and ``N₂`` tokens
    present, the normalizer is the same sum with each ``r₁`` set against ``N₁ + N₂/2`` and each ``r₂``
    against ``N₂ + N₁/2``. The distance can pass 1 by a few per cent.

    Parameters
    ----------
    alpha : float, default=1/3
        From 0 to infinity. The larger it is, the more the top ranks count. At 0 a term is
        ``abs(ln(r₁/r₂))``; at infinity it is ``1/min(r₁, r₂)``, or 0 for equal ranks.
    convention : {"pronin", "dodds"}, default="pronin"
        The rank of a token that is absent from side 1: ``N₁ + N₂/2``, or a tie for last among the tokens
        present on either side.

    Examples
    --------
    >>> round(RankTurbulence(alpha=1)([1, 2, 0, 0], [0, 0, 1, 2]), 12)
    1.0
    """

    _lowest = 0.0
    _takes = "ranks"
    _remedy = 'Put RankTransformer() before it, or use DeltaClassifier("rank_turbulence").'

    def __init__(self, alpha: float = 1 / 3, *, convention: Literal["pronin", "dodds"] = "pronin") -> None:
        self.alpha = alpha
        self.convention = convention

    def _distance(self, a: ArrayLike, b: ArrayLike) -> float:
        """The distance between two vectors of ranks."""
        # A nearest-neighbor search makes millions of calls, so its plain vectors take one step.
        if type(a) is np.ndarray and type(b) is np.ndarray and a.shape == b.shape == (a.size or -1,):
            self.check_params()
            distance = self._compare(as_floats(a), as_floats(b), _NO_TERMS)
            if distance >= 0:
                return distance
        first, second = self._pair(a, b)
        return self._compare(first[0], second[0], _NO_TERMS)

    def check_params(self) -> None:
        check_alpha(self.alpha)
        check_choice(self.convention, "convention", ("pronin", "dodds"))

    def _check_rows(self, rows: Floats, name: str) -> None:
        row = first_row_of_non_ranks(rows)
        if row < 0:
            return
        super()._check_rows(rows, name)
        n = np.count_nonzero(rows[row])
        raise self._refusal(
            f"the {n} positive values of {name.format(row)} are not the ranks 1 to {n}, which sum to "
            f"{n * (n + 1) // 2} (they run up to {rows[row].max():.3g} and sum to {rows[row].sum():.6g})"
        )

    def _terms(self, a: Floats, b: Floats) -> Floats:
        present, out = (a > 0) | (b > 0), np.zeros(len(a))
        terms = np.empty(np.count_nonzero(present))
        self._compare(a, b, terms)
        out[present] = terms
        return out

    def _compare(self, a: Floats, b: Floats, terms: Floats) -> float:
        alpha = float(self.alpha)
        kernels, levels = kernels_and_levels(alpha, len(a))
        return kernels.pair(a, b, levels, alpha, self.convention == "dodds", terms)

    def _tile(self, A: Floats, B: Floats, upper: bool) -> Floats:
        alpha = float(self.alpha)
        kernels, levels = kernels_and_levels(alpha, A.shape[1])
        return kernels.tile(A, B, levels, alpha, self.convention == "dodds", upper)


def check_alpha(alpha: float) -> None:
    """Refuse an alpha outside 0 to infinity."""
    try:
        valid = bool(alpha >= 0)
    except (TypeError, ValueError):
        valid = False
    if not valid:
        raise ValueError(f"alpha must be a number from 0 to infinity, such as 1/3; got {alpha!r}.")

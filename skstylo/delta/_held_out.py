"""Distances to the authors in many folds of one set of rows."""

import numpy as np
from numpy.typing import NDArray
from scipy.linalg import blas, cholesky, solve_triangular

from skstylo._shared.tables import group_means
from skstylo._shared.validation import Floats, Indices
from skstylo.delta._space import DeltaSpace


class HeldOut:
    """What ``DeltaSpace.held_out_distances`` gives when some rows and columns of ``frequencies`` are known.

    Where whitening learns from more rows than tokens, their scatter is summed once, and each fold takes off
    that of the rows which it leaves out.
    """

    def __init__(self, space: DeltaSpace, frequencies: Floats, codes: Indices) -> None:
        self._space, self._frequencies, self._codes = space, frequencies, codes
        self._scatter: Floats | None = None
        tall = 1.5 * len(frequencies) > frequencies.shape[1]
        if tall and space.may_rotate and space.needs_authors and space.scaling == "centered":
            rows = space.rooted(frequencies)
            self._authors, numbers = np.unique(codes, return_inverse=True)
            self._means = group_means(rows, numbers)
            self._residuals = rows - self._means[numbers]
            self._scatter = self._residuals.T @ self._residuals

    def distances(self, known: NDArray[np.bool_], words: NDArray, tested: Floats) -> Floats:
        """From each tested row to each author of the ``known`` rows, over the ``words`` that these use."""
        words = words[np.any(self._frequencies, axis=0, where=known[:, None]).take(words)]
        authors, codes = np.unique(self._codes[known], return_inverse=True)
        tested = tested.take(words, 1)
        if (whitened := self._whitened(known, words, authors, codes, tested)) is not None:
            return self._space.distances(whitened[: len(tested)], whitened[len(tested) :])
        return self._space.held_out_distances(self._frequencies[known].take(words, 1), codes, tested)

    def _whitened(
        self, known: NDArray[np.bool_], words: NDArray, authors: Indices, codes: Indices, tested: Floats
    ) -> Floats | None:
        """The tested rows and then the profiles, up to a rotation; None if subtracting loses digits."""
        if self._scatter is None:
            return None
        sizes = np.bincount(codes)
        shifts = group_means(self._residuals[known], codes).take(words, 1)
        means = self._means[self._authors.searchsorted(authors)].take(words, 1) + shifts
        lost = np.vstack([self._residuals[~known].take(words, 1), np.sqrt(sizes)[:, None] * shifts])
        scatter = self._scatter.take(words, 0).take(words, 1)
        before = scatter.diagonal().copy()
        scatter = blas.dsyrk(-1.0, lost.T, 1.0, scatter.T, lower=True, overwrite_c=True)
        within, center = scatter.diagonal().copy(), sizes @ means / len(codes)
        if not (within > 1e-4 * before + 1e-12 * center**2).all():
            return None
        # A ridge on z-scores is a ridge in proportion to the variances on the rows as they are.
        variances = (within + sizes @ (means - center) ** 2) / (len(codes) - 1)
        shrinkage = self._space.shrinkage
        np.fill_diagonal(
            scatter, within + shrinkage / (1 - shrinkage) * (within / variances).mean() * variances
        )
        factor = cholesky(scatter, lower=True, overwrite_a=True, check_finite=False)
        rows = np.vstack([self._space.rooted(tested), means]) - center
        rows *= np.sqrt((len(codes) - len(authors)) / (1 - shrinkage))
        return solve_triangular(factor, rows.T, lower=True, check_finite=False).T

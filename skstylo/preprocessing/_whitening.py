"""Removing the correlations between tokens."""

from functools import partial
from numbers import Real
from typing import Self

import numpy as np
from scipy.linalg import cholesky, solve_triangular
from sklearn.base import BaseEstimator, OneToOneFeatureMixin, TransformerMixin
from sklearn.utils import Tags, check_scalar
from sklearn.utils.validation import check_is_fitted

from skstylo._shared.tables import group_means
from skstylo._shared.validation import ROUNDING, Floats, Indices, Labels, Table, check_authors, check_vectors


class WhiteningTransformer(OneToOneFeatureMixin, TransformerMixin, BaseEstimator):
    """Shrink the directions in which one author's texts vary: topic, narrator, amount of dialogue.

    Rows are multiplied by ``((1 − s) C + s mean(diag C) I) ** (−1/2)``. The root is the symmetric one, so
    each column still belongs to one token. ``C`` is the pooled covariance of the rows about their author's
    mean, with the number of rows less the number of authors as its divisor. If ``C`` is 0, as when no author
    has two texts, the rows are left as they are.

    The idea is known as within-class covariance normalization (Hatch, Kajarekar and Stolcke, 2006).

    Parameters
    ----------
    shrinkage : float, default=0.5
        ``s``, from 0 (full whitening, which needs more texts than tokens) to 1 (none).
    within_class : bool, default=True
        False takes the covariance about the mean of all rows, and needs no ``y``.

    Attributes
    ----------
    components_ : ndarray of shape (n_components, n_tokens)
        The principal directions of ``C``.
    component_scales_ : ndarray of shape (n_components,)
        The factor along each of them.
    scale_ : float
        The factor along every other direction.

    Examples
    --------
    The first token varies within each author, so it loses weight against the second.

    >>> rows, authors = [[-1, 1], [1, 1], [-1, 3], [1, 3]], ["a", "a", "b", "b"]
    >>> WhiteningTransformer().fit(rows, authors).transform([[1, 1]]).round(2)
    array([[0.82, 1.41]])
    """

    components_: Floats
    component_scales_: Floats
    scale_: float

    def __init__(self, *, shrinkage: float = 0.5, within_class: bool = True) -> None:
        self.shrinkage = shrinkage
        self.within_class = within_class

    def fit(self, X: Table, y: Labels | None = None) -> Self:
        """Learn the covariance from scaled rows and, within authors, from each row's author ``y``."""
        if not (isinstance(self.shrinkage, Real) and 0 <= self.shrinkage <= 1):
            raise ValueError(f"shrinkage must be a number from 0 to 1; got {self.shrinkage!r}.")
        check_scalar(self.within_class, "within_class", (bool, np.bool_))
        rows = check_vectors(self, X, reset=True)
        n_texts, n_tokens = rows.shape
        codes = np.zeros(n_texts, np.intp)
        if self.within_class:
            _, codes = check_authors(y, n_texts, "Whitening within authors")
        residuals = _residuals(rows, codes)
        if residuals is None:
            self.components_, self.component_scales_, self.scale_ = np.empty((0, n_tokens)), np.empty(0), 1.0
            return self
        variances, self.components_ = _principal_directions(residuals)
        ridge = self.shrinkage * np.vdot(residuals, residuals) / n_tokens
        if ridge == 0 and len(variances) < n_tokens:
            raise ValueError(
                f"The texts vary in only {len(variances)} of {n_tokens} directions, so their covariance has "
                "no inverse. Set shrinkage above 0, or keep fewer tokens."
            )
        self.component_scales_ = ((1 - self.shrinkage) * variances + ridge) ** -0.5
        self.scale_ = float(ridge**-0.5) if len(variances) < n_tokens else 0.0
        return self

    def transform(self, X: Table) -> Floats:
        """The whitened rows."""
        check_is_fitted(self)
        rows = check_vectors(self, X, reset=False)
        # BLAS rounds a row differently with its place in the batch, and equal rows must stay equal.
        places: dict[bytes, int] = {}
        first = [places.setdefault(row.tobytes(), place) for place, row in enumerate(rows)]
        out = (rows @ self.components_.T * (self.component_scales_ - self.scale_)) @ self.components_
        out += self.scale_ * rows
        return out if len(places) == len(rows) else out[first]

    def __sklearn_tags__(self) -> Tags:
        tags = super().__sklearn_tags__()
        tags.target_tags.required = bool(self.within_class)
        return tags


def whiten_up_to_rotation(X: Floats, rows: Floats, codes: Indices, shrinkage: float) -> Floats:
    """``X`` as a transformer fitted on ``rows`` would whiten it, but turned, so that columns are no tokens.

    Lengths and angles are the same, and a Cholesky factor takes a tenth of the time of the symmetric root.
    """
    residuals = _residuals(rows, codes)
    if residuals is None:
        return X
    ridge = shrinkage / (1 - shrinkage) * np.vdot(residuals, residuals) / rows.shape[1]
    wide = residuals.shape[0] < residuals.shape[1]
    gram = residuals @ residuals.T if wide else residuals.T @ residuals
    gram.flat[:: len(gram) + 1] += ridge
    factor = cholesky(gram.T, lower=True, overwrite_a=True, check_finite=False)
    solve = partial(solve_triangular, factor, lower=True, check_finite=False)
    if not wide:
        return solve(X.T).T / np.sqrt(1 - shrinkage)
    # The square root of Woodbury's inverse (Andrews, 1968), which needs only the smaller Gram matrix.
    inner = solve(residuals @ X.T)
    factor.flat[:: len(factor) + 1] += np.sqrt(ridge)
    return (X - solve(inner, trans="T").T @ residuals) / np.sqrt((1 - shrinkage) * ridge)


def _residuals(rows: Floats, codes: Indices) -> Floats | None:
    """The rows less their author's mean, scaled so that ``C`` is their Gram matrix; None if they are 0."""
    means = group_means(rows, codes)
    residuals = means[codes]
    np.subtract(rows, residuals, out=residuals)
    if max(residuals.max(), -residuals.min()) <= ROUNDING * max(rows.max(), -rows.min()):
        return None
    residuals /= np.sqrt(len(rows) - len(means))
    return residuals


def _principal_directions(residuals: Floats) -> tuple[Floats, Floats]:
    """The squared singular values and right singular vectors of a thin SVD.

    They come from the smaller Gram matrix, which is several times quicker than a direct SVD. That loses the
    smallest singular values, which shrinkage makes irrelevant.
    """
    wide = residuals.shape[0] < residuals.shape[1]
    variances, vectors = np.linalg.eigh(residuals @ residuals.T if wide else residuals.T @ residuals)
    kept = variances > variances[-1] * 1e-14
    variances, vectors = variances[kept], vectors[:, kept].T
    return variances, vectors @ residuals / np.sqrt(variances)[:, None] if wide else vectors

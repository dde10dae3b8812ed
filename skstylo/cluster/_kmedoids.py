"""K-medoids clustering under any metric."""

import warnings
from collections.abc import Callable, Sequence
from numbers import Integral
from typing import Any, Literal, Self, TypeAlias, get_args

import numpy as np
import sklearn.metrics
from numpy.typing import NDArray
from scipy import sparse
from sklearn.base import BaseEstimator, ClassNamePrefixFeaturesOutMixin, ClusterMixin, TransformerMixin, clone
from sklearn.exceptions import ConvergenceWarning
from sklearn.utils import Tags, check_random_state, check_scalar
from sklearn.utils.validation import check_is_fitted, validate_data

from skstylo._shared.checks import check_choice, check_fits_in_memory
from skstylo._shared.inputs import refuse_texts
from skstylo._shared.notes import warn
from skstylo._shared.validation import Floats, Indices
from skstylo.cluster import _pam
from skstylo.cluster._matrix import check_distances
from skstylo.metrics import METRIC_NAMES, Metric, find_metric, pairwise_distances

_METHODS = {"pam": _pam.swap, "alternate": _pam.alternate}
Init: TypeAlias = Literal["build", "heuristic", "random", "k-medoids++"]


class KMedoids(ClassNamePrefixFeaturesOutMixin, ClusterMixin, TransformerMixin, BaseEstimator):
    """Split texts into clusters, each gathered around one of its own texts, the medoid.

    The search lowers the sum of the distances from each text to its medoid. Distances are read in that
    direction only, so the metric need not be symmetric, nor obey the triangle inequality. Choices that are
    equal up to rounding are settled by the order of the rows, and no cluster is ever empty.

    Parameters
    ----------
    n_clusters : int, default=8
    metric : str or callable, default="euclidean"
        A metric of :mod:`skstylo.metrics` or its name; ``"precomputed"`` for a square matrix of distances,
        such as :class:`~skstylo.DeltaDistance` gives; or anything that
        :func:`sklearn.metrics.pairwise_distances` takes.
    method : {"pam", "alternate"}, default="pam"
        ``"pam"`` makes the best swap of a medoid with another text until none lowers the cost.
        ``"alternate"`` moves each medoid only within its cluster, and finds worse clusters.
    init : {"build", "heuristic", "random", "k-medoids++"} or array-like, default="build"
        The first medoids. ``"build"`` adds the most useful text, one at a time. ``"heuristic"`` takes the
        texts with the least total distance. An array holds ``n_clusters`` rows of ``X``, or their positions.
    max_iter : int, default=300
        The most rounds. A round of PAM makes one swap. With 0, the first medoids stay.
    random_state : int, RandomState or None, default=None
        For ``"random"`` and ``"k-medoids++"``. Nothing else is random.
    n_jobs : int, default=None
        How many jobs compute the distances.

    Attributes
    ----------
    labels_ : ndarray of shape (n_texts,)
    medoid_indices_ : ndarray of shape (n_clusters,)
        The row of each cluster's medoid.
    cluster_centers_ : ndarray of shape (n_clusters, n_features), or None if the metric is precomputed
    inertia_ : float
        The sum of the distances from each text to its medoid.
    n_iter_ : int
        The rounds made, with the last one, which found nothing to improve.

    References
    ----------
    L. Kaufman and P. J. Rousseeuw, *Finding Groups in Data*, 1990, chapter 2.

    Examples
    --------
    >>> model = KMedoids(2).fit([[0], [1], [2], [10], [11], [12]])
    >>> sorted(model.medoid_indices_.tolist()), model.inertia_
    ([1, 4], 4.0)
    """

    def __init__(
        self,
        n_clusters: int = 8,
        *,
        metric: str | Callable[..., float] = "euclidean",
        method: Literal["pam", "alternate"] = "pam",
        init: Init | Sequence[int] | NDArray | list[list[float]] = "build",
        max_iter: int = 300,
        random_state: int | np.random.RandomState | None = None,
        n_jobs: int | None = None,
    ) -> None:
        self.n_clusters = n_clusters
        self.metric = metric
        self.method = method
        self.init = init
        self.max_iter = max_iter
        self.random_state = random_state
        self.n_jobs = n_jobs

    def fit(self, X: Any, y: object = None) -> Self:
        """Find the medoids among the rows of ``X``: vectors, or distances if the metric is precomputed."""
        check_scalar(self.n_clusters, "n_clusters", Integral, min_val=1)
        check_scalar(self.max_iter, "max_iter", Integral, min_val=0)
        check_choice(self.method, "method", _METHODS)
        if isinstance(self.init, str):
            check_choice(self.init, "init", get_args(Init))
        # The caller may change their metric's parameters afterwards.
        self._metric = clone(self.metric) if isinstance(self.metric, Metric) else self.metric
        rows = self._checked(X, reset=True)
        n_texts = rows.shape[0]
        if self.n_clusters > n_texts:
            raise ValueError(
                f"There cannot be more clusters than texts; got n_clusters={self.n_clusters} for "
                f"n_samples={n_texts}. Ask for fewer clusters, or add texts."
            )
        if self._precomputed:
            distances = check_distances(X if hasattr(X, "iloc") else rows)
        else:
            if _look_like_distances(rows):
                warn(
                    "X looks like a matrix of distances, but its rows are being clustered as features. "
                    'Pass metric="precomputed".'
                )
            check_fits_in_memory((n_texts, n_texts), "A distance matrix", "Cluster fewer texts.")
            distances = check_distances(self._distances(rows, None))

        medoids = self._first_medoids(distances, rows)
        self.n_iter_, converged = _METHODS[self.method](distances, medoids, self.max_iter)
        if self.max_iter and not converged:
            warnings.warn(
                f"The clusters were still improving after max_iter={self.max_iter} rounds. Raise max_iter.",
                ConvergenceWarning,
                stacklevel=2,
            )
        if np.count_nonzero(distances[np.ix_(medoids, medoids)] == 0) > len(medoids):
            warn(
                f"Identical texts were split to fill {self.n_clusters} clusters. Remove the duplicates, or "
                "ask for fewer clusters."
            )
        self.medoid_indices_ = medoids
        self.labels_ = _pam.assign(distances, medoids)
        self.inertia_ = float(distances[np.arange(n_texts), medoids[self.labels_]].sum())
        self.cluster_centers_ = None if self._precomputed else _dense(rows[medoids])
        self._n_features_out = len(medoids)
        return self

    def transform(self, X: Any) -> Floats:
        """The distance from each row to each medoid.

        If the metric is precomputed, a row holds the distances from a text to all the training texts.
        """
        return self._to_medoids(X)

    def predict(self, X: Any) -> Indices:
        """The cluster of each row's nearest medoid."""
        return _pam.nearest(self._to_medoids(X))

    def score(self, X: Any, y: object = None) -> float:
        """Minus the sum of the distances from each row to its nearest medoid, so that larger is better."""
        return -float(self._to_medoids(X).min(axis=1).sum())

    @property
    def _precomputed(self) -> bool:
        return isinstance(self.metric, str) and self.metric == "precomputed"

    def _checked(self, X: Any, *, reset: bool) -> Any:
        refuse_texts(X, "KMedoids", "Put TokenCounter() and DeltaDistance() before it.")
        # A matrix that is fitted gets the messages of check_distances.
        return validate_data(
            self,
            X,
            reset=reset,
            dtype=np.float64,
            accept_sparse=False if self._precomputed else "csr",
            ensure_all_finite=not (reset and self._precomputed),
        )

    def _to_medoids(self, X: Any) -> Floats:
        check_is_fitted(self)
        rows = self._checked(X, reset=False)
        if self._precomputed:
            return rows[:, self.medoid_indices_]
        distances = self._distances(rows, self.cluster_centers_)
        if not np.isfinite(distances).all():
            row = np.argwhere(~np.isfinite(distances))[0, 0]
            raise ValueError(f"The metric {self.metric!r} is not defined for row {row}. Leave that row out.")
        return distances

    def _distances(self, rows: Any, others: Any) -> Floats:
        metric = self._metric
        if isinstance(metric, str) and metric in ("euclidean", "l2") and not sparse.issparse(rows):
            # scikit-learn expands the square, which loses half of the digits between near rows.
            metric = "quadratic"
        if callable(metric) or find_metric(metric) is not None:
            return pairwise_distances(rows, others, metric=metric, n_jobs=self.n_jobs)
        params = {}
        if metric in ("seuclidean", "mahalanobis"):
            # These learn from the rows, and must not learn again from the rows in question.
            if others is None:
                self._metric_params = _learned_params(metric, _dense(rows))
            params = self._metric_params
        try:
            return sklearn.metrics.pairwise_distances(rows, others, metric, n_jobs=self.n_jobs, **params)
        except ValueError as error:
            if "'metric' parameter" not in str(error):
                raise
            raise ValueError(
                f"metric must be 'precomputed', a callable, one of {', '.join(map(repr, METRIC_NAMES))}, or "
                f"a name that sklearn.metrics.pairwise_distances takes; got {metric!r}."
            ) from None

    def _first_medoids(self, distances: Floats, rows: Any) -> Indices:
        if not isinstance(self.init, str):
            return _given_medoids(np.asarray(_dense(self.init)), rows, self.n_clusters)
        if self.init == "build":
            return _pam.build(distances, self.n_clusters)
        if self.init == "heuristic":
            return _pam.most_central(distances, self.n_clusters)
        random = check_random_state(self.random_state)
        if self.init == "random":
            return random.choice(len(distances), self.n_clusters, replace=False).astype(np.intp)
        return _pam.spread_out(distances, self.n_clusters, random)

    def __sklearn_tags__(self) -> Tags:
        tags = super().__sklearn_tags__()
        tags.input_tags.pairwise = tags.input_tags.positive_only = self._precomputed
        tags.input_tags.sparse = not self._precomputed
        return tags


def _look_like_distances(rows: Any) -> bool:
    """Whether a table is square, with zeros on its diagonal, and is positive nearly everywhere else."""
    if sparse.issparse(rows) or not 2 < rows.shape[0] == rows.shape[1]:
        return False
    residue, is_positive = 1e-6 * rows.max(), rows > 1e-6 * rows.max()
    is_mirrored = np.array_equal(is_positive, is_positive.T) and is_positive.mean() >= 0.4
    return is_mirrored and rows.min() >= -residue and not is_positive.diagonal().any()


def _dense(rows: Any) -> Any:
    return rows.toarray() if sparse.issparse(rows) else rows


def _learned_params(metric: str, rows: Floats) -> dict[str, Floats]:
    if metric == "seuclidean":
        return {"V": rows.var(axis=0, ddof=1)}
    return {"VI": np.linalg.inv(np.atleast_2d(np.cov(rows.T)))}


def _given_medoids(init: np.ndarray, rows: Any, n_clusters: int) -> Indices:
    """The positions that an array ``init`` names, or those of its rows."""
    found: list[int] = []
    if init.ndim == 1 and init.dtype.kind in "iu":
        found = [position for position in dict.fromkeys(init.tolist()) if 0 <= position < rows.shape[0]]
    elif init.ndim == 2 and init.shape[1] == rows.shape[1]:
        dense = _dense(rows)
        for center in init:
            found += [int(i) for i in np.flatnonzero((dense == center).all(axis=1)) if i not in found][:1]
    if len(found) != n_clusters or len(init) != n_clusters:
        raise ValueError(
            f"An array as init must hold n_clusters={n_clusters} different rows of X, or their positions; "
            f"got shape {init.shape}, which names {len(found)}."
        )
    return np.array(found, dtype=np.intp)

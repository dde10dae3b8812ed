"""A Delta as a transformer from counts to distances."""

from typing import Self

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike, NDArray
from sklearn.base import ClassNamePrefixFeaturesOutMixin, TransformerMixin

from skstylo._shared.checks import check_fits_in_memory
from skstylo._shared.notes import warn
from skstylo._shared.validation import Floats, Labels, Table, check_table
from skstylo.delta._base import BaseDelta
from skstylo.delta._recipes import warn_of_percentages


class DeltaDistance(ClassNamePrefixFeaturesOutMixin, TransformerMixin, BaseDelta):
    """Turn counts or frequencies into Delta distances to the training texts.

    The output feeds any estimator with ``metric="precomputed"``. Everything is learned in ``fit``, so a
    text's distances never depend on what else is asked in the same call.

    Parameters
    ----------
    delta : str, default="rank_turbulence"
        One of :data:`skstylo.DELTAS`. ``"whitened"`` learns from the authors ``y``, so never
        cross-validate on a matrix that it has computed beforehand.
    mfw : int or None, default=1000
        How many of the most frequent tokens to use; see :class:`~skstylo.MostFrequentWords`.
    alpha : float, default=1/3
        The alpha of rank turbulence. The other Deltas ignore it.
    culling : float, default=0.0
        The least share of the training texts in which a token must occur.
    scaling : {"auto", "centered", "uncentered", "none"}, default="auto"
        Z-scores with or without centering, or plain frequencies. ``"auto"`` is the Delta's own.
    metric_params : dict, default=None
        Other parameters of the Delta's metric, such as ``{"sqrt": True}`` for Jensen-Shannon.
    n_jobs : int, default=None
        How many tiles of the matrix run at once, under joblib.

    Attributes
    ----------
    words_ : MostFrequentWords
        The fitted word list.
    metric_ : Metric
    vectors_ : ndarray of shape (n_texts, n_tokens)
        The training texts as the metric takes them.

    Examples
    --------
    >>> DeltaDistance("burrows").fit_transform([[1, 9], [2, 8], [3, 7]]).round(6)
    array([[0., 1., 2.],
           [1., 0., 1.],
           [2., 1., 0.]])
    """

    def fit(self, X: Table, y: Labels | None = None) -> Self:
        """Learn the word list and the scaling from counts or frequencies, one row per text."""
        frequencies = self._fit_words(check_table(self, X, reset=True))
        if isinstance(X, pd.DataFrame) and X.attrs.get("percentages"):
            warn_of_percentages(self.delta, self.scaling)
        scaled = self._space.fit_scale(frequencies, y)
        self.vectors_ = self._space.prepare(scaled)
        self._n_features_out = len(scaled)
        named = isinstance(X, pd.DataFrame) and X.index.is_unique and X.index.inferred_type == "string"
        self._names = np.array(X.index, dtype=object) if named else None
        return self

    def transform(self, X: Table) -> Floats:
        """The distance from each row of ``X`` to each training text."""
        table = self._checked_questions(X)
        shape = (table.shape[0], len(self.vectors_))
        check_fits_in_memory(shape, "A distance matrix", "Transform fewer texts at a time.")
        out, done = np.empty(shape), 0
        for distances in self._distances_in_chunks(table, self.vectors_):
            out[done : done + len(distances)] = distances
            done += len(distances)
        return out

    def fit_transform(self, X: Table, y: Labels | None = None) -> Floats:
        """Fit, and give the square matrix of distances between the training texts."""
        if shape := getattr(X, "shape", None):
            check_fits_in_memory((shape[0], shape[0]), "A distance matrix", "Use fewer texts.")
        self.fit(X, y)
        if len(self.vectors_) == 2 and self._space.scaling == "centered":
            warn(
                "With two texts every z-score is ±0.71, so their distance says nothing of how alike they "
                "are. Add more texts for comparison."
            )
        return self._space.distances(self.vectors_, n_jobs=self.n_jobs)

    def get_feature_names_out(self, input_features: ArrayLike | None = None) -> NDArray[np.object_]:
        """The training texts' names, if a DataFrame's index gave them, or else numbered names."""
        numbered = super().get_feature_names_out(input_features)
        return numbered if self._names is None else self._names.copy()

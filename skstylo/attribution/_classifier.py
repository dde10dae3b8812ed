"""Attribution by the nearest author or the nearest texts."""

from collections.abc import Iterator
from typing import Any, Literal, Self

import numpy as np
from numpy.typing import NDArray

from skstylo._shared.validation import (
    CountsClassifier,
    Floats,
    Labels,
    Table,
    check_candidates,
    check_table,
    sklearn_shape,
)
from skstylo.attribution._voting import author_scores, check_vote, nearest_per_author
from skstylo.delta import BaseDelta, DeltaName, Scaling


class DeltaClassifier(CountsClassifier, BaseDelta):
    """Attribute texts to the nearest author under a Delta, from counts or frequencies.

    Parameters
    ----------
    delta, mfw, alpha, culling, scaling, metric_params, n_jobs
        As for :class:`~skstylo.DeltaDistance`.
    profile : {"author", "text"}, default="author"
        Compare a text with each author's profile, which is the mean of their scaled rows, or with each
        known text, as Pronin and Kazartsev (2026) do.
    n_neighbors : int, default=1
        With ``profile="text"``, how many of the nearest texts vote. A tied vote goes to the author of the
        nearest text.

    Attributes
    ----------
    classes_ : ndarray of shape (n_authors,)
    words_ : MostFrequentWords
        The fitted word list.
    metric_ : Metric
    vectors_ : ndarray of shape (n_authors, n_tokens) or (n_texts, n_tokens)
        The profiles or the known texts, as the metric takes them.

    Examples
    --------
    >>> counts, authors = [[9, 1], [8, 2], [2, 8], [1, 9]], ["Abe", "Abe", "Zed", "Zed"]
    >>> DeltaClassifier("burrows").fit(counts, authors).predict([[30, 70]]).tolist()
    ['Zed']
    """

    def __init__(
        self,
        delta: DeltaName = "rank_turbulence",
        *,
        mfw: int | None = 1000,
        alpha: float = 1 / 3,
        culling: float = 0.0,
        scaling: Scaling = "auto",
        metric_params: dict[str, Any] | None = None,
        n_jobs: int | None = None,
        profile: Literal["author", "text"] = "author",
        n_neighbors: int = 1,
    ) -> None:
        super().__init__(
            delta,
            mfw=mfw,
            alpha=alpha,
            culling=culling,
            scaling=scaling,
            metric_params=metric_params,
            n_jobs=n_jobs,
        )
        self.profile = profile
        self.n_neighbors = n_neighbors

    def fit(self, X: Table, y: Labels) -> Self:
        """Learn the word list, the scaling and the profiles from known texts ``X`` by authors ``y``."""
        table = check_table(self, X, reset=True)
        self.classes_, codes = check_candidates(y, table.shape[0], type(self).__name__)
        check_vote(self.profile, self.n_neighbors, table.shape[0])
        frequencies, space = self._fit_words(table), self._space
        if self.profile == "author":
            self.vectors_, self._codes = space.fit_profiles(frequencies, codes), np.arange(len(self.classes_))
        else:
            self.vectors_, self._codes = space.prepare(space.fit_scale(frequencies, codes)), codes
        return self

    def author_distances(self, X: Table) -> Floats:
        """The distance to each author's profile or nearest text, a column for each of ``classes_``."""
        return np.vstack([nearest_per_author(d, self._codes, len(self.classes_)) for d in self._distances(X)])

    def decision_function(self, X: Table) -> Floats:
        """A score for each author, larger for a likelier one.

        The score is minus the distance; when several neighbors vote, it is the votes plus a tie-breaking
        fraction. With two authors there is one value a text, positive for ``classes_[1]``.
        """
        return sklearn_shape(np.vstack(list(self._scores(X))))

    def predict(self, X: Table) -> NDArray:
        """The nearest candidate for each text. It is always somebody, even if the author is not listed."""
        winners = np.concatenate([scores.argmax(axis=1) for scores in self._scores(X)])
        return self.classes_[winners]

    def _distances(self, X: Table) -> Iterator[Floats]:
        table = self._checked_questions(X)
        return self._distances_in_chunks(table, self.vectors_)

    def _scores(self, X: Table) -> Iterator[Floats]:
        return (
            author_scores(d, self._codes, len(self.classes_), self.n_neighbors) for d in self._distances(X)
        )

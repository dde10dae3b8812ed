"""What the estimators that take ``delta=`` share."""

from collections.abc import Iterator
from typing import Any

from sklearn.base import BaseEstimator
from sklearn.utils import Tags
from sklearn.utils.validation import check_is_fitted

from skstylo._shared.validation import Floats, Table, check_table, on_arrays
from skstylo.delta._recipes import RECIPES, DeltaName, Scaling
from skstylo.delta._space import DeltaSpace
from skstylo.preprocessing import MostFrequentWords

# Values in a chunk of questioned texts, so that memory does not grow with their number.
_CHUNK = 2**19


class BaseDelta(BaseEstimator):
    """Holds a Delta's parameters, and learns its word list and scaling."""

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
    ) -> None:
        self.delta = delta
        self.mfw = mfw
        self.alpha = alpha
        self.culling = culling
        self.scaling = scaling
        self.metric_params = metric_params
        self.n_jobs = n_jobs

    def _fit_words(self, table: Table) -> Floats:
        """Learn the word list from a checked table, and give its frequencies."""
        self._space = DeltaSpace.of(vars(self))
        self.metric_ = self._space.metric
        self.words_ = on_arrays(MostFrequentWords(self.mfw, culling=self.culling)).fit(table)
        return self.words_.transform(table)

    def _checked_questions(self, X: Table) -> Table:
        check_is_fitted(self)
        return check_table(self, X, reset=False)

    def _distances_in_chunks(self, table: Table, known: Floats) -> Iterator[Floats]:
        """The distances from a checked table's rows to prepared rows, some rows at a time."""
        for frequencies in self.words_.frequencies_in_chunks(table, max(1, _CHUNK // max(known.shape))):
            yield self._space.distances(
                self._space.prepare(self._space.scale(frequencies)), known, self.n_jobs
            )

    def __sklearn_tags__(self) -> Tags:
        tags = super().__sklearn_tags__()
        tags.input_tags.sparse = True
        tags.input_tags.positive_only = True
        if isinstance(self.delta, str) and self.delta in RECIPES:
            tags.target_tags.required = RECIPES[self.delta].needs_authors
        return tags

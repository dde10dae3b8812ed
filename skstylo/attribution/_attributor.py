"""Attribution from raw texts, with a verdict."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import asdict, dataclass
from numbers import Integral
from typing import Any, Self, cast

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike, NDArray
from sklearn.base import BaseEstimator, ClassifierMixin, clone
from sklearn.utils import Tags
from sklearn.utils.validation import check_is_fitted

from skstylo._shared.copies import row_keys
from skstylo._shared.inputs import as_texts
from skstylo._shared.notes import warn
from skstylo._shared.tables import holds_counts, row_sums
from skstylo._shared.validation import Floats, Table, check_candidates, check_table, on_arrays
from skstylo._shared.wordlist import check_wordlist_params
from skstylo.attribution._known import PASSAGES_PER_WORK, KnownWorks, Model
from skstylo.attribution._results import Attribution, describe, nearest_two
from skstylo.attribution._verdicts import Calibration, calibrate, excuse, leads, shortages
from skstylo.attribution._voting import sklearn_shape
from skstylo.delta import DeltaSpace
from skstylo.text import FrequencyVectorizer, TokenCounter
from skstylo.text._base import counts_words


@dataclass(frozen=True)
class _Questions:
    table: Table
    lengths: NDArray[np.int64] | None
    texts: Any
    # For each text, the size of the known samples that it is compared with; 0 for whole works.
    sizes: NDArray[np.int64]


class Attributor(ClassifierMixin, BaseEstimator):
    """Say who wrote a text, and whether it was any of the candidates. It takes raw texts, or a table.

    This is what ``skstylo attribute`` runs. The Deltas that whiten learn how an author varies from samples,
    so for them the known texts are cut to about the length of each questioned text. The other Deltas compare
    with whole works, and give the distances of :class:`~skstylo.DeltaClassifier`. A text's result never
    depends on what else is asked.

    Parameters
    ----------
    delta : str, default="whitened"
        One of :data:`skstylo.DELTAS`.
    mfw : int, None or "auto", default="auto"
        How many tokens to use. ``"auto"`` is 2,000 for the Deltas that whiten, and 1,000 for the others.
    culling : float or "auto", default="auto"
        The least share of the known works in which a token must occur. ``"auto"`` is 0.3 for the Deltas that
        whiten, and 0 for the others.
    alpha, scaling, metric_params, n_jobs
        As for :class:`~skstylo.DeltaDistance`.
    counter : TokenCounter or FrequencyVectorizer, default=None
        What counts the texts; a copy of it is fitted. None counts lower-case words.
    sample_size : int, None or "auto", default="auto"
        The length in words to which the known texts are cut. None keeps them whole.

    Attributes
    ----------
    classes_ : ndarray of shape (n_authors,)
    counter_ : TokenCounter, FrequencyVectorizer or None
        The fitted counter; None if a table was given.
    delta_params_ : dict
        The Delta's parameters, with ``"auto"`` resolved.

    Examples
    --------
    >>> from skstylo.datasets import load_federalist
    >>> papers = load_federalist()
    >>> known = [author in ("Hamilton", "Jay", "Madison") for author in papers.authors]
    >>> attributor = Attributor().fit(papers.table[known], papers.subset(known).authors)
    >>> attributor.predict(papers.table.loc[["Disputed_51"]]).tolist()
    ['Madison']
    """

    def __init__(
        self,
        delta: str = "whitened",
        *,
        mfw: int | str | None = "auto",
        alpha: float = 1 / 3,
        culling: float | str = "auto",
        scaling: str = "auto",
        metric_params: dict[str, Any] | None = None,
        counter: TokenCounter | FrequencyVectorizer | None = None,
        sample_size: int | str | None = "auto",
        n_jobs: int | None = None,
    ) -> None:
        self.delta = delta
        self.mfw = mfw
        self.alpha = alpha
        self.culling = culling
        self.scaling = scaling
        self.metric_params = metric_params
        self.counter = counter
        self.sample_size = sample_size
        self.n_jobs = n_jobs

    def fit(self, X: Iterable[str] | Table, y: ArrayLike, *, names: Sequence[str] | None = None) -> Self:
        """Take the known works ``X``, whole and one to a row, and their authors ``y``.

        The texts are kept, since how they are cut depends on the question. Messages call them by ``names``.
        """
        whitens = self._resolve_params()
        texts = as_texts(X)
        if texts is None:
            if isinstance(self.sample_size, Integral):
                raise ValueError("A table cannot be cut into samples. Give the texts, or leave sample_size.")
            self.counter_ = None
            table = check_table(self, X, reset=True)
        else:
            if not isinstance(self.counter, TokenCounter | FrequencyVectorizer | None):
                raise TypeError(
                    f"counter must be a TokenCounter or a FrequencyVectorizer; got {self.counter!r}."
                )
            counter = TokenCounter(n_jobs=self.n_jobs) if self.counter is None else clone(self.counter)
            self.counter_ = on_arrays(counter)
            table = self.counter_.fit_transform(texts, names=names)
        self.classes_, codes = check_candidates(y, table.shape[0], type(self).__name__)
        self._known = KnownWorks(table, codes, self._lengths(table, texts), texts, self.counter_)
        self._matches_length = whitens and self.sample_size == "auto" and texts is not None
        self._models: dict[int, Model] = {}
        if not self._matches_length:
            self._model(self._sample_size(0))
        return self

    def predict(self, X: Iterable[str] | Table) -> NDArray:
        """The nearest candidate for each text. :meth:`attribute` says whether to believe it."""
        nearest = self.author_distances(X).argmin(axis=1)
        return self.classes_[nearest]

    def author_distances(self, X: Iterable[str] | Table) -> Floats:
        """Each text's distance to each author's profile, a column for each of ``classes_``."""
        return self._distances(self._questions(X))

    def decision_function(self, X: Iterable[str] | Table) -> Floats:
        """Minus the distances; with two authors one value a text, positive for ``classes_[1]``."""
        return sklearn_shape(-self.author_distances(X))

    def attribute(self, X: Iterable[str] | Table, *, names: Sequence[Any] | None = None) -> Attribution:
        """The nearest candidate for each text, with a verdict that is calibrated on the known works alone.

        Parameters
        ----------
        X : iterable of str, or table
            The questioned texts, in the form that ``fit`` was given.
        names : sequence of str, optional
            What to call them. By default a DataFrame's index, or their positions.

        Returns
        -------
        Attribution
        """
        asked = self._questions(X, names)
        distances = self._distances(asked)
        if names is None:
            labeled = isinstance(X, pd.DataFrame | pd.Series)
            names = list(cast(Any, X).index if labeled else range(len(distances)))
        if len(names) != len(distances):
            raise ValueError(f"There are {len(distances)} texts but {len(names)} names. Give one for each.")

        verdicts, trials = np.full(len(distances), "uncertain", dtype=object), []
        sizes = [None] * len(names) if asked.lengths is None else asked.lengths.tolist()
        texts = zip(names, row_keys(asked.table), sizes, strict=True)
        excuses = [excuse(self._known, *text) for text in texts]
        judged = np.array([reason is None for reason in excuses])
        for size, length, rows, calibration in self._calibrations(asked, judged):
            verdicts[rows] = [calibration.verdict(self._lead(asked, row, distances, length)) for row in rows]
            trials.append({"words": length, "sample_size": size or None, **asdict(calibration)})

        frame = nearest_two(distances, self.classes_).assign(verdict=verdicts)
        frame.insert(0, "text", names)
        frame["words"] = pd.array(sizes, "Int64")
        cautions = [*shortages(self._known, self.classes_, distances.argmin(axis=1)), *filter(None, excuses)]
        for caution in cautions:
            warn(caution)
        tests = pd.DataFrame(trials, columns=["words", "sample_size", *Calibration.__annotations__])
        tests = tests.astype({"words": "Int64", "sample_size": "Int64"})
        by_author = pd.DataFrame(distances, index=names, columns=self.classes_)
        return Attribution(frame, by_author, tests, [*describe(tests), *cautions])

    def frequencies(self, X: Iterable[str] | Table) -> Iterator[tuple[list[int], pd.DataFrame, pd.DataFrame]]:
        """The frequencies behind the distances, from which :func:`skstylo.explain.why` works.

        Yields
        ------
        positions : list of int
            The texts of ``X`` that are compared with one set of known samples.
        known : DataFrame
            Those samples' frequencies, indexed by author.
        questioned : DataFrame
            The frequencies of those texts.
        """
        asked = self._questions(X)
        for size in np.unique(asked.sizes).tolist():
            words, samples = self._model(size).words, self._known.samples(size or None)
            rows = np.flatnonzero(asked.sizes == size)
            if self.counter_ is not None:
                tokens = self.counter_.token_names(words.columns_)
            else:
                tokens = words.get_feature_names_out(getattr(self, "feature_names_in_", None))
            authors = self.classes_[self._known.codes[samples.works]]
            known = pd.DataFrame(words.transform(samples.X), index=authors, columns=tokens)
            yield rows.tolist(), known, pd.DataFrame(words.transform(asked.table[rows]), columns=tokens)

    def _resolve_params(self) -> bool:
        """Set ``delta_params_``, and say whether the Delta whitens."""
        shared = {name: getattr(self, name) for name in ("delta", "alpha", "scaling", "metric_params")}
        whitens = DeltaSpace(**shared).recipe.whitening is not None
        mfw = (2000 if whitens else 1000) if self.mfw == "auto" else self.mfw
        culling = (0.3 if whitens else 0.0) if self.culling == "auto" else self.culling
        check_wordlist_params(mfw, culling)
        size = self.sample_size
        if size not in ("auto", None) and not (isinstance(size, Integral) and int(size) >= 1):
            raise ValueError(f'sample_size must be a number of words, None or "auto"; got {size!r}.')
        self.delta_params_ = {**shared, "mfw": mfw, "culling": culling}
        return whitens

    def _lengths(self, table: Table, texts: Any) -> NDArray[np.int64] | None:
        counter = self.counter_
        if counter is None or (isinstance(counter, TokenCounter) and counts_words(counter)):
            return row_sums(table).astype(np.int64) if holds_counts(table) else None
        return counter.text_lengths(texts)

    def _sample_size(self, n_words: int) -> int:
        if self._matches_length:
            return self._known.sample_size(max(1, n_words))
        return int(self.sample_size) if isinstance(self.sample_size, Integral) else 0

    def _model(self, size: int) -> Model:
        if size not in self._models:
            everything = np.ones(len(self._known.codes), dtype=bool)
            params = {**self.delta_params_, "n_jobs": self.n_jobs}
            self._models[size] = self._known.fit_model(everything, self._known.samples(size or None), params)
        return self._models[size]

    def _questions(self, X: Iterable[str] | Table, names: Sequence[str] | None = None) -> _Questions:
        check_is_fitted(self)
        texts = as_texts(X)
        if (texts is None) != (self.counter_ is None):
            fitted, given = ("texts", "a table") if texts is None else ("a table", "texts")
            raise ValueError(f"Attributor was fitted on {fitted}, but got {given}. Pass {fitted} both times.")
        if self.counter_ is None:
            table = check_table(self, X, reset=False)
        else:
            table = self.counter_.transform(texts, names=names)
        lengths = self._lengths(table, texts)
        sizes = [self._sample_size(n) for n in ([0] * table.shape[0] if lengths is None else lengths)]
        return _Questions(table, lengths, texts, np.array(sizes))

    def _distances(self, asked: _Questions) -> Floats:
        out = np.empty((len(asked.sizes), len(self.classes_)))
        for size in np.unique(asked.sizes).tolist():
            rows = np.flatnonzero(asked.sizes == size)
            out[rows] = self._model(size).distances(
                asked.table if len(rows) == len(out) else asked.table[rows]
            )
        return out

    def _calibrations(
        self, asked: _Questions, judged: NDArray[np.bool_]
    ) -> Iterator[tuple[int, int | None, list[int], Calibration]]:
        """Each sample size and trial length that the judged texts need, with those texts."""
        for size in np.unique(asked.sizes[judged]).tolist():
            rows: dict[int | None, list[int]] = {}
            for row in np.flatnonzero(judged & (asked.sizes == size)).tolist():
                length = None
                if asked.texts is not None and asked.lengths is not None:
                    length = self._known.trial_length(asked.lengths[row])
                rows.setdefault(length, []).append(row)
            lengths = sorted(rows, key=lambda length: length or 0)
            params = {**self.delta_params_, "n_jobs": self.n_jobs}
            results = calibrate(self._known, self._known.samples(size or None), lengths, params)
            yield from ((size, n, rows[n], result) for n, result in zip(lengths, results, strict=True))

    def _lead(self, asked: _Questions, row: int, distances: Floats, length: int | None) -> float:
        rows = distances[[row]]
        if length is not None and asked.lengths is not None and asked.lengths[row] > 1.25 * length:
            # Leads grow with length, and the known works are too short to show how much. So the text is
            # judged by the mean lead of passages that are as long as those that were tried.
            passages = self._known.counter.transform_samples(
                [asked.texts[row]], length, method="even", n_samples=PASSAGES_PER_WORK
            )
            rows = self._model(int(asked.sizes[row])).distances(passages.X)
        return float(leads(rows, np.full(len(rows), distances[row].argmin())).mean())

    def __sklearn_tags__(self) -> Tags:
        tags = super().__sklearn_tags__()
        tags.input_tags.sparse = True
        tags.input_tags.positive_only = True
        tags.classifier_tags.poor_score = True  # As for DeltaClassifier.
        return tags

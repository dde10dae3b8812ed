"""Attribution from raw texts, with a verdict."""

import copy
from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import cache
from numbers import Integral
from typing import Any, Literal, Self

import numpy as np
import pandas as pd
from numpy.typing import NDArray
from sklearn.base import BaseEstimator, clone
from sklearn.utils.validation import check_is_fitted

from skstylo._shared.inputs import as_texts, holds_texts, row_names, text_names
from skstylo._shared.notes import collecting, warn
from skstylo._shared.tables import group_means, holds_counts, row_sums
from skstylo._shared.validation import (
    CountsClassifier,
    Floats,
    Labels,
    Table,
    check_candidates,
    check_groups,
    check_table,
    on_arrays,
    sklearn_shape,
)
from skstylo._shared.wordlist import check_wordlist_params
from skstylo.attribution._cautions import gaps_in_corpus, warn_of_missing_bars, withhold_verdicts
from skstylo.attribution._known import CountedTexts, KnownTexts
from skstylo.attribution._models import Models
from skstylo.attribution._results import Attribution, tabulate
from skstylo.delta import Comparison, DeltaName, DeltaSpace, Scaling, resolve_auto
from skstylo.text import FrequencyVectorizer, TokenCounter, check_counter, tokenize


class Attributor(CountsClassifier, BaseEstimator):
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
        delta: DeltaName = "whitened",
        *,
        mfw: int | Literal["auto"] | None = "auto",
        alpha: float = 1 / 3,
        culling: float | Literal["auto"] = "auto",
        scaling: Scaling = "auto",
        metric_params: dict[str, Any] | None = None,
        counter: TokenCounter | FrequencyVectorizer | None = None,
        sample_size: int | Literal["auto"] | None = "auto",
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

    def fit(
        self,
        X: Iterable[str] | Table,
        y: Labels,
        *,
        names: Iterable[Any] | None = None,
        groups: Labels | None = None,
    ) -> Self:
        """Take the known texts ``X``, whole and one to a row, and their authors ``y``.

        It keeps its own copy of their words, since how they are cut depends on the question. Messages call
        them by ``names``. Texts with the same label in ``groups`` are parts of one work, and stay on one side
        of every test.
        """
        params = self._checked_params()
        self.counter_ = None
        if holds_texts(X):
            counter = (
                TokenCounter(n_jobs=self.n_jobs) if self.counter is None else check_counter(self.counter)
            )
            self.counter_ = on_arrays(clone(counter))
        given = self._read(X, names, fit=True)
        self.classes_, codes = check_candidates(y, len(given.names), type(self).__name__)
        works, _ = check_groups(groups, len(codes))
        if given.texts is None:
            given = replace(given, table=given.table.copy())
        self._known = KnownTexts(
            **vars(given), counter=self.counter_, authors=self.classes_, codes=codes, works=works
        )
        return self._learn(params)

    def with_delta(self, delta: DeltaName, **params: Any) -> Self:
        """Another fitted attributor on the same counted texts, with other settings but the same counter."""
        check_is_fitted(self)
        if "counter" in params:
            raise ValueError("Another counter has to read the texts again. Fit a new Attributor.")
        other = copy.copy(self).set_params(delta=delta, **params)
        return other._learn(other._checked_params())

    def predict(self, X: Iterable[str] | Table) -> NDArray:
        """The nearest candidate for each text. :meth:`attribute` says whether to believe it."""
        nearest = self.author_distances(X).argmin(axis=1)
        return self.classes_[nearest]

    def author_distances(self, X: Iterable[str] | Table) -> Floats:
        """Each text's distance to each author's profile, a column for each of ``classes_``."""
        asked = self._read(X)
        return self._models.distances(asked)

    def decision_function(self, X: Iterable[str] | Table) -> Floats:
        """Minus the distances; with two authors one value a text, positive for ``classes_[1]``."""
        return sklearn_shape(-self.author_distances(X))

    def attribute(self, X: Iterable[str] | Table, *, names: Iterable[Any] | None = None) -> Attribution:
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
        check_is_fitted(self)
        models, cut = self._models, cache(self._known.samples)
        with collecting(forward=True) as said:
            asked = self._read(X, names)
            distances = models.distances(asked, cut)
            for caution in gaps_in_corpus(self._known, distances.argmin(axis=1)):
                warn(caution)
            judged, may_be_likely = withhold_verdicts(self._known, asked, distances)
            verdicts, tests = models.verdicts(asked, distances, judged, cut)
            warn_of_missing_bars(self._known, tests)
        verdicts[(verdicts == "likely") & ~may_be_likely] = "uncertain"
        cautions = [*models.cautions, *said.warnings]
        return tabulate(asked, self.classes_, distances, verdicts, tests, cautions)

    def frequencies(self, X: Iterable[str] | Table) -> Iterator[tuple[list[int], pd.DataFrame, pd.DataFrame]]:
        """The frequencies behind the distances.

        Yields
        ------
        positions : list of int
            The texts of ``X`` that are compared with one set of known samples.
        known : DataFrame
            Those samples' frequencies, indexed by author.
        questioned : DataFrame
            The frequencies of those texts.
        """
        asked, tokens = self._read(X), self._tokens()
        for size, rows, questioned in self._models.by_sample_size(asked):
            samples = self._known.samples(size)
            authors = self.classes_[self._known.codes[samples.sources]]
            known = pd.DataFrame(self._models.words.transform(samples.X), index=authors, columns=tokens)
            yield rows.tolist(), known, pd.DataFrame(questioned, columns=tokens)

    def comparisons(
        self, X: Iterable[str] | Table, *, names: Iterable[Any] | None = None
    ) -> list[Comparison]:
        """Each text beside the fitted profiles that it is compared with, for :func:`skstylo.explain.why`."""
        asked, tokens, found = self._read(X, names), self._tokens(), {}
        whole = group_means(self._models.words.transform(self._known.table), self._known.codes)
        for size, rows, frequencies in self._models.by_sample_size(asked):
            profiles = self._models.profiles(size)
            shared = profiles, tokens[profiles.used], whole[:, profiles.used], size
            for row, own, vector in zip(rows, frequencies, profiles.prepare(frequencies), strict=True):
                found[row] = Comparison(asked.names[row], own[profiles.used], vector, *shared)
        return [found[row] for row in sorted(found)]

    def _checked_params(self) -> dict[str, Any]:
        """The Delta's parameters, with ``"auto"`` resolved."""
        shared = {name: getattr(self, name) for name in ("delta", "alpha", "scaling", "metric_params")}
        DeltaSpace(**shared)
        mfw, culling = resolve_auto(self.delta, self.mfw, self.culling)
        check_wordlist_params(mfw, culling)
        size = self.sample_size
        if size not in ("auto", None) and not (isinstance(size, Integral) and int(size) >= 1):
            raise ValueError(f'sample_size must be a number of words, None or "auto"; got {size!r}.')
        return copy.deepcopy(shared) | {"mfw": mfw, "culling": culling}

    def _learn(self, params: dict[str, Any]) -> Self:
        self._models = Models(self._known, params, self.sample_size, self.n_jobs)
        self.delta_params_ = params
        return self

    def _read(self, X: Any, names: Iterable[Any] | None = None, *, fit: bool = False) -> CountedTexts:
        if not fit:
            check_is_fitted(self, "delta_params_")
        counter, strings = self.counter_, as_texts(X)
        if isinstance(X, list | tuple) and not X:
            raise ValueError("There are no texts. Pass at least one.")
        if (strings is None) != (counter is None):
            fitted, given = ("texts", "a table") if strings is None else ("a table", "texts")
            raise ValueError(f"Attributor was fitted on {fitted}, but got {given}. Pass {fitted} both times.")
        if counter is None or strings is None:
            table = check_table(self, X, reset=fit)
            lengths = row_sums(table).astype(np.int64) if holds_counts(table) else None
            columns = getattr(self, "feature_names_in_", None)
            return CountedTexts(table, text_names(names, X, table.shape[0]), lengths, None, columns)
        texts = tokenize(strings, counter, row_names(X) if names is None else names)
        table = counter.fit_transform(texts) if fit else counter.transform(texts)
        return CountedTexts(table, text_names(texts.names, None, len(texts)), texts.lengths, texts, None)

    def _tokens(self) -> NDArray[np.object_]:
        if self.counter_ is not None:
            return self.counter_.token_names(self._models.words.columns_)
        return self._models.words.get_feature_names_out(getattr(self, "feature_names_in_", None))

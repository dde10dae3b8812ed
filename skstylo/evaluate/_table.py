"""A corpus as a table, from which the word list of any training set is quick to get."""

from collections.abc import Iterable

import numpy as np
import pandas as pd
from numpy.typing import NDArray
from scipy import sparse

from skstylo._shared.copies import find_copies, name_copies, row_keys
from skstylo._shared.inputs import holds_texts
from skstylo._shared.notes import warn
from skstylo._shared.tables import holds_counts
from skstylo._shared.validation import Floats, Indices, Table, check_table, on_arrays
from skstylo.preprocessing import MostFrequentWords, WordLists
from skstylo.text import TokenCounter, tokenize


class CorpusTable:
    """Counts or frequencies, with the names of the rows.

    Attributes
    ----------
    names : Index
        A DataFrame's or a Series's index, or else the row numbers.
    n_tokens : int
        How many tokens survive culling in the whole corpus.
    """

    def __init__(self, X: Table, culling: float, n_jobs: int | None) -> None:
        index = X.index if isinstance(X, pd.DataFrame | pd.Series) else None
        if holds_texts(X):
            counter = on_arrays(TokenCounter(n_jobs=n_jobs))
            X = counter.fit_transform(tokenize(X, counter, index))
        self._culling = culling
        self._keep(check_table(MostFrequentWords(), X, reset=True), index)

    def _keep(self, table: Table, names: pd.Index | None) -> None:
        self._table, self.n_texts = table, table.shape[0]
        self.n_tokens = len(MostFrequentWords(None, culling=self._culling).fit(table).columns_)
        self.names = pd.RangeIndex(self.n_texts) if names is None else names

    def join_rows(self, texts: Indices, names: NDArray) -> None:
        """Make one row of those that have one number in ``texts``: their total count, or mean frequency."""
        weights = np.ones(len(texts)) if holds_counts(self._table) else 1 / np.bincount(texts)[texts]
        members = sparse.csr_array((weights, (texts, np.arange(len(texts)))))
        self._keep(members @ self._table, pd.Index(names))

    def frequencies(self, lengths: Iterable[int]) -> Floats:
        """The frequencies of the whole corpus's longest word list, with the warnings that any list earns."""
        ends = sorted(set(lengths))
        for mfw in ends[:1] + ends[1:][-1:]:
            table = on_arrays(MostFrequentWords(mfw, culling=self._culling)).fit_transform(self._table)
        return table

    def word_lists(
        self, training_sets: Iterable[Indices], mfw: int
    ) -> tuple[Floats, list[NDArray[np.int32]]]:
        """The frequencies of the tokens on any training set's word list, and each list as columns of them."""
        lists = WordLists(self._table, training_sets, mfw, self._culling)
        return lists.frequencies(self._table), lists.columns

    def warn_of_duplicates(self, works: Indices, labels: NDArray | pd.Index, effect: str) -> None:
        """Warn if different works have equal rows. ``works`` gives each row's position in ``labels``."""
        sets = (tuple(dict.fromkeys(works[rows])) for rows in find_copies(row_keys(self._table)))
        if copies := [same for same in dict.fromkeys(sets) if len(same) > 1]:
            warn(f"Some texts are duplicates, with equal rows: {name_copies(copies, labels)}. {effect}")

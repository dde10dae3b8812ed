"""A corpus as a table, from which the word list of any training set is quick to get."""

from collections.abc import Iterable

import numpy as np
import pandas as pd
from numpy.typing import NDArray
from scipy import sparse

from skstylo._shared.copies import find_copies, name_copies, row_keys
from skstylo._shared.inputs import holds_texts
from skstylo._shared.notes import warn
from skstylo._shared.tables import column_statistics, row_sums
from skstylo._shared.validation import Floats, Indices, Table, check_table, on_arrays
from skstylo._shared.wordlist import most_frequent, survives
from skstylo.preprocessing import MostFrequentWords
from skstylo.text import TokenCounter


class CorpusTable:
    """Counts or frequencies, with the totals from which a word list is chosen.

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
            X = TokenCounter(n_jobs=n_jobs).set_output(transform="default").fit_transform(X)
        words = MostFrequentWords(None, culling=culling)
        self._table = check_table(words, X, reset=True)
        words.fit(self._table)
        self._culling, self._from_counts = culling, words.from_counts_
        self._totals, self._text_counts = column_statistics(self._table)
        self.n_texts, self.n_tokens = self._table.shape[0], len(words.columns_)
        self.names = pd.RangeIndex(self.n_texts) if index is None else index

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
        lists = [self._word_list(rows, mfw).astype(np.int32) for rows in training_sets]
        used = np.zeros(self._table.shape[1], bool)
        for columns in lists:
            used[columns] = True
        kept = self._table[:, np.flatnonzero(used)]
        table = (kept.toarray() if sparse.issparse(kept) else kept).astype(np.float64, order="C")
        if self._from_counts:
            table /= row_sums(self._table)[:, None]
        places = (np.cumsum(used) - 1).astype(np.int32)
        for columns in lists:
            columns[:] = places[columns]
        return table, lists

    def _word_list(self, rows: Indices, mfw: int) -> Indices:
        """What ``MostFrequentWords`` keeps of these rows. Sums of whole numbers subtract exactly."""
        totals, text_counts = column_statistics(self._table[np.setdiff1d(np.arange(self.n_texts), rows)])
        text_counts = self._text_counts - text_counts
        if self._from_counts:
            return most_frequent(self._totals - totals, text_counts, len(rows), mfw, self._culling)
        return np.flatnonzero(survives(text_counts, len(rows), self._culling))[:mfw]

    def warn_of_duplicates(self, works: Indices, labels: NDArray | pd.Index, effect: str) -> None:
        """Warn if different works have equal rows. ``works`` gives each row's position in ``labels``."""
        sets = (tuple(dict.fromkeys(works[rows])) for rows in find_copies(row_keys(self._table)))
        if copies := [same for same in dict.fromkeys(sets) if len(same) > 1]:
            warn(f"Some texts are duplicates, with equal rows: {name_copies(copies, labels)}. {effect}")

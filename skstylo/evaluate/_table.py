"""A corpus as a table, from which the word list of any training set is quick to get."""

from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray
from scipy import sparse

from skstylo._shared.notes import warn
from skstylo._shared.tables import column_statistics, fingerprints, row_sums
from skstylo._shared.validation import Floats, Table, check_table, on_arrays
from skstylo._shared.wordlist import most_frequent, survives
from skstylo.preprocessing import MostFrequentWords
from skstylo.text import TokenCounter

Rows = NDArray[np.intp]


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
        if _holds_texts(X):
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

    def word_lists(self, training_sets: Iterable[Rows], mfw: int) -> tuple[Floats, list[NDArray[np.int32]]]:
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

    def _word_list(self, rows: Rows, mfw: int) -> Rows:
        """What ``MostFrequentWords`` keeps of these rows. Sums of whole numbers subtract exactly."""
        totals, text_counts = column_statistics(self._table[np.setdiff1d(np.arange(self.n_texts), rows)])
        text_counts = self._text_counts - text_counts
        if self._from_counts:
            return most_frequent(self._totals - totals, text_counts, len(rows), mfw, self._culling)
        return np.flatnonzero(survives(text_counts, len(rows), self._culling))[:mfw]

    def warn_of_duplicates(self, works: Rows, labels: Sequence[Any] | pd.Index, effect: str) -> None:
        """Warn if different works have equal rows. ``works`` gives each row's position in ``labels``."""
        first: dict[bytes, int] = {}
        pairs: dict[tuple[int, int], None] = {}
        for key, work in zip(fingerprints(self._table), works.tolist(), strict=True):
            twin = first.setdefault(key, work)
            if twin != work:
                pairs[twin, work] = None
        if pairs:
            named = listing([f"{labels[a]} and {labels[b]}" for a, b in pairs], "; ")
            warn(f"Some texts are duplicates, with equal rows: {named}. {effect}")


def listing(items: Sequence[Any] | NDArray, separator: str = ", ") -> str:
    """The first few items, and the number of the others."""
    more = f"{separator}and {len(items) - 5} more" if len(items) > 5 else ""
    return separator.join(map(str, items[:5])) + more


def _holds_texts(X: Any) -> bool:
    if isinstance(X, str):
        raise ValueError(
            "X is one string, but a sweep needs a list of texts, or a table with a row for each."
        )
    flat = isinstance(X, Sequence | pd.Series) or (isinstance(X, np.ndarray) and X.ndim == 1)
    return flat and len(X) > 0 and isinstance(next(iter(X)), str)

"""The word lists of many training sets from one table, without fitting anything for each."""

from collections.abc import Iterable

import numpy as np

from skstylo._shared.tables import column_statistics, holds_counts, relative_frequencies, row_sums
from skstylo._shared.validation import Floats, Indices, Table
from skstylo._shared.wordlist import most_frequent, survives


class WordLists:
    """What ``MostFrequentWords`` keeps of each set of rows of a checked table.

    ``columns`` holds each list, as columns of what ``frequencies`` gives.
    """

    def __init__(self, table: Table, sets: Iterable[Indices], mfw: int | None, culling: float) -> None:
        self._from_counts = holds_counts(table)
        totals, text_counts = column_statistics(table)
        lists, used = [], np.zeros(table.shape[1], bool)
        for rows in sets:
            # Sums of whole numbers subtract exactly.
            lost, lost_texts = column_statistics(table[np.setdiff1d(np.arange(table.shape[0]), rows)])
            if self._from_counts:
                kept = most_frequent(totals - lost, text_counts - lost_texts, len(rows), mfw, culling)
            else:
                kept = np.flatnonzero(survives(text_counts - lost_texts, len(rows), culling))[:mfw]
            lists.append(kept.astype(np.int32))
            used[kept] = True
        self._used, places = np.flatnonzero(used), (np.cumsum(used) - 1).astype(np.int32)
        self.columns = [places[lists.pop(0)] for _ in range(len(lists))]

    def frequencies(self, X: Table) -> Floats:
        """The frequencies of the tokens that are on any list, in rows with the table's columns."""
        return relative_frequencies(X, self._used, row_sums(X) if self._from_counts else np.ones(X.shape[0]))

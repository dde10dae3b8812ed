"""The corpus and the questioned texts as rows under the same columns."""

from typing import Any

import numpy as np
from sklearn.base import clone

from skstylo._counted import Counted, Counter, count_one, count_two
from skstylo._shared.tables import holds_counts, row_sums
from skstylo._shared.validation import Table, on_arrays
from skstylo.io import Corpus
from skstylo.preprocessing import MostFrequentWords
from skstylo.report._settings import Settings
from skstylo.text import TokenCounter
from skstylo.text._base import counts_words


def new_counter(settings: Settings) -> Counter:
    """An unfitted counter that gives arrays."""
    return on_arrays(
        TokenCounter(n_jobs=settings.n_jobs) if settings.counter is None else clone(settings.counter)
    )


def count(corpus: Corpus, unknown: Corpus | None, settings: Settings) -> tuple[Counted, Counted | None]:
    """Count the texts, or match the tables."""
    if settings.counter is not None and all(
        part is None or part.table is not None for part in (corpus, unknown)
    ):
        raise ValueError("A table is already counted, so counter cannot apply. Give the texts instead.")
    counter = new_counter(settings)
    return (count_one(corpus, counter), None) if unknown is None else count_two(corpus, unknown, counter)


def word_list(table: Table, params: dict[str, Any]) -> MostFrequentWords:
    """The word list that a Delta with these parameters takes from the table."""
    return on_arrays(MostFrequentWords(params["mfw"], culling=params["culling"])).fit(table)


def lengths(counted: Counted, settings: Settings) -> list[int | None]:
    """Each text's length in words, or a table's total of counts. Frequencies do not tell it."""
    corpus, rows, counter = counted.corpus, counted.X, counted.counter
    if corpus.table is not None:
        rows = corpus.table.to_numpy()
    elif not (isinstance(counter, TokenCounter) and counts_words(counter)):
        return (counter or new_counter(settings)).text_lengths(corpus.texts).tolist()
    return row_sums(rows).astype(np.int64).tolist() if holds_counts(rows) else [None] * len(corpus)

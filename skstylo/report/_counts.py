"""The corpus and the questioned texts as rows under the same columns."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray
from sklearn.base import clone

from skstylo.delta._space import on_arrays
from skstylo.io import Corpus, match_tables
from skstylo.preprocessing import MostFrequentWords
from skstylo.preprocessing._most_frequent import holds_counts, row_sums
from skstylo.preprocessing._validation import Table
from skstylo.report._settings import Settings
from skstylo.text import FrequencyVectorizer, TokenCounter

Counter = TokenCounter | FrequencyVectorizer


@dataclass(frozen=True)
class Counts:
    """Rows for the ``corpus`` and the ``unknown`` texts. ``counter`` made them, unless a table was given."""

    corpus: Table
    unknown: Table | None
    counter: Counter | None

    def rows(self, chosen: list[int]) -> Table:
        """Some rows of the corpus."""
        if len(chosen) == self.corpus.shape[0]:
            return self.corpus
        return self.corpus.iloc[chosen] if isinstance(self.corpus, pd.DataFrame) else self.corpus[chosen]

    def token_names(self, columns: NDArray[np.intp]) -> NDArray[np.object_]:
        """The tokens of some columns."""
        if self.counter is None:
            return np.asarray(self.corpus.columns, dtype=object)[columns]
        return self.counter.token_names(columns)


def new_counter(settings: Settings) -> Counter:
    """An unfitted counter that gives arrays."""
    return on_arrays(
        TokenCounter(n_jobs=settings.n_jobs) if settings.counter is None else clone(settings.counter)
    )


def count(corpus: Corpus, unknown: Corpus | None, settings: Settings) -> Counts:
    """Count the texts, or match the tables."""
    parts = [corpus] if unknown is None else [corpus, unknown]
    if all(part.table is None for part in parts):
        counter = new_counter(settings)
        first = counter.fit_transform(corpus.texts, names=corpus.names)
        second = None if unknown is None else counter.transform(unknown.texts, names=unknown.names)
        return Counts(first, second, counter)
    if settings.counter is not None and all(part.table is not None for part in parts):
        raise ValueError("A table is already counted, so counter cannot apply. Give the texts instead.")
    if unknown is None:
        return Counts(corpus.table, None, None)
    return Counts(*match_tables(_table(corpus, settings), _table(unknown, settings)), None)


def word_list(table: Table, params: dict[str, Any]) -> MostFrequentWords:
    """The word list that a Delta with these parameters takes from the table."""
    return on_arrays(MostFrequentWords(params["mfw"], culling=params["culling"])).fit(table)


def lengths(corpus: Corpus, rows: Table, counter: Counter | None, settings: Settings) -> list[int | None]:
    """Each text's length in words, or a table's total of counts. Frequencies do not tell it."""
    if corpus.table is not None:
        rows = corpus.table.to_numpy()
    elif not (isinstance(counter, TokenCounter) and counts_words(counter)):
        return (counter or new_counter(settings)).text_lengths(corpus.texts).tolist()
    return row_sums(rows).astype(np.int64).tolist() if holds_counts(rows) else [None] * len(corpus)


def counts_words(counter: Counter) -> bool:
    """Whether each token is one word or lemma."""
    return counter.analyzer == "word" and tuple(counter.ngram_range) == (1, 1)


def _table(corpus: Corpus, settings: Settings) -> pd.DataFrame:
    if corpus.table is not None:
        return corpus.table
    counter = new_counter(settings).set_output(transform="pandas")
    counted = counter.fit_transform(corpus.texts, names=corpus.names)
    return counted.iloc[:, : counter.n_tokens_].set_axis(corpus.names)

"""Corpora as numbers, whether they came as texts or as tables. The commands and the report start here."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike, NDArray
from sklearn.base import clone

from skstylo._shared.notes import warn
from skstylo._shared.phrases import some
from skstylo.io import Corpus, match_tables
from skstylo.text import FrequencyVectorizer, TokenCounter

Counter = TokenCounter | FrequencyVectorizer


@dataclass(frozen=True)
class Counted:
    """A corpus as numbers: ``X`` has a row for each text. ``counter`` is None if ``X`` is a named table."""

    corpus: Corpus
    X: Any
    counter: Counter | None

    def rows(self, chosen: list[int]) -> Any:
        """Some rows of ``X``, given in order."""
        if len(chosen) == self.X.shape[0]:
            return self.X
        return self.X.iloc[chosen] if isinstance(self.X, pd.DataFrame) else self.X[chosen]

    def token_names(self, columns: ArrayLike) -> NDArray[np.object_]:
        """The names of some columns. N-grams have too many columns to name them all."""
        if self.counter is not None:
            return self.counter.token_names(columns)
        return np.asarray(self.X.columns, dtype=object)[np.asarray(columns)]


def count_one(corpus: Corpus, counter: Counter) -> Counted:
    """Fit the counter on a corpus of texts, or take a table as it is."""
    if corpus.table is not None:
        return Counted(corpus, corpus.table, None)
    return Counted(corpus, counter.fit_transform(corpus.texts, names=corpus.names), counter)


def count_two(known: Corpus, unknown: Corpus, counter: Counter) -> tuple[Counted, Counted]:
    """The known texts, and the unknown ones under the same columns."""
    if known.table is None and unknown.table is None:
        first = count_one(known, counter)
        return first, Counted(unknown, counter.transform(unknown.texts, names=unknown.names), counter)
    tables = match_tables(_as_table(known, counter), _as_table(unknown, counter))
    return Counted(known, tables[0], None), Counted(unknown, tables[1], None)


def warn_of_twins(known: Corpus, unknown: Corpus) -> list[str]:
    """Name the questioned texts that are known ones too: by their bytes or, in a table, by their names."""
    as_files = known.table is None and unknown.table is None
    known_names = dict(zip(known.checksums if as_files else known.names, known.names, strict=True))
    keys = zip(unknown.names, unknown.checksums if as_files else unknown.names, strict=True)
    twins = {name: known_names[key] for name, key in keys if key in known_names}
    if twins:
        named = [name if name == twin else f"{name} (as {twin})" for name, twin in twins.items()]
        warn(
            f"Also among the known texts: {some(named, 20)}. A text that is compared with itself proves "
            "nothing, so move it out of the known corpus."
        )
    return list(twins)


def _as_table(corpus: Corpus, counter: Counter) -> pd.DataFrame:
    if corpus.table is not None:
        return corpus.table
    counter = clone(counter).set_output(transform="pandas")
    table = counter.fit_transform(corpus.texts, names=corpus.names).set_axis(corpus.names)
    return table.iloc[:, : counter.n_tokens_]

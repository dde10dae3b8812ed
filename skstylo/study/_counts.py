"""Corpora as numbers, whether they came as texts or as tables."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike, NDArray
from sklearn.base import clone

from skstylo._shared.wordlist import UNSEEN
from skstylo.exceptions import InputError
from skstylo.io import Corpus, match_tables
from skstylo.text import FrequencyVectorizer, TokenCounter

Counter = TokenCounter | FrequencyVectorizer

# The characters that a study keeps in memory. Texts beyond them are read again when they are needed.
_MOST_HELD = 2**28


class TextReader(Sequence[str]):
    """The texts of several corpora. While it ``keeps`` them, each is read from its file only once."""

    def __init__(self, corpora: Sequence[Corpus]) -> None:
        self._places = [(corpus, row) for corpus in corpora for row in range(len(corpus))]
        self._held: dict[int, str] = {}
        self._room, self.keeps = _MOST_HELD, False

    def __len__(self) -> int:
        return len(self._places)

    def __getitem__(self, row: Any) -> Any:
        if row in self._held:
            return self._held[row]
        corpus, own_row = self._places[row]
        text = corpus.texts[own_row]
        if self.keeps and len(text) <= self._room:
            self._held[row], self._room = text, self._room - len(text)
        return text


@dataclass(frozen=True)
class SomeTexts(Sequence[str]):
    """Some rows of other texts, none of which is read until it is asked for."""

    source: Sequence[str]
    rows: Sequence[int]

    def __len__(self) -> int:
        return len(self.rows)

    def __getitem__(self, key: Any) -> Any:
        rows: Any = self.rows[key]
        return SomeTexts(self.source, rows) if isinstance(key, slice) else self.source[rows]


@dataclass(frozen=True)
class Counts:
    """A row of ``X`` for each text or sample. ``counter`` is None if ``X`` is a named table."""

    X: Any
    counter: Counter | None

    def rows(self, chosen: Sequence[int]) -> Any:
        """Some rows of ``X``, given in order."""
        if len(chosen) == self.X.shape[0]:
            return self.X
        return (self.X.iloc if isinstance(self.X, pd.DataFrame) else self.X)[list(chosen)]

    def token_names(self, columns: ArrayLike) -> NDArray[np.object_]:
        """The names of some columns. N-grams have too many columns to name them all."""
        if self.counter is not None:
            return self.counter.token_names(columns)
        return np.asarray(self.X.columns, dtype=object)[np.asarray(columns)]


def matched(known: Corpus, unknown: Corpus, counter: Counter) -> tuple[pd.DataFrame, pd.DataFrame]:
    """Two corpora, of which one at least is a table, under the same columns."""
    tables = []
    for corpus in (known, unknown):
        if corpus.table is None:
            own = clone(counter).set_output(transform="pandas")
            tables.append(own.fit_transform(corpus.texts, names=corpus.names).set_axis(corpus.names))
        else:
            tables.append(corpus.table)
    return match_tables(*tables)


def under_columns(corpus: Corpus, columns: list[str], counter: Counter) -> pd.DataFrame:
    """A corpus under the columns of a table that a model has learned from. Those of counts end in UNSEEN."""
    row = pd.DataFrame([[1 if UNSEEN in columns else 0.5 / len(columns)] * len(columns)], columns=columns)
    table = matched(replace(corpus, table=row), corpus, counter)[1]
    if list(table.columns) != columns:
        raise InputError(
            "The model has learned from a table that was counted in another way. Give the texts."
        )
    return table

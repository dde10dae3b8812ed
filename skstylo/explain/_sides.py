"""From what a user passes as a side to the texts that it means. What could mean two things is refused."""

import reprlib
from collections.abc import Iterable
from dataclasses import dataclass
from numbers import Integral
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray
from scipy import sparse
from sklearn.utils.validation import column_or_1d

from skstylo._shared.inputs import column_names
from skstylo._shared.validation import Indices, Table, listed_labels
from skstylo.explain._names import unknown_name


@dataclass(frozen=True, eq=False)
class Side:
    """Fitted ``rows`` in rising order, which may be all of one ``author``; or a ``table`` of new rows."""

    name: str
    rows: Indices
    author: int | None = None
    table: Table = None

    @property
    def n_texts(self) -> int:
        """How many texts its profile averages."""
        return len(self.rows) if self.table is None else self.table.shape[0]


class FittedTexts:
    """The names and authors of the fitted rows. A row's ``codes`` entry is -1 if it has no author."""

    def __init__(self, shape: tuple[int, int], y: Any, names: Iterable[str] | None) -> None:
        self.n_texts, self._n_columns = shape
        self.authors, self.codes = _authors(y, self.n_texts)
        self.names = None if names is None or isinstance(names, str) else list(map(str, names))
        if names is not None and len(self.names or ()) != self.n_texts:
            raise ValueError(f"names must be a list with one name for each of the {self.n_texts} texts.")
        self._by_author = {
            author: Side(str(author), np.flatnonzero(self.codes == code), code)
            for code, author in enumerate(self.authors.tolist())
        }
        self._by_name: dict[str, list[int]] = {}
        for row, name in enumerate(self.names or ()):
            self._by_name.setdefault(name, []).append(row)

    def side(self, given: Any) -> Side:
        """An author, a text, a list or mask of texts, or new rows."""
        if _is_single(given):
            return self._single(given)
        if (table := self._new_rows(given)) is not None:
            return Side(_name_of_new(table), np.empty(0, np.intp), table=table)
        rows = self._masked(given)
        if rows is None:
            rows = np.array(sorted(map(self._text, given)), dtype=np.intp)
        if len(rows) == 0:
            raise ValueError("A side needs at least one text, but this list or mask selects none.")
        if len(twice := rows[1:][np.diff(rows) == 0]):
            raise ValueError(f"A side lists {self._name(twice[0])} twice. List each text once.")
        return self._of_rows(rows)

    def candidate(self, given: Any) -> Side:
        """Like ``side``, where an author is expected and so comes before a text of the same name."""
        return (self._by_author.get(given) if _is_single(given) else None) or self.side(given)

    def part(self, given: Any) -> Indices:
        """The rows of a mask, or of some authors and texts."""
        if _is_single(given):
            return self._single(given).rows
        rows = self._masked(given)
        if rows is None:
            rows = np.unique([row for item in given for row in self._single(item).rows]).astype(np.intp)
        return rows

    def _single(self, given: Any) -> Side:
        if not _is_single(given):
            raise ValueError(f"Expected an author, a text's name or a row number; got {reprlib.repr(given)}.")
        author = self._by_author.get(given)
        if author is None:
            row = self._text(given)
            return Side(self._name(row), np.array([row]))
        rows = [given] if _is_row_number(given, self.n_texts) else self._by_name.get(given)
        if rows and rows != author.rows.tolist():
            shown = repr(author.name) if isinstance(given, str) else author.name
            raise ValueError(
                f"{shown} is both an author and a text. Write [{shown}] for the text, or the mask "
                f"np.asarray(y) == {shown} for the author."
            )
        return author

    def _text(self, given: Any) -> int:
        if _is_row_number(given, self.n_texts):
            return int(given)
        rows = self._by_name.get(given, []) if isinstance(given, str) else []
        if len(rows) == 1:
            return rows[0]
        if rows:
            raise ValueError(f"{len(rows)} texts are called {str(given)!r}. Give row numbers instead.")
        if _is_single(given) and given in self._by_author:
            raise ValueError(
                f"A list holds texts, but {str(given)!r} is an author. Pass one author without brackets, or "
                "pool several with the mask np.isin(y, [...])."
            )
        if not isinstance(given, str):
            raise ValueError(
                f"{reprlib.repr(given)} is no author and no row number from 0 to {self.n_texts - 1}. If you "
                "mean a new text, count it with the fitted counter's transform, to get "
                f"{self._n_columns:,} columns."
            )
        if len(given) > 200:
            raise ValueError("A side cannot be a raw text. Pass its row: counter.transform([text]).")
        if not (self.names or self._by_author):
            raise ValueError(f"fit got no authors and no names, so {given!r} is unknown. Pass y or names.")
        raise unknown_name(str(given), self._by_author, self._by_name)

    def _masked(self, given: Any) -> Indices | None:
        mask = np.asarray(given)
        if mask.dtype != bool:
            if mask.dtype == object and any(isinstance(item, bool) for item in mask.ravel()):
                raise ValueError(
                    "A mask must hold only True and False. Fill its gaps, as with fillna(False)."
                )
            return None
        if mask.shape != (self.n_texts,):
            raise ValueError(f"A mask needs one value for each of the {self.n_texts} texts; got {mask.size}.")
        if isinstance(given, pd.Series) and len(self._by_name) == len(mask):
            named = dict(zip(given.index, mask, strict=True))
            if named.keys() == self._by_name.keys():
                mask = np.array([named[name] for name in self._by_name])
        return np.flatnonzero(mask)

    def _new_rows(self, given: Any) -> Table | None:
        if sparse.issparse(given):
            return given.reshape(1, -1) if given.ndim == 1 else given
        if column_names(given) is not None:
            return given
        values = np.asarray(given)
        if values.ndim == 2:
            return values
        if values.dtype.kind not in "iuf" or values.shape != (self._n_columns,):
            return None
        if isinstance(given, pd.Series) and given.index.inferred_type == "string":
            return given.to_frame().T
        if len(set(values)) == len(values) and all(_is_row_number(v, self.n_texts) for v in values):
            raise ValueError(
                f"These {len(values)} numbers could be row numbers or a new text's counts. Write [counts] "
                "for a new text, or give the texts as names or as a mask."
            )
        return values[None]

    def _of_rows(self, rows: Indices) -> Side:
        # A list of one named text is called by that name, even if its author wrote nothing else.
        if (code := self.codes[rows[0]]) >= 0 and (len(rows) > 1 or not self.names):
            author = self._by_author[self.authors[code]]
            if np.array_equal(author.rows, rows):
                return author
        if len(rows) > 2:
            return Side(f"{self._name(rows[0])} and {len(rows) - 1} more", rows)
        return Side(" + ".join(map(self._name, rows)), rows)

    def _name(self, row: int) -> str:
        return self.names[row] if self.names else f"row {row}"


def _authors(y: Any, n_texts: int) -> tuple[NDArray, Indices]:
    codes = np.full(n_texts, -1, np.intp)
    if y is None:
        return np.empty(0, object), codes
    y = listed_labels(y)
    labels = column_or_1d(y, warn=True)
    if len(labels) != n_texts:
        raise ValueError(f"There are {n_texts} texts but {len(labels)} authors in y. Give one for each text.")
    # Among strings, NumPy would spell a NaN as the author "nan".
    known = ~pd.isna(np.asarray(y, dtype=object)).ravel()
    authors, codes[known] = np.unique(labels[known], return_inverse=True)
    return authors, codes


def _is_single(given: Any) -> bool:
    return isinstance(given, str) or not (np.iterable(given) or sparse.issparse(given))


def _is_row_number(given: Any, n_texts: int) -> bool:
    return isinstance(given, Integral) and not isinstance(given, bool) and 0 <= int(given) < n_texts


def _name_of_new(table: Table) -> str:
    if table.shape[0] != 1:
        return f"{table.shape[0]} new texts"
    label = table.index[0] if isinstance(table, pd.DataFrame) else None
    return label if isinstance(label, str) else "new text"

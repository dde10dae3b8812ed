"""The one rule for what counts as texts and what as a table, and what their rows and columns are called."""

import os
from collections.abc import Iterable, Iterator, Mapping, Sequence
from numbers import Number
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray
from scipy import sparse


def holds_texts(X: Any) -> bool:
    """Whether ``X`` is meant as texts, and not as a table of numbers. It reads no generator.

    Texts are any flat run of strings. What is plainly a try at that, such as paths, a set or a corpus, counts
    too, so that the counter can name the remedy.
    """
    if isinstance(X, str | bytes):
        raise ValueError("Expected a list of texts, but got one string. Write [text].")
    if sparse.issparse(X):
        return False
    if len(getattr(X, "shape", ())) > 1:
        _refuse_column_of_texts(X)
        return False
    if isinstance(X, Iterator) or _stands_for_texts(X):
        return True
    for item in X if isinstance(X, Iterable) else ():
        item = item.as_py() if hasattr(item, "as_py") else item
        if isinstance(item, str | bytes | os.PathLike):
            return True
        if isinstance(item, list | tuple) and any(isinstance(cell, str) for cell in item):
            return True
        if item is not None and item is not pd.NA and not (isinstance(item, Number) and item != item):
            break
    return False


def as_texts(X: Any) -> Sequence[str] | None:
    """``X`` as texts that can be read again by position, or None if it is a table."""
    if not holds_texts(X):
        return None
    if hasattr(X, "to_pylist"):
        return X.to_pylist()
    return X if isinstance(X, Sequence) or _stands_for_texts(X) else list(X)


def refuse_texts(X: Any, who: str, remedy: str = "Put TokenCounter() before it.") -> None:
    """Refuse texts where numbers are due, before NumPy does so by quoting one whole."""
    if isinstance(X, str | bytes) or holds_texts(X):
        raise ValueError(f"{who} takes a table of numbers, but got texts. {remedy}")


def row_names(X: Any) -> list[Any] | None:
    """The index of a pandas frame or column."""
    return list(X.index) if isinstance(X, pd.DataFrame | pd.Series) else None


def column_names(X: Any) -> NDArray[np.object_] | None:
    """The columns of a pandas, polars or Arrow frame."""
    names = getattr(type(X), "column_names", None) and X.column_names
    names = names or getattr(X, "columns", None)
    return None if names is None else np.fromiter(names, dtype=object)


def text_names(names: Iterable[Any] | None, X: Any, n_texts: int) -> list[Any]:
    """What to call each text: by the names given, or by a pandas index, or by its position."""
    if names is None:
        return row_names(X) or list(range(n_texts))
    found = [names] if isinstance(names, str) else list(names)
    if len(found) != n_texts:
        raise ValueError(f"There are {n_texts} texts but {len(found)} names. Give one name for each text.")
    return found


def _stands_for_texts(X: Any) -> bool:
    """Texts that are tokenized already, or something that a counter refuses with the remedy."""
    if isinstance(X, Mapping | set | frozenset | os.PathLike) or hasattr(type(X), "word_counts"):
        return True
    return hasattr(X, "texts") and not hasattr(X, "shape")


def _refuse_column_of_texts(X: Any) -> None:
    """NumPy's own error would quote the first text whole."""
    names = column_names(X)
    if names is None:
        has_words = isinstance(X, np.ndarray) and X.dtype.kind in "OUST"
        columns = ((f"X[:, {i}]", X[:, i]) for i in range(X.shape[1] if has_words and X.ndim == 2 else 0))
    elif isinstance(X, pd.DataFrame):
        places = np.flatnonzero([dtype.kind not in "biuf" for dtype in X.dtypes])
        columns = ((f"X[{names[i]!r}]", X.iloc[:, i]) for i in places)
    else:
        kinds = X.dtypes if hasattr(X, "dtypes") else X.schema.types
        worded = (name for name, kind in zip(names, kinds, strict=True) if "string" in str(kind).lower())
        columns = ((f"X[{name!r}]", np.asarray(X[name])) for name in worded)
    lengths = {name: _longest_words(cells) for name, cells in columns}
    if any(lengths.values()):
        longest = max(lengths, key=lengths.__getitem__)
        raise ValueError(
            f"X is a table, but {longest} holds strings. If they are the texts, pass that column alone, to "
            "TokenCounter() or to what takes texts. Otherwise leave it out, or make it the index."
        )


def _longest_words(cells: Iterable[Any]) -> int:
    """The length of the longest string that is no number."""
    strings = [cell for cell in cells if isinstance(cell, str | bytes)]
    try:
        list(map(float, strings))
    except ValueError:
        return max(1, *map(len, strings))
    return 0

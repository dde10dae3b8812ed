"""What a picture knows of its texts: their labels and works, their values, and which are in question."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from skstylo._shared.phrases import some
from skstylo.plot._canvas import printable
from skstylo.plot._options import FigureOptions

_LONGEST = 60


class ShownTexts:
    """The options that hold a value for each text, in the order of the texts.

    ``labels`` is None where the texts have neither names nor labels, and ``works`` where none were given.
    """

    def __init__(
        self, names: Sequence[str] | None, n_texts: int, color_by: Any, options: FigureOptions
    ) -> None:
        self._names, self.n_texts = names, n_texts
        self.values = self._aligned(color_by, "color_by")
        self.labels = self._written(self._aligned(options.get("labels"), "labels"))
        works = self._aligned(options.get("works"), "works")
        self.works = None if works is None else self._written(works)
        self.questioned = self._chosen(options.get("questioned"))

    @property
    def words(self) -> list[Any]:
        """All that may be written."""
        values = [] if self.values is None else [self.values.name, *self.values.dropna().astype(str).unique()]
        return [*(self.labels or ()), *(self.works or ()), *values]

    def _written(self, values: pd.Series | None) -> list[str] | None:
        if values is None:
            return None if self._names is None else [shortened(name) for name in self._names]
        names = [""] * self.n_texts if self._names is None else self._names
        # A column of years with a gap holds floats.
        typed = [int(value) if isinstance(value, float) and value.is_integer() else value for value in values]
        return [
            shortened(name if pd.isna(value) else value) for name, value in zip(names, typed, strict=True)
        ]

    def _chosen(self, questioned: Any) -> NDArray[np.bool_] | None:
        if questioned is None:
            return None
        given = (
            [questioned] if isinstance(questioned, str) or not np.iterable(questioned) else list(questioned)
        )
        if isinstance(questioned, Mapping) or (given and all(isinstance(x, bool | np.bool_) for x in given)):
            mask = self._aligned(questioned, "questioned")
            return np.asarray(mask).astype(object) == True  # noqa: E712
        if unknown := [name for name in given if name not in (self._names or ())]:
            raise ValueError(
                f"questioned holds {some(unknown)}, but no text has that name. Give names, or True "
                "or False for each text."
            )
        return np.isin(np.array(self._names or [""] * self.n_texts, dtype=object), given)

    def _aligned(self, given: Any, option: str) -> pd.Series | None:
        """One value for each text: by name where the values carry names, and otherwise in order."""
        if given is None:
            return None
        if isinstance(given, str | pd.DataFrame) or not hasattr(given, "__len__"):
            raise ValueError(
                f"{option} takes a value for each text, such as corpus.authors or corpus.metadata['year']; "
                f"got a {type(given).__name__}."
            )
        values, names = given if isinstance(given, pd.Series) else pd.Series(given), self._names
        by_name = isinstance(given, Mapping) or values.index.inferred_type == "string"
        if names is not None and by_name and values.index.is_unique and values.index.isin(names).any():
            return values.reindex(list(names))
        if isinstance(given, Mapping):
            raise ValueError(
                f"The keys of {option} must be the texts' names. Give the names, or a list of values."
            )
        if len(values) != self.n_texts:
            raise ValueError(
                f"There are {self.n_texts} texts but {len(values)} values in {option}. Give one for each."
            )
        return values


def shortened(name: Any, longest: int = _LONGEST) -> str:
    """A name that fits a picture. The middle goes, since a sample's number stands at the end."""
    text, tail = printable(name), longest // 3
    return text if len(text) <= longest else f"{text[: longest - tail - 1]}…{text[-tail:]}"

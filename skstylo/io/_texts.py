"""A sequence of texts that stay on disk."""

from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any, overload

import numpy as np
from numpy.typing import NDArray

from skstylo._shared.phrases import plural
from skstylo.exceptions import InputError
from skstylo.io._limits import naming
from skstylo.io._notes import Notes
from skstylo.io.documents._document import read_document


def positions(key: Any, length: int) -> list[int]:
    """The positions chosen by a slice, whole numbers or a mask."""
    if isinstance(key, slice):
        return list(range(length)[key])
    chosen = np.asarray(key)
    if chosen.ndim != 1 or (chosen.size and chosen.dtype.kind not in "iub"):
        raise TypeError(f"Choose texts by a slice, a list of positions or a mask; got {key!r}.")
    return np.arange(length)[chosen].tolist() if chosen.size else []


class LazyTexts(Sequence[str]):
    """Texts that are read from their files on each access. Choosing several gives another lazy sequence."""

    def __init__(self, files: Sequence[tuple[str, str]], encoding: str | None) -> None:
        self._files = files  # The absolute path and the checksum of each.
        self._encoding = encoding

    @property
    def shape(self) -> tuple[int]:
        """With this, scikit-learn indexes a fold as it does an array, and does not read it into a list."""
        return (len(self),)

    def __len__(self) -> int:
        return len(self._files)

    @overload
    def __getitem__(self, key: int) -> str: ...
    @overload
    def __getitem__(self, key: slice | Sequence[int] | NDArray[Any]) -> "LazyTexts": ...
    def __getitem__(self, key: Any) -> "str | LazyTexts":
        if isinstance(key, tuple) and len(key) == 2 and key[1] is Ellipsis:
            key = key[0]
        if isinstance(key, int | np.integer):
            return self._read(*self._files[int(key)])
        return LazyTexts([self._files[position] for position in positions(key, len(self))], self._encoding)

    def __iter__(self) -> Iterator[str]:
        return (self._read(*file) for file in self._files)

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> NDArray[Any]:
        # NumPy's own conversion would pad every text to the length of the longest.
        return np.array(list(self), dtype=dtype or object)

    def __repr__(self) -> str:
        return f"<{plural(len(self), 'text')}, read on access>"

    def _read(self, path: str, checksum: str) -> str:
        with naming(path):
            document = read_document(Path(path), self._encoding, Notes())
        if document.checksum != checksum:
            raise InputError(f"{path} has changed since the corpus was loaded. Load the corpus again.")
        return document.text

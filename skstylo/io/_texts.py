"""A sequence of texts that take little or no memory."""

import hashlib
import zlib
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any, NamedTuple, overload

import numpy as np
from numpy.typing import NDArray

from skstylo._shared.phrases import plural
from skstylo.exceptions import InputError
from skstylo.io._limits import MAX_TEXT_BYTES, Archive, naming_file, read_bytes
from skstylo.io._notes import Notes
from skstylo.io.documents import Reading, read_texts


class Place(NamedTuple):
    """Where a text is: its file, its member if that is a zip, and its position among the texts there.

    A text that took long to parse is ``kept``, compressed, and its file is not read again. A ``fresh`` one
    is handed to its first reader, and then let go.
    """

    path: str
    checksum: str
    member: str | None = None
    position: int = 0
    reading: Reading = Reading()
    kept: bytes | None = None
    fresh: list[str] | None = None


def packed(text: str) -> bytes:
    """A text as ``Place.kept`` holds it."""
    return zlib.compress(text.encode("utf-8", "surrogatepass"), 1)


def positions(key: Any, length: int) -> list[int]:
    """The positions chosen by a slice, whole numbers or a mask."""
    if isinstance(key, slice):
        return list(range(length)[key])
    chosen = np.asarray(key)
    if chosen.ndim != 1 or (chosen.size and chosen.dtype.kind not in "iub"):
        raise TypeError(f"Choose texts by a slice, a list of positions or a mask; got {key!r}.")
    return np.arange(length)[chosen].tolist() if chosen.size else []


class LazyTexts(Sequence[str]):
    """Texts that are read or unpacked on each access. Choosing several gives another lazy sequence."""

    def __init__(self, files: Sequence[Place | str]) -> None:
        self._files = files

    def __add__(self, other: "LazyTexts") -> "LazyTexts":
        return LazyTexts([*self._files, *other._files])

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
            return next(self._read([self._files[int(key)]]))
        return LazyTexts([self._files[position] for position in positions(key, len(self))])

    def __iter__(self) -> Iterator[str]:
        return self._read(self._files)

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> NDArray[Any]:
        # NumPy's own conversion would pad every text to the length of the longest.
        return np.array(list(self), dtype=dtype or object)

    def __repr__(self) -> str:
        return f"<{plural(len(self), 'text')}, read on access>"

    def _read(self, files: Sequence[Place | str]) -> Iterator[str]:
        """Neighbors from one file share one reading of it."""
        last, archive, texts = Place("", ""), None, []
        for place in files:
            if isinstance(place, str):
                yield place
                continue
            if place.kept is not None:
                yield zlib.decompress(place.kept).decode("utf-8", "surrogatepass")
                continue
            if place.fresh and (fresh := place.fresh[:]):  # Another thread may take it meanwhile.
                place.fresh.clear()
                yield fresh.pop()
                continue
            if place._replace(position=0) != last:
                with naming_file(place.path):
                    if place.member is None:
                        data = read_bytes(Path(place.path), MAX_TEXT_BYTES)
                    else:
                        if archive is None or place.path != last.path:
                            archive = Archive(read_bytes(Path(place.path), MAX_TEXT_BYTES), MAX_TEXT_BYTES)
                        data = archive.read(place.member, again=True)
                    if hashlib.sha256(data).hexdigest() != place.checksum:
                        raise InputError(
                            f"{place.path} has changed since the corpus was loaded. Load the corpus again."
                        )
                    texts = read_texts(data, place.member or place.path, place.reading, Notes())
                last = place._replace(position=0)
            yield texts[place.position].text

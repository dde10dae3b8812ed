"""Rows of cells that take little more memory than their file."""

import unicodedata
from collections.abc import Iterable, Iterator, Sequence
from typing import Any, overload

import psutil

from skstylo.io._limits import MAX_SHEET_CELLS, MAX_TABLE_ROWS, Unreadable

_GAP = "\x1f"
TOO_LARGE = "it does not fit in the free memory. Split it, or leave out some of its columns."


class CellRows(Sequence[list[Any]]):
    """Rows that are split into their cells on access. A string for each cell would take 50 bytes or more."""

    def __init__(self, rows: Sequence[bytes | list[Any]], kept: slice | Sequence[int] | None = None) -> None:
        self._rows = rows
        self._kept = kept

    @classmethod
    def of(cls, rows: Iterable[list[Any]], *, all_text: bool = False, as_saved: bool = False) -> "CellRows":
        """The rows that are not blank. In a table ``as_saved`` by skstylo, a space may be a name."""
        filled: list[bytes | list[Any]] = []
        for row in rows:
            if any(row) if as_saved else not all(map(is_blank, row)):
                joined = _GAP.join(row).encode("utf-8", "surrogatepass") if all_text else b""
                filled.append(joined if joined and joined.count(ord(_GAP)) == len(row) - 1 else row)
                if len(filled) > MAX_TABLE_ROWS:
                    check_size(len(filled), 1)
        return cls(filled)

    def __len__(self) -> int:
        return len(self._rows)

    @overload
    def __getitem__(self, key: int) -> list[Any]: ...
    @overload
    def __getitem__(self, key: slice) -> "CellRows": ...
    def __getitem__(self, key: int | slice) -> "list[Any] | CellRows":
        if isinstance(key, slice):
            return CellRows(self._rows[key], self._kept)
        return self._cells(self._rows[key])

    def __iter__(self) -> Iterator[list[Any]]:
        return map(self._cells, self._rows)

    def widths(self) -> list[int]:
        """The number of cells in each row of the file."""
        return [row.count(ord(_GAP)) + 1 if isinstance(row, bytes) else len(row) for row in self._rows]

    def only(self, kept: Sequence[int]) -> "CellRows":
        """The same rows with some of their cells, given in order."""
        unbroken = kept[-1] - kept[0] == len(kept) - 1
        return CellRows(self._rows, slice(kept[0], kept[-1] + 1) if unbroken else kept)

    def columns(self, wanted: Iterable[int]) -> dict[int, list[Any]]:
        """Some columns, in one pass. A row that is too short gives None."""
        columns: dict[int, list[Any]] = {j: [] for j in wanted}
        for row in self if columns else ():
            for j, cells in columns.items():
                cells.append(row[j] if j < len(row) else None)
        return columns

    def _cells(self, row: bytes | list[Any]) -> list[Any]:
        cells = row.decode("utf-8", "surrogatepass").split(_GAP) if isinstance(row, bytes) else row
        if self._kept is None:
            return cells
        return cells[self._kept] if isinstance(self._kept, slice) else [cells[j] for j in self._kept]


def is_blank(cell: Any) -> bool:
    """Whether a cell holds nothing."""
    return cell is None or (isinstance(cell, str) and (not cell or cell.isspace()))


def count_filled(row: list[Any]) -> int:
    """How many cells of a row are not empty."""
    return len(row) - row.count("") - row.count(None)


def as_label(cell: Any) -> str:
    """A cell as a name or a token, whose spaces may matter."""
    return "" if cell is None else unicodedata.normalize("NFC", str(cell))


def unpadded(labels: list[str]) -> list[str]:
    """Labels without spaces around them, unless those tell them apart, as they do character n-grams."""
    stripped = [label.strip() for label in labels]
    sizes = set(map(len, labels))
    all_padded = all(a != b for a, b in zip(labels[1:], stripped[1:], strict=True))
    are_ngrams = max(sizes) <= 6 and len(sizes) == 1 and not all_padded
    return stripped if all(stripped) and len(set(stripped)) == len(set(labels)) and not are_ngrams else labels


def as_fact(cell: Any) -> str:
    """A cell as a heading or a value of metadata."""
    if isinstance(cell, list) and all(isinstance(item, str) for item in cell):
        cell = " & ".join(cell)
    return as_label(int(cell) if isinstance(cell, float) and cell.is_integer() else cell).strip()


def check_size(n_rows: int, n_columns: int, bytes_per_cell: int = 8) -> None:
    """Refuse a table that is past a limit or the free memory, before its cells are made."""
    if n_rows > MAX_TABLE_ROWS:
        raise Unreadable(f"it has more than the limit of {MAX_TABLE_ROWS:,} rows. Split it.")
    if n_rows * n_columns > MAX_SHEET_CELLS:
        raise Unreadable(
            f"it makes a table of {n_rows:,} × {n_columns:,}, and the limit is {MAX_SHEET_CELLS:,} cells. "
            "Split it, or leave out some of its columns or rare tokens."
        )
    check_memory(n_rows * n_columns * bytes_per_cell)


def check_memory(needed: int) -> None:
    """Refuse a table that needs more bytes than are free."""
    if needed > 2**26 and needed > psutil.virtual_memory().available:
        raise Unreadable(TOO_LARGE)

"""The rows of a pandas or polars DataFrame, or of a Parquet file."""

from typing import Any

import pandas as pd

from skstylo._shared.checks import import_extra
from skstylo._shared.phrases import some
from skstylo.io._limits import MAX_TABLE_BYTES, Unreadable
from skstylo.io._notes import Notes
from skstylo.io.tables._cells import check_size
from skstylo.io.tables._json import from_records

PARQUET = b"PAR1"
_BYTES_PER_CELL = 56  # A Python number, its place in a column and in a row, and Arrow's own copy.


def is_frame(source: object) -> bool:
    """Whether it is a DataFrame of pandas or polars."""
    return isinstance(source, pd.DataFrame) or all(hasattr(type(source), a) for a in ("columns", "iter_rows"))


def frame_rows(frame: Any) -> list[list[Any]]:
    """The headings and the rows. A column of dictionaries gives a column for each key."""
    header, *rows = table = _with_index(frame)
    if len(set(header)) == len(header) and any(dict in map(type, row) for row in rows[:20]):
        return from_records(dict(zip(header, row, strict=True)) for row in rows)
    return table


def _with_index(frame: Any) -> list[list[Any]]:
    """An index that says something becomes the first column."""
    if not isinstance(frame, pd.DataFrame):
        rows = ([None if cell != cell else cell for cell in row] for row in frame.iter_rows())
        return [list(frame.columns), *rows]
    levels = list(frame.index.names)
    unlabeled = isinstance(frame.index, pd.RangeIndex) and levels == [None]
    if not unlabeled and not all(level is not None and level in frame.columns for level in levels):
        frame = frame.reset_index(names=[level or "" for level in levels], allow_duplicates=True)
    cells = frame.to_numpy(dtype=object, copy=True)
    cells[pd.isna(cells)] = None
    return [list(frame.columns), *cells.tolist()]


def parquet_rows(data: bytes, source: object, notes: Notes) -> list[list[Any]]:
    """The headings and the rows. Columns of lists are left out."""
    try:
        parquet, arrow = import_extra("pyarrow.parquet", "parquet"), import_extra("pyarrow", "parquet")
    except ImportError as error:
        raise Unreadable(f"it is a Parquet file. {error}") from None
    try:
        about = parquet.read_metadata(arrow.BufferReader(data))
        leaves = [about.schema.column(j) for j in range(about.num_columns)]
        flat = [leaf.path for leaf in leaves if not leaf.max_repetition_level]
        groups = [about.row_group(i) for i in range(about.num_row_groups)]
        check_size(max(about.num_rows, sum(group.num_rows for group in groups)), len(flat), _BYTES_PER_CELL)
        check_unpacked(sum(group.total_byte_size for group in groups))
        # As a dictionary, a long string that a million rows share is held once.
        chunks = (group.column(j) for group in groups for j in range(len(leaves)))
        deltas = {c.path_in_schema for c in chunks if any(e.startswith("DELTA") for e in c.encodings)}
        file = parquet.ParquetFile(arrow.BufferReader(data), read_dictionary=list(set(flat) - deltas))
        columns: dict[str, list[Any]] = {}
        for group in range(len(groups)):
            table = file.read_row_group(group, flat, use_threads=False)
            table.validate(full=True)
            while any(map(arrow.types.is_struct, table.schema.types)):
                table = table.flatten()
            for name, column in zip(table.column_names, table.columns, strict=True):
                columns.setdefault(name, []).extend(_values(column, arrow))
        index = (file.schema_arrow.pandas_metadata or {}).get("index_columns", [])
        names = list(dict.fromkeys([*(n for n in index if isinstance(n, str) and n in columns), *columns]))
        rows = list(map(list, zip(*(columns[name] for name in names), strict=True)))
    except (arrow.ArrowException, OSError, ValueError, OverflowError, AttributeError, TypeError) as error:
        if isinstance(error, MemoryError):
            raise
        raise Unreadable("it is a damaged Parquet file. Save or download it again.") from None
    if lists := dict.fromkeys(leaf.path.split(".")[0] for leaf in leaves if leaf.max_repetition_level):
        notes.tell(f"In {source}, left out these columns, which hold lists: {some(lists)}.")
    header = ["" if name.startswith("__index_level_") else name for name in names]
    return [header, *rows]


def check_unpacked(size: int) -> None:
    """Refuse a table whose content, unlike its file, is past the limit."""
    if size > MAX_TABLE_BYTES:
        raise Unreadable(f"it unpacks to more than the limit of {MAX_TABLE_BYTES / 10**6:,.0f} MB. Split it.")


def _values(column: Any, arrow: Any) -> list[Any]:
    cells: list[Any] = []
    for chunk in column.chunks:
        if arrow.types.is_dictionary(chunk.type):
            distinct = [v.decode() if isinstance(v, bytes) else v for v in chunk.dictionary.to_pylist()]
            cells += [None if code is None else distinct[code] for code in chunk.indices.to_pylist()]
        else:
            cells += [None if cell != cell else cell for cell in chunk.to_pylist()]
    return cells

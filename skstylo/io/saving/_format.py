"""Spell out a result table as CSV, TSV, JSON or in R stylo's layout."""

import json
import re
from collections.abc import Callable, Iterator, Mapping
from decimal import Decimal
from typing import Any

import numpy as np
import pandas as pd

from skstylo._shared.checks import check_choice
from skstylo.io.saving._provenance import plain, provenance

TEXT_FORMATS = ("csv", "tsv", "json", "stylo")

# Apostrophes already in front count too, so that removing one always restores the original.
_FORMULA = re.compile(r"'*(?:[\t\r]|\s*[=+\-@])")
_NEEDS_QUOTES = re.compile(r'[,;"\t\r\n]|^\s|\s$')


def format_table(frame: pd.DataFrame, format: str, *, settings: Mapping[str, Any] | None = None) -> str:
    """Write a table as text, with every number at full precision.

    Parameters
    ----------
    frame : DataFrame
        The result. Its columns are written, and its index is not. A table of counts, frequencies or
        distances has the names of the texts in its first column, ``text``.
    format : {"csv", "tsv", "json", "stylo"}
        In CSV and TSV, an apostrophe goes before text that a spreadsheet would run as a formula. The stylo
        format has a row for each token, and percentages in place of proportions.
    settings : mapping, optional
        What produced the result. Only JSON has room for it.

    Returns
    -------
    str
        The table, ending in a line break.

    Examples
    --------
    >>> frame = pd.DataFrame({"text": ["Eliot_Romola", "Hardy_Tess"], "the": [0.055, 0.0575]})
    >>> print(format_table(frame, "csv"))
    text,the
    Eliot_Romola,0.055
    Hardy_Tess,0.0575
    >>> print(format_table(frame, "stylo"))
    "Eliot_Romola" "Hardy_Tess"
    "the" 5.5 5.75
    """
    check_choice(format, "format", TEXT_FORMATS)
    if format == "json":
        return _json(frame, settings)
    if format == "stylo":
        return _stylo(frame)
    return _lines(
        [list(map(str, frame.columns))], rows_of(frame), "," if format == "csv" else "\t", _csv_cell
    )


def table_kind(frame: pd.DataFrame) -> str:
    """What a result holds: ``"counts"``, ``"frequencies"``, ``"distances"`` or ``"other"``."""
    if frame.shape[1] < 2 or frame.empty or frame.columns[0] != "text":
        return "other"
    body = frame.iloc[:, 1:]
    if any(dtype.kind not in "iuf" for dtype in set(body.dtypes)):
        return "other"
    values = body.to_numpy(dtype=np.float64, na_value=np.nan)
    if list(body.columns) == list(frame.iloc[:, 0]) and not values.diagonal().any():
        return "distances"
    if not np.isfinite(values).all() or (values < 0).any():
        return "other"
    if (values == np.rint(values)).all():
        return "counts"
    return "frequencies" if values.sum(axis=1).max() <= 1 + 1e-6 else "other"


def rows_of(frame: pd.DataFrame) -> Iterator[list[Any]]:
    """The rows as lists of Python values, converted a block at a time because tables can be very wide."""
    step = max(1, 4_000_000 // max(1, frame.shape[1]))
    for start in range(0, len(frame), step):
        yield from frame.iloc[start : start + step].to_numpy(dtype=object).tolist()


def unguard(cell: str) -> str:
    """Remove the apostrophe that keeps a spreadsheet from running a cell as a formula."""
    return cell[1:] if cell.startswith("'") and _FORMULA.match(cell) else cell


def _lines(header: list[list[Any]], rows: Iterator[list[Any]], gap: str, cell: Callable[[Any], str]) -> str:
    lines = [
        gap.join([repr(v) if type(v) is int or (type(v) is float and v == v) else cell(v) for v in row])
        for block in (header, rows)
        for row in block
    ]
    return "".join((line or '""') + "\n" for line in lines)


def _csv_cell(value: Any) -> str:
    value = plain(value)
    if not isinstance(value, str):
        return "" if value is None else str(value)
    if _FORMULA.match(value):
        value = "'" + value
    return '"' + value.replace('"', '""') + '"' if _NEEDS_QUOTES.search(value) else value


def _json(frame: pd.DataFrame, settings: Mapping[str, Any] | None) -> str:
    def dump(value: Any) -> str:
        return json.dumps(value, ensure_ascii=False, allow_nan=False)

    rows = ",\n".join(
        "    " + dump([v if type(v) is int or (type(v) is float and v - v == 0) else plain(v) for v in row])
        for row in rows_of(frame)
    )
    return (
        f'{{\n  "settings": {dump(provenance(settings))},\n'
        f'  "columns": {dump(list(map(str, frame.columns)))},\n'
        f'  "data": [\n{rows}\n  ]\n}}\n'
    )


def _stylo(frame: pd.DataFrame) -> str:
    """What R's ``write.table`` writes: quoted names, spaces between, and no heading over the row names."""
    kind = table_kind(frame)
    header = list(map(str, frame.columns))
    if kind == "other":
        return _lines([header], rows_of(frame), " ", _r_cell)
    names = list(map(str, frame.iloc[:, 0]))
    values = frame.iloc[:, 1:].to_numpy(dtype=np.int64 if kind == "counts" else np.float64)
    if kind == "distances":
        rows = ([name, *row.tolist()] for name, row in zip(names, values, strict=True))
    else:
        number = _percentage if kind == "frequencies" else int
        rows = ([t, *map(number, row.tolist())] for t, row in zip(header[1:], values.T, strict=True))
    return _lines([names], rows, " ", _r_cell)


def _percentage(proportion: float) -> Decimal | int:
    # Moving the decimal point is exact; multiplying by 100 is not.
    return Decimal(repr(proportion)).scaleb(2) if proportion else 0


def _r_cell(value: Any) -> str:
    if isinstance(value, Decimal):
        return f"{value:f}"
    value = plain(value)
    if isinstance(value, str):
        return '"' + value.replace("\\", "\\\\").replace('"', '\\"') + '"'
    return "NA" if value is None else str(value).upper() if isinstance(value, bool) else str(value)

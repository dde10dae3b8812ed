"""Read numbers as spreadsheets write them in any locale, and refuse those that could be read two ways."""

import re
from collections.abc import Callable, Iterable, Sequence
from decimal import Decimal
from typing import Any

import numpy as np
from numpy.typing import NDArray

from skstylo.io._limits import Unreadable

_NUMBER_LIKE = re.compile(r"\s*[-+−]?[.,]?[0-9][0-9.,'’\s]*(?:[eE][-+]?[0-9]+)?\s*%?\s*")
_BARE = re.compile(r"[0-9.eE+\-|]*")
_SPACED = re.compile(r"(?<=[0-9])[ \xa0\u202f\u2009'’](?=[0-9]{3}(?![0-9]))")
_NOT_A_TABLE = "Every cell must hold a number: write 0 where a token does not occur."


def is_number(cell: Any) -> bool:
    """Whether a cell is a number in some locale."""
    return _NUMBER_LIKE.fullmatch(cell) is not None if isinstance(cell, str) else type(cell) in (int, float)


def read_numbers(
    rows: Sequence[Sequence[Any]], delimiter: str | None, where: Callable[[int, int], str], *, plain: bool
) -> tuple[NDArray[np.float64], bool]:
    """The values, and whether they carry per cent signs. With ``plain``, a point is a decimal point."""
    if delimiter is None and all(set(map(type, row)) <= {int, float} for row in rows):
        values, percent = _convert(rows, (len(rows), len(rows[0])), where), False
    else:
        values, percent = _from_text(rows, delimiter, where, plain)
    if values.min() >= 0 and values.max() <= 2**53:
        return values, percent
    for bad, problem in (
        (~np.isfinite(values) | (values > 2**53), f"is not a usable number. {_NOT_A_TABLE}"),
        (values < 0, "is negative. Give counts or frequencies, not z-scores or other derived values."),
    ):
        if bad.any():
            i, j = np.argwhere(bad)[0]
            raise Unreadable(f"{rows[i][j]!r} in {where(i, j)} {problem}")
    return values, percent


def hundredths(rows: Sequence[Sequence[str]]) -> NDArray[np.float64]:
    """Percentages as proportions, by moving the decimal point, which gives back the very numbers saved."""
    values = np.empty((len(rows), len(rows[0])))
    for i, row in enumerate(rows):
        values[i] = [0.0 if cell == "0" else float(Decimal(cell).scaleb(-2)) for cell in row]
    return values


def _from_text(
    rows: Sequence[Sequence[Any]], delimiter: str | None, where: Callable[[int, int], str], plain: bool
) -> tuple[NDArray[np.float64], bool]:
    lines = []
    for i, row in enumerate(rows):
        line = "|".join(map(str, row))
        if line.count("|") >= len(row) or not _BARE.fullmatch(line):
            for j, cell in enumerate(row):
                if not is_number(cell):
                    raise _not_a_number(cell, where(i, j))
            line = re.sub(r"\s*([|%])\s*", r"\1", _SPACED.sub("", line.strip())).replace("−", "-")
        lines.append(f"|{line}|")

    def find(pattern: str) -> str | None:
        """The first cell that matches, and where it is."""
        compiled = re.compile(rf"\|(?:{pattern})")
        for i, line in enumerate(lines):
            if found := compiled.search(line):
                j = line.count("|", 0, found.start())
                return f"{rows[i][j]!r} in {where(i, j)}"
        return None

    percent = any("%" in line for line in lines)
    if percent and (cell := find(r"[^|%]*[1-9][^|%]*\|")):
        raise Unreadable(f"{cell} has no per cent sign, and other cells have. Give them all one format.")
    marks = [mark for mark in ".," if any(mark in line for line in lines)]
    grouping = _grouping(marks, find, delimiter, plain or percent)
    table = str.maketrans({",": ".", "%": None, **dict.fromkeys(grouping)})
    bare = (line[1:-1].translate(table).split("|") for line in lines)
    return _convert(bare, (len(rows), len(rows[0])), where), percent


def _grouping(marks: list[str], find: Callable[[str], str | None], delimiter: str | None, plain: bool) -> str:
    """The mark that separates thousands, or nothing. Any other mark is the decimal one."""
    if len(marks) == 2:
        for mark, decimal in (".,", ",."):
            grouped = rf"[1-9]\d{{0,2}}(?:[{mark}]\d{{3}})+(?:[{decimal}]\d+)?\|"
            if not find(rf"(?!{grouped})[^|]*[{mark}]") and find(rf"[^|]*[{mark}]\d+[{decimal}]"):
                return mark
        point, comma = find(r"[^|]*\."), find(r"[^|]*,")
        raise Unreadable(f"it mixes decimal points ({point}) and commas ({comma}). Use one throughout.")
    if not marks or plain:
        return ""
    mark = marks[0]
    if find(rf"(?![1-9]\d{{0,2}}(?:[{mark}]\d{{3}})+\|)[^|]*[{mark}]") or find(r"\d{4}"):
        return ""
    if find(rf"\d+[{mark}]\d+[{mark}]"):
        return mark
    # Every such cell, like 1.234, could be a count with a separator or a frequency with three decimals.
    usual = "," if delimiter == ";" else "."
    has_counts = find(r"[1-9]\d*\|") is not None
    if mark == usual and not has_counts:
        return ""
    if mark != usual and has_counts and delimiter in (",", ";") and find(r"[1-9]\d\d\|"):
        return mark
    example = find(rf"\d+[{mark}]")
    raise Unreadable(
        f"{example} could be a number in the thousands or one with three decimals. "
        "Save the table without thousands separators, or as .xlsx."
    )


def _convert(
    rows: Iterable[Sequence[Any]], shape: tuple[int, int], where: Callable[[int, int], str]
) -> NDArray[np.float64]:
    values = np.empty(shape)
    for i, cells in enumerate(rows):
        try:
            values[i] = np.array(cells, dtype=np.float64)
        except (ValueError, OverflowError):
            for j, cell in enumerate(cells):
                try:
                    float(cell)
                except (ValueError, OverflowError):
                    raise _not_a_number(cell, where(i, j)) from None
    return values


def _not_a_number(cell: Any, place: str) -> Unreadable:
    if cell is None or not str(cell).strip():
        return Unreadable(f"the cell in {place} is empty. {_NOT_A_TABLE}")
    return Unreadable(f"{str(cell)[:40]!r} in {place} is not a number. {_NOT_A_TABLE}")

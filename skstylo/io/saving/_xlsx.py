"""Excel workbooks, in which text stays text and numbers keep every digit."""

import io
import json
import re
import warnings
from collections.abc import Iterable, Mapping
from itertools import chain
from pathlib import Path
from typing import Any

import pandas as pd
from openpyxl import Workbook, load_workbook
from openpyxl.cell import WriteOnlyCell
from openpyxl.utils.escape import unescape

from skstylo.exceptions import InputError
from skstylo.io._limits import MAX_SHEET_CELLS, MAX_TABLE_BYTES, Archive, Unreadable
from skstylo.io.saving._format import rows_of
from skstylo.io.saving._provenance import plain, provenance

_SETTINGS_SHEET = "skstylo settings"
_MAX_ROWS, _MAX_COLUMNS, _MAX_CELL = 1_048_576, 16_384, 32_767
# Office writes a character that XML forbids as _x0001_, so a literal _x0001_ needs escaping as well.
_UNWRITABLE = re.compile(r"[\x00-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]|_(?=x[0-9A-Fa-f]{4})")


def workbook_bytes(frame: pd.DataFrame, settings: Mapping[str, Any] | None, path: Path) -> bytes:
    """A workbook with the table on its first sheet and the settings on its second."""
    header = list(map(str, frame.columns))
    rows: Iterable[Iterable[Any]] = chain([header], rows_of(frame))
    height, width = len(frame) + 1, len(header)
    if width > _MAX_COLUMNS and header[0] == "text":
        header[0] = "token"
        rows, height, width = zip(*rows, strict=True), width, height
    if height > _MAX_ROWS or width > _MAX_COLUMNS:
        raise InputError(
            f"Cannot write {path}: a table of {len(frame):,} × {len(header):,} does not fit on an Excel "
            "sheet. Save it as .csv."
        )
    book = Workbook(write_only=True)
    sheet = book.create_sheet("result")
    for row in rows:
        sheet.append([value if type(value) is int else _cell(sheet, value) for value in row])
    sheet = book.create_sheet(_SETTINGS_SHEET)
    step = _MAX_CELL // 8
    for key, value in provenance(settings).items():
        text = json.dumps(value, ensure_ascii=False)
        parts = [text[start : start + step] for start in range(0, len(text), step)]
        sheet.append([_cell(sheet, part) for part in (key, *parts)])
    stream = io.BytesIO()
    book.save(stream)
    return stream.getvalue()


def _cell(sheet: Any, value: Any) -> Any:
    value = plain(value)
    if value is None or isinstance(value, int):
        return value
    if isinstance(value, float):
        cell = WriteOnlyCell(sheet, repr(value))  # openpyxl itself would keep 16 of the 17 digits.
        cell.data_type = "n"
    else:
        cell = WriteOnlyCell(sheet, _UNWRITABLE.sub(lambda found: f"_x{ord(found[0]):04X}_", str(value)))
        cell.data_type = "s"  # Otherwise =1+1 is a formula and #N/A an error.
    return cell


def read_workbook(
    data: bytes, *, cells: bool = True
) -> tuple[dict[str, list[list[Any]]], dict[str, Any] | None]:
    """The cells of each visible sheet, and the settings if skstylo saved the workbook."""
    Archive(data, MAX_TABLE_BYTES)
    sheets, settings = {}, None
    try:
        with warnings.catch_warnings(action="ignore"):  # About styles and extensions, which hold no data.
            book = load_workbook(io.BytesIO(data), read_only=True, data_only=True, keep_links=False)
            for sheet in book.worksheets:
                if sheet.title == _SETTINGS_SHEET:
                    settings = {row[0]: json.loads("".join(row[1:])) for row in _rows(sheet) if any(row)}
                elif cells and sheet.sheet_state == "visible":
                    sheets[sheet.title] = _rows(sheet)
    except (Unreadable, MemoryError):
        raise
    except Exception as error:  # openpyxl has no one error for a damaged file.
        raise Unreadable(
            f"it is damaged, or not an Excel workbook ({error}). Save it again as .xlsx or .csv."
        ) from None
    return sheets, settings


def _rows(sheet: Any) -> list[list[Any]]:
    sheet.reset_dimensions()  # Some programs declare a range that is too small, which would cut the table.
    rows: list[list[Any]] = []
    total = 0
    for row in sheet.iter_rows(values_only=True):
        total += len(row) + 1
        if total > MAX_SHEET_CELLS or len(rows) > _MAX_ROWS:
            raise Unreadable(
                f"a sheet has more than the limit of {MAX_SHEET_CELLS:,} cells. Save it as .csv."
            )
        rows.append([_content(value) for value in row])
    return rows


def _content(value: Any) -> str | float:
    if isinstance(value, str):
        return unescape(value)
    if isinstance(value, bool):  # Excel turns the words true and false into truth values.
        return str(value).lower()
    if isinstance(value, int | float):
        return int(value) if isinstance(value, float) and value.is_integer() else value
    return "" if value is None else str(value).removesuffix(" 00:00:00")

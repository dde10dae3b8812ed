"""Excel workbooks, in which text stays text and numbers keep every digit."""

import io
import json
import re
from collections.abc import Iterable, Mapping
from itertools import chain
from pathlib import Path
from typing import Any

import pandas as pd
from openpyxl import Workbook
from openpyxl.cell import WriteOnlyCell

from skstylo.exceptions import InputError
from skstylo.io.saving._format import rows_of
from skstylo.io.saving._provenance import SETTINGS_SHEET, plain, provenance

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
    sheet = book.create_sheet(SETTINGS_SHEET)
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

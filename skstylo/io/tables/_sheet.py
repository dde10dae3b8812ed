"""The cells of a table, before anything is made of them."""

import hashlib
import re
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from skstylo.io._decode import decode, report
from skstylo.io._limits import MAX_TABLE_BYTES, OLD_OFFICE, ZIP, Unreadable, read_bytes
from skstylo.io._notes import Notes
from skstylo.io._workbook import read_workbook
from skstylo.io.saving import SETTINGS_SHEET, check_record, read_side_file, workbook_settings
from skstylo.io.tables._cells import CellRows, check_memory, count_filled
from skstylo.io.tables._delimited import ONE_COLUMN, looks_like_table, split_cells
from skstylo.io.tables._frames import PARQUET, frame_rows, parquet_rows
from skstylo.io.tables._headings import TEXT_HEADINGS, heading_key
from skstylo.io.tables._json import json_rows

_DELIMITER_OF = {"csv": ",", "tsv": "\t", "stylo": " "}
_JSON_LINES = (".jsonl", ".ndjson")
_EMPTY = "it is empty. Save the table again."
_LEAST_MEMORY_PER_BYTE = 4


@dataclass
class Sheet:
    """The rows that are not blank. Those of a file with a delimiter hold only text."""

    rows: CellRows
    checksum: str
    delimiter: str | None = None
    record: dict[str, Any] = field(default_factory=dict)
    """What skstylo recorded when it saved the file."""
    intact: bool = False
    """Whether the file is known to be as skstylo saved it."""


def read_sheet(source: Any, encoding: str | None, notes: Notes, text_column: str | None = None) -> Sheet:
    """Read a DataFrame, or the path of a delimited, JSON or Parquet file or of a workbook."""
    if not isinstance(source, Path):
        return Sheet(CellRows.of(frame_rows(source)), "")
    data = read_bytes(source, MAX_TABLE_BYTES)
    check_memory(_LEAST_MEMORY_PER_BYTE * len(data))
    checksum, suffix = hashlib.sha256(data).hexdigest(), source.suffix.lower()
    if data.startswith((ZIP, OLD_OFFICE)):
        return _from_workbook(data, checksum, source, notes)
    if suffix == ".parquet" or (data.startswith(PARQUET) and data.endswith(PARQUET)):
        return Sheet(CellRows.of(parquet_rows(data, source, notes)), checksum)
    decoded = decode(data, encoding)
    del data
    report(decoded, source, notes)
    text = decoded.text.rstrip("\x1a")
    if not text or text.isspace():
        raise Unreadable(_EMPTY)
    if re.match(r"\s*<(?:[?!]|html|table)", text[:100], re.IGNORECASE):
        raise Unreadable("it is a web page or XML. Open it in a spreadsheet and save it as .xlsx or .csv.")
    record = read_side_file(source) or {}
    intact = record.get("sha256") == checksum
    if record and not intact:
        notes.tell(f"{source} has changed since skstylo saved it.")
    if suffix in (".json", *_JSON_LINES) or record.get("format") == "json":
        rows, record = json_rows(text, by_line=suffix in _JSON_LINES)
        return Sheet(CellRows.of(rows), checksum, record=record)
    known = _DELIMITER_OF.get(str(record.get("format"))) if intact else None
    if known is None and _is_one_column(text, text_column):
        known = ONE_COLUMN
    cells, delimiter = split_cells(text, known, as_saved=intact)
    return Sheet(cells, checksum, delimiter, record, intact)


def _is_one_column(text: str, text_column: str | None) -> bool:
    """Whether the only heading is that of the texts, so that commas and semicolons below are their own."""
    first = re.match(r'\s*"?([^\r\n",;\t|]{1,200})"?[\r\n]', text)
    named = first and (first[1] == text_column or heading_key(first[1]) in TEXT_HEADINGS)
    return bool(named) and not looks_like_table(text)


def _from_workbook(data: bytes, checksum: str, path: Path, notes: Notes) -> Sheet:
    sheets = read_workbook(path, data, hidden=SETTINGS_SHEET)
    settings = workbook_settings(sheets)
    sheets.pop(SETTINGS_SHEET, None)
    if not sheets:
        raise Unreadable(_EMPTY)
    # A sheet of one column is a cover or a page of notes.
    tables = (title for title, rows in sheets.items() if sum(count_filled(row) > 1 for row in rows) > 1)
    title = next(tables, next(iter(sheets)))
    if len(sheets) > 1:
        notes.warn(f"Read only the sheet {title!r} of {path}. To use another, move it to the front.")
    record = {} if settings is None else check_record({"settings": settings})
    return Sheet(CellRows.of(sheets[title]), checksum, record=record)

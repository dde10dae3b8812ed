"""The cells of a table file, before anything is made of them."""

import hashlib
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from skstylo.io._decode import decode, report
from skstylo.io._limits import MAX_TABLE_BYTES, OLD_OFFICE, ZIP, Unreadable, read_bytes
from skstylo.io._notes import Notes
from skstylo.io._workbook import read_workbook
from skstylo.io.saving import (
    SETTINGS_SHEET,
    check_record,
    parse_json,
    read_side_file,
    unguard,
    workbook_settings,
)
from skstylo.io.tables._delimited import split_cells

_DELIMITER_OF = {"csv": ",", "tsv": "\t", "stylo": " "}


@dataclass
class Sheet:
    """Rows of cells. Those of a JSON file or a workbook may be numbers; all others are text."""

    rows: list[list[Any]]
    checksum: str
    delimiter: str | None = None
    record: dict[str, Any] = field(default_factory=dict)
    """What skstylo recorded when it saved the file."""
    intact: bool = False
    """Whether the file is known to be as skstylo saved it."""


def read_sheet(path: Path, encoding: str | None, notes: Notes) -> Sheet:
    """Read a CSV, TSV, stylo, XLSX or JSON table."""
    data = read_bytes(path, MAX_TABLE_BYTES)
    checksum = hashlib.sha256(data).hexdigest()
    if data.startswith((ZIP, OLD_OFFICE)):
        return _from_workbook(data, checksum, path, notes)
    decoded = decode(data, encoding)
    report(decoded, path, notes)
    if not decoded.text or decoded.text.isspace():
        raise Unreadable("it is empty. Save the table again.")
    record = read_side_file(path) or {}
    intact = record.get("sha256") == checksum
    if record and not intact:
        notes.tell(f"{path} has changed since skstylo saved it.")
    if path.suffix.lower() == ".json" or record.get("format") == "json":
        return _from_json(parse_json(decoded.text), checksum)
    known = _DELIMITER_OF.get(str(record.get("format"))) if intact else None
    rows, delimiter = split_cells(decoded.text.rstrip("\x1a"), known)
    if delimiter != " " and rows[0][:1] == ["text"]:
        rows[0] = [unguard(cell) for cell in rows[0]]
        for row in filter(None, rows[1:]):
            row[0] = unguard(row[0])
    return Sheet(rows, checksum, delimiter, record, intact)


def _from_workbook(data: bytes, checksum: str, path: Path, notes: Notes) -> Sheet:
    sheets = read_workbook(path, data, hidden=SETTINGS_SHEET)
    settings = workbook_settings(sheets)
    sheets.pop(SETTINGS_SHEET, None)
    sizes = {title: sum(len(row) - row.count("") for row in rows) for title, rows in sheets.items()}
    filled = [title for title, size in sizes.items() if size]
    if not filled:
        raise Unreadable("it is empty. Save the table again.")
    # A sheet of one column is a cover or a page of notes.
    title = next((t for t in filled if sum(len(row) - row.count("") > 1 for row in sheets[t]) > 1), filled[0])
    if len(filled) > 1:
        notes.warn(f"Read only the sheet {title!r} of {path}. To use another, move it to the front.")
    record = {} if settings is None else check_record({"settings": settings})
    return Sheet(sheets[title], checksum, record=record)


def _from_json(document: Any, checksum: str) -> Sheet:
    """Our own layout, and those of pandas: by column (the paper's), split, and a list of records."""
    if isinstance(document, dict) and _all(list, [document.get("columns"), document.get("data")]):
        rows, index = [document["columns"], *document["data"]], document.get("index")
        if _all(list, rows):
            if isinstance(index, list) and len(index) == len(rows) - 1:
                rows = [[name, *row] for name, row in zip(["", *index], rows, strict=True)]
            record = check_record({"settings": document["settings"]}) if "settings" in document else {}
            return Sheet(rows, checksum, record=record)
    elif isinstance(document, dict) and _all(dict, list(document.values())):
        keys = list(dict.fromkeys(key for column in document.values() for key in column))
        if all(key.isascii() and key.isdigit() and len(key) < 10 for key in keys) and set(
            map(int, keys)
        ) == set(range(len(keys))):
            # Programs that sort keys put "10" before "2".
            keys = sorted(keys, key=int) if keys == sorted(keys) else keys
        columns = [keys, *([column.get(key) for key in keys] for column in document.values())]
        return Sheet([["", *document], *map(list, zip(*columns, strict=True))], checksum)
    elif isinstance(document, dict) and _all(str, list(document.values())):
        return Sheet([["file", "author"], *map(list, document.items())], checksum)
    elif isinstance(document, list) and _all(dict, document):
        keys = list(dict.fromkeys(key for record in document for key in record))
        return Sheet([keys, *([record.get(key) for key in keys] for record in document)], checksum)
    raise Unreadable("it is JSON, but not a table that skstylo or pandas saved. Save the table as .csv.")


def _all(kind: type, values: list[Any]) -> bool:
    return bool(values) and all(isinstance(value, kind) for value in values)


def is_blank(cell: Any) -> bool:
    """Whether a cell holds nothing."""
    return cell is None or (isinstance(cell, str) and not cell.strip())

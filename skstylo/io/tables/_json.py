"""The rows of a table in JSON or JSON Lines."""

import re
from collections.abc import Iterable, Iterator
from itertools import chain
from typing import Any

from skstylo.io._limits import Unreadable
from skstylo.io.saving import check_record, parse_json
from skstylo.io.tables._cells import check_size
from skstylo.io.tables._headings import AUTHOR_HEADINGS, NAME_HEADINGS, TEXT_HEADINGS, heading_key

_LONGEST_AUTHOR = 60


def json_rows(text: str, *, by_line: bool) -> tuple[list[list[Any]], dict[str, Any]]:
    """The rows, and what skstylo recorded if it saved them. Either kind of file may have either name."""
    start = re.match(r'\s*(?:\{[^\n]*\}|\[[^\n]*\]|"[^\n]*")[ \t\r]*(?:\n\s*([{\["n])|\s*\Z)', text)
    if start and (start[1] or (by_line and start[0].lstrip().startswith("{"))):
        first = next(values := _lines(text))
        lines = chain([first], values)
        return from_records(lines) if isinstance(first, dict) else _from_document(list(lines)), {}
    document = parse_json(text)
    saved = isinstance(document, dict) and {"settings", "columns", "data"} <= document.keys()
    return _from_document(document), check_record({"settings": document["settings"]}) if saved else {}


def _lines(text: str) -> Iterator[Any]:
    kind = None
    for number, line in enumerate(re.finditer(r"[^\n]*\n?", text), 1):
        if line[0].strip() not in ("", "null"):
            try:
                record = parse_json(line[0])
            except Unreadable as error:
                raise Unreadable(f"in line {number:,}, {error}") from None
            if type(record) is not (kind := kind or type(record)):
                raise Unreadable(
                    f"line {number:,} holds another kind of value than the first. Mend that line."
                )
            yield record


def _from_document(document: Any) -> list[list[Any]]:
    """Our own layout and all those of pandas, among them the paper's, which is by column."""
    if isinstance(document, list) and _all(dict, document):
        return from_records(document)
    if isinstance(document, list) and _all(str, document):
        return [["text"], *([text] for text in document)]
    if isinstance(document, list) and _all(list, document):
        return document
    values = list(document.values()) if isinstance(document, dict) else []
    if values and _all(list, [document.get("columns"), document.get("data")]):
        rows, index = [document["columns"], *document["data"]], document.get("index")
        if _all(list, rows):
            if isinstance(index, list) and len(index) == len(rows) - 1:
                return [[name, *row] for name, row in zip(["", *index], rows, strict=True)]
            return rows
    elif len(lists := [value for value in values if isinstance(value, list) and _all(dict, value)]) == 1:
        return from_records(lists[0])
    elif _all(dict, values):
        if _has_text(values[0]) and not any(heading_key(key) in TEXT_HEADINGS for key in document):
            return from_records({"": name, **record} for name, record in document.items())
        return _from_columns(document)
    elif _all(list, values) and _are_texts_by_author(document):
        return [["author", "text"], *([author, text] for author, texts in document.items() for text in texts)]
    elif _all(list, values) and len(set(map(len, values))) == 1:
        return [list(document), *map(list, zip(*values, strict=True))]
    elif _all(str, values):
        if _has_text(document):
            return from_records([document])
        long = sum(map(len, values)) > _LONGEST_AUTHOR * len(values)
        return [["file", "text" if long else "author"], *map(list, document.items())]
    raise Unreadable(
        'it is JSON, but not a table. Save it as a list of objects, such as [{"author": …, "text": …}], '
        "or as .csv."
    )


def _from_columns(columns: dict[str, dict[str, Any]]) -> list[list[Any]]:
    keys = list(dict.fromkeys(key for column in columns.values() for key in column))
    check_size(len(keys), len(columns))
    if keys == sorted(keys) and set(keys) == set(map(str, range(len(keys)))):
        keys.sort(key=int)  # Programs that sort keys put "10" before "2".
    return [["", *columns], *([key, *(column.get(key) for column in columns.values())] for key in keys)]


def from_records(records: Iterable[dict[str, Any]]) -> list[list[Any]]:
    """The headings, and a row for each record."""
    places: dict[str, int] = {}
    rows: list[list[Any]] = []
    for record in records:
        flat = dict(_flattened(record, "")) if dict in map(type, record.values()) else record
        if not flat.keys() <= places.keys() or len(rows) % 10_000 == 0:
            for key in flat:
                places.setdefault(key, len(places))
            check_size(len(rows) + 1, len(places))
        rows.append(list(map(flat.get, places)))
    check_size(len(rows), len(places))
    for row in rows:
        row += [None] * (len(places) - len(row))
    return [list(places), *rows]


def _flattened(record: dict[str, Any], above: str) -> Iterator[tuple[str, Any]]:
    """An object inside another gives columns such as ``user.name``."""
    for key, value in record.items():
        if isinstance(value, dict) and above.count(".") < 5:
            yield from _flattened(value, f"{above}{key}.")
        else:
            yield f"{above}{key}", value


def _are_texts_by_author(document: dict[str, list[Any]]) -> bool:
    headed = {*TEXT_HEADINGS, *AUTHOR_HEADINGS, *NAME_HEADINGS}.intersection(map(heading_key, document))
    return not headed and all(
        _all(str, texts) and sum(text.count(" ") for text in texts) >= 2 * len(texts)
        for texts in document.values()
    )


def _has_text(record: dict[str, Any]) -> bool:
    return any(isinstance(cell, str) and heading_key(key) in TEXT_HEADINGS for key, cell in record.items())


def _all(kind: type, values: list[Any]) -> bool:
    return bool(values) and all(isinstance(value, kind) for value in values)

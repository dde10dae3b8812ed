"""Find the heading, the labels and the numbers among the cells of a table."""

import re
import unicodedata
from collections import Counter
from typing import Any, NamedTuple

from skstylo._shared.phrases import plural, some
from skstylo.io._limits import Unreadable
from skstylo.io._notes import Notes
from skstylo.io.tables._metadata import AUTHOR_HEADINGS, NAME_HEADINGS, heading_key
from skstylo.io.tables._numbers import is_number
from skstylo.io.tables._sheet import Sheet, is_blank

TOKEN_HEADINGS = ("word", "words", "token", "tokens", "lemma", "feature", "features", "term", "ngram")
_MISSING = re.compile(r"(?i)\s*(?:n/?a|nan|null|none|-?inf|#.*|[-–—.?]*)\s*")


class Layout(NamedTuple):
    """A table taken apart. ``corner`` is the heading over the labels, or None where R leaves it out."""

    corner: str | None
    headings: list[str]
    labels: list[str]
    cells: list[list[Any]]
    descriptions: dict[str, list[str]]


def find_layout(sheet: Sheet, source: object, notes: Notes) -> Layout:
    """Set aside titles, empty rows and columns, row numbers, and columns that describe the texts."""
    rows = [row for row in sheet.rows if not all(map(is_blank, row))] if not sheet.intact else sheet.rows
    rows = [row for row in rows if row]
    if len(rows) < 2:
        raise Unreadable("it needs a row of headings and at least one row of numbers. Save the table again.")
    header, body = (rows[0], rows[1:]) if sheet.intact else _header_and_body(rows, sheet, source, notes)
    width = Counter(map(len, body)).most_common(1)[0][0]
    corner_is_absent = len(header) == width - 1
    header = ["", *header] if corner_is_absent else header
    used = max(len(header), width)
    while used > 1 and all(len(row) < used or row[used - 1] in ("", None) for row in (header, *body)):
        used -= 1
    for row in body:
        if len(row) < used or len(header) < used or not all(map(is_blank, row[used:])):
            raise Unreadable(
                f"the row {_label(row[0])!r} has {plural(len(row), 'cell')} for {len(header):,} headings. "
                "Mend that row, or save the table again."
            )
    header = [_label(cell) for cell in header[:used]]
    if used < 2:
        raise Unreadable("it has only one column. Separate the cells with commas, semicolons or tabs.")
    at, described, idle = (0, [], set()) if sheet.intact else _column_roles(header, body)
    aside = {at, *described, *idle}
    kept = [j for j in range(used) if j not in aside]
    if not kept:
        raise Unreadable(
            "it holds no counts or frequencies. If it lists the authors of files, "
            "name the folder of texts and pass this table as --metadata (metadata=)."
        )
    labels, headings = [_label(row[at]) for row in body], [header[j] for j in kept]
    if "" in labels or "" in headings:
        place = f"row {labels.index('') + 1}" if "" in labels else f"column {headings.index('') + 1}"
        raise Unreadable(f"{place} of the numbers has no name. Name it, or delete it.")
    named = heading_key(header[at]) in ("", *NAME_HEADINGS, *TOKEN_HEADINGS)
    if not named and all(map(is_number, labels)):
        raise Unreadable(
            "its first column holds numbers. Put a column of names before it, or, if those numbers are "
            "names, write text or token in the first cell."
        )
    if described:
        names = some([header[j] for j in described])
        say = notes.tell if described[-1] < kept[0] else notes.warn
        say(f"In {source}, took these columns as metadata, not as numbers: {names}.")
    whole = len(kept) == used - kept[0]
    return Layout(
        None if corner_is_absent and at == 0 else header[at],
        headings,
        labels,
        [row[kept[0] : used] if whole else [row[j] for j in kept] for row in body],
        {header[j]: [_label(row[j]) for row in body] for j in described},
    )


def _label(cell: Any) -> str:
    return "" if cell is None else unicodedata.normalize("NFC", str(cell))


def _filled(row: list[Any]) -> int:
    return len(row) - row.count("") - row.count(None)


def _header_and_body(
    rows: list[list[Any]], sheet: Sheet, source: object, notes: Notes
) -> tuple[list[Any], list[list[Any]]]:
    def has_numbers(row: list[Any]) -> bool:
        cells = [cell for cell in row[1:][:50] + row[1:][-50:] if not is_blank(cell)]
        return any(map(is_number, cells))

    widest = max(map(_filled, rows[:20]))
    numeric = next(
        (i for i, row in enumerate(rows[:20]) if i and has_numbers(row) and 2 * _filled(row) > widest), 1
    )
    # The heading is the first row as wide as the numbers; a damaged row under it must not take its place.
    full = [i for i in range(numeric) if _filled(rows[i]) >= max(2, _filled(rows[numeric]) - 1)]
    start = numeric - 1
    while start - 1 in full and (sheet.delimiter != " " or len(rows[start - 1]) == len(rows[start]) - 1):
        start -= 1
    if not full and numeric + 1 < len(rows) and _filled(rows[start]) == 1 and widest > 2:
        start = numeric  # The headings are numbers, under a title.
    end = len(rows)
    while end > start + 2 and widest > 1 and _is_remark(rows[end - 1]):
        end -= 1
    if skipped := [" ".join(map(_label, row)).strip()[:40] for row in rows[:start] + rows[end:]]:
        notes.tell(
            f"In {source}, skipped what stands above or below the table: {some(list(map(repr, skipped)), 3)}."
        )
    header = rows[start]
    numbers = [cell for cell in header[1:] if not is_blank(cell)]
    if numbers and all(map(is_number, numbers)) and not is_blank(header[0]):
        named = heading_key(_label(header[0])) in (*NAME_HEADINGS, *TOKEN_HEADINGS)
        if not named and len(header) >= len(rows[start + 1]):
            raise Unreadable(
                "its first row holds numbers. Put a row of headings above it, or, if those numbers are "
                "names, write text or token in the first cell."
            )
    return header, rows[start + 1 : end]


def _is_remark(row: list[Any]) -> bool:
    """A line of prose under the table. A lone name is a row that has lost its numbers."""
    first = _label(row[0]).strip()
    return _filled(row) == 1 and "_" not in first and (first.startswith("#") or len(first.split()) > 2)


def _column_roles(header: list[str], body: list[list[Any]]) -> tuple[int, list[int], set[int]]:
    """The column of labels, the columns that describe the texts, and the columns that say nothing."""
    keys = [heading_key(heading) for heading in header]

    def is_text(j: int) -> bool:
        cells = [row[j] for row in body]
        words = sum(not is_number(cell) and not _MISSING.fullmatch(_label(cell)) for cell in cells)
        if keys[j] in (*AUTHOR_HEADINGS, *TOKEN_HEADINGS, *NAME_HEADINGS, "title", "genre"):
            return 2 * words > len(cells)
        return words > 0 and len(cells) > 1 and not any(map(is_number, cells))

    def is_numeric(j: int) -> bool:
        return all(is_number(row[j]) for row in body)

    def is_year(j: int) -> bool:
        return keys[j] == "year" and all(
            re.fullmatch(r"1\d{3}|20\d\d", _label(row[j]).strip()) for row in body
        )

    columns = range(len(header))
    idle = {j for j in columns if not header[j].strip() and all(is_blank(row[j]) for row in body)}
    texts = [j for j in columns if not all(is_number(row[j]) for row in body[:2]) and is_text(j)]
    at = first = next((j for j in columns if j not in idle), 0)
    headed = [j for j in texts if keys[j] in (*NAME_HEADINGS, *TOKEN_HEADINGS)]
    titles = [j for j in texts if keys[j] == "title"]
    if keys[at] in AUTHOR_HEADINGS:
        at = (headed or titles or [at])[0]
    elif is_numeric(at) and (headed or keys[at] not in (*NAME_HEADINGS, *TOKEN_HEADINGS)):
        at = (headed or [j for j in texts if keys[j] not in AUTHOR_HEADINGS] or [at])[0]
    if at != first and keys[first] in ("", "index", "rank", "id", "unnamed0") and is_numeric(first):
        idle.add(first)  # Row numbers.
    if keys[at] in TOKEN_HEADINGS and len(header) - len(idle) > 2:
        idle.update(j for j in columns if header[j] == "Count")  # The paper's totals for the whole corpus.
    years = [j for j in columns[: first + 6] if is_year(j)]
    return at, sorted({*texts, *years} - {at}), idle

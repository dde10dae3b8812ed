"""Find the heading, the labels and the numbers among the cells of a table."""

import re
from collections import Counter
from collections.abc import Collection
from itertools import takewhile
from typing import Any, NamedTuple

from skstylo._shared.phrases import plural, some
from skstylo.io._limits import Unreadable
from skstylo.io._notes import Notes
from skstylo.io.tables._cells import CellRows, as_fact, as_label, count_filled, is_blank
from skstylo.io.tables._delimited import ANTCONC
from skstylo.io.tables._headings import (
    AUTHOR_HEADINGS,
    DATE_HEADINGS,
    FACT_HEADINGS,
    NAME_HEADINGS,
    STATISTIC_HEADINGS,
    TOKEN_HEADINGS,
    count_function_words,
    heading_key,
)
from skstylo.io.tables._numbers import is_number
from skstylo.io.tables._sheet import Sheet

_MISSING = re.compile(r"(?i)\s*(?:n/?a|nan|null|none|-?inf|#.*|[-–—.?]*)\s*")


class Layout(NamedTuple):
    """A table taken apart. ``corner`` is the heading over the labels, or None where R leaves it out.

    A table of pairs has no such block of ``cells``.
    """

    corner: str | None
    headings: list[str]
    labels: list[str]
    cells: CellRows
    descriptions: dict[str, list[str]]


def find_layout(sheet: Sheet, source: object, facts: Collection[str], notes: Notes) -> Layout:
    """Set aside titles, empty columns, row numbers, and columns that describe the texts, as ``facts`` do."""
    rows = sheet.rows
    if not sheet.record:
        _refuse_word_list(rows)
    if len(rows) < 2:
        raise Unreadable("it needs a row of headings and at least one row of numbers. Save the table again.")
    header, body = (rows[0], rows[1:]) if sheet.intact else _header_and_body(rows, sheet, source, notes)
    widths = body.widths()
    width = Counter(widths).most_common(1)[0][0]
    corner_is_absent = len(header) == width - 1
    header = ["", *header] if corner_is_absent else header
    used = max(len(header), width)
    if is_blank(header[-1]) or width > len(header):
        used = max(1, _reach(header), max(map(_reach, body)))
        used = min(used, max(len(header), width))
    for i in (i for i, cells in enumerate(widths) if not cells == used <= len(header)):
        row = body[i]
        if len(row) < used or len(header) < used or not all(map(is_blank, row[used:])):
            raise Unreadable(
                f"the row {as_label(row[0])!r} has {plural(len(row), 'cell')} for {len(header):,} headings. "
                "Mend that row, or save the table again."
            )
    header = [as_label(cell) for cell in header[:used]]
    if used < 2:
        raise Unreadable("it has only one column. Separate the cells with commas, semicolons or tabs.")
    at, described, idle = (0, [], set()) if sheet.intact else _column_roles(header, body, facts)
    aside = {at, *described, *idle}
    kept = [j for j in range(used) if j not in aside]
    if not kept:
        raise Unreadable(
            "it holds no counts or frequencies. If it lists the authors of files, "
            "name the folder of texts and pass this table as --metadata (metadata=). "
            "If it holds the texts, name their column with --text-column (text_column=)."
        )
    columns = body.columns([at, *described])
    labels, headings = list(map(as_label, columns[at])), [header[j] for j in kept]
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
        asked = set(map(heading_key, facts))
        expected = all(j < kept[0] or heading_key(header[j]) in asked for j in described)
        say = notes.tell if expected else notes.warn
        say(f"In {source}, took these columns as metadata, not as numbers: {names}.")
    return Layout(
        None if corner_is_absent and at == 0 else header[at],
        headings,
        labels,
        body.only(kept),
        {header[j]: list(map(as_fact, columns[j])) for j in described},
    )


def _reach(row: list[Any]) -> int:
    """The number of cells up to the last that is not empty."""
    return next((j for j in range(len(row), 0, -1) if row[j - 1] not in ("", None)), 0)


def _refuse_word_list(rows: CellRows) -> None:
    """A concordancer's list has figures about each word, such as its rank, where texts would stand."""
    for row in rows[:10]:
        keys = {heading_key(as_label(cell)) for cell in row[:30]}
        figures = keys.intersection(STATISTIC_HEADINGS)
        of_words = keys.intersection((*TOKEN_HEADINGS, "type", "item", "headword"))
        if " ".join(map(as_label, row[:3])).startswith(ANTCONC) or (
            of_words and len(figures) >= max(2, len(keys) / 2 - 1) and not keys.intersection(("text", "file"))
        ):
            raise Unreadable(
                "it is a list of the words of a whole corpus with figures such as rank and frequency, as "
                "AntConc saves it, so it does not tell texts apart. Give the texts themselves. To count only "
                "these words, put one on each line and pass that as --wordlist (vocabulary=)."
            )


def _header_and_body(
    rows: CellRows, sheet: Sheet, source: object, notes: Notes
) -> tuple[list[Any], CellRows]:
    def has_numbers(row: list[Any]) -> bool:
        cells = [cell for cell in row[1:][:50] + row[1:][-50:] if not is_blank(cell)]
        return any(map(is_number, cells))

    widest = max(map(count_filled, rows[:20]))
    numeric = next(
        (i for i, row in enumerate(rows[:20]) if i and has_numbers(row) and 2 * count_filled(row) > widest), 1
    )
    # The heading is the first row as wide as the numbers; a damaged row under it must not take its place.
    full = [i for i in range(numeric) if count_filled(rows[i]) >= max(2, count_filled(rows[numeric]) - 1)]
    start = numeric - 1
    while start - 1 in full and (sheet.delimiter != " " or len(rows[start - 1]) == len(rows[start]) - 1):
        start -= 1
    if not full and numeric + 1 < len(rows) and count_filled(rows[start]) == 1 and widest > 2:
        start = numeric  # The headings are numbers, under a title.
    end = len(rows)
    while end > start + 2 and widest > 1 and _is_remark(rows[end - 1]):
        end -= 1
    if skipped := [" ".join(map(as_label, row)).strip()[:40] for row in (*rows[:start], *rows[end:])]:
        notes.tell(
            f"In {source}, skipped what stands above or below the table: {some(list(map(repr, skipped)), 3)}."
        )
    header = rows[start]
    numbers = [cell for cell in header[1:] if not is_blank(cell)]
    if numbers and all(map(is_number, numbers)) and not is_blank(header[0]):
        named = heading_key(as_label(header[0])) in (*NAME_HEADINGS, *TOKEN_HEADINGS)
        if not named and len(header) >= len(rows[start + 1]):
            raise Unreadable(
                "its first row holds numbers. Put a row of headings above it, or, if those numbers are "
                "names, write text or token in the first cell."
            )
    return header, rows[start + 1 : end]


def _is_remark(row: list[Any]) -> bool:
    """A line of prose under the table. A lone name is a row that has lost its numbers."""
    first = as_label(row[0]).strip()
    return count_filled(row) == 1 and "_" not in first and (first.startswith("#") or len(first.split()) > 2)


def _column_roles(
    header: list[str], body: CellRows, facts: Collection[str]
) -> tuple[int, list[int], set[int]]:
    """The column of labels, the columns that describe the texts, and the columns that say nothing."""
    keys = [heading_key(heading) for heading in header]
    columns, top = range(len(header)), list(body[:2])
    unsure = [j for j in columns if not all(is_number(row[j]) for row in top)]
    dates = [j for j in columns if keys[j] in DATE_HEADINGS]
    cells = body.columns({*unsure, *dates})

    def is_text(j: int) -> bool:
        words = sum(not is_number(cell) and not _MISSING.fullmatch(as_label(cell)) for cell in cells[j])
        if keys[j] in (*AUTHOR_HEADINGS, *TOKEN_HEADINGS, *NAME_HEADINGS, "title", "genre"):
            return 2 * words > len(body)
        return words > 0 and len(body) > 1 and not any(map(is_number, cells[j]))

    def is_year(j: int) -> bool:
        given = [fact for fact in map(as_fact, cells[j]) if not _MISSING.fullmatch(fact)]
        return bool(given) and all(re.fullmatch(r"1\d{3}|20\d\d", fact) for fact in given)

    idle = {j for j in unsure if not header[j].strip() and all(map(is_blank, cells[j]))}
    texts = list(filter(is_text, unsure))
    at = first = next((j for j in columns if j not in idle), 0)
    starts_with_numbers = all(is_number(row[first]) for row in body)
    headed = [j for j in texts if keys[j] in (*NAME_HEADINGS, *TOKEN_HEADINGS)]
    titles = [j for j in texts if keys[j] == "title"]
    if keys[at] in AUTHOR_HEADINGS:
        at = (headed or titles or [at])[0]
    elif starts_with_numbers and (headed or keys[at] not in (*NAME_HEADINGS, *TOKEN_HEADINGS)):
        at = (headed or [j for j in texts if keys[j] not in AUTHOR_HEADINGS] or [at])[0]
    if at != first and keys[first] in ("", "index", "rank", "id", "unnamed0") and starts_with_numbers:
        idle.add(first)  # Row numbers.
    if keys[at] in TOKEN_HEADINGS and len(header) - len(idle) > 2:
        # The paper's totals, and the token's rank, are of the whole corpus.
        idle.update(j for j in columns if header[j] == "Count" or keys[j] == "rank")
    described = {*texts, *(j for j in dates if (j < first + 6 or j >= len(header) - 6) and is_year(j))}
    described.update(keys.index(key) for key in map(heading_key, facts) if key and key in keys)
    # Words such as length and chapter never head a list of the commonest words, unless it is alphabetical.
    rest = [j for j in columns if j != at and j not in described and j not in idle]
    tokens = [header[j] for j in rest]
    if count_function_words(tokens) and tokens != sorted(tokens):
        described.update(takewhile(lambda j: keys[j] in FACT_HEADINGS, rest))
    return at, sorted(described - {at} - idle), idle

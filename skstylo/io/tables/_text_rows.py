"""A table with a text in each row: find its columns of texts, authors and names."""

import re
from collections.abc import Sequence
from typing import Any, NamedTuple

from skstylo._shared.phrases import plural, some
from skstylo.io._limits import MAX_FILES, Unreadable
from skstylo.io._notes import Notes
from skstylo.io._strings import LETTER, with_line_feeds
from skstylo.io.tables._cells import CellRows, as_fact, check_memory, count_filled, is_blank
from skstylo.io.tables._frames import check_unpacked
from skstylo.io.tables._headings import (
    AUTHOR_HEADINGS,
    NAME_HEADINGS,
    TEXT_HEADINGS,
    TITLE_HEADINGS,
    TOKEN_HEADINGS,
    are_facts,
    count_function_words,
    find_heading,
    heading_key,
)
from skstylo.io.tables._metadata import check_headings, standardized, value_of
from skstylo.io.tables._numbers import is_number
from skstylo.io.tables._sheet import Sheet

_CLASSES = ("label", "class")
_AUTHORS = (
    *(heading for heading in AUTHOR_HEADINGS if heading not in _CLASSES),
    *("authorusername", "authorid", "poet", "username", "screenname", "userscreenname", "user", "userid"),
    *("handle", "speaker", "sender", "artist", "reviewer", "byline", "by", "from", *_CLASSES),
)
_NAMES = (*NAME_HEADINGS, "", *TITLE_HEADINGS)
_NEVER_TEXTS = (*_AUTHORS, *TITLE_HEADINGS, *TOKEN_HEADINGS, "file", "filename", "path", "name")
_ASIDES = ("remark", "remarks", "note", "notes", "source", "description")
_UNSPACED = "\u0e00-\u0eff\u3040-\u30ff\u3400-\u9fff"
_WORD = re.compile(rf"[{_UNSPACED}]{{1,2}}|[^\s{_UNSPACED}]+")
_BYTES_PER_TEXT = 700  # Its name, checksum and labels.
_NO_TITLE_IS_SO_LONG = 25  # Words.


class TextTable(NamedTuple):
    """The texts of a table. ``names`` are None unless a column gives them; ``rows`` count from 1."""

    texts: list[str]
    names: list[str] | None
    names_files: bool
    """Whether the names are those of files, which may say who wrote them, as ids and titles do not."""
    rows: list[int]
    columns: dict[str, list[str | None]]


def read_text_rows(
    sheet: Sheet,
    source: object,
    text_column: str | None,
    wants_authors: bool,
    notes: Notes,
    *,
    only_long: bool,
) -> TextTable | None:
    """The texts, with the other columns as metadata; None if no column holds texts.

    With ``only_long``, cells as short as titles are the names of the numbers beside them.
    """
    if len(sheet.rows) < 2 or (sheet.record and text_column is None):
        return None
    header, body = _header_and_body(sheet.rows, text_column)
    if text_column is not None:
        if (heading := find_heading(text_column, header)) is None:
            raise Unreadable(
                f"it has no column {text_column!r}. Give --text-column (text_column=) one of "
                f"{some(filter(None, header), 20)}."
            )
        at = header.index(heading)
    elif (found := _find_texts(header, body, only_long, source, notes)) is None:
        return None
    else:
        at = found
    check_headings(header)
    if len(body) > MAX_FILES:
        raise Unreadable(f"it has more than the limit of {MAX_FILES:,} texts. Split it.")
    check_memory(_BYTES_PER_TEXT * len(body))
    _check_widths(header, body, source, notes)
    texts, rows, facts = _take_apart(body, at, len(header), source, notes)
    if not texts:
        raise Unreadable(
            f"its column {header[at]!r} holds no words. Name the column of texts with --text-column "
            "(text_column=)."
        )
    keys = {j: heading_key(re.sub(r".*\.(?=author$)", "", header[j])) for j in facts}
    named = next((j for key in _NAMES for j in facts if keys[j] == key and _are_names(facts[j], key)), None)
    authors = (*_AUTHORS, "name") if named is None or keys[named] != "name" else _AUTHORS
    author = next((j for key in authors for j in facts if keys[j] == key and any(facts[j])), None)
    columns = {header[j]: cells for j, cells in facts.items() if header[j]}
    said = f"Read {plural(len(texts), 'text')} from the column {header[at]!r} of {source}"
    if author is not None:
        columns["author"] = facts[author]
        said += f", and their authors from {header[author]!r}" * wants_authors
    if len(header) > 1 + (author is not None):
        said += ". To take others, pass --text-column (text_column=) or --labels COLUMN (labels=)"
    notes.tell(f"{said}.")
    names = None if named is None else [name or "" for name in facts[named]]
    of_files = named is not None and not keys[named].endswith("id") and keys[named] not in TITLE_HEADINGS
    return TextTable(texts, names, of_files, rows, standardized(columns))


def _header_and_body(rows: CellRows, text_column: str | None) -> tuple[list[str], CellRows]:
    """The headings, below any title, and the rows under them."""
    filled = list(map(count_filled, rows[: min(20, len(rows) - 1)]))
    least = min(2, max(*filled, count_filled(rows[-1])))
    wide = [i for i, count in enumerate(filled) if count >= least or is_blank(rows[i][0])] or [0]
    known = {heading_key(text_column)} if text_column else {*TEXT_HEADINGS, *_AUTHORS}
    # In a table of counts, "text" and "by" are tokens with numbers beside them.
    worded = [i for i in wide if not all(map(is_number, rows[i][1:50])) or len(rows[i]) == 1]
    start = next((i for i in worded if known.intersection(map(heading_key, map(str, rows[i][:50])))), wide[0])
    header, body = list(map(as_fact, rows[start])), rows[start + 1 :]
    if all(len(row) == len(header) + 1 and as_fact(row[0]).isdigit() for row in body[:20]):
        header = ["", *header]  # R puts no heading over the row numbers.
    return header, body


def _find_texts(
    header: list[str], body: CellRows, only_long: bool, source: object, notes: Notes
) -> int | None:
    """The column of texts. It is told from the names or n-grams in a table of counts by its prose."""
    sample = list(body[:: max(1, len(body) // max(2, min(200, 100_000 // len(header))))])
    wordy = sorted({j for row in sample for j, cell in enumerate(row[: len(header)]) if _has_letter(cell)})
    words = {j: [_WORD.findall(as_fact(row[j])[:5000]) for row in sample if j < len(row)] for j in wordy}
    length = {j: sum(map(len, cells)) / len(cells) for j, cells in words.items()}
    if max(length.values(), default=0) < 1.5:
        return None
    numeric = [
        h for j, h in enumerate(header[: len(sample[0])]) if j not in words and is_number(sample[0][j])
    ]
    of_files = any(heading_key(heading) in ("file", "filename") for heading in header[:20])
    if not only_long and not of_files and are_facts(list(filter(None, numeric))):
        numeric = []
    of_tokens = len(numeric) >= (1 if only_long else 20) or count_function_words(numeric) > 0

    def is_prose(j: int) -> bool:
        key = heading_key(header[j])
        if key in _NEVER_TEXTS or length[j] >= _NO_TITLE_IS_SO_LONG:
            return key not in _NEVER_TEXTS
        if of_tokens or (key in _ASIDES and numeric) or length[j] < (1.5 if _is_for_texts(key) else 4):
            return False
        if not numeric:
            return True
        long = [word for cell in words[j] for word in cell[1:] if len(word) > 3]
        titles = 2 * sum(word[0].isupper() or "_" in word for word in long) > len(long)
        ngrams = not _is_for_texts(key) and len(sample) > 3 and len(set(map(len, words[j]))) == 1
        return not titles and not ngrams

    def merit(j: int) -> float:
        return length[j] * (5 if _is_for_texts(heading_key(header[j])) else 1)

    if not (candidates := list(filter(is_prose, words))):
        return None
    best = max(candidates, key=merit)
    repeats = any(header[j] == row[j] for row in sample for j in words if j < len(row))
    if not _is_for_texts(heading_key(header[best])) and (repeats or len(_WORD.findall(header[best])) > 3):
        raise Unreadable(
            "its first row seems to hold a text. Put a row of headings above it, such as author and text, or "
            "name the column with --text-column (text_column=)."
        )
    if rivals := [repr(header[j]) for j in candidates if j != best and 2 * merit(j) >= merit(best)]:
        notes.warn(
            f"In {source}, the texts could also be in {some(rivals)}; took {header[best]!r}. "
            "Name the column with --text-column (text_column=)."
        )
    return best


def _is_for_texts(key: str) -> bool:
    return key in TEXT_HEADINGS or (key.endswith(("text", "body", "content")) and key != "context")


def _has_letter(cell: Any) -> bool:
    return isinstance(cell, str) and LETTER.search(cell) is not None and not is_number(cell)


def _check_widths(header: list[str], body: CellRows, source: object, notes: Notes) -> None:
    remedy = "Put quotation marks around any text that holds the separator or a line break."
    widths, used = body.widths(), max((j + 1 for j, heading in enumerate(header) if heading), default=0)
    for i, width in enumerate(widths):
        if width > len(header) and not all(map(is_blank, body[i][len(header) :])):
            raise Unreadable(f"row {i + 1:,} has {width:,} cells for {len(header):,} headings. {remedy}")
    if short := [i + 1 for i, width in enumerate(widths) if width < used]:
        notes.warn(f"In {source}, these rows have fewer cells than headings: {some(short)}. {remedy}")


def _take_apart(
    body: CellRows, at: int, width: int, source: object, notes: Notes
) -> tuple[list[str], list[int], dict[int, list[str | None]]]:
    """The texts that have words, their rows, and the other cells of those rows."""
    texts, rows, wordless, size = [], [], [], 0
    facts: dict[int, list[str | None]] = {j: [] for j in range(width) if j != at}
    shared: dict[str | None, str | None] = {}  # An author's thousand rows hold one string.
    for number, row in enumerate(body, 1):
        text = row[at] if at < len(row) else None
        if not isinstance(text, str) or value_of(text) is None or not LETTER.search(text):
            wordless.append(number)
            continue
        check_unpacked(size := size + len(text))
        texts.append(with_line_feeds(text))
        rows.append(number)
        for j, cells in facts.items():
            value = value_of(as_fact(row[j])) if j < len(row) else None
            cells.append(
                shared.setdefault(value, value) if len(shared) < 100_000 else shared.get(value, value)
            )
    if wordless and texts:
        notes.warn(f"In {source}, left out {plural(len(wordless), 'row')} with no words: {some(wordless)}.")
    return texts, rows, facts


def _are_names(cells: Sequence[str | None], key: str) -> bool:
    """Whether a column tells all the rows apart, and is more than their numbers."""
    if None in cells or len(set(cells)) < len(cells) or max(len(cell or "") for cell in cells) > 200:
        return False
    return bool(key) or not all((cell or "").isdigit() for cell in cells)

"""Split a text table into cells, whichever character separates them."""

import csv
import re
import threading
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from itertools import islice
from typing import Literal

from skstylo.io._limits import MAX_CELL_CHARACTERS, Unreadable
from skstylo.io.saving import unguard
from skstylo.io.tables._cells import CellRows, check_size
from skstylo.io.tables._headings import (
    AUTHOR_HEADINGS,
    COUNT_HEADINGS,
    TEXT_HEADINGS,
    TOKEN_HEADINGS,
    heading_key,
)

# How a quotation mark in a cell is written: as in RFC 4180, as by R and Spark, or with no quoting at all.
Quoting = Literal["doubled", "escaped", "bare"]

ANTCONC = ("#Word Types", "#Total No. of")  # How its older versions begin a word list.
ONE_COLUMN = "\x1e"
_CELL_LIMIT_LOCK = threading.Lock()
_DELIMITERS = ("\t", ";", ",", "|", " ")
_R_FIELD = re.compile(
    r'"((?:[^"\\]|\\.)*+)"(?![^ \t\r\n])|([^ \t\r\n"][^ \t\r\n]*)|(\r\n?|\n)|(")', re.DOTALL
)
_NUMBER = r'"?[\d.,]*\d(?:[eE][-+]?\d+)?%?"?'
_TABLE_ROW = re.compile(
    rf'(?:"(?:[^"\\]|\\.|"")*"|[^\s,;]*)(?:[ ,;]+{_NUMBER}){{2,}}+'
    rf'|(?:".*" |[^\t]*\t){_NUMBER}(?:\t{_NUMBER})*+'
)


def looks_like_table(text: str) -> bool:
    """Whether a ``.txt`` file has a table's headings, or rows of numbers as stylo and Excel save them."""
    if text.startswith(ANTCONC) or _has_headings(text):
        return True
    end = len(text) - (len(text[-200:]) - len(text[-200:].rstrip()))
    if text[max(0, end - 1) : end] not in '0123456789"%' or not _is_row(
        text[text.rfind("\n", 0, end) + 1 : end]
    ):
        return False
    rows = [_is_row(line[0]) for line in islice(re.finditer(r"\S[^\r\n]*", text), 50)]
    return len(rows) > 1 and 2 * sum(rows) >= len(rows) - 1


def _has_headings(text: str) -> bool:
    """Whether the first line names columns of texts and authors, or of tokens and counts."""
    cells = re.split("[\t,;|]", (first := re.split("[\r\n]", text[:300])[0]))
    keys = set(map(heading_key, cells))
    pairs = (TEXT_HEADINGS, AUTHOR_HEADINGS), ((*TOKEN_HEADINGS, "type"), COUNT_HEADINGS)
    return not re.search("[,;] ", first) and any(keys & set(a) and keys & set(b) for a, b in pairs)


def _is_row(line: str) -> bool:
    return _TABLE_ROW.fullmatch(line.strip()) is not None


def split_cells(text: str, delimiter: str | None = None, *, as_saved: bool = False) -> tuple[CellRows, str]:
    """The rows, and the delimiter that gives the most of them the same width."""
    if stated := re.match(r'"?sep=([^"\r\n])"?[,;\t]*\r?\n', text):  # A hint that Excel understands.
        delimiter, text = stated[1], "\n" + text[stated.end() :]
    check_size(text.count("\n"), 1)
    quoted = not as_saved and '"' in text
    with _long_cells():
        if delimiter is None:
            ways: dict[Quoting, float] = {"doubled": 1, "bare": 0.9} if quoted else {"doubled": 1}
            if quoted and '\\"' in text:
                ways["escaped"] = 1
            delimiter = max(_DELIMITERS, key=lambda d: max(w * _fit(text, d, q) for q, w in ways.items()))
        if quoted and delimiter != " ":
            return _in_any_quoting(text, delimiter), delimiter
        return _all_rows(text, delimiter, "doubled", as_saved=as_saved), delimiter


@contextmanager
def _long_cells() -> Iterator[None]:
    """Let a cell hold a novel. The csv module's limit is the whole process's, so it is put back."""
    with _CELL_LIMIT_LOCK:
        before = csv.field_size_limit(MAX_CELL_CHARACTERS)
        try:
            yield
        finally:
            csv.field_size_limit(before)


def _in_any_quoting(text: str, delimiter: str) -> CellRows:
    try:
        rows = _all_rows(text, delimiter, "doubled")
    except Unreadable:
        if '\\"' in text:
            with suppress(Unreadable):
                return _all_rows(text, delimiter, "escaped")
        if not _is_unquoted(text, delimiter, None):
            raise
        return _all_rows(text, delimiter, "bare")
    even = _commonest(rows.widths())[1]
    if even < len(rows) and '\\"' in text:
        with suppress(Unreadable):
            if _commonest((escaped := _all_rows(text, delimiter, "escaped")).widths())[1] > even:
                return escaped
    return _all_rows(text, delimiter, "bare") if _is_unquoted(text, delimiter, even) else rows


def _is_unquoted(text: str, delimiter: str, even_rows: int | None) -> bool:
    """Whether quotation marks are only characters, as in the tokens ``"I`` and ``no"``.

    Then every line has the same number of cells, and there are more of them than the ``even_rows`` of one
    width that quoting gives, if it gives any.
    """
    gap = re.escape(delimiter)
    quoted_cell = re.compile(f'(?:^|{gap})"[^"]*"(?:{gap}|$)')
    widths, quoted, wordy, indented = [], 0, 0, 0
    for line in _lines(text):
        if line.strip(f"{delimiter} \t\r\n"):
            line = line.rstrip("\r\n")
            widths.append(line.count(delimiter) + 1)
            quoted += '"' in line and quoted_cell.search(line) is not None
            wordy += not line[-1].isdigit()
            indented += line[0] == delimiter and len(widths) > 1
    width, count = _commonest(widths)
    above = len(widths) - count
    if above > 20 or widths[above:] != [width] * count or max(widths, default=0) > width:
        return False
    numbers = wordy <= above + 1
    if even_rows is None:
        return 2 * quoted < len(widths) and (numbers or not above or widths[above - 1] == 1)
    # Lines of prose in a quoted cell can have one comma each by chance, or a tab to indent them.
    return count > even_rows and (numbers or (delimiter == "\t" and not indented and not above))


def _commonest(widths: list[int]) -> tuple[int, int]:
    return Counter(widths).most_common(1)[0] if widths else (0, 0)


def _all_rows(text: str, delimiter: str, quoting: Quoting, *, as_saved: bool = False) -> CellRows:
    rows = _rows(text, delimiter, quoting)
    return CellRows.of(rows if delimiter == " " else _unguarded(rows), all_text=True, as_saved=as_saved)


def _unguarded(rows: Iterator[list[str]]) -> Iterator[list[str]]:
    """Without the apostrophes that skstylo saves before names and tokens that look like formulas."""
    header = next(rows, [])
    ours = header[:1] == ["text"]
    yield list(map(unguard, header)) if ours else header
    for row in rows:
        if ours and row:
            row[0] = unguard(row[0])
        yield row


def _fit(text: str, delimiter: str, quoting: Quoting) -> float:
    widths: list[int] = []
    cells, first = 0, ""
    try:
        for row in _rows(text, delimiter, quoting):
            if any(cell.strip() for cell in row):
                widths.append(len(row))
                cells, first = cells + len(row), row[0]
            if len(widths) >= 50 or (cells > 100_000 and len(widths) > 3):
                break
    except Unreadable:
        widths.append(1)
    if not (common := Counter(width for width in widths if width > 1).most_common(1)):
        return 0.0
    width, rows = common[0]
    start = widths.index(width)
    short_header = 0.9 * (start > 0 and widths[start - 1] == width - 1)
    # Titles and names have spaces in them, so spaces are the last resort unless the names are quoted.
    weight = 0.6 if delimiter == " " and f'\n"{first}" ' not in text else 1.0
    return weight * (rows + short_header) / len(widths)


def _lines(text: str) -> Iterator[str]:
    return (line[0] for line in re.finditer(r"[^\r\n]*+(?:\r\n?|\n)|[^\r\n]+", text))


def _rows(text: str, delimiter: str, quoting: Quoting) -> Iterator[list[str]]:
    if delimiter == " ":
        yield from _r_rows(text)
        return
    if quoting == "bare":
        yield from (line.rstrip("\r\n").split(delimiter) for line in _lines(text))
        return
    lines = (line.replace('\\"', '""') for line in _lines(text)) if quoting == "escaped" else _lines(text)
    head = text[:100_000]
    padded = delimiter != "\t" and f'{delimiter} "' in head and f'{delimiter}"' not in head
    reader = csv.reader(lines, delimiter=delimiter, strict=True, skipinitialspace=padded)
    try:
        yield from reader
    except csv.Error as error:
        if "field limit" in str(error):
            raise Unreadable(
                f"the cell in line {reader.line_num:,} has more than the limit of {MAX_CELL_CHARACTERS:,} "
                "characters. Close its quotation marks, or save that text as a file."
            ) from None
        raise Unreadable(
            f"a quotation mark is unmatched at or before line {reader.line_num:,} ({error}). "
            "Mend that line, or save the table again from a spreadsheet."
        ) from None


def _r_rows(text: str) -> Iterator[list[str]]:
    """Rows as R's ``write.table`` writes them, with a backslash before a quotation mark."""
    row: list[str] = []
    for found in _R_FIELD.finditer(text):
        if found[1] is not None:
            row.append(re.sub(r'\\([\\"])', r"\1", found[1]))
        elif found[2]:
            row.append(found[2])
        elif found[3]:
            yield row
            row = []
        else:
            line = text.count("\n", 0, found.start()) + 1
            raise Unreadable(f"a quotation mark is unmatched at or before line {line:,}. Mend that line.")
    yield row

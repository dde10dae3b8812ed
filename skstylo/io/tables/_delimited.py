"""Split a text table into cells, whichever character separates them."""

import csv
import re
from collections import Counter
from collections.abc import Iterator
from itertools import islice

from skstylo.io._limits import Unreadable

_DELIMITERS = ("\t", ";", ",", "|", " ")
_R_FIELD = re.compile(r'"((?:[^"\\]|\\.)*+)"|([^ \t\r\n"][^ \t\r\n]*)|(\r\n?|\n)|(")', re.DOTALL)
_NUMBER = r'"?[\d.,]*\d(?:[eE][-+]?\d+)?%?"?'
_TABLE_ROW = re.compile(
    rf'(?:"(?:[^"\\]|\\.|"")*"|[^\s,;]*)(?:[ ,;]+{_NUMBER}){{2,}}+'
    rf'|(?:".*" |[^\t]*\t){_NUMBER}(?:\t{_NUMBER})*+'
)


def looks_like_table(text: str) -> bool:
    """Whether a ``.txt`` file is a heading followed by rows of numbers, as stylo and Excel save tables."""
    end = len(text) - (len(text[-200:]) - len(text[-200:].rstrip()))
    if text[max(0, end - 1) : end] not in '0123456789"%' or not _is_row(
        text[text.rfind("\n", 0, end) + 1 : end]
    ):
        return False
    rows = [_is_row(line[0]) for line in islice(re.finditer(r"\S[^\r\n]*", text), 50)]
    return len(rows) > 1 and 2 * sum(rows) >= len(rows) - 1


def _is_row(line: str) -> bool:
    return _TABLE_ROW.fullmatch(line.strip()) is not None


def split_cells(text: str, delimiter: str | None = None) -> tuple[list[list[str]], str]:
    """The rows, and the delimiter that gives the most of them the same width."""
    if stated := re.match(r'"?sep=([^"\r\n])"?[,;\t]*\r?\n', text):  # A hint that Excel understands.
        delimiter, text = stated[1], "\n" + text[stated.end() :]
    if delimiter is None:
        fits = {candidate: _fit(text, candidate) for candidate in _DELIMITERS}
        delimiter = max(fits, key=fits.__getitem__)
    return list(_rows(text, delimiter)), delimiter


def _fit(text: str, delimiter: str) -> float:
    widths: list[int] = []
    cells, first = 0, ""
    try:
        for row in _rows(text, delimiter):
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


def _rows(text: str, delimiter: str) -> Iterator[list[str]]:
    if delimiter == " ":
        yield from _r_rows(text)
        return
    lines = (line[0] for line in re.finditer(r"[^\r\n]*(?:\r\n?|\n)|[^\r\n]+", text))
    padded = delimiter != "\t" and f'{delimiter} "' in text and f'{delimiter}"' not in text
    reader = csv.reader(lines, delimiter=delimiter, strict=True, skipinitialspace=padded)
    try:
        yield from reader
    except csv.Error as error:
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

"""A table of counts in long form, with a row for each pair of a text and a token."""

from array import array
from typing import Any

import numpy as np
from numpy.typing import NDArray

from skstylo.io._limits import Unreadable
from skstylo.io.tables._cells import CellRows, as_fact, as_label, check_size, unpadded
from skstylo.io.tables._headings import (
    AUTHOR_HEADINGS,
    COUNT_HEADINGS,
    NAME_HEADINGS,
    TITLE_HEADINGS,
    TOKEN_HEADINGS,
    heading_key,
)
from skstylo.io.tables._layout import Layout
from skstylo.io.tables._numbers import is_number, read_numbers
from skstylo.io.tables._sheet import Sheet

_MOST_COLUMNS = 20
# The finer a column divides the rows, the earlier it stands.
_TEXT_OF_A_PAIR = (*NAME_HEADINGS, *TITLE_HEADINGS, "book", "work", "novel", "source", *AUTHOR_HEADINGS)


def read_pairs(sheet: Sheet) -> tuple[Layout, NDArray[np.float64], bool] | None:
    """The table with a row for each text, and whether it has per cent signs; None if it is not of pairs."""
    for start, row in enumerate(sheet.rows[:10] if not sheet.record else ()):
        if len(row) <= _MOST_COLUMNS and len(sheet.rows) > start + 1:
            body = sheet.rows[start + 1 :]
            header = [""] * (len(body[0]) == len(row) + 1) + list(map(as_fact, row))  # R's row names.
            if len(body[0]) == len(header) and (roles := _roles(header, body)):
                return _spread(header, body, *roles, sheet.delimiter)
    return None


def _roles(header: list[str], body: CellRows) -> tuple[int, int, int] | None:
    """The columns of the text, the token and the number."""
    keys, first = list(map(heading_key, header)), body[0]
    numeric = [j for j, cell in enumerate(first) if is_number(cell) and header[j]]
    words = [j for j, key in enumerate(keys) if key in (*TOKEN_HEADINGS, "type", "bigram", "trigram")]
    words = [j for j in words if not all(map(is_number, body[:200].columns([j])[j]))]
    counts = [j for key in COUNT_HEADINGS for j in numeric if keys[j] == key]
    if not words or not (counts or len(numeric) == 1):
        return None
    count, token = (counts or numeric)[0], words[0]
    others = [j for j in range(len(keys)) if j not in (token, count) and header[j]]
    if counts and len(others) == 1 and keys[others[0]] in NAME_HEADINGS and others[0] not in numeric:
        return others[0], token, count
    headed = [j for key in _TEXT_OF_A_PAIR for j in others if keys[j] == key]
    # Under another heading, the texts are known by sharing tokens, as the parts of speech in a list do not.
    tokens = body[:10_000].columns([token])[token]
    if not headed and len(others) == 1 and len(set(map(as_label, tokens))) < 0.9 * len(tokens):
        headed = others
    for text in headed:
        # WordSmith heads the number of texts that have a word with Texts.
        names = body[:10_000].columns([text])[text]
        if len(set(map(as_fact, names))) < len(names) and (
            text not in numeric or (counts and keys[text] != "texts")
        ):
            return text, token, count
    return None


def _spread(
    header: list[str], body: CellRows, text: int, token: int, count: int, delimiter: str | None
) -> tuple[Layout, NDArray[np.float64], bool]:
    names: dict[str, int] = {}
    tokens: dict[str, int] = {}
    numbers: dict[str, int] = {}
    codes = array("i")
    facts: dict[int, list[Any]] = {j: [] for j, h in enumerate(header) if h and j not in (text, token, count)}
    for row in body:
        if len(row) != len(header) or not as_fact(row[text]) or not as_label(row[token]):
            raise Unreadable(
                f"the row {', '.join(map(as_fact, row))[:80]!r} lacks a text or a token, or has another "
                "number of cells than there are headings. Mend that row."
            )
        i = names.setdefault(as_fact(row[text]), len(names))
        word, number = as_label(row[token]), as_fact(row[count])
        codes.extend((i, tokens.setdefault(word, len(tokens)), numbers.setdefault(number, len(numbers))))
        for j, cells in list(facts.items()):
            if i == len(cells):
                cells.append(row[j])
            elif cells[i] != row[j]:  # It describes the pair, as a tf-idf does, and not the text.
                del facts[j]
    check_size(len(names), len(tokens))
    rows, columns, which = np.frombuffer(codes, dtype=np.intc).reshape(-1, 3).T
    labels, headings = list(names), unpadded(list(tokens))

    def where(_: int, number: int) -> str:
        at = int(np.argmax(which == number))
        return f"the row for {labels[rows[at]]!r} and {headings[columns[at]]!r}"

    distinct, percent = read_numbers([list(numbers)], delimiter, where, plain=delimiter is None)
    places = np.sort(rows.astype(np.int64) * len(tokens) + columns)
    if len(twice := places[1:][places[1:] == places[:-1]]):
        i, k = divmod(int(twice[0]), len(tokens))
        raise Unreadable(
            f"it has more than one row for {labels[i]!r} and {headings[k]!r}. Add them up, or give each text "
            "a name of its own in a column headed file."
        )
    del places
    # Frequencies are taken in word-list order, so the commonest token comes first.
    order = np.argsort(-np.bincount(columns, distinct[0][which]), kind="stable")
    values = np.zeros((len(names), len(tokens)))
    values[rows, np.argsort(order).astype(np.intc)[columns]] = distinct[0][which]
    described = {header[j]: list(map(as_fact, cells)) for j, cells in facts.items()}
    if heading_key(header[text]) in AUTHOR_HEADINGS:
        described[header[text]] = labels
    return (
        Layout(header[text], [headings[k] for k in order], labels, CellRows([]), described),
        values,
        percent,
    )

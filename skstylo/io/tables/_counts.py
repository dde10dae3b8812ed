"""Read a table of counts or frequencies as texts × tokens."""

import hashlib
import re
from collections import Counter
from collections.abc import Collection
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from skstylo._shared.phrases import plural, some
from skstylo.io._limits import MAX_TABLE_BYTES, Unreadable, naming_file, read_bytes
from skstylo.io._notes import Notes
from skstylo.io._suffixes import without_suffixes
from skstylo.io.saving import parse_json
from skstylo.io.tables._cells import unpadded
from skstylo.io.tables._headings import FACT_HEADINGS, are_facts, count_function_words, heading_key
from skstylo.io.tables._layout import Layout, find_layout
from skstylo.io.tables._numbers import hundredths, read_numbers
from skstylo.io.tables._orientation import HOW_TO_SET, texts_are_rows
from skstylo.io.tables._pairs import read_pairs
from skstylo.io.tables._sheet import Sheet

# Rounded frequencies can add up to a little more than the whole.
MOST_FOR_PROPORTIONS = 1.1
_TOTALS = (
    *("total", "totals", "grandtotal", "sum", "count"),
    *("summe", "gesamt", "suma", "razem", "итого", "всего"),
)


class TokenTable(NamedTuple):
    """A table corpus. ``authors`` are those saved with it, and ``descriptions`` its columns of text."""

    frame: pd.DataFrame
    checksum: str
    authors: dict[str, str | None]
    descriptions: dict[str, list[str]]
    percentages: bool


def read_counts(
    sheet: Sheet, path: Path | str, orientation: str, facts: Collection[str], notes: Notes
) -> TokenTable:
    """Read counts, proportions or percentages in any layout. Columns named in ``facts`` are no tokens."""
    command = sheet.record.get("settings", {}).get("command", "count")
    if command != "count" or (sheet.intact and sheet.record.get("kind") not in ("counts", "frequencies")):
        raise Unreadable(
            "it is a result, but not a table of tokens. Give the texts, or what `skstylo count` saved."
        )
    layout, values, percent = read_pairs(sheet) or _read_wide(sheet, path, orientation, facts, notes)
    in_pairs = not layout.cells
    rows_are_texts, sure = (True, True) if in_pairs else _orientation(sheet, layout, values, orientation)
    row_for = "pair of a text and a token" if in_pairs else "text" if rows_are_texts else "token"
    names, tokens = (layout.labels, layout.headings) if rows_are_texts else (layout.headings, layout.labels)
    if layout.descriptions and not rows_are_texts:
        notes.warn(
            f"In {path}, left out these columns, which hold no numbers: {some(list(layout.descriptions))}."
        )
    if sheet.intact and sheet.record.get("format") == "stylo" and sheet.record["kind"] == "frequencies":
        values, unit = hundredths(layout.cells), "percentages"
    else:
        values, unit = _in_units(values, percent, 1 if rows_are_texts else 0, names)
    if not sheet.record:
        names = without_suffixes(names)
    _check_unique(names, "text", "Rename or delete one.")
    _check_unique(tokens, "token", "Add them up, or delete one. A spreadsheet may have changed a token.")
    values = np.ascontiguousarray(
        values if rows_are_texts else values.T, np.int64 if unit == "counts" else None
    )
    if silent := [names[i] for i in np.flatnonzero(~values.any(axis=1))]:
        if unit == "counts" and not sheet.record:
            raise Unreadable(f"these texts have no words in it: {some(silent)}. Delete them.")
        notes.warn(f"In {path}, none of the tokens occurs in {some(silent)}.")
    said = (
        f"Read {path} as {unit} of {plural(len(tokens), 'token')} in {plural(len(names), 'text')}, "
        f"with a row for each {row_for}."
    )
    if sure:
        notes.tell(said)
    else:
        notes.warn(f"{said} That is a guess: pass {HOW_TO_SET}.")
    if unit == "counts" and not sheet.record and lacks_rare_tokens(values):
        notes.warn(
            f"{path} has no token that occurs just once, so it seems to hold only frequent tokens. "
            "Frequencies will be shares of its totals, not of the whole texts. To avoid that, give a table "
            "of relative frequencies."
        )
    if not sheet.record:
        _warn_of_a_fact_among_tokens(values, tokens, path, notes)
    frame = pd.DataFrame(values, index=pd.Index(names, name="name"), columns=tokens, copy=False)
    authors = _saved_authors(sheet, path, names, notes)
    checksum = sheet.checksum or hashlib.sha256(values.data).hexdigest()
    described = layout.descriptions if rows_are_texts else {}
    return TokenTable(frame, checksum, authors, described, unit == "percentages")


def _read_wide(
    sheet: Sheet, path: object, orientation: str, facts: Collection[str], notes: Notes
) -> tuple[Layout, NDArray[np.float64], bool]:
    """A table with a row for each text or each token, and whether it has per cent signs."""
    layout = find_layout(sheet, path, facts, notes)
    labels, headings = layout.labels, layout.headings
    if (
        not sheet.record
        and orientation == "auto"
        and are_facts(headings)
        and not count_function_words(labels)
    ):
        raise Unreadable(
            f"its numbers ({some(headings)}) seem to be facts about texts. If it holds the texts, name their "
            "column with --text-column (text_column=). If those are tokens, pass --orientation texts "
            "(orientation=)."
        )
    values, percent = read_numbers(
        layout.cells,
        sheet.delimiter,
        lambda i, j: f"row {labels[i]!r}, column {headings[j]!r}",
        plain=sheet.intact or layout.corner is None,
    )
    if labels == headings and not values.diagonal().any():
        raise Unreadable("it is a table of distances. Give the texts, or their counts or frequencies.")
    if not sheet.record or not (sheet.intact or sheet.delimiter is None):
        layout, values = _tidied(layout, values, path, notes)
    return layout, values, percent


def _warn_of_a_fact_among_tokens(values: NDArray[Any], tokens: list[str], path: object, notes: Notes) -> None:
    """The commonest word of a language is short, and its counts do not all look like years."""
    remedy = "move it to a table of its own for --metadata (metadata=)."
    top = int(values.sum(axis=0).argmax())
    key, column = heading_key(tokens[top]), values[:, top]
    years = len(key) > 3 and column.min() >= 1000 and column.max() < 2100
    odd = (len(key) > 4 and " " not in tokens[top]) or key in FACT_HEADINGS
    if not count_function_words([key]) and (years or (odd and count_function_words(tokens))):
        notes.warn(
            f"In {path}, {tokens[top]!r} is counted as the commonest token. If it is a fact about the texts, "
            f"such as their year or length, {remedy}"
        )
    elif count_function_words(tokens[:50]):
        edges = {*range(len(tokens))[:6], *range(len(tokens))[-6:]}
        dated = [
            j for j in edges if len(tokens[j]) > 5 and ((values[:, j] >= 1400) & (values[:, j] < 2100)).all()
        ]
        coded = [
            j for j, token in enumerate(tokens) if "_" in token and re.fullmatch("[a-z]+(_[a-z]+)+", token)
        ]
        if strays := [tokens[j] for j in sorted({*dated, *(coded if edges.issuperset(coded) else ())})]:
            notes.warn(
                f"In {path}, these are counted as tokens: {some(strays)}. If one is a fact about the texts, "
                f"{remedy}"
            )


def lacks_rare_tokens(counts: NDArray[Any]) -> bool:
    """Whether a table of counts was cut to its frequent tokens: in whole texts, many occur only once."""
    totals = counts.sum(axis=0)
    return bool((totals > 0).sum() >= 20 and not (totals == 1).any())


def _tidied(
    layout: Layout, values: NDArray[np.float64], path: object, notes: Notes
) -> tuple[Layout, NDArray[np.float64]]:
    """Without the padding around labels, and without a spreadsheet's row and column of totals."""
    sides = [layout.labels, layout.headings]
    descriptions = layout.descriptions
    for axis, side in enumerate(sides):
        sides[axis] = side = unpadded(side)
        for edge in (len(side) - 1, 0):
            others = slice(0, -1) if edge else slice(1, None)
            rest = values[:, others] if axis else values[others]
            is_total = heading_key(side[edge]) in _TOTALS and rest.shape[axis] > 1
            if is_total and np.allclose(rest.sum(axis), values.take(edge, axis), rtol=1e-4):
                notes.tell(f"In {path}, left out {side[edge]!r}, which is the sum of the others.")
                values, sides[axis] = rest, side[:edge] + side[edge + 1 :]
                if axis == 0:
                    descriptions = {
                        key: cells[:edge] + cells[edge + 1 :] for key, cells in descriptions.items()
                    }
                break
    return layout._replace(labels=sides[0], headings=sides[1], descriptions=descriptions), values


def _orientation(sheet: Sheet, layout: Layout, values: NDArray[np.float64], asked: str) -> tuple[bool, bool]:
    if sheet.intact:
        saved = sheet.record.get("format") != "stylo"
        if asked != "auto" and saved != (asked == "texts"):
            raise Unreadable(
                f"skstylo saved it with a row for each {'text' if saved else 'token'}. "
                "Leave out --orientation (orientation=)."
            )
        return saved, True
    if asked != "auto":
        return asked == "texts", True
    named = _recorded_authors(sheet)
    if lead := sum(name in named for name in layout.labels) - sum(name in named for name in layout.headings):
        return lead > 0, True
    if sheet.record and sheet.delimiter is None and layout.corner in ("text", "token"):
        return layout.corner == "text", True
    return texts_are_rows(layout, values)


def _in_units(
    values: NDArray[np.float64], percent: bool, axis: int, names: list[str]
) -> tuple[NDArray[Any], str]:
    blocks = np.array_split(values, min(len(values), 50))
    if not percent and all((block == np.rint(block)).all() for block in blocks):
        # The narrowest type, so that the table is never held twice at eight bytes a cell.
        return values.astype(np.min_scalar_type(int(values.max()))), "counts"
    sums = values.sum(axis=axis)
    if sums.max() > 100 * MOST_FOR_PROPORTIONS:
        raise Unreadable(
            f"its values are not whole counts, and those of {names[sums.argmax()]!r} add up to "
            f"{sums.max():,.1f}, too much for percentages. Give counts, proportions or percentages, "
            f"or pass {HOW_TO_SET}."
        )
    if percent or sums.max() > MOST_FOR_PROPORTIONS:
        return np.divide(values, 100, out=values), "percentages"
    return values, "proportions"


def _check_unique(labels: list[str], noun: str, remedy: str) -> None:
    if len(set(labels)) < len(labels):
        repeated = [repr(label) for label, count in Counter(labels).items() if count > 1]
        raise Unreadable(f"it has the same {noun} more than once: {some(repeated)}. {remedy}")


def _recorded_authors(sheet: Sheet) -> dict[str, Any]:
    authors = sheet.record.get("settings", {}).get("authors")
    return authors if isinstance(authors, dict) else {}


def _saved_authors(sheet: Sheet, path: Path | str, names: list[str], notes: Notes) -> dict[str, str | None]:
    """The authors in our own settings, or in the ``authors*.json`` beside the paper's ``TfMatrix*.json``."""
    if isinstance(sheet.record.get("settings", {}).get("authors"), dict):
        saved = _recorded_authors(sheet)
        # A text that had no author when the table was saved has none now, unless the table has been edited.
        listed = names if sheet.intact or sheet.delimiter is None else filter(saved.__contains__, names)
        return {name: None if saved.get(name) is None else str(saved[name]) for name in listed}
    if not isinstance(path, Path) or not path.name.startswith("TfMatrix"):
        return {}
    if not (beside := path.with_name("authors" + path.name.removeprefix("TfMatrix"))).is_file():
        return {}
    with naming_file(beside):
        listing = parse_json(read_bytes(beside, MAX_TABLE_BYTES))
    if isinstance(listing, dict):
        listing = [listing.get(str(position)) for position in range(len(listing))]
    if (
        not isinstance(listing, list)
        or len(listing) != len(names)
        or not all(isinstance(a, str) for a in listing)
    ):
        notes.warn(f"Ignored {beside}: it does not list one author for each text of {path.name}.")
        return {}
    notes.tell(f"The authors come from {beside}, in order.")
    return dict(zip(names, listing, strict=True))

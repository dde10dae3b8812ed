"""Join a table of authors and other facts to the texts, by file name."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any

import pandas as pd

from skstylo._shared.phrases import plural, some
from skstylo.io._limits import Unreadable, naming_file
from skstylo.io._notes import Notes
from skstylo.io._suffixes import split_suffix
from skstylo.io.tables._cells import as_fact
from skstylo.io.tables._headings import (
    AUTHOR_HEADINGS,
    NAME_HEADINGS,
    TITLE_HEADINGS,
    YEAR_HEADINGS,
    heading_key,
)
from skstylo.io.tables._sheet import read_sheet

Alias = tuple[str, str]
"""A way in which a table may refer to a text: by a path with folders and an extension, or by a name."""

_STANDARD = {"author": AUTHOR_HEADINGS, "title": TITLE_HEADINGS, "year": YEAR_HEADINGS}
_NO_VALUE = ("", "NA", "N/A", "n/a", "#N/A", "NULL", "NaN", "nan", *"?-–—", "[deleted]", "[removed]")


def value_of(fact: str) -> str | None:
    """A cell of metadata, or None if it says that the value is missing."""
    return None if fact in _NO_VALUE else fact


def join_metadata(
    metadata: Any,
    names: Sequence[str],
    aliases: Iterable[Sequence[Alias]],
    encoding: str | None,
    wants_authors: bool,
    notes: Notes,
) -> dict[str, list[str | None]]:
    """The columns of a file or DataFrame, for each text by the first of its aliases that has a row."""
    label = str(metadata) if isinstance(metadata, Path) else "the metadata table"
    aliases = list(aliases)
    distinct = list(dict.fromkeys(alias for own in aliases for alias in own))
    paths, known = [path for path, _ in distinct], [name for _, name in distinct]
    with naming_file(label):
        rows = read_sheet(metadata, encoding, notes).rows
        header, body = _split([list(map(as_fact, row)) for row in rows], set(known))
        key, found = _match(header, body, paths, known)
    row_of = dict(zip(distinct, found, strict=True))
    matches = [next(filter(None, map(row_of.get, own)), None) for own in aliases]
    if missing := [name for name, row in zip(names, matches, strict=True) if row is None]:
        notes.warn(
            f"{label} has no row for {plural(len(missing), 'text')}: {some(missing, 20)}. "
            "Add a row for each, with its file name."
        )
    columns = {
        heading: [None if row is None else value_of(row[j]) for row in matches]
        for j, heading in enumerate(header)
        if heading and (j != key or heading_key(heading) not in NAME_HEADINGS)
    }
    columns = standardized(columns)
    if wants_authors and "author" not in columns:
        notes.warn(
            f"{label} has no column of authors, only {some([h for h in header if h])}, so it labels no text. "
            "If one of those holds the authors, pass it as --labels (labels=)."
        )
    return columns


def standardized(columns: dict[str, Any]) -> dict[str, Any]:
    """The columns, with those that hold the author, title and year also under those very names."""
    result = dict(columns)
    for name, headings in _STANDARD.items():
        found = [column for heading in headings for column in columns if heading_key(column) == heading]
        if found and name not in columns:
            result[name] = result.pop(found[0]) if heading_key(found[0]) == name else result[found[0]]
    return result


def typed(cells: Sequence[str | None]) -> Any:
    """A column as numbers if every value is plainly one, and otherwise as text. ``007`` is text."""
    given = {cell for cell in cells if cell is not None}
    if given and all(re.fullmatch(r"(?:0|-?[1-9][0-9]{0,14})(?:\.0)?", cell) for cell in given):
        return pd.array([None if cell is None else int(float(cell)) for cell in cells], dtype="Int64")
    if given and all(re.fullmatch(r"-?(?:0|[1-9][0-9]{0,14})(?:\.[0-9]+)?", cell) for cell in given):
        return pd.array([None if cell is None else float(cell) for cell in cells], dtype="Float64")
    return pd.array(list(cells), dtype=object)


def check_headings(header: Sequence[str]) -> None:
    """Refuse two columns of one name."""
    if repeated := [heading for heading, count in Counter(header).items() if heading and count > 1]:
        raise Unreadable(f"it has more than one column named {repeated[0]!r}. Rename one.")


def _split(rows: list[list[str]], names: set[str]) -> tuple[list[str], list[list[str]]]:
    """The headings, and the rows under them."""
    rows = [row for row in rows if any(row)]
    wide = [i for i, row in enumerate(rows[:20]) if sum(map(bool, row)) > 1 or (len(row) > 1 and not row[0])]
    known = [i for i in wide if {*NAME_HEADINGS, *AUTHOR_HEADINGS}.intersection(map(heading_key, rows[i]))]
    first_text = next((i for i in wide if any(split_suffix(cell)[0] in names for cell in rows[i])), len(rows))
    above = (
        [i for i in known if i < first_text]
        or known[:1] * (known[:1] == [first_text])
        or wide[:1] * (wide[:1] < [first_text])
    )
    if not above:
        raise Unreadable("it needs two columns under a row of headings, such as file and author. Add them.")
    header, body = rows[above[0]], rows[above[0] + 1 :]
    one_short = all(len(row) == len(header) + 1 for row in body) and any(row[-1] for row in body)
    if one_short and not any(heading_key(heading) in NAME_HEADINGS for heading in header):
        header = ["", *header]  # R puts no heading over the row names.
    check_headings(header)
    for row in body:
        if any(row[len(header) :]):
            raise Unreadable(
                f"the row {row[0]!r} has more cells than there are headings. "
                "Put quotation marks around any value that holds the separator."
            )
    return header, [row + [""] * (len(header) - len(row)) for row in body]


def _spellings(path: str) -> list[str]:
    """Ever looser ways of naming a file: a spreadsheet drops the zeros of 001, and people change the case."""
    parts = path.replace("\\", "/").split("/")
    stem = split_suffix(parts[-1])[0].strip()
    folder = parts[-2] if len(parts) > 1 else ""
    loose = stem.lstrip("0") or "0" if stem.isdigit() else stem.casefold()
    return [f"{folder}/{parts[-1]}", f"{folder}/{stem}", parts[-1], stem, loose]


def _match(
    header: list[str], body: list[list[str]], paths: Sequence[str], names: Sequence[str]
) -> tuple[int, list[list[str] | None]]:
    """The column that names the files, and each text's row."""
    wanted = [_spellings(path) for path in paths]
    loose = Counter(spellings[-1] for spellings in wanted)

    def merit(j: int) -> tuple[int, int, int]:
        heading = heading_key(header[j])
        exact = {_spellings(row[j])[-2] for row in body if row[j]} & {spellings[-2] for spellings in wanted}
        found = {_spellings(row[j])[-1] for row in body if row[j]} & loose.keys()
        # Row numbers can match files named 1, 2 and 3 by chance, so a column headed file comes first.
        return (
            bool(found) and heading in ("file", "filename"),
            len(found) + len(exact),
            heading in NAME_HEADINGS,
        )

    key = max(range(len(header)), key=merit)
    if not merit(key)[1] and not merit(key)[2]:
        raise Unreadable(f"none of its columns holds file names such as {names[0]}. Add one, headed file.")
    index: defaultdict[tuple[int, str], list[list[str]]] = defaultdict(list)
    for row in body:
        for level, spelling in enumerate(_spellings(row[key]) if row[key] else ()):
            index[level, spelling].append(row)
    sharing = Counter(item for spellings in wanted for item in enumerate(spellings))
    taken = {id(row) for spellings in wanted for row in index.get((3, spellings[3]), ())}
    matches: list[list[str] | None] = []
    for name, spellings in zip(names, wanted, strict=True):
        rows: list[list[str]] = []
        for item in enumerate(spellings):
            rows = [row for row in index.get(item, ()) if item[0] < 4 or id(row) not in taken]
            # A row that could be another text's is nobody's, unless it gives this text's own name.
            rows = rows if sharing[item] == 1 else [row for row in rows if row[key] == name]
            if rows:
                break
        rows += [row for row in index.get((3, spellings[3]), ()) if row[key] == name and row not in rows]
        if len({(*row[:key], *row[key + 1 :]) for row in rows}) > 1:
            raise Unreadable(f"it has {len(rows)} different rows for {name}. Keep one.")
        matches.append(rows[0] if rows else None)
    return key, matches

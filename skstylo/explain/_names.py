"""Names as people type and read them: of authors, of texts and of tokens."""

import difflib
import unicodedata
from collections.abc import Iterable, Sequence

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from skstylo._shared.phrases import brief, some


class UnknownName(ValueError):
    """No author or text has this name."""


def readable_token(token: str) -> str:
    """A token with its edge spaces made visible, and a placeholder under a leading combining mark."""
    inner = token.strip(" ")
    before = len(token) - len(token.lstrip(" "))
    shown = "␣" * before + inner + "␣" * (len(token) - len(inner) - before)
    shown = "".join(c if c.isprintable() or c in "\u200c\u200d" else ascii(c)[1:-1] for c in shown)
    return "◌" + shown if shown and unicodedata.category(shown[0])[0] == "M" else shown


def folded(name: object) -> str:
    """A name without the differences of case and of Unicode form."""
    return unicodedata.normalize("NFC", unicodedata.normalize("NFD", str(name)).casefold())


def unknown_name(name: object, authors: Iterable[object], texts: Iterable[object]) -> ValueError:
    """The error for a name that is no author's and no text's, with the nearest names."""
    known_authors, known_texts = (list(dict.fromkeys(map(str, names))) for names in (authors, texts))
    wanted = folded(name)
    near = _nearest(wanted, known_authors) or _nearest(wanted, known_texts)
    if near:
        hint = f"The nearest names are {_quoted(near)}." if near[1:] else f"Did you mean {near[0]!r}?"
    elif known_authors:
        hint = f"The authors are {_quoted(known_authors)}."
    else:
        hint = f"No text has an author, and the texts are {_quoted(known_texts)}."
    return UnknownName(f"No author or text is called {brief(name)!r}. {hint}")


def select(
    query: str, names: Sequence[str], authors: Sequence[str | None], metadata: pd.DataFrame
) -> tuple[str, NDArray[np.bool_]]:
    """The name and the texts of a side on the command line.

    A side is an author, a text, ``COLUMN=VALUE``, or several of these with commas between.
    """
    columns = {str(column): values.tolist() for column, values in metadata.items()}
    columns |= {"author": list(authors), "text": list(names)}
    # A name may itself hold a comma, so the whole is tried first.
    if found := _select_one(query, columns):
        return found
    parts = []
    for part in map(str.strip, query.split(",")):
        if not (found := _select_one(part, columns)):
            raise _not_found(part, columns)
        parts.append(found)
    return " + ".join(name for name, _ in parts), np.any([mask for _, mask in parts], axis=0)


def _select_one(query: str, columns: dict[str, list]) -> tuple[str, NDArray[np.bool_]] | None:
    column, equals, value = query.partition("=")
    places = [("author", query), ("text", query)]
    if equals:
        places += [(name, value) for name in columns if folded(name) == folded(column)]
    for spell in (str, folded):
        found = [
            (name, cell, np.array([_cell(other) == cell for other in columns[name]]))
            for name, wanted in places
            for cell in dict.fromkeys(map(_cell, columns[name]))
            if cell is not None and spell(cell) == spell(wanted)
        ]
        if len({mask.tobytes() for *_, mask in found}) > 1:
            options = " or ".join(f"{name}={cell}" for name, cell, _ in found)
            raise ValueError(f"{query!r} could mean different texts. Write {options}.")
        if found:
            name, cell, mask = found[0]
            return cell if name in ("author", "text") else f"{name}={cell}", mask
    return None


def _not_found(query: str, columns: dict[str, list]) -> ValueError:
    known = {name: [c for c in dict.fromkeys(map(_cell, cells)) if c] for name, cells in columns.items()}
    column, equals, value = query.partition("=")
    if not equals:
        return unknown_name(query, known["author"], known["text"])
    for name, cells in known.items():
        if folded(name) == folded(column):
            near = _nearest(folded(value), cells) or cells
            return ValueError(f"No text has the {name} {value!r}. Try {_quoted(near) or 'another column'}.")
    return UnknownName(
        f"No author or text is called {query!r}, and there is no column {column!r}. "
        f"The columns are {_quoted(list(columns))}; --metadata adds more."
    )


def _cell(value: object) -> str | None:
    if pd.isna(value):
        return None
    # A column of years with a gap is read as floats.
    return str(int(value) if isinstance(value, float) and value.is_integer() else value)


def _nearest(wanted: str, names: list[str]) -> list[str]:
    def likeness(name: str) -> float:
        spelled = folded(name)
        return difflib.SequenceMatcher(None, wanted, spelled).ratio() + (
            wanted[2:] != "" and wanted in spelled
        )

    scores = {name: likeness(name) for name in names}
    return sorted((name for name in names if scores[name] >= 0.6), key=lambda name: -scores[name])[:5]


def _quoted(names: list[str]) -> str:
    return some(list(map(repr, names)), 10)

"""What every answer of a study has."""

import os
from collections.abc import Sequence
from dataclasses import dataclass, field
from html import escape
from pathlib import Path
from typing import Any

import pandas as pd
from numpy.typing import NDArray

from skstylo.exceptions import InputError
from skstylo.io import check_writable, save_bytes, save_table


@dataclass(frozen=True, eq=False, repr=False)
class Result:
    """An answer of a :class:`Study`.

    Attributes
    ----------
    table : DataFrame
        What the command of the same name prints as CSV.
    settings : dict
        What a reader needs to repeat the run.
    notes : list of str
        All that was said during the work, and then how to read the table.
    warnings : list of str
        The notes that may make the result wrong, with those from reading the files.
    """

    table: pd.DataFrame
    settings: dict[str, Any]
    notes: list[str] = field(default_factory=list, kw_only=True)
    warnings: list[str] = field(default_factory=list, kw_only=True)

    def save(self, path: str | os.PathLike[str], *, format: str | None = None, force: bool = False) -> None:
        """Save the table with its settings, as :func:`skstylo.io.save_table` does."""
        save_table(self.table, path, format=format, settings=self.settings, force=force)

    def __repr__(self) -> str:
        return "\n".join([self.table.to_string(index=False, max_rows=60, max_cols=20), *self._remarks()])

    def _repr_html_(self) -> str:
        # Jupyter would read the text between two dollar signs as mathematics.
        table = self.table.to_html(index=False, max_rows=60, max_cols=20, na_rep="", border=0)
        notes = "".join(f"<p>{escape(remark)}</p>" for remark in self._remarks())
        return f'<div class="tex2jax_ignore mathjax_ignore">{table}{notes}</div>'

    def _remarks(self) -> list[str]:
        return ["Warning: " * (note in self.warnings) + note for note in self.notes]


def by_text(names: Sequence[str], values: NDArray, columns: Sequence[str] | NDArray) -> pd.DataFrame:
    """A matrix with the texts' names as its first column."""
    frame = pd.DataFrame(values, columns=pd.Index(columns, dtype=object), copy=True)
    frame.insert(0, "text", list(names), allow_duplicates=True)  # "text" is also an English word.
    return frame


def beside(table: pd.DataFrame, details: list[pd.DataFrame]) -> pd.DataFrame:
    """Each row of the table, repeated beside each row of its details."""
    if not details:
        return table
    rows = table.iloc[[row for row, frame in enumerate(details) for _ in range(len(frame))]]
    return rows.reset_index(drop=True).join(pd.concat(details, ignore_index=True))


def is_page(path: str | os.PathLike[str]) -> bool:
    """Whether this is the name of a web page."""
    return Path(path).suffix.lower() in (".html", ".htm")


def check_page(path: str | os.PathLike[str], *, force: bool) -> None:
    """Refuse, before the work starts, a name under which a page could not be saved or opened."""
    if not is_page(path):
        raise InputError(f"This result is a web page, so {path} is no name for it. End the name in .html.")
    check_writable(path, force=force)


def save_page(html: str, path: str | os.PathLike[str], format: str | None, force: bool) -> None:
    """Save a web page."""
    if format not in (None, "html"):
        raise ValueError(f"A web page has no format {format!r}. Leave format out.")
    check_page(path, force=force)
    save_bytes(html.encode("utf-8", "backslashreplace"), path, force=force)

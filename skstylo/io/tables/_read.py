"""One table to its texts or its numbers, whichever it holds."""

from collections.abc import Collection
from pathlib import Path
from typing import Any

from skstylo.io._limits import Unreadable, naming_file
from skstylo.io._notes import Notes
from skstylo.io.tables._cells import TOO_LARGE
from skstylo.io.tables._counts import TokenTable, read_counts
from skstylo.io.tables._sheet import read_sheet
from skstylo.io.tables._text_rows import TextTable, read_text_rows


def read_table(
    source: Any,
    notes: Notes,
    *,
    encoding: str | None,
    orientation: str,
    text_column: str | None,
    facts: Collection[str],
    wants_authors: bool,
) -> TextTable | TokenTable:
    """Read a path or a DataFrame. ``facts`` are the columns that the user has named as labels or works."""
    label = source if isinstance(source, Path) else "the DataFrame"
    with naming_file(label):
        try:
            sheet = read_sheet(source, encoding, notes, text_column)
            may_hold_texts = orientation != "tokens" or text_column is not None
            texts = may_hold_texts and read_text_rows(
                sheet, label, text_column, wants_authors, notes, only_long=orientation == "texts"
            )
            return texts or read_counts(sheet, label, orientation, facts, notes)
        except MemoryError:
            raise Unreadable(TOO_LARGE) from None

"""Save a result table together with its settings."""

import os
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import pandas as pd

from skstylo._shared.checks import check_choice
from skstylo.exceptions import InputError
from skstylo.io.saving._atomic import check_writable, side_path, write_together
from skstylo.io.saving._format import TEXT_FORMATS, format_table, table_kind
from skstylo.io.saving._provenance import side_file

_FORMAT_OF = {".csv": "csv", ".tsv": "tsv", ".json": "json", ".xlsx": "xlsx", ".txt": "stylo"}


def save_with_settings(
    content: bytes,
    path: str | os.PathLike[str],
    *,
    format: str,
    kind: str | None = None,
    settings: Mapping[str, Any] | None = None,
    force: bool = False,
) -> None:
    """Save a file whose format has no room for settings, and its settings file: both, or neither."""
    target = Path(path).expanduser()
    layout = {"format": format} if kind is None else {"format": format, "kind": kind}
    write_together({target: content, side_path(target): side_file(content, settings, layout)}, force)


def save_table(
    frame: pd.DataFrame,
    path: str | os.PathLike[str],
    *,
    format: str | None = None,
    settings: Mapping[str, Any] | None = None,
    force: bool = False,
) -> None:
    """Save a table atomically, with its settings and the package's version.

    JSON and XLSX files hold the settings themselves. The other formats stay plain tables, and their
    settings go into a second file, named by adding ``.skstylo.json``.

    Parameters
    ----------
    frame : DataFrame
        The result, as for :func:`format_table`.
    path : path-like
        Where to write it.
    format : {"csv", "tsv", "json", "xlsx", "stylo"}, optional
        By default the extension decides, and ``.txt`` means stylo.
    settings : mapping, optional
        What produced the result. Under ``"authors"``, a mapping from the name of a text to its author
        labels the texts when the table is loaded as a corpus.
    force : bool, default=False
        Replace existing files.

    Examples
    --------
    >>> from tempfile import TemporaryDirectory
    >>> frame = pd.DataFrame({"text": ["Eliot_Romola"], "the": [12]})
    >>> with TemporaryDirectory() as folder:
    ...     save_table(frame, f"{folder}/counts.csv", settings={"lowercase": True})
    ...     sorted(os.listdir(folder))
    ['counts.csv', 'counts.csv.skstylo.json']
    """
    target = Path(path).expanduser()
    implied = _FORMAT_OF.get(target.suffix.lower())
    format = format or implied
    if format is None:
        raise InputError(
            f"Cannot tell the format of {target} from its name. "
            "End it in .csv, .tsv, .json, .xlsx, or .txt for stylo's format."
        )
    check_choice(format, "format", (*TEXT_FORMATS, "xlsx"))
    if format != implied and (format == "xlsx" or implied in ("json", "xlsx")):
        raise InputError(f"The name {target} does not suit the format {format}. Change one of them.")
    check_writable(target, force=force)
    if format == "xlsx":
        from skstylo.io.saving._xlsx import workbook_bytes

        write_together({target: workbook_bytes(frame, settings, target)}, force)
        return
    content = format_table(frame, format, settings=settings).encode("utf-8", "backslashreplace")
    if format == implied == "json":
        write_together({target: content}, force)
    else:
        kind = table_kind(frame)
        save_with_settings(content, target, format=format, kind=kind, settings=settings, force=force)

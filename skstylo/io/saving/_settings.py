"""Read back the settings that were saved with a result."""

import hashlib
import json
import os
from collections import Counter
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

from skstylo._shared.notes import warn
from skstylo.io._limits import MAX_TABLE_BYTES, ZIP, Unreadable, naming_file, read_bytes
from skstylo.io._workbook import read_workbook
from skstylo.io.saving._atomic import side_path
from skstylo.io.saving._provenance import FORMAT_VERSION, SETTINGS_SHEET


def check_record(record: object) -> dict[str, Any]:
    """Refuse a record of settings that is damaged, or newer than this package."""
    settings = record.get("settings") if isinstance(record, dict) else None
    version = settings.get("format_version") if isinstance(settings, dict) else None
    if not isinstance(record, dict) or not isinstance(settings, dict) or not isinstance(version, int):
        raise Unreadable("its settings are damaged. Save the result again.")
    if version > FORMAT_VERSION:
        raise Unreadable(
            f"it was saved in format {version} by skstylo {settings.get('skstylo_version')}, and this "
            f"version reads format {FORMAT_VERSION}. Upgrade skstylo."
        )
    return record


def parse_json(text: str | bytes) -> Any:
    """The value of a JSON document in which no object has the same key twice."""

    def unique(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        if len(found := dict(pairs)) < len(pairs):
            key = Counter(key for key, _ in pairs).most_common(1)[0][0]
            raise Unreadable(f"the key {key!r} occurs twice. Keep one.")
        return found

    try:
        return json.loads(text, object_pairs_hook=unique)
    except (ValueError, RecursionError) as error:
        raise Unreadable(f"it is not valid JSON ({error}). Save it again.") from None


def read_side_file(path: Path) -> dict[str, Any] | None:
    """The record in the settings file beside a result, if there is one."""
    if not os.path.exists(side := side_path(path)):
        return None
    with naming_file(side):
        return check_record(parse_json(read_bytes(side, MAX_TABLE_BYTES)))


def workbook_settings(sheets: Mapping[str, Iterable[list[Any]]]) -> dict[str, Any] | None:
    """The settings on a workbook's own sheet for them, if skstylo saved it."""
    if SETTINGS_SHEET not in sheets:
        return None
    rows = (list(map(str, row)) for row in sheets[SETTINGS_SHEET] if any(row))
    return {row[0]: parse_json("".join(row[1:])) for row in rows}


def read_settings(path: str | os.PathLike[str]) -> dict[str, Any]:
    """Read back the settings that were saved with a table or a word list.

    Parameters
    ----------
    path : path-like
        The saved result, or its settings file.

    Returns
    -------
    dict
        What :func:`provenance` gave when the result was saved.

    Examples
    --------
    >>> from tempfile import TemporaryDirectory
    >>> from skstylo.io import write_wordlist
    >>> with TemporaryDirectory() as folder:
    ...     write_wordlist(["the", "of"], f"{folder}/words.txt", settings={"mfw": 2})
    ...     read_settings(f"{folder}/words.txt")["mfw"]
    2
    """
    source = Path(path).expanduser()
    with naming_file(source):
        data = read_bytes(source, MAX_TABLE_BYTES)
        record: Any = None
        if data.startswith(ZIP):
            record = {"settings": workbook_settings(read_workbook(source, data, only=SETTINGS_SHEET))}
        elif record := read_side_file(source):
            if record.get("sha256") != hashlib.sha256(data).hexdigest():
                warn(f"{source} has changed since it was saved, so its settings may no longer describe it.")
        elif data.lstrip(b"\xef\xbb\xbf \t\r\n").startswith(b"{"):
            record = parse_json(data)
        if not isinstance(record, dict) or record.get("settings") is None:
            raise Unreadable(
                f"it carries no settings. If skstylo saved it, put {side_path(source).name} back beside it."
            )
        return check_record(record)["settings"]

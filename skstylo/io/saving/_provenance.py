"""The record of settings and versions that travels with every saved result."""

import hashlib
import json
import math
import os
from collections import Counter
from collections.abc import Mapping
from fractions import Fraction
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from skstylo._shared.notes import warn
from skstylo._version import __version__
from skstylo.io._limits import MAX_TABLE_BYTES, ZIP, Unreadable, naming, read_bytes
from skstylo.io.saving._atomic import side_path

FORMAT_VERSION = 1


def provenance(settings: Mapping[str, Any] | None) -> dict[str, Any]:
    """Add the package's version and the format's version to the settings of a result.

    Parameters
    ----------
    settings : mapping or None
        What produced the result.

    Returns
    -------
    dict
        The settings as plain JSON values, with the keys ``skstylo_version`` and ``format_version``.

    Examples
    --------
    >>> provenance({"mfw": 500, "alpha": float("inf")})
    {'mfw': 500, 'alpha': 'inf', 'skstylo_version': '...', 'format_version': 1}
    """
    return {**plain(settings or {}), "skstylo_version": __version__, "format_version": FORMAT_VERSION}


def plain(value: Any) -> Any:
    """The value in types that strict JSON has: a missing value is null, and infinity is the text ``inf``."""
    if isinstance(value, np.generic):
        value = value.item()
    if value is None or isinstance(value, str | int):
        return value
    if isinstance(value, float | Fraction):
        return float(value) if math.isfinite(value) else None if math.isnan(value) else str(value)
    if isinstance(value, Mapping):
        return {str(key): plain(item) for key, item in value.items()}
    if isinstance(value, np.ndarray):
        return plain(value.tolist())
    if isinstance(value, list | tuple | range | pd.Index | pd.Series):
        return [plain(item) for item in value]
    if isinstance(value, set | frozenset):
        return sorted((plain(item) for item in value), key=str)
    return None if value is pd.NA or value is pd.NaT else str(value)


def side_file(content: bytes, settings: Mapping[str, Any] | None, layout: Mapping[str, Any]) -> bytes:
    """The settings file for a result, tied to it by a checksum."""
    record = {"settings": provenance(settings), **layout, "sha256": hashlib.sha256(content).hexdigest()}
    return (json.dumps(record, ensure_ascii=False, indent=2) + "\n").encode("utf-8", "backslashreplace")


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
    with naming(side):
        return check_record(parse_json(read_bytes(side, MAX_TABLE_BYTES)))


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
    with naming(source):
        data = read_bytes(source, MAX_TABLE_BYTES)
        record: Any = None
        if data.startswith(ZIP):
            from skstylo.io.saving._xlsx import read_workbook

            record = {"settings": read_workbook(data, cells=False)[1]}
        elif record := read_side_file(source):
            if record.get("sha256") != hashlib.sha256(data).hexdigest():
                message = (
                    f"{source} has changed since it was saved, so its settings may no longer describe it."
                )
                warn(message)
        elif data.lstrip(b"\xef\xbb\xbf \t\r\n").startswith(b"{"):
            record = parse_json(data)
        if not isinstance(record, dict) or record.get("settings") is None:
            raise Unreadable(
                f"it carries no settings. If skstylo saved it, put {side_path(source).name} back beside it."
            )
        return check_record(record)["settings"]

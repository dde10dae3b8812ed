"""The record of settings and versions that travels with every saved result."""

import hashlib
import json
import math
from collections.abc import Mapping
from fractions import Fraction
from typing import Any

import numpy as np
import pandas as pd

from skstylo._version import __version__

FORMAT_VERSION = 1
SETTINGS_SHEET = "skstylo settings"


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

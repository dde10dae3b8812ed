"""Saving a picture with its settings."""

import io
import json
import os
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np

from skstylo.exceptions import InputError
from skstylo.io import provenance, save_bytes

# The field in which each format can carry a description.
_DESCRIPTION = {"png": "Description", "svg": "Description", "pdf": "Subject"}


def save(
    picture: Any,
    path: str | os.PathLike[str],
    *,
    settings: Mapping[str, Any] | None = None,
    force: bool = False,
) -> None:
    """Save a picture atomically, with the settings and the package's version in its metadata.

    Parameters
    ----------
    picture : Axes, array of Axes, or Figure
        What a function of this module returned.
    path : path-like
        A name that ends in ``.png``, ``.svg`` or ``.pdf``.
    settings : mapping, optional
        What produced the picture.
    force : bool, default=False
        Replace an existing file.
    """
    import matplotlib

    format, content = picture_format(path), io.BytesIO()
    figure = np.ravel(picture)[0].figure.figure
    metadata = {_DESCRIPTION[format]: json.dumps(provenance(settings))}
    # Journals refuse the Type 3 fonts that matplotlib embeds by default.
    with matplotlib.rc_context({"pdf.fonttype": 42}):
        dpi = min(300, 12_000 / max(figure.get_size_inches()))
        figure.savefig(content, format=format, dpi=dpi, bbox_inches="tight", metadata=metadata)
    save_bytes(content.getvalue(), path, force=force)


def picture_format(path: str | os.PathLike[str]) -> str:
    """The format that a picture's name asks for."""
    format = Path(path).suffix.lower().lstrip(".")
    if format not in _DESCRIPTION:
        raise InputError(
            f"Cannot tell a picture's format from the name {path}. End it in .png, .svg or .pdf."
        )
    return format

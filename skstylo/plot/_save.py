"""Saving a picture with its settings."""

import io
import json
import os
import re
import threading
from collections.abc import Mapping
from pathlib import Path
from typing import Any, Literal, cast
from urllib.parse import quote

import numpy as np
from matplotlib import patheffects, rcParams
from matplotlib.figure import Figure
from matplotlib.text import Text

from skstylo._shared.checks import check_choice
from skstylo.exceptions import InputError
from skstylo.io import provenance, save_bytes
from skstylo.plot._canvas import SIZED
from skstylo.plot._fonts import has_postscript_outlines

Format = Literal["png", "svg", "pdf"]

# The field in which each format can carry a description.
_DESCRIPTION = {"png": "Description", "svg": "Description", "pdf": "Subject"}
_writing_pdf = threading.Lock()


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
    save_bytes(render(picture, picture_format(path), settings=settings), path, force=force)


def render(picture: Any, format: Format = "svg", *, settings: Mapping[str, Any] | None = None) -> bytes:
    """Give the content of the file that :func:`save` would write.

    In SVG, a token's label is a ``<g class="token">``, whose ``data-token`` is the token, percent-encoded.

    Parameters
    ----------
    picture : Axes, array of Axes, or Figure
    format : {"svg", "png", "pdf"}, default="svg"
    settings : mapping, optional

    Returns
    -------
    bytes
    """
    check_choice(format, "format", _DESCRIPTION)
    figure, content = np.ravel(picture)[0].figure.figure, io.BytesIO()
    options = {
        "format": format,
        "dpi": min(300, 12_000 / max(figure.get_size_inches())),
        "bbox_inches": None if figure.get_gid() == SIZED else "tight",
        "metadata": {_DESCRIPTION[format]: json.dumps(provenance(settings))},
    }
    if format == "pdf":
        _write_pdf(figure, content, options)
    else:
        figure.savefig(content, **options)
    if format == "svg":
        return re.sub(rb'<g id="token:([\w%.~-]*)"', rb'<g class="token" data-token="\1"', content.getvalue())
    return content.getvalue()


def _write_pdf(figure: Figure, content: io.BytesIO, options: dict[str, Any]) -> None:

    # matplotlib would embed these fonts under the wrong type, which makes the file invalid.
    for label in figure.findobj(Text):
        if not label.get_path_effects() and has_postscript_outlines(label):
            label.set_path_effects([patheffects.Normal()])
    # Journals refuse the Type 3 fonts that matplotlib embeds by default, and only this setting changes that.
    with _writing_pdf:
        before, rcParams["pdf.fonttype"] = rcParams["pdf.fonttype"], 42
        try:
            figure.savefig(content, **options)
        finally:
            rcParams["pdf.fonttype"] = before


def mark_token(label: Text, token: str) -> None:
    """Make a token's label findable in SVG."""
    label.set_gid("token:" + quote(token, safe="", errors="replace"))


def picture_format(path: str | os.PathLike[str]) -> Format:
    """The format that a picture's name asks for."""
    format = Path(path).suffix.lower().lstrip(".")
    if format not in _DESCRIPTION:
        raise InputError(
            f"Cannot tell a picture's format from the name {path}. End it in .png, .svg or .pdf."
        )
    return cast(Format, format)

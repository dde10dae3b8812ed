"""A saved model: one zip file of JSON and NumPy arrays, which is opened without running any code."""

import io
import json
import math
import os
import zipfile
from collections.abc import Mapping
from pathlib import Path
from tokenize import TokenError
from typing import Any

import numpy as np
from numpy.typing import NDArray

from skstylo._version import __version__
from skstylo.exceptions import InputError
from skstylo.io._limits import (
    MAX_MODEL_BYTES,
    MAX_MODEL_JSON_BYTES,
    MAX_MODEL_PARTS,
    ZIP,
    Archive,
    Unreadable,
    naming_file,
    read_bytes,
)
from skstylo.io.saving._atomic import save_bytes
from skstylo.io.saving._settings import parse_json

_RECORD = "model.json"
_NO_MODEL = "it is no model of skstylo's. Save one with --save-model, or with AuthorIdentifier.save."


def save_model_file(
    record: Mapping[str, Any],
    arrays: Mapping[str, NDArray],
    version: int,
    path: str | os.PathLike[str],
    *,
    force: bool,
) -> None:
    """Write a record and some arrays, whole or not at all. The same content gives the same bytes."""
    text = json.dumps({"model_format": version, "skstylo_version": __version__, **record}, allow_nan=False)
    if (
        len(text) > MAX_MODEL_JSON_BYTES
        or len(text) + sum(a.nbytes + 200 for a in arrays.values()) > MAX_MODEL_BYTES
    ):
        raise InputError(
            f"Cannot write {path}: the model is too large to be opened again. Fit fewer authors."
        )
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as archive:
        archive.writestr(zipfile.ZipInfo(_RECORD), text, zipfile.ZIP_DEFLATED)
        for name, array in arrays.items():
            with archive.open(zipfile.ZipInfo(f"{name}.npy"), "w") as stream:
                np.lib.format.write_array(stream, np.ascontiguousarray(array), (1, 0), allow_pickle=False)
    save_bytes(content.getvalue(), path, force=force)


def read_model_file(path: str | os.PathLike[str], version: int) -> tuple[dict[str, Any], dict[str, NDArray]]:
    """The record and the arrays of a model whose format is at most ``version``."""
    with naming_file(path):
        try:
            data = read_bytes(Path(path).expanduser(), MAX_MODEL_BYTES)
            archive = Archive(data, MAX_MODEL_BYTES) if data.startswith(ZIP) else None
        except Unreadable as error:
            cause, too_large, _ = str(error).partition(" Split it")
            raise Unreadable(
                f"{cause} No model of skstylo's is that large." if too_large else cause
            ) from None
        if archive is None or _RECORD not in archive.names or len(archive.names) > MAX_MODEL_PARTS:
            raise Unreadable(_NO_MODEL)
        if archive.size(_RECORD) > MAX_MODEL_JSON_BYTES:
            raise Unreadable(f"its {_RECORD} is over the limit of {MAX_MODEL_JSON_BYTES // 10**6} MB.")
        record = parse_json(archive.read(_RECORD))
        found = record.get("model_format") if isinstance(record, dict) else None
        if type(found) is not int or found < 1:
            raise Unreadable(_NO_MODEL)
        if found > version:
            raise Unreadable(
                f"it was saved in format {found} by skstylo {record.get('skstylo_version')!s:.20}, and this "
                f"version reads format {version}. Upgrade skstylo."
            )
        names = [name for name in archive.names if name.endswith(".npy")]
        return record, {name.removesuffix(".npy"): _array(archive.read(name), name) for name in names}


def _array(data: bytes, name: str) -> NDArray:
    """NumPy's own reader would first set aside whatever memory the header asks for."""
    stream = io.BytesIO(data)
    try:
        if np.lib.format.read_magic(stream) == (1, 0):
            shape, is_fortran, dtype = np.lib.format.read_array_header_1_0(stream)
            if dtype.kind in "biuf" and math.prod(shape) * dtype.itemsize == len(data) - stream.tell():
                return np.frombuffer(data, dtype, offset=stream.tell()).reshape(
                    shape, order="F" if is_fortran else "C"
                )
    except (ValueError, TypeError, SyntaxError, TokenError):
        pass
    raise Unreadable(f"its part {name:.60} is damaged, or is no array of numbers. Save or download it again.")

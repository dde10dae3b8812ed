"""Argument checks whose messages say what to do instead."""

import difflib
import importlib
from collections.abc import Collection, Iterable
from numbers import Integral
from types import ModuleType
from typing import Any

from skstylo._shared.phrases import brief


def as_list(value: Any) -> list[Any]:
    """The values of an argument that takes one or several. A string is one."""
    return list(value) if isinstance(value, Iterable) and not isinstance(value, str) else [value]


def check_choice(value: object, name: str, choices: Collection[str]) -> None:
    """Refuse a value that is not one of ``choices``, and list them."""
    if isinstance(value, str) and value in choices:
        return
    close = difflib.get_close_matches(brief(value).lower(), list(choices), n=1)
    hint = f" Did you mean {close[0]!r}?" if close else ""
    raise ValueError(
        f"{name} must be one of {', '.join(map(repr, choices))}; got {brief(repr(value))}.{hint}"
    )


def check_fits_in_memory(shape: tuple[int, int], what: str, remedy: str) -> None:
    """Refuse a float64 matrix that is larger than the free memory, before any work goes into it."""
    needed = 8 * shape[0] * shape[1]
    if needed < 2**26:
        return
    import psutil

    free = psutil.virtual_memory().available
    if needed > free:
        raise MemoryError(
            f"{what} of {shape[0]:,} × {shape[1]:,} needs {needed / 2**30:,.1f} GiB, "
            f"but only {free / 2**30:,.1f} GiB of memory is free. {remedy}"
        )


def import_extra(module: str, extra: str) -> ModuleType:
    """Import an optional dependency, or name the command that installs it."""
    try:
        return importlib.import_module(module)
    except ModuleNotFoundError as error:
        raise ImportError(
            f"This needs {module}, which is not installed. "
            f'In your clone of skstylo, run: pip install ".[{extra}]"'
        ) from error


def check_count(value: object, name: str, least: int = 1) -> None:
    """Refuse anything but a whole number of at least ``least``."""
    if isinstance(value, bool) or not isinstance(value, Integral) or int(value) < least:
        raise ValueError(f"{name} must be a whole number of {least} or more; got {value!r}.")

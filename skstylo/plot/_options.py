"""The options that every picture takes, and their checks."""

import difflib
import math
import os
import re
from collections.abc import Mapping, Sequence
from typing import Any, TypedDict, Unpack

from skstylo.plot._fonts import find_font

_INCHES = {"": 1, "in": 1, "cm": 1 / 2.54, "mm": 1 / 25.4, "pt": 1 / 72}
_SIZE = re.compile(r"([\d.]+)(in|cm|mm|pt|)(?:x|×|,|by)([\d.]+)(in|cm|mm|pt|)")
_LEAST_INCHES, _MOST_INCHES = 2, 200


class FigureOptions(TypedDict, total=False):
    """The keywords that every picture takes. None stands for the default.

    Attributes
    ----------
    title : str
    size : (float, float) or str
        The width and height in inches, or with a unit, as ``"16x10cm"``. By default it suits the content.
    font : str or path-like
        An installed font's name, or a font file. Other fonts supply the letters that it lacks.
    grayscale : bool, default=False
    caption : bool or str, default=True
        Whether to state the settings beneath the picture; or your own words for that place.
    settings : mapping or estimator
        What the caption states, where the result does not know it: the ``DeltaDistance`` that gave the
        distances, or a dict with any of ``delta``, ``alpha``, ``scaling``, ``mfw``, ``culling``, ``unit``,
        ``n_tokens``, ``sample_size``, ``window`` and ``step``.
    labels : array-like, Series or dict
        What to write for each text, such as ``corpus.metadata["title"]``. A text without one keeps its name.
    questioned : array-like of bool, or names
        The texts that get a star and a bold name. By default those that have no category in ``color_by``.
    works : array-like, Series or dict
        The work that each sample is from. Where the samples' names do not fit, the works are named.
    pyplot : bool, default=True
        With False, pyplot never sees the figure. It needs no closing, and can be drawn in any thread.
    """

    title: str | None
    size: Sequence[float] | str | None
    font: str | os.PathLike[str] | None
    grayscale: bool | None
    caption: bool | str | None
    settings: Any
    labels: Any
    questioned: Any
    works: Any
    pyplot: bool | None


def check_options(**options: Unpack[FigureOptions]) -> None:
    """Refuse options with which nothing can be drawn, before any work goes into a picture.

    Examples
    --------
    >>> check_options(size="16x10cm", grayscale=True)
    """
    known = list(FigureOptions.__annotations__)
    for name, value in options.items():
        if name not in known:
            close = difflib.get_close_matches(name, known, n=1)
            advice = f"Did you mean {close[0]}?" if close else f"The options are {', '.join(known)}."
            raise TypeError(f"Pictures have no option {name!r}. {advice}")
        if name in ("grayscale", "pyplot") and value not in (None, True, False):
            raise ValueError(f"{name} must be True or False; got {value!r}.")
    if not isinstance(caption := options.get("caption"), bool | str | None):
        raise ValueError(f"caption must be True, False or your own words; got {caption!r}.")
    if not (
        isinstance(settings := options.get("settings"), Mapping | None) or hasattr(settings, "get_params")
    ):
        raise ValueError(
            'settings must be a dict, as {"delta": "cosine", "mfw": 500}, or the estimator that was used; '
            f"got a {type(settings).__name__}."
        )
    size_in_inches(options.get("size"))
    find_font(options.get("font"))


def size_in_inches(size: Any) -> tuple[float, float] | None:
    """The width and the height that ``size`` asks for."""
    if size is None:
        return None
    sides, inches = size, [1.0, 1.0]
    if isinstance(size, str):
        sides = ()
        if typed := _SIZE.fullmatch("".join(size.lower().split())):
            sides, inches = typed.group(1, 3), [_INCHES[typed[2] or typed[4]], _INCHES[typed[4] or typed[2]]]
    try:
        width, height = (float(side) * unit for side, unit in zip(sides, inches, strict=True))
    except (TypeError, ValueError):
        width = height = math.nan
    if not (_LEAST_INCHES <= width <= _MOST_INCHES and _LEAST_INCHES <= height <= _MOST_INCHES):
        raise ValueError(
            f"size (--size) is a width and a height, each from {_LEAST_INCHES} to {_MOST_INCHES} inches; got "
            f"{size!r}. Write it as 6x4, or with a unit as 16x10cm or 170x120mm."
        )
    return round(width, 9), round(height, 9)

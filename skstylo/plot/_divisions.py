"""Acts, scenes and chapters along the axis of a text."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from skstylo.plot._canvas import Canvas
from skstylo.plot._style import LITERAL
from skstylo.plot._texts import shortened

_SIZE = 7.5
# With more lines than this across the curves, ticks alone mark the divisions.
_MOST_LINES = 40


def checked_divisions(divisions: Any, length: int) -> pd.DataFrame:
    """The ``label``, the ``start`` and the ``depth`` of each division, in order."""
    if divisions is None or divisions is False:
        divisions = {}
    if isinstance(divisions, Mapping):
        divisions = pd.DataFrame(list(divisions.items()), columns=["label", "start"])
    if isinstance(divisions, pd.DataFrame) and {"label", "start"} <= set(divisions):
        starts = pd.to_numeric(divisions["start"], errors="coerce")
        if starts.between(0, length).all():
            marks = pd.DataFrame({"label": divisions["label"].astype(str), "start": starts})
            marks["depth"] = divisions.get("depth", 0)
            return marks.sort_values("start", kind="stable", ignore_index=True)
    raise ValueError(
        f"divisions must give each label the word at which it starts, from 0 to {length:,}, as "
        '{"Act 1": 0, "Act 2": 5200} does.'
    )


def mark_divisions(canvas: Canvas, ax: Axes, marks: pd.DataFrame) -> None:
    """Rule off and name the outer divisions, and give the inner ones a tick."""
    if marks.empty:
        return
    outer = _outer(marks)
    place: dict[str, Any] = {"transform": ax.get_xaxis_transform(), "zorder": 1}
    ax.vlines(marks["start"], 0.98, 1, color="0.3", linewidth=0.5, **place)
    if len(outer) <= _MOST_LINES:
        ax.vlines(outer["start"], 0, 1, color="0.6", linewidth=0.5, **place)

    length = ax.get_xlim()[1]
    starts = outer["start"].to_numpy(dtype=float)
    middles = (starts + np.append(starts[1:], length)) / 2
    labels = [shortened(label, 24) for label in outer["label"]]
    places = middles * 72 * canvas.settle(ax)[0] / length
    widths = _widths(canvas, labels)
    if len(_fitting(places, widths)) < len(labels):
        labels = _said_once(labels)
        widths = _widths(canvas, labels)
    level = _fitting(places, widths)
    upright = len(level) < 0.8 * len(labels) and np.median(widths) > 3.5 * _SIZE
    for n in _fitting(places, np.full(len(labels), 1.5 * _SIZE)) if upright else level:
        text = ax.annotate(labels[n], (middles[n], 1), (0, 3), ("data", "axes fraction"), "offset points")
        text.set(size=_SIZE, ha="center", va="bottom", rotation=90 * upright, **LITERAL)
    if title := ax.get_title():
        ax.set_title(
            title, fontsize=ax.title.get_fontsize(), pad=6 + (widths.max() if upright else 11), **LITERAL
        )


def _widths(canvas: Canvas, labels: list[str]) -> np.ndarray:
    return np.array([canvas.fonts.width(label, _SIZE) + 6 for label in labels])


def _said_once(labels: list[str]) -> list[str]:
    """Chapter 1, 2, 3 for Chapter 1, Chapter 2, Chapter 3."""
    short, before = [], None
    for label in labels:
        word, _, number = label.rpartition(" ")
        short.append(number if word == before else label)
        before = word
    return short


def _outer(marks: pd.DataFrame) -> pd.DataFrame:
    """The divisions at the first depth that has several. One around them all, such as a title, goes."""
    around = ""
    for _, level in marks.groupby("depth"):
        level = level.assign(label=level["label"].str.removeprefix(around))
        if len(level) > 1:
            break
        around += f"{level['label'].iloc[0]}, "
    return level.drop_duplicates("start", keep="last")


def _fitting(places: np.ndarray, widths: np.ndarray) -> list[int]:
    """The labels that can stand at these places, from left to right, without touching."""
    kept, reached = [], -np.inf
    for n, (place, width) in enumerate(zip(places, widths, strict=True)):
        if place - width / 2 >= reached:
            kept.append(n)
            reached = place + width / 2
    return kept

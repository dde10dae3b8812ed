"""Putting the bars, tokens and headings of one word-shift chart on its axes."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.text import Text
from numpy.typing import NDArray

from skstylo.plot._canvas import Canvas
from skstylo.plot._save import mark_token
from skstylo.plot._style import GRAY, INK, LITERAL

_SHARED = "#BDBDBD"
# Type sizes in points, and the rows that the heading of the shared habits takes.
_TOKEN, _SIDE, _SMALL = 9, 10, 8
_GAP = 3


@dataclass(frozen=True, eq=False)
class Bars:
    """What a chart shows. Lengths are negative to the left, and bars after ``n_apart`` are shared habits."""

    tokens: list[str]
    labels: list[str]
    lengths: NDArray[np.float64]
    ends: NDArray[np.float64] | None
    n_apart: int
    has_cases: bool
    sides: list[str]
    heading: str
    axis_label: str

    @property
    def words(self) -> list[str]:
        """The users' words that the chart shows."""
        return [*self.labels, *self.sides]

    @property
    def n_rows(self) -> int:
        """The height of the chart in bars."""
        return len(self.labels) + _GAP * (self.n_apart < len(self.labels))


def draw(canvas: Canvas, ax: Axes, bars: Bars, title: str, sides: Sequence[str]) -> None:
    """Draw a chart on these axes, with the ``sides`` in these colors."""
    shared = np.arange(len(bars.labels)) >= bars.n_apart
    rows = np.arange(len(bars.labels)) + _GAP * shared
    colors = [
        _SHARED if gray else sides[int(length >= 0)]
        for gray, length in zip(shared, bars.lengths, strict=True)
    ]
    ax.barh(rows, bars.lengths, height=0.72, color=colors or None, linewidth=0)
    for block in (rows[~shared], rows[shared]):
        if len(block):
            ax.vlines(0, block[0] - 0.6, block[-1] + 0.6, color=INK, linewidth=0.6)
    tips = bars.lengths
    if bars.ends is not None:
        low, high = np.sort(bars.ends, axis=1).T
        ax.errorbar(
            (low + high) / 2, rows, xerr=(high - low) / 2, fmt="none", ecolor=INK, lw=0.7, capsize=1.5
        )
        tips = np.where(bars.lengths < 0, np.minimum(low, tips), np.maximum(high, tips))
    _frame(ax, bars)
    _name_sides(ax, bars, title, sides)
    if shared.any():
        _name_shared(ax, bars)
    if not bars.labels:
        ax.text(0.5, 0.5, "No token separates the two.", transform=ax.transAxes, ha="center", color=GRAY)
    _name_tokens(canvas, ax, bars, rows, tips)
    _number_axis(ax)
    canvas.finish(ax)


def _frame(ax: Axes, bars: Bars) -> None:
    ax.set_ylim(max(bars.n_rows, 1) - 0.2, -0.8)
    ax.set_yticks([])
    ax.grid(False)
    ax.spines[["left", "right", "top"]].set_visible(False)
    ax.tick_params(axis="x", labelsize=_SMALL)
    ax.set_xlabel(bars.axis_label, fontsize=_TOKEN)


def _number_axis(ax: Axes) -> None:
    """Give every number the same decimals, and room for them. A bar's direction is its side, not a sign."""
    reach = ax.get_xlim()[1]
    power = math.floor(math.log10(reach))
    room = max(40, 0.65 * _SMALL * (4 - power) + 8)
    least = reach * min(1, room / (_points(ax)[0] / 2))
    steps = [(digit * 10.0**place, place) for place in range(power - 3, power + 1) for digit in (1, 2, 5)]
    steps = [step for step in steps if step[0] <= reach]
    step, place = next((each for each in steps if each[0] >= least), steps[-1])
    ticks = step * np.arange(-int(reach / step), int(reach / step) + 1)
    ax.set_xticks(ticks, [f"{abs(tick):.{max(0, -place)}f}" if tick else "0" for tick in ticks])


def _name_sides(ax: Axes, bars: Bars, title: str, colors: Sequence[str]) -> None:
    height = 1.2 * _SIDE * (1 + max(name.count("\n") for name in bars.sides))
    for direction, name, color in zip((-1, 1), bars.sides, colors, strict=True):
        place = {"xy": (0.5, 1), "xycoords": "axes fraction", "va": "bottom"}
        _beside(ax, name, direction, (8, 2), size=_SIDE, weight="bold", color=color, **place)
        _beside(ax, bars.heading, direction, (8, 3 + height), size=_SMALL, color=GRAY, **place)
    ax.set_title(title, fontsize=_SIDE + 1, pad=height + _SMALL + 14, **LITERAL)


def _name_shared(ax: Axes, bars: Bars) -> None:
    top = bars.n_apart
    ax.axhline(top - 0.05, color=_SHARED, linewidth=0.6)
    heading = "Shared habits, which lower the distance"
    ax.text(0, top + 0.85, heading, size=_TOKEN, style="italic", color=INK, ha="center", va="center")
    if bars.has_cases:
        for direction, words in ((-1, "both below average"), (1, "both above average")):
            _beside(ax, words, direction, (8, 0), xy=(0, top + 1.85), size=_SMALL, color=GRAY, va="center")


def _name_tokens(canvas: Canvas, ax: Axes, bars: Bars, rows: NDArray, tips: NDArray) -> None:
    """Put each token at the tip of its bar, and widen the axis until all of them lie inside it."""
    width, height = _points(ax)
    size = min(_TOKEN, 0.95 * height / max(bars.n_rows, 1))
    reach = 0.0 if bars.ends is None else np.abs(bars.ends).max(initial=0)
    for token, label, row, tip in zip(bars.tokens, bars.labels, rows, tips, strict=True):
        text = _beside(
            ax, label, np.sign(tip), (3, 0), xy=(tip, row), size=size, color=INK, va="center_baseline"
        )
        mark_token(text, token)
        needed = canvas.fonts.width(label, size) + 4
        reach = max(reach, abs(tip) / max(0.25, 1 - 2 * needed / width))
    ax.set_xlim(-(reach or 1), reach or 1)


def _points(ax: Axes) -> NDArray[np.float64]:
    """The width and height of the axes in points."""
    return np.array(ax.bbox.size) * 72 / ax.figure.dpi


def _beside(ax: Axes, text: str, direction: float, offset: tuple[float, float], **style: Any) -> Text:
    """Write to the left or the right of a point, ``offset`` points away."""
    return ax.annotate(
        text,
        xytext=(direction * offset[0], offset[1]),
        textcoords="offset points",
        ha="left" if direction > 0 else "right",
        annotation_clip=False,
        **LITERAL,
        **style,
    )

"""Names along an axis, as many as can be read."""

import itertools
from dataclasses import dataclass
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.collections import LineCollection
from matplotlib.transforms import ScaledTranslation
from numpy.typing import NDArray

from skstylo.plot._canvas import Canvas
from skstylo.plot._coloring import Coloring
from skstylo.plot._style import LITERAL
from skstylo.plot._texts import ShownTexts, shortened

_LARGEST, _SMALLEST, _OF_RUNS = 8.5, 4.5, 6.0
_SOME_UNNAMED = "A name stands for the texts along its line; the rest had no room for one."


@dataclass(frozen=True)
class RowNames:
    """The labels of an axis. ``of_texts`` says what stands for each text, and ``width`` is in inches.

    ``runs`` has the first and last row of each label, if they do not name every text.
    """

    places: list[float]
    labels: list[str]
    bold: list[bool]
    size: float
    width: float
    of_texts: list[str]
    runs: list[tuple[int, int]]

    def write(self, axis: Axis, **style: Any) -> None:
        """Put the labels on an axis."""
        axis.set_ticks(self.places, self.labels, fontsize=self.size, **LITERAL, **style)
        for label, bold in zip(axis.get_ticklabels(), self.bold, strict=True):
            label.set_fontweight("bold" if bold else "normal")

    def bracket(self, ax: Axes, edge: float, points: float) -> None:
        """Show how far each run reaches, this many points right of the axes' left (0) or right (1) edge."""
        if lines := [[(edge, first - 0.2), (edge, last + 0.2)] for first, last in self.runs]:
            beside = ax.get_yaxis_transform() + ScaledTranslation(points / 72, 0, ax.figure.dpi_scale_trans)
            drawn = LineCollection(lines, transform=beside, colors="black", linewidths=0.6, clip_on=False)
            ax.add_collection(drawn, autolim=False).set_in_layout(False)

    def symbol_rows(self, order: NDArray[np.intp], coloring: Coloring, in_gray: bool) -> NDArray[np.float64]:
        """The row of each text's symbol. Gray symbols that touch run together, so then a run gets one."""
        rows = np.argsort(order).astype(np.float64)
        if in_gray and self.runs:
            middles = [(first + last) // 2 for first, last in self.runs]
            rows[~np.isin(rows, middles) & ~coloring.questioned] = np.nan
        return rows


def row_names(
    texts: ShownTexts,
    order: NDArray[np.intp],
    coloring: Coloring,
    canvas: Canvas,
    inches: float,
    longest: float,
) -> RowNames:
    """Name the texts in this order along an axis of this length, with no label over ``longest`` inches.

    Where their own names would be too small to read, the runs of one work or category are named, questioned
    ones first and then the longest; or, with neither, texts at even steps.
    """
    assert texts.labels is not None
    step, names = 72 * inches / len(order), texts.labels
    runs: list[tuple[int, int]] = []
    # Samples repeat their work's name, which is better said once than in tiny type.
    if 0.85 * step >= (_SMALLEST if texts.works is None else _OF_RUNS):
        size, rows = min(_LARGEST, 0.85 * step), {float(row): text for row, text in enumerate(order)}
    else:
        if texts.works is not None:
            names = texts.works
        elif coloring.categories:
            unnamed = coloring.questioned | (coloring.codes < 0)
            names = np.where(unnamed, names, np.array(coloring.categories)[coloring.codes]).tolist()
        runs = _runs(names, order, coloring.questioned, 1.1 * _OF_RUNS / step)
        size, rows = _OF_RUNS, {(first + last) / 2: order[first] for first, last in runs}
        if sum(last - first + 1 for first, last in runs) < len(order):
            canvas.remark(_SOME_UNNAMED)
    bold = [bool(coloring.questioned[text]) for text in rows.values()]
    fitted = [
        _fitted(canvas, names[text], size, "bold" if strong else "normal", 72 * longest)
        for text, strong in zip(rows.values(), bold, strict=True)
    ]
    width = max(points for _, points in fitted) / 72
    return RowNames(list(rows), [label for label, _ in fitted], bold, size, width, names, runs)


def _runs(
    names: list[str], order: NDArray[np.intp], questioned: NDArray[np.bool_], room: float
) -> list[tuple[int, int]]:
    """The first and last rows of runs of one name, whose middles lie ``room`` rows apart."""
    runs, start = [], 0
    for _, run in itertools.groupby(order, names.__getitem__):
        runs.append((start, start + len(list(run)) - 1))
        start = runs[-1][1] + 1
    kept: list[tuple[int, int]] = []
    for first, last in sorted(runs, key=lambda run: (not questioned[order[run[0]]], run[0] - run[1])):
        if all(abs(first + last - sum(other)) >= 2 * room for other in kept):
            kept.append((first, last))
    return sorted(kept)


def _fitted(canvas: Canvas, name: str, size: float, weight: str, most: float) -> tuple[str, float]:
    """A name cut to at most this width in points, and its width."""
    label = name
    while (width := canvas.fonts.width(label, size, weight)) > most and len(label) > 9:
        label = shortened(name, max(9, int(len(label) * most / width)))
    return label, width

"""Names along an axis, as many as can be read."""

import itertools
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from skstylo.plot._canvas import Canvas
from skstylo.plot._coloring import Coloring
from skstylo.plot._style import LITERAL
from skstylo.plot._texts import Texts, shortened

if TYPE_CHECKING:
    from matplotlib.axis import Axis

_LARGEST, _SMALLEST, _OF_RUNS = 8.5, 4.5, 6.0


@dataclass(frozen=True)
class RowNames:
    """The labels of an axis. ``of_texts`` says what stands for each text, and ``width`` is in inches."""

    places: list[float]
    labels: list[str]
    bold: list[bool]
    size: float
    width: float
    of_texts: list[str]

    def write(self, axis: "Axis", **style: Any) -> None:
        """Put the labels on an axis."""
        axis.set_ticks(self.places, self.labels, fontsize=self.size, **LITERAL, **style)
        for label, bold in zip(axis.get_ticklabels(), self.bold, strict=True):
            label.set_fontweight("bold" if bold else "normal")


def row_names(
    texts: Texts, order: NDArray[np.intp], coloring: Coloring, canvas: Canvas, inches: float, longest: float
) -> RowNames:
    """Name the texts in this order along an axis of this length, with no label over ``longest`` inches.

    Where their own names would be too small to read, the runs of one work or category are named, questioned
    ones first and then the longest; or, with neither, texts at even steps.
    """
    assert texts.labels is not None
    step, names = 72 * inches / len(order), texts.labels
    # Samples repeat their work's name, which is better said once than in tiny type.
    if 0.85 * step >= (_SMALLEST if texts.works is None else _OF_RUNS):
        size, rows = min(_LARGEST, 0.85 * step), {float(row): text for row, text in enumerate(order)}
    else:
        if texts.works is not None:
            names = texts.works
        elif coloring.categories:
            unnamed = coloring.questioned | (coloring.codes < 0)
            names = np.where(unnamed, names, np.array(coloring.categories)[coloring.codes]).tolist()
        size, rows = _OF_RUNS, _runs(names, order, coloring.questioned, 1.1 * _OF_RUNS / step)
    bold = [bool(coloring.questioned[text]) for text in rows.values()]
    fitted = [
        _fitted(canvas, names[text], size, "bold" if strong else "normal", 72 * longest)
        for text, strong in zip(rows.values(), bold, strict=True)
    ]
    width = max(points for _, points in fitted) / 72
    return RowNames(list(rows), [label for label, _ in fitted], bold, size, width, names)


def _runs(
    names: list[str], order: NDArray[np.intp], first: NDArray[np.bool_], room: float
) -> dict[float, int]:
    """The middles of the runs of one name that lie ``room`` rows apart, each with one of its texts."""
    runs, start = [], 0
    for _, run in itertools.groupby(order, names.__getitem__):
        members = list(run)
        runs.append((not first[members[0]], -len(members), start + (len(members) - 1) / 2, members[0]))
        start += len(members)
    kept: dict[float, int] = {}
    for _, _, middle, text in sorted(runs):
        if all(abs(middle - other) >= room for other in kept):
            kept[middle] = text
    return dict(sorted(kept.items()))


def _fitted(canvas: Canvas, name: str, size: float, weight: str, most: float) -> tuple[str, float]:
    """A name cut to at most this width in points, and its width."""
    label = name
    while (width := canvas.fonts.width(label, size, weight)) > most and len(label) > 9:
        label = shortened(name, max(9, int(len(label) * most / width)))
    return label, width

"""Names along an axis or beside points, as many as can be read."""

import itertools
from collections.abc import Sequence
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import NDArray

from skstylo.plot._coloring import Coloring
from skstylo.plot._style import LITERAL

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_LARGEST, _SMALLEST = 8.5, 4.5
# Points from a symbol's center at which its label may stand. All but the first need a line to the symbol.
_REACHES = (5, 11, 18, 27, 38, 52, 70)
_ANGLES = np.radians([0, 180, 90, 270, 30, 330, 150, 210, 60, 300, 120, 240])


def text_width(text: str, size: float) -> float:
    """The width of a text in points."""
    from matplotlib.font_manager import FontProperties
    from matplotlib.textpath import text_to_path

    return text_to_path.get_text_width_height_descent(text, FontProperties(size=size), ismath=False)[0]


def axis_labels(
    names: Sequence[str], order: NDArray[np.intp], coloring: Coloring, inches: float
) -> tuple[list[float], list[str], float]:
    """The places, the labels and the type size for an axis of this length with the texts in this order.

    Where the texts' own names would be too small to read, runs of one category are named, the longest
    first; or, without categories, texts at even steps.
    """
    step = 72 * inches / len(order)
    if step * 0.85 >= _SMALLEST:
        return list(range(len(order))), [names[i] for i in order], min(_LARGEST, step * 0.85)
    size = 6.0
    room = 1.05 * size / step
    if not coloring.categories:
        rows = range(0, len(order), int(room * 1.2) + 1)
        return list(rows), [names[order[row]] for row in rows], size
    runs, start = [], 0
    for code, texts in itertools.groupby(coloring.codes[order]):
        length = len(list(texts))
        if code >= 0:
            runs.append((length, start + (length - 1) / 2, coloring.categories[code]))
        start += length
    kept: dict[float, str] = {}
    for _, middle, category in sorted(runs, key=lambda run: -run[0]):
        if all(abs(middle - other) >= room for other in kept):
            kept[middle] = category
    return sorted(kept), [kept[middle] for middle in sorted(kept)], size


def label_points(ax: "Axes", points: NDArray[np.float64], labels: dict[int, str], size: float) -> int:
    """Write labels beside some of the points, clear of all points and of each other.

    ``labels`` maps a point's row to its text, and the axes must have their final size. Gives the number of
    labels for which there was no room.
    """
    to_points = 72 / ax.figure.dpi
    spots = ax.transData.transform(points) * to_points
    low, high = ax.bbox.get_points() * to_points
    # A box is its center and half of its size.
    centers, halves = spots, np.full_like(spots, 2.8)
    reaches = np.repeat(_REACHES, len(_ANGLES))[:, None]
    ways = np.tile(np.column_stack([np.cos(_ANGLES), np.sin(_ANGLES)]), (len(_REACHES), 1))
    rows = np.array(list(labels), dtype=np.intp)
    crowding = [np.count_nonzero(np.abs(spots - spots[row]).max(axis=1) < 30) for row in rows]
    left_out = 0
    for row in rows[np.argsort(np.negative(crowding), kind="stable")]:
        # Hinting widens small type on a screen.
        half = np.array([0.52 * text_width(labels[row], size) + 1, 0.6 * size])
        offsets = reaches * ways + half * np.sign(ways.round(6))
        places = spots[row] + offsets
        near = np.flatnonzero((np.abs(centers - spots[row]) < _REACHES[-1] + 2 * half + halves).all(axis=1))
        near = near[near != row]
        gaps = np.abs(places[:, None] - centers[near]) - halves[near] - half
        free = (gaps.max(axis=2) >= 0).all(axis=1) & ((places - half >= low) & (places + half <= high)).all(1)
        if not free.any():
            left_out += 1
            continue
        # A label that is nearer to another point than to its own could be misread, and so gets a line too.
        clearance = np.maximum(gaps[:, near < len(spots)], 0).max(axis=2).min(axis=1, initial=np.inf)
        crossed = _crossings(spots[row], reaches * ways, centers[near], halves[near])
        best = int(np.where(free, reaches[:, 0] + 8 * (clearance < 2.5) + 14 * crossed, np.inf).argmin())
        tip = (reaches * ways)[best]
        common = {"xy": points[row], "textcoords": "offset points", "annotation_clip": False}
        if best >= len(_ANGLES) or clearance[best] < 2.5:
            line = {"arrowstyle": "-", "lw": 0.4, "color": "black", "shrinkA": 0, "shrinkB": 0}
            ax.annotate("", xytext=tip, arrowprops=line, zorder=2.5, **common).set_in_layout(False)
            along = spots[row] + tip * np.linspace(0.3, 0.9, 1 + best // len(_ANGLES) * 2)[:, None]
            centers, halves = np.vstack([centers, along]), np.vstack([halves, np.full_like(along, 0.3)])
        text = ax.annotate(labels[row], xytext=offsets[best], size=size, zorder=4, **common, **LITERAL)
        text.set(ha="center", va="center_baseline", in_layout=False)
        text.set_bbox({"facecolor": "white", "alpha": 0.7, "linewidth": 0, "pad": 0.3})
        centers, halves = np.vstack([centers, places[best]]), np.vstack([halves, half])
    return left_out


def _crossings(start: NDArray, lines: NDArray, centers: NDArray, halves: NDArray) -> NDArray[np.intp]:
    """How many of the boxes each line from ``start`` runs through."""
    along = start + lines[:, None] * np.linspace(0.2, 1, 7)[:, None]
    inside = (np.abs(along[:, :, None] - centers) < halves).all(axis=3)
    return inside.any(axis=1).sum(axis=1)

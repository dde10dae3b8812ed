"""Names beside points, as many as can be read."""

from dataclasses import dataclass, field
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from numpy.typing import NDArray

from skstylo.plot._canvas import Canvas
from skstylo.plot._save import mark_token
from skstylo.plot._style import GRAY, LITERAL

# Points from a symbol's center at which its label may stand. All but the first need a line to the symbol.
_REACHES = (5, 11, 18, 27, 38, 52, 70, 95)
_TOKEN_SIZE = 8.0
_ANGLES = np.radians([0, 180, 90, 270, 30, 330, 150, 210, 60, 300, 120, 240])


@dataclass(frozen=True)
class Label:
    """What to write beside the point in ``row``. Bold labels choose their places first.

    A token's label stands, if it can, beyond the tip of its arrow.
    """

    row: int
    text: str
    bold: bool = False
    token: str | None = None
    style: dict[str, Any] = field(default_factory=dict)


def label_points(
    canvas: Canvas,
    ax: Axes,
    points: NDArray[np.float64],
    radii: NDArray,
    labels: list[Label],
    text_size: float,
) -> None:
    """Write labels beside some of the points, clear of all points and of each other.

    ``radii`` are those of the symbols, in points. A corner says how many labels found no room.
    """
    # Labels are placed in points on the page, so the layout must be settled first.
    canvas.settle(canvas.finish(ax))
    to_points = 72 / ax.figure.dpi
    spots = ax.transData.transform(points) * to_points
    low, high = ax.bbox.get_points() * to_points
    # A box is its center and half of its size.
    centers, halves = spots, np.column_stack([radii, radii])
    ways = np.tile(np.column_stack([np.cos(_ANGLES), np.sin(_ANGLES)]), (len(_REACHES), 1))

    def urgency(label: Label) -> tuple[bool, int]:
        return label.bold, int((np.abs(spots - spots[label.row]).max(axis=1) < 30).sum())

    left_out = 0
    for label in sorted(labels, key=urgency, reverse=True):
        row, weight = label.row, "bold" if label.bold else "normal"
        size = text_size if label.token is None else _TOKEN_SIZE
        reaches = np.repeat(_REACHES, len(_ANGLES))[:, None] + radii[row] - 2.8
        # Hinting widens small type on a screen.
        half = np.array([0.52 * canvas.fonts.width(label.text, size, weight) + 1, 0.6 * size])
        offsets = reaches * ways + half * np.sign(ways.round(6))
        places = spots[row] + offsets
        near = np.flatnonzero((np.abs(centers - spots[row]) < reaches[-1] + 2 * half + halves).all(axis=1))
        near = near[near != row]
        gaps = np.abs(places[:, None] - centers[near]) - halves[near] - half
        free = (gaps.max(axis=2) >= 0).all(axis=1) & ((places - half >= low) & (places + half <= high)).all(1)
        if not free.any():
            left_out += 1
            continue
        # A label that is nearer to another point than to its own could be misread, and so gets a line too.
        clearance = np.maximum(gaps[:, near < len(spots)], 0).max(axis=2).min(axis=1, initial=np.inf)
        crossed = _crossings(spots[row], reaches * ways, centers[near], halves[near])
        cost = reaches[:, 0] + 8 * (clearance < 2.5) + 14 * crossed
        if label.token is not None:
            cost -= 3 * ways @ points[row] / np.hypot(*points[row])
        best = int(np.where(free, cost, np.inf).argmin())
        tip = (reaches * ways)[best]
        common = {"xy": points[row], "textcoords": "offset points", "annotation_clip": False}
        if best >= len(_ANGLES) or clearance[best] < 2.5:
            color = label.style.get("color", "black")
            line = {"arrowstyle": "-", "lw": 0.4, "color": color, "shrinkA": 0, "shrinkB": 0}
            ax.annotate("", xytext=tip, arrowprops=line, zorder=2.5, **common).set_in_layout(False)
            along = spots[row] + tip * np.linspace(0.3, 0.9, 1 + best // len(_ANGLES) * 2)[:, None]
            centers, halves = np.vstack([centers, along]), np.vstack([halves, np.full_like(along, 0.3)])
        text = ax.annotate(label.text, xytext=offsets[best], size=size, zorder=4, **common, **LITERAL)
        text.set(ha="center", va="center_baseline", in_layout=False, weight=weight, **label.style)
        text.set_bbox({"facecolor": "white", "alpha": 0.7, "linewidth": 0, "pad": 0.3})
        if label.token is not None:
            mark_token(text, label.token)
        centers, halves = np.vstack([centers, places[best]]), np.vstack([halves, half])
    if left_out:
        note = f"No room for {left_out} of the {len(labels)} names"
        corner = ax.text(1, 0.005, note, size=6.5, color=GRAY, transform=ax.transAxes)
        corner.set(ha="right", va="bottom", in_layout=False)


def _crossings(start: NDArray, lines: NDArray, centers: NDArray, halves: NDArray) -> NDArray[np.intp]:
    """How many of the boxes each line from ``start`` runs through."""
    along = start + lines[:, None] * np.linspace(0.2, 1, 7)[:, None]
    inside = (np.abs(along[:, :, None] - centers) < halves).all(axis=3)
    return inside.any(axis=1).sum(axis=1)

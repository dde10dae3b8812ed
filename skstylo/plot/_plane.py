"""Texts as named points in a plane: what maps, networks and principal components share."""

from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from numpy.typing import NDArray
from scipy.spatial import KDTree

from skstylo.plot._canvas import Canvas
from skstylo.plot._coloring import Coloring
from skstylo.plot._labels import Label, label_points
from skstylo.plot._style import DASHES, LITERAL
from skstylo.plot._texts import ShownTexts

_MOST_NAMED, _MOST_SAMPLES_NAMED, _MOST_WORKS_AMONG_TOKENS = 150, 40, 15
# The square inches that a named point needs.
_ROOM = 0.25


class Plane:
    """Axes with one scale in both directions, sized for these points and their names.

    ``others`` are further points, such as tokens, which ``draw`` is given labels for.
    """

    def __init__(
        self,
        canvas: Canvas,
        texts: ShownTexts,
        points: NDArray,
        ax: Axes | None,
        *,
        others: NDArray | None = None,
        key: bool = True,
    ) -> None:
        self._canvas, self._texts, self._points = canvas, texts, points
        self._all = points if others is None else np.vstack([points, others])
        self._coloring = coloring = Coloring(texts, canvas)
        nearest = KDTree(points).query(points, k=list(range(1, min(7, len(points)) + 1)))[1]
        coloring.tell_apart((text, other) for text, row in enumerate(nearest) for other in row)
        canvas.remark(coloring.star_remark)

        n_labels = (
            len(self._all) if texts.works is None else len(set(texts.works)) + len(self._all) - len(points)
        )
        side = float(np.clip(np.sqrt(max(n_labels, len(self._all) / 4)), 5.5, 9.5))
        spans = np.ptp(self._all, axis=0)
        flatness = float(np.clip(spans[1] / spans[0] if spans[0] else 1, 0.65, 1))
        # A flat picture is made wider, so that the names have as much room as in a square one.
        size = side / np.sqrt(flatness), side * np.sqrt(flatness)
        width, height = canvas.room(ax, size)
        self._labels, shown = self._choose_labels(
            np.clip((width - 0.7) * (height - 0.6) / _ROOM, 25, _MOST_NAMED)
        )
        n_named = sum(label.bold for label in self._labels)
        self._joins = texts.works is not None and 1 < n_named < coloring.questioned.sum()
        if self._joins:
            canvas.remark("Thin lines join those of one work.")
        self._keyed = key and not (shown is not None and coloring.shown_by(shown))
        beside = self._keyed * coloring.key_width(height - 0.6)
        self.ax = canvas.axes(ax, (size[0] + beside, size[1]), beside=beside + 0.6)

    def name_axes(self, across: str, up: str) -> None:
        """Label the two axes."""
        self.ax.set_xlabel(across, fontsize=9, **LITERAL)
        self.ax.set_ylabel(up, fontsize=9, **LITERAL)
        self.ax.tick_params(labelsize=8)
        self.ax.spines[["top", "right"]].set_visible(False)

    def draw(self, others: Sequence[Label] = ()) -> Axes:
        """Draw the texts, the key and all the labels. The rows of ``others`` follow those of the texts."""
        ax, labels, n_texts = self.ax, [*self._labels, *others], len(self._points)
        width, height = self._canvas.settle(ax)
        symbol = float(np.clip(15 * np.sqrt(width * height / n_texts), 3, 6.5))
        self._coloring.scatter(ax, self._points[:, 0], self._points[:, 1], symbol)
        if self._joins:
            self._join_questioned(labels)
        if self._keyed:
            self._coloring.add_key(ax, height, gap=0.1 + 0.55 * bool(others))
        ax.update_datalim(self._all)
        ax.margins(0.13 if labels else 0.05, 0.06)
        ax.set_aspect("equal", adjustable="datalim")
        if labels:
            radii = np.full(len(self._all), 1.5)
            radii[:n_texts] = np.where(self._coloring.questioned, 0.8, 0.45) * symbol
            label_points(self._canvas, ax, self._all, radii, labels, 7.5 if len(labels) <= 40 else 6.5)
        return self._canvas.finish(ax)

    def _join_questioned(self, labels: list[Label]) -> None:
        """Where several works are in question and each is named once, show which stars are whose."""
        works, first = np.array(self._texts.works, dtype=object), len(self._coloring.categories)
        for number, label in enumerate(label for label in labels if label.bold):
            label.style["color"] = color = self._canvas.palette.line(first + number)
            lines = [(self._points[label.row], point) for point in self._points[works == works[label.row]]]
            dashes = DASHES[number % len(DASHES)]
            self.ax.add_collection(LineCollection(lines, colors=color, lw=0.7, linestyles=dashes, zorder=3.2))

    def _choose_labels(self, most: float) -> tuple[list[Label], list[str] | None]:
        """A label for each text, or else each work, or else each category; and what stands for each text."""
        texts, coloring = self._texts, self._coloring
        if texts.labels is None and texts.works is None:
            return [], None
        own = texts.labels if texts.works is None or texts.n_texts <= _MOST_SAMPLES_NAMED else None
        if own is not None and texts.n_texts <= most:
            return [Label(row, name, coloring.questioned[row]) for row, name in enumerate(own)], own
        # Tokens need the room between the samples more than their works' names do.
        if len(self._all) > texts.n_texts and coloring.categories:
            most = min(most, _MOST_WORKS_AMONG_TOKENS)
        if texts.works is not None and len(set(texts.works)) <= most:
            return self._once_each(np.array(texts.works, dtype=object)), texts.works
        names = np.array([*coloring.categories, None], dtype=object)[coloring.codes]
        questioned = np.array(texts.works or texts.labels, dtype=object)[coloring.questioned]
        names[coloring.questioned] = questioned if len(set(questioned)) <= most / 3 else None
        return self._once_each(names), None

    def _once_each(self, names: NDArray[np.object_]) -> list[Label]:
        """Each name beside the one of its points that is nearest to their middle."""
        labels = []
        for name in filter(None, dict.fromkeys(names)):
            rows = np.flatnonzero(names == name)
            points = self._points[rows]
            row = int(rows[np.abs(points - np.median(points, axis=0)).sum(axis=1).argmin()])
            labels.append(Label(row, name, self._coloring.questioned[row]))
        return labels

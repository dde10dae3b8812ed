"""Texts as points in a plane: a map, or a network."""

from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from skstylo.cluster._matrix import check_names
from skstylo.plot._coloring import Coloring, size_in_inches
from skstylo.plot._labels import label_points
from skstylo.plot._style import GRAY, axes

if TYPE_CHECKING:
    from matplotlib.axes import Axes

    from skstylo.cluster import Network

_MOST_NAMED = 150
# The square inches that a named point needs.
_ROOM = 0.25


def text_map(
    coordinates: ArrayLike,
    *,
    names: Iterable[str] | None = None,
    color_by: Any = None,
    ax: "Axes | None" = None,
) -> "Axes":
    """Draw each text as a point, with both axes on one scale.

    Parameters
    ----------
    coordinates : array-like of shape (n_texts, 2)
        From :func:`~skstylo.cluster.embed`.
    names : iterable of str, optional
        Written beside the points, never over each other. Above 150 texts, or in axes too small for them,
        each category is named once instead, and without categories nothing is.
    color_by : array-like, Series or dict, optional
        As for :func:`dendrogram`.
    ax : Axes, optional

    Returns
    -------
    Axes

    Examples
    --------
    >>> ax = text_map([[0, 0], [1, 2]], names=["a_1", "b_1"], color_by=[1850, 1900])
    >>> sorted(text.get_text() for text in ax.texts)
    ['a_1', 'b_1']
    """
    points = np.asarray(coordinates, dtype=np.float64)
    if points.ndim != 2 or points.shape[1] != 2 or not len(points) or not np.isfinite(points).all():
        raise ValueError(
            f"A map needs two finite coordinates for each text; got shape {points.shape}. "
            "skstylo.cluster.embed(distances) gives them."
        )
    names = None if names is None else check_names(names, None, len(points))
    coloring = Coloring(color_by, names, len(points))
    ax = _axes_for(ax, points, names, coloring)
    ax.set_xlabel("Dimension 1", fontsize=9)
    ax.set_ylabel("Dimension 2", fontsize=9)
    ax.tick_params(labelsize=8)
    ax.spines[["top", "right"]].set_visible(False)
    _draw_texts(ax, points, names, coloring)
    return ax


def network(network: "Network", *, color_by: Any = None, ax: "Axes | None" = None) -> "Axes":
    """Draw a network of texts. The heavier an edge, the thicker and darker it is.

    Parameters
    ----------
    network : Network
        From :func:`~skstylo.cluster.neighbor_network`. Its texts are named as in :func:`text_map`.
    color_by : array-like, Series or dict, optional
        As for :func:`dendrogram`.
    ax : Axes, optional

    Returns
    -------
    Axes

    Examples
    --------
    >>> from skstylo.cluster import neighbor_network
    >>> ax = network(neighbor_network([[1, 9], [2, 8], [6, 4]], delta="burrows", mfw=[2]))
    >>> len(ax.collections[0].get_segments())
    3
    """
    from matplotlib.collections import LineCollection
    from matplotlib.colors import to_rgba_array

    if not hasattr(network, "coordinates"):
        raise ValueError("network draws a Network. Make one with skstylo.cluster.neighbor_network(X, names).")
    points = network.coordinates
    coloring = Coloring(color_by, network.names, len(points))
    ax = _axes_for(ax, points, network.names, coloring)
    ax.set_axis_off()
    weights = network.edges["Weight"].to_numpy(dtype=np.float64)
    order = np.argsort(weights, kind="stable")
    shares = weights[order] / weights.max(initial=0)
    colors = to_rgba_array([GRAY] * len(shares), alpha=0.22 + 0.7 * shares)
    widths = (0.3 + 2.2 * shares) * (1 if len(points) <= 200 else 0.65)
    ax.add_collection(LineCollection(list(points[network._ends()[order]]), colors=colors, linewidths=widths))
    _draw_texts(ax, points, network.names, coloring)
    return ax


def _axes_for(ax: "Axes | None", points: NDArray, names: Sequence[str] | None, coloring: Coloring) -> "Axes":
    side = float(np.clip(np.sqrt(len(points)), 5.5, 9.5))
    spans = np.ptp(points, axis=0)
    height = side * float(np.clip(spans[1] / spans[0] if spans[0] else 1, 0.65, 1))
    keyed = names is None or len(points) > _MOST_NAMED or not coloring.shown_by(names)
    # A flat picture is made wider, so that the names have as much room as in a square one.
    width, height = np.array([side, height]) * np.sqrt(side / height)
    return axes(ax, (width + keyed * coloring.key_width(height - 0.6), height))


def _draw_texts(ax: "Axes", points: NDArray, names: Sequence[str] | None, coloring: Coloring) -> None:
    n_texts = len(points)
    _settle(ax)
    width, height = size_in_inches(ax)
    named = names is not None and n_texts <= np.clip(width * height / _ROOM, 25, _MOST_NAMED)
    coloring.scatter(ax, points[:, 0], points[:, 1], float(np.clip(130 / np.sqrt(n_texts), 2.5, 6.5)))
    if not (named and coloring.shown_by(names or ())):
        coloring.add_key(ax, height)
    ax.margins(0.13 if named else 0.05, 0.05)
    ax.set_aspect("equal", adjustable="datalim")
    if named and names is not None:
        labels = dict(enumerate(names))
    elif names is not None:
        labels = {_central(points, coloring.codes == code): c for code, c in enumerate(coloring.categories)}
    else:
        return
    # Labels are placed in points on the page, so the layout must be settled first.
    _settle(ax)
    if left_out := label_points(ax, points, labels, 7.5 if len(labels) <= 40 else 6.5):
        note = f"No room for {left_out} of the {len(labels)} names"
        ax.text(1, 0.005, note, transform=ax.transAxes, ha="right", va="bottom", size=6.5, color=GRAY)


def _settle(ax: "Axes") -> None:
    """Give the axes the size and the limits that they will be drawn with."""
    figure = ax.figure.figure
    engine = figure.get_layout_engine()
    # The limits depend on the size, and the size on the ticks that the limits bring.
    for _ in range(3):
        if engine is not None:
            engine.execute(figure)
        ax.autoscale_view()
        ax.apply_aspect()


def _central(points: NDArray, chosen: NDArray[np.bool_]) -> int:
    """The chosen point that is nearest to their middle."""
    rows = np.flatnonzero(chosen)
    return int(rows[np.abs(points[rows] - np.median(points[rows], axis=0)).sum(axis=1).argmin()])

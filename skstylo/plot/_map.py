"""Texts as points in a plane: a map, or a network."""

from collections.abc import Iterable
from typing import Any, Unpack

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.colors import to_rgba_array
from numpy.typing import ArrayLike

from skstylo.cluster import Network, check_names
from skstylo.plot._canvas import Canvas
from skstylo.plot._options import FigureOptions
from skstylo.plot._plane import Plane
from skstylo.plot._style import GRAY
from skstylo.plot._texts import ShownTexts


def text_map(
    coordinates: ArrayLike,
    *,
    names: Iterable[str] | None = None,
    color_by: Any = None,
    key: bool = True,
    ax: Axes | None = None,
    **options: Unpack[FigureOptions],
) -> Axes:
    """Draw each text as a point, with both axes on one scale.

    Parameters
    ----------
    coordinates : array-like of shape (n_texts, 2)
        From :func:`~skstylo.cluster.embed`.
    names : iterable of str, optional
        Written beside the points, never over each other. Above 150 texts, or in axes too small for them,
        each work or category is named once instead, and without either nothing is.
    color_by : array-like, Series or dict, optional
        As for :func:`dendrogram`.
    key : bool, default=True
        Whether to add the legend or the color bar. Maps side by side need only one.
    ax : Axes, optional
    **options
        Any of :class:`FigureOptions`.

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
    texts = ShownTexts(names, len(points), color_by, options)
    plane = Plane(Canvas(options, texts.words), texts, points, ax, key=key)
    plane.name_axes("Dimension 1", "Dimension 2")
    return plane.draw()


def network(
    network: Network, *, color_by: Any = None, ax: Axes | None = None, **options: Unpack[FigureOptions]
) -> Axes:
    """Draw a network of texts. The heavier an edge, the thicker and darker it is.

    Parameters
    ----------
    network : Network
        From :func:`~skstylo.cluster.neighbor_network`. Its texts are named as in :func:`text_map`.
    color_by : array-like, Series or dict, optional
        As for :func:`dendrogram`.
    ax : Axes, optional
    **options
        Any of :class:`FigureOptions`.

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
    if not hasattr(network, "coordinates"):
        raise ValueError("network draws a Network. Make one with skstylo.cluster.neighbor_network(X, names).")
    points = network.coordinates
    texts = ShownTexts(network.names, len(points), color_by, options)
    plane = Plane(Canvas(options, texts.words, network.settings), texts, points, ax)
    plane.ax.set_axis_off()
    weights = network.edges["Weight"].to_numpy(dtype=np.float64)
    order = np.argsort(weights, kind="stable")
    shares = weights[order] / weights.max(initial=0)
    colors = to_rgba_array([GRAY] * len(shares), alpha=0.22 + 0.7 * shares)
    widths = (0.3 + 2.2 * shares) * (1 if len(points) <= 200 else 0.65)
    edges = list(points[network.edge_ends()[order]])
    plane.ax.add_collection(LineCollection(edges, colors=colors, linewidths=widths))
    return plane.draw()

"""A matrix of distances as colors."""

import itertools
from collections.abc import Iterable
from typing import Any, Unpack

import numpy as np
from matplotlib.axes import Axes
from matplotlib.transforms import ScaledTranslation
from numpy.typing import ArrayLike

from skstylo.cluster import check_distances, check_names
from skstylo.plot._canvas import Canvas, axes_inches
from skstylo.plot._coloring import Coloring
from skstylo.plot._options import FigureOptions
from skstylo.plot._row_names import row_names
from skstylo.plot._texts import ShownTexts


def heatmap(
    distances: ArrayLike,
    names: Iterable[str] | None = None,
    *,
    order: ArrayLike | None = None,
    color_by: Any = None,
    ax: Axes | None = None,
    **options: Unpack[FigureOptions],
) -> Axes:
    """Draw the distance from each row's text to each column's: the darker, the nearer.

    The diagonal is left out of the scale, so that its zeros do not use it up. Nor do a few duplicates or
    outliers among many texts: they take the color of the scale's end, which then has a point. An asymmetric
    matrix is drawn as it is, and its axes say so.

    Parameters
    ----------
    distances : array-like of shape (n_texts, n_texts)
    names : iterable of str, optional
        By default a DataFrame's index, or the rows' numbers. Above 150 texts, or in axes too small for
        them, the runs of one work or category are named instead; without either, texts at even steps.
    order : array-like of int, optional
        The rows in the order to draw them. A tree's ``order`` brings each group together.
    color_by : array-like, Series or dict, optional
        As for :func:`dendrogram`. The symbols stand along the left edge.
    ax : Axes, optional
    **options
        Any of :class:`FigureOptions`.

    Returns
    -------
    Axes

    Examples
    --------
    >>> ax = heatmap([[0, 4, 1], [4, 0, 5], [1, 5, 0]], ["a", "b", "c"], order=[0, 2, 1])
    >>> [label.get_text() for label in ax.get_yticklabels()]
    ['a', 'c', 'b']
    """
    matrix = check_distances(distances, least=2, purpose="A heat map")
    n_texts = len(matrix)
    names = check_names(names, distances, n_texts)
    rows = np.arange(n_texts) if order is None else np.asarray(order)
    if rows.dtype.kind not in "iu" or rows.ndim != 1 or not np.array_equal(np.sort(rows), np.arange(n_texts)):
        raise ValueError(f"order must hold each number from 0 to {n_texts - 1} once, as a tree's order does.")
    texts = ShownTexts(names, n_texts, color_by, options)
    canvas = Canvas(options, texts.words)
    coloring = Coloring(texts, canvas)
    coloring.tell_apart(itertools.pairwise(rows))
    canvas.remark(coloring.star_remark)

    side = float(np.clip(0.105 * n_texts, 3, 11.2)) if ax is None else min(axes_inches(ax))
    width, height = canvas.room(None, (np.inf, np.inf))
    # The names' size depends on the room for the cells, and that room on the names.
    for _ in range(2):
        named = row_names(texts, rows, coloring, canvas, side, longest=0.25 * min(width, height))
        keyed = not coloring.shown_by(named.of_texts)
        margin = 0.3 + named.width
        beside = margin + 0.9 + keyed * coloring.key_width(side)
        if canvas.size:
            side = max(0.5, min(width - beside, height - margin))
    ax = canvas.axes(ax, (side + beside, side + margin), layout="compressed", beside=beside)

    cells = np.ma.masked_array(matrix[np.ix_(rows, rows)], mask=np.eye(n_texts, dtype=bool))
    colors = canvas.palette.scale("YlGnBu_r").with_extremes(
        bad="black" if canvas.palette.is_gray else "#999999"
    )
    # With "none", vector formats hold one pixel for each cell; beyond 1,000 texts the cells must be averaged.
    interpolation = "none" if n_texts <= 1000 else "antialiased"
    low, high, extend = _scale(cells)
    image = ax.imshow(cells, cmap=colors, vmin=low, vmax=high, interpolation=interpolation)
    ax.tick_params(length=0 if len(named.labels) == n_texts else 2, width=0.4, pad=2)
    named.write(ax.xaxis, rotation=90)
    named.write(ax.yaxis)
    ax.spines[:].set_visible(False)
    if not np.allclose(matrix, matrix.T, rtol=1e-6, atol=0):
        ax.set_ylabel("From", fontsize=9)
        ax.set_xlabel("To", fontsize=9)

    share = min(0.8, 2.5 / side)
    place = ax.inset_axes((1 + 0.12 / side, 1 - share, 0.14 / side, share))
    bar = ax.figure.colorbar(image, cax=place, extend=extend)
    bar.set_label("Distance", fontsize=8)
    bar.ax.tick_params(labelsize=7.5)
    bar.outline.set_visible(False)
    if color_by is not None or coloring.questioned.any():
        edge = ax.get_yaxis_transform() + ScaledTranslation(-6 / 72, 0, ax.figure.dpi_scale_trans)
        places = named.symbol_rows(rows, coloring, canvas.palette.is_gray)
        symbol = float(np.clip(0.7 * 72 * side / n_texts, 4 if np.isnan(places).any() else 2.5, 5.5))
        coloring.scatter(ax, np.zeros(n_texts), places, symbol, transform=edge, clip_on=False)
        ax.tick_params(axis="y", pad=13, length=0)
        named.bracket(ax, 0, -11)
        ax.set(xlim=(-0.5, n_texts - 0.5), ylim=(n_texts - 0.5, -0.5))
        if keyed:
            coloring.add_key(ax, side, gap=1.0)
    else:
        ax.tick_params(axis="y", pad=4, length=0)
        named.bracket(ax, 0, -2)
    return canvas.finish(ax)


def _scale(cells: np.ma.MaskedArray) -> tuple[float, float, str]:
    """The ends of the color scale, and which of them some distances pass."""
    nearest, farthest = cells.min(axis=1).data, cells.max(axis=1).data
    low, high = np.quantile(nearest, 0.05, method="lower"), cells.max()
    if len(cells) > 20:
        high = np.quantile(cells.compressed(), 0.995, method="higher")
    if low >= high:
        low, high = 0, cells.max() or 1
    passed = (nearest.min() < low) + 2 * (farthest.max() > high)
    return float(low), float(high), ("neither", "min", "max", "both")[passed]

"""A tree of texts."""

import itertools
from typing import Any, Unpack

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from numpy.typing import NDArray

from skstylo.cluster import Tree
from skstylo.plot._canvas import Canvas
from skstylo.plot._coloring import Coloring
from skstylo.plot._options import FigureOptions
from skstylo.plot._row_names import row_names
from skstylo.plot._texts import ShownTexts

_HEIGHTS = {
    "ward": "Cost of merging (Ward's linkage)",
    "ward_d": "Cost of merging (Ward's linkage, unsquared distances)",
    "average": "Mean distance (average linkage)",
    "complete": "Largest distance (complete linkage)",
    "single": "Smallest distance (single linkage)",
}


def dendrogram(
    tree: Tree, *, color_by: Any = None, ax: Axes | None = None, **options: Unpack[FigureOptions]
) -> Axes:
    """Draw a tree with its root on the left and a line for each text.

    A consensus tree shows each group's support, in percent and rounded down, beside the group's branch.

    Parameters
    ----------
    tree : Tree
        From :func:`~skstylo.cluster.linkage_tree` or :func:`~skstylo.cluster.consensus_tree`.
    color_by : array-like, Series or dict, optional
        A value for each text, such as ``corpus.authors`` or ``corpus.metadata["year"]``. Numbers get a
        color bar, and anything else a color and a symbol each. A text without an author gets a star. A dict,
        or a Series indexed by the texts' names, is matched by name.
    ax : Axes, optional
        By default the figure is tall enough for every name, up to 1,000 texts. Axes that are too short
        name the runs of one work or category instead, and show support only where it fits.
    **options
        Any of :class:`FigureOptions`.

    Returns
    -------
    Axes

    Examples
    --------
    >>> from skstylo.cluster import linkage_tree
    >>> tree = linkage_tree([[0, 4, 1], [4, 0, 5], [1, 5, 0]], ["a_1", "b_1", "a_2"])
    >>> [label.get_text() for label in dendrogram(tree, color_by=list("aba")).get_yticklabels()]
    ['a_1', 'a_2', 'b_1']
    """
    if not hasattr(tree, "children"):
        raise ValueError("dendrogram draws a Tree. Make one with skstylo.cluster.linkage_tree(distances).")
    n_texts, order = len(tree.names), tree.order
    texts = ShownTexts(tree.names, n_texts, color_by, options)
    canvas = Canvas(options, texts.words, tree.settings)
    coloring = Coloring(texts, canvas)
    coloring.tell_apart(itertools.pairwise(order))
    canvas.remark(coloring.star_remark)
    height = 0.9 + (0.14 * n_texts + 0.6 if n_texts <= 150 else 0.11 * n_texts if n_texts <= 1000 else 30)
    room = canvas.room(ax, (np.inf, height))
    inches = room[1] - 0.7
    names = row_names(texts, order, coloring, canvas, inches, longest=0.45 * room[0])
    keyed = not coloring.shown_by(names.of_texts)
    beside, columns = names.width + keyed * coloring.key_width(inches), 0
    # In a narrow figure, a legend at the side would leave the tree no room.
    if keyed and canvas.size and coloring.numbers is None and beside > 0.5 * room[0]:
        fitting, taken = coloring.key_below(room[0] - 0.3)
        if taken < inches / 4:
            columns, inches = fitting, inches - taken
            names = row_names(texts, order, coloring, canvas, inches, longest=0.45 * room[0])
            beside = names.width
    ax = canvas.axes(ax, ((4.8 if n_texts <= 150 else 6.5) + beside, height), beside=beside)

    x, y, codes = _nodes(tree, coloring.codes)
    lines: list[Any] = []
    colors: list[str] = []
    for node, children in enumerate(tree.children, n_texts):
        lines.append([(x[node], y[children[0]]), (x[node], y[children[-1]])])
        lines += [[(x[node], y[child]), (x[child], y[child])] for child in children]
        colors += map(coloring.line_color, codes[[node, *children]])
    step = 72 * inches / n_texts
    widths = float(np.clip(step / 2.5, 0.45, 1))
    ax.add_collection(LineCollection(lines, colors=colors, linewidths=widths, capstyle="projecting"))
    if color_by is not None or coloring.questioned.any():
        rows = names.symbol_rows(order, coloring, canvas.palette.is_gray)
        least = 4 if np.isnan(rows).any() else 2
        coloring.scatter(ax, x[:n_texts], rows, float(np.clip(0.6 * step, least, 5.5)), clip_on=False)

    ax.yaxis.tick_right()
    ax.tick_params(axis="y", length=0, pad=7)
    names.write(ax.yaxis)
    names.bracket(ax, 1, 5)
    ax.set(xlim=(1.02 * x.max() or 1, 0), ylim=(n_texts, -1))
    ax.spines[["left", "right", "top"]].set_visible(False)
    if tree.support is None:
        # A tall tree is read from the top, far from a scale at its foot.
        tall = inches > 14
        ax.spines["top"].set_visible(tall)
        ax.tick_params(axis="x", labelsize=8, top=tall, labeltop=tall)
        ax.set_xlabel(_HEIGHTS[tree.method], fontsize=9)
    else:
        ax.spines["bottom"].set_visible(False)
        ax.set_xticks([])
        ax.set_xlabel("Numbers: % of the trees that hold the group. Lengths mean nothing.", fontsize=8)
        _write_support(ax, tree, x[n_texts:], y[n_texts:], step)
    if keyed:
        coloring.add_key(ax, inches, 0.55 if columns else 0.25 + names.width, columns)
    return canvas.finish(ax)


def _nodes(tree: Tree, codes: NDArray[np.intp]) -> tuple[NDArray, NDArray, NDArray[np.intp]]:
    """Where each node is drawn, and the category that all its texts share, or -1."""
    rows, shared = np.argsort(tree.order).tolist(), codes.tolist()
    for children in tree.children:
        rows.append((rows[children[0]] + rows[children[-1]]) / 2)
        found = {shared[child] for child in children}
        shared.append(found.pop() if len(found) == 1 else -1)
    return np.concatenate([np.zeros(len(codes)), tree.heights]), np.array(rows), np.array(shared)


def _write_support(ax: Axes, tree: Tree, x: NDArray, y: NDArray, step: float) -> None:
    assert tree.support is not None
    size = float(np.clip(0.7 * step, 5, 7))
    # Every tree holds the root, so its support says nothing.
    for group, members in enumerate(tree.groups[:-1]):
        if len(members) * step >= 2 * size:
            percent = str(int(100 * tree.support[group] + 1e-9))
            text = ax.annotate(percent, (x[group], y[group]), (-1.5, 1.5), textcoords="offset points")
            text.set(size=size, ha="right", in_layout=False)

"""A confusion table as a picture."""

from typing import Unpack

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from skstylo.plot._canvas import Canvas, axes_inches
from skstylo.plot._options import FigureOptions
from skstylo.plot._style import LITERAL
from skstylo.plot._texts import shortened


def confusion(table: pd.DataFrame, *, ax: Axes | None = None, **options: Unpack[FigureOptions]) -> Axes:
    """Draw whose texts went to whom. A cell shows its count, and is shaded by its share of the row.

    Parameters
    ----------
    table : DataFrame
        From :func:`~skstylo.evaluate.confusion_table`.
    ax : Axes, optional
        Where to draw. By default a new figure, which grows with the number of authors.
    **options
        Any of :class:`FigureOptions`.

    Returns
    -------
    Axes

    Examples
    --------
    >>> table = pd.DataFrame([[2, 1], [0, 2]], index=["Abe", "Zed"], columns=["Abe", "Zed"])
    >>> [cell.get_text() for cell in confusion(table).texts]
    ['2', '1', '2']
    """
    if not isinstance(table, pd.DataFrame) or table.empty or list(table.index) != list(table.columns):
        raise ValueError(
            "confusion needs a table with the same authors as rows and as columns. Pass the result of "
            "skstylo.evaluate.confusion_table."
        )
    counts, n = table.to_numpy(dtype=float), len(table)
    shares = counts / np.maximum(counts.sum(axis=1, keepdims=True), 1)
    cells = [(row, column, f"{counts[row, column]:.0f}") for row, column in np.argwhere(counts)]
    digits = max([2, *(len(text) for _, _, text in cells)])
    side = max(4.5, 1.8 + n * (0.03 + 0.065 * digits))
    names = [shortened(name) for name in table.index]
    canvas = Canvas(options, names)
    beside = 0.3 + max(canvas.fonts.width(name, 10) for name in names) / 72
    inches = min(axes_inches(ax)) if ax else max(0.5, min(canvas.room(None, (side, side))) - min(beside, 1.8))
    points = 72 * inches / n
    ax = canvas.axes(ax, (side, side), layout="compressed")

    ax.imshow(shares, cmap=canvas.palette.scale("Blues"), vmin=0, vmax=1, interpolation="nearest")
    size = min(10, 1.5 * points / digits)
    for row, column, text in cells:
        color = "white" if shares[row, column] > 0.55 else "black"
        ax.text(column, row, text, ha="center", va="center_baseline", color=color, fontsize=size)
    ax.set_xticks(range(n), names, rotation=90, fontsize=min(10, 0.9 * points), **LITERAL)
    ax.set_yticks(range(n), names, fontsize=min(10, 0.9 * points), **LITERAL)
    ax.hlines(np.arange(1, n) - 0.5, -0.5, n - 0.5, color="0.9", linewidth=0.4)
    ax.vlines(np.arange(1, n) - 0.5, -0.5, n - 0.5, color="0.9", linewidth=0.4)
    ax.set(xlabel="Attributed to", ylabel="Author")
    return canvas.finish(ax)

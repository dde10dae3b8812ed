"""Zeta's segments, by the markers that they hold."""

from typing import Unpack

import pandas as pd
from matplotlib.axes import Axes

from skstylo.explain import ZetaScores
from skstylo.plot._canvas import Canvas
from skstylo.plot._options import FigureOptions
from skstylo.plot._plane import Plane
from skstylo.plot._texts import ShownTexts, shortened


def zeta_segments(
    scores: ZetaScores, *, markers: int = 500, ax: Axes | None = None, **options: Unpack[FigureOptions]
) -> Axes:
    """Draw each segment at the share of one side's markers that it holds, against that of the other's.

    Segments of questioned texts are stars, and each of those texts is named once.

    Parameters
    ----------
    scores : ZetaScores
        From :func:`~skstylo.explain.zeta`.
    markers : int, default=500
        How many tokens to take for each side; see :meth:`~skstylo.explain.ZetaScores.segments`.
    ax : Axes, optional
    **options
        Any of :class:`FigureOptions`. ``labels`` has a value for each text, and then all are named.

    Returns
    -------
    Axes

    Examples
    --------
    >>> from skstylo.explain import zeta
    >>> scores = zeta(["oak elm " * 10], ["ash elm " * 10], size=2, sides=("Abe", "Zed"))
    >>> zeta_segments(scores).get_xlabel()
    'Markers of Abe in the segment (% of 1)'
    """
    if not isinstance(scores, ZetaScores):
        raise ValueError("zeta_segments draws what skstylo.explain.zeta(a, b) returns.")
    table = scores.segments(markers)
    rows, names = pd.factorize(table["text"])
    labels = ShownTexts(list(names), len(names), None, {"labels": options.get("labels")}).labels or []
    questioned = table["side"].isna().to_numpy()
    named = questioned | (options.get("labels") is not None)
    works = [labels[row] if shown else "" for row, shown in zip(rows, named, strict=True)]
    sides = pd.Categorical(table["side"], scores.sides)
    texts = ShownTexts(None, len(table), sides, {"works": works, "questioned": questioned})

    canvas = Canvas(options, texts.words, scores.settings)
    canvas.remark("The two sides’ own segments chose the markers, so the gap between them proves nothing.")
    plane = Plane(canvas, texts, 100 * table[["markers_a", "markers_b"]].to_numpy(), ax)
    counts = zip(scores.sides, table.attrs["n_markers"], strict=True)
    plane.name_axes(*(f"Markers of {shortened(side, 30)} in the segment (% of {n:,})" for side, n in counts))
    return plane.draw()

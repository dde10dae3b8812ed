"""Texts and tokens on two principal components."""

from collections.abc import Sequence
from typing import Any, Unpack

import numpy as np
import regex
from matplotlib.axes import Axes
from matplotlib.patches import FancyArrowPatch
from numpy.typing import NDArray

from skstylo._shared.checks import check_count
from skstylo.cluster import PrincipalComponents
from skstylo.explain import readable_token
from skstylo.plot._canvas import Canvas
from skstylo.plot._labels import Label
from skstylo.plot._options import FigureOptions
from skstylo.plot._plane import Plane
from skstylo.plot._texts import ShownTexts, shortened

_TOKENS, _TOKENS_IN_GRAY = "#8C2D04", "#404040"
_WITHOUT_ITALICS = regex.compile(r"(?![\p{Latin}\p{Greek}\p{Cyrillic}])\p{L}")


def biplot(
    result: PrincipalComponents,
    *,
    color_by: Any = None,
    top: int = 20,
    components: Sequence[int] = (1, 2),
    ax: Axes | None = None,
    **options: Unpack[FigureOptions],
) -> Axes:
    """Draw the texts at their scores, and tokens as arrows to their loadings.

    A text that lies far in an arrow's direction tends to use that token more. The scores are read at the
    bottom and the left, and the loadings at the top and the right.

    Parameters
    ----------
    result : PrincipalComponents
        From :func:`~skstylo.cluster.principal_components`. Its texts are named as in :func:`text_map`.
    color_by : array-like, Series or dict, optional
        As for :func:`dendrogram`.
    top : int, default=20
        How many tokens to draw: in turn, the one that loads most toward each end of each axis.
    components : (int, int), default=(1, 2)
        The components to draw across and up, counted from 1.
    ax : Axes, optional
    **options
        Any of :class:`FigureOptions`.

    Returns
    -------
    Axes

    Examples
    --------
    >>> from skstylo.cluster import principal_components
    >>> result = principal_components([[6, 3, 1], [5, 3, 2], [2, 7, 1], [1, 7, 2]], matrix="covariance")
    >>> biplot(result).get_xlabel()
    'Component 1 (95.7% of the variance)'
    """
    columns = _columns(result, components)
    check_count(top, "top", least=0)
    points, loadings = result.scores.to_numpy()[:, columns], result.loadings.to_numpy()[:, columns]
    chosen = _strongest(loadings, top)
    tokens = list(result.loadings.index[chosen])
    shown = [shortened(readable_token(token), 30) for token in tokens]
    stretch = 0.9 * np.hypot(*points.T).max() / np.hypot(*loadings[chosen].T).max() if chosen else 1.0
    tips = stretch * loadings[chosen]

    texts = ShownTexts(result.names, len(points), color_by, options)
    canvas = Canvas(options, [*texts.words, *shown], result.settings)
    if chosen:
        canvas.remark(f"Arrows are the loadings of the {len(chosen)} tokens that pull most along the axes.")
    plane = Plane(canvas, texts, points, ax, others=tips)
    shares = result.explained_variance_ratio
    plane.name_axes(*(f"Component {column + 1} ({shares[column]:.1%} of the variance)" for column in columns))
    for line in (plane.ax.axhline, plane.ax.axvline):
        line(0, color="0.88", linewidth=0.6, zorder=0.5)
    color = _TOKENS_IN_GRAY if canvas.palette.is_gray else _TOKENS
    if chosen:
        _draw_loadings(plane.ax, tips, stretch, color)
    style = {"color": color, "style": "normal" if _WITHOUT_ITALICS.search("".join(shown)) else "italic"}
    rows = range(len(points), len(points) + len(tokens))
    return plane.draw(
        [
            Label(row, label, token=token, style=style)
            for row, label, token in zip(rows, shown, tokens, strict=True)
        ]
    )


def _columns(result: Any, components: Any) -> list[int]:
    if not isinstance(result, PrincipalComponents):
        raise ValueError("biplot draws what skstylo.cluster.principal_components(X, names) returns.")
    found = range(1, result.scores.shape[1] + 1)
    pair = list(components) if np.iterable(components) else []
    if len(pair) != 2 or pair[0] == pair[1] or not all(number in found for number in pair):
        raise ValueError(
            f"components must be two different numbers from 1 to {len(found)}; got {components!r}. "
            "For later ones, raise n_components in principal_components."
        )
    return [int(number) - 1 for number in pair]


def _strongest(loadings: NDArray[np.float64], top: int) -> list[int]:
    """The longest arrows alone would often all point one way, and leave the other sides unexplained."""
    pulls = np.hstack([loadings, -loadings])
    ranked = np.argsort(-pulls, axis=0, kind="stable")[:top]
    pulling = np.take_along_axis(pulls, ranked, axis=0) > 0
    return list(dict.fromkeys(ranked[pulling].tolist()))[:top]


def _draw_loadings(ax: Axes, tips: NDArray[np.float64], stretch: float, color: str) -> None:
    look: dict[str, Any] = {"color": color, "alpha": 0.4, "linewidth": 0.5, "shrinkA": 0, "shrinkB": 0}
    for tip in tips:
        ax.add_artist(
            FancyArrowPatch((0, 0), tuple(tip), arrowstyle="-|>", mutation_scale=6, zorder=1, **look)
        )
    both_ways: Any = (lambda score: score / stretch, lambda loading: loading * stretch)
    top, right = (
        ax.secondary_xaxis("top", functions=both_ways),
        ax.secondary_yaxis("right", functions=both_ways),
    )
    top.set_xlabel("Loading", fontsize=8, color=color)
    top.locator_params(axis="x", nbins=6)
    right.locator_params(axis="y", nbins=6)
    for scale in (top, right):
        scale.tick_params(labelsize=7, colors=color)
        scale.spines[:].set_color(color)

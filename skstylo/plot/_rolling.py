"""Attribution along a text."""

from collections.abc import Iterable
from typing import TYPE_CHECKING, Any, Unpack

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.ticker import StrMethodFormatter

from skstylo._shared.phrases import some
from skstylo.plot._canvas import Canvas, literal_legend
from skstylo.plot._caption import length_unit
from skstylo.plot._divisions import checked_divisions, mark_divisions
from skstylo.plot._options import FigureOptions
from skstylo.plot._style import COLORS, DASHES, GRAY, LITERAL
from skstylo.plot._texts import shortened

if TYPE_CHECKING:
    from skstylo.attribution import RollingAttribution

_OTHERS = "#CCCCCC"
# Inches for an author's row of stretches.
_ROW = 0.13


def rolling(
    result: "RollingAttribution",
    *,
    authors: Iterable[Any] | None = None,
    divisions: Any = None,
    ax: Axes | None = None,
    **options: Unpack[FigureOptions],
) -> Axes:
    """Draw each author's distance or probability along a text, over bars that show who comes first.

    Parameters
    ----------
    result : RollingAttribution
        From :func:`skstylo.attribution.roll`.
    authors : iterable, optional
        Up to seven authors to highlight. By default those who win the most windows, or a sole winner and
        the commonest runner-up.
    divisions : mapping, DataFrame or False, optional
        The acts, scenes or chapters to mark: each one's label and the word at which it starts, as a dict or
        in the columns ``label`` and ``start``. By default the result's own, and with False none.
    ax : Axes, optional
    **options
        Any of :class:`FigureOptions`.

    Returns
    -------
    Axes
    """
    if not hasattr(result, "stretches"):
        raise ValueError("rolling draws what skstylo.attribution.roll(model, text) returns.")
    probabilities, by_identifier = result.probabilities, "features" in result.settings
    curves = result.distances if probabilities is None else probabilities
    chosen = _highlighted(authors, curves, result.windows)
    length = result.stretches["end"].iloc[-1]
    marks = checked_divisions(result.divisions if divisions is None else divisions, length)
    known = result.settings | {"identify": by_identifier}
    canvas = Canvas(options, [*curves.columns, *marks["label"]], known)
    canvas.remark(f"The bars show the {'nearest' if probabilities is None else 'most probable'} candidate.")
    ax = canvas.axes(ax, (9, 3.8 + _ROW * len(chosen)))

    _draw_curves(canvas, ax, curves, chosen, result.windows)
    ax.set_xlim(0, length)
    ax.set_xlabel(f"Position in the text, in {length_unit(canvas.settings)}", fontsize=9)
    measure = "Minus the score" if by_identifier else "Distance"
    ax.set_ylabel(f"{measure} (lower is nearer)" if probabilities is None else "Probability", fontsize=9)
    ax.tick_params(labelsize=8)
    ax.xaxis.set_major_formatter(StrMethodFormatter("{x:,.0f}"))
    ax.spines[["top", "right"]].set_visible(False)
    if probabilities is not None:
        ax.set_ylim(-0.03, 1.03)
    mark_divisions(canvas, ax, marks)
    _draw_stretches(canvas, ax, result.stretches, chosen)
    return canvas.finish(ax)


def _highlighted(authors: Any, curves: pd.DataFrame, windows: pd.DataFrame) -> list[Any]:
    if authors is None:
        winners = list(windows["author"].value_counts().index[: len(COLORS)])
        if len(winners) == 1 and "runner_up" in windows:
            winners += list(windows["runner_up"].value_counts().index[:1])
        return winners
    exact = {str(author): author for author in curves.columns}
    known = {name.casefold(): author for name, author in exact.items()} | exact
    asked = list(map(str, [authors] if isinstance(authors, str) else authors))
    if unknown := [name for name in asked if name not in known and name.casefold() not in known]:
        raise ValueError(
            f"{some(unknown)} is not among the candidates. As authors (--highlight), give some of "
            f"{some(exact, 30)}."
        )
    chosen = list(dict.fromkeys(known.get(name, known.get(name.casefold())) for name in asked))
    if not 1 <= len(chosen) <= len(COLORS):
        raise ValueError(f"Give 1 to {len(COLORS)} authors (--highlight) to tell apart; got {len(chosen)}.")
    return chosen


def _draw_curves(
    canvas: Canvas, ax: Axes, curves: pd.DataFrame, chosen: list[Any], windows: pd.DataFrame
) -> None:
    middles = (windows["start"] + windows["end"]) / 2
    marker = "o" if len(middles) == 1 else ""
    others = curves.drop(columns=chosen)
    gray = ax.plot(middles, others, color=_OTHERS, linewidth=0.6, marker=marker) if others.shape[1] else []
    lines: list[Any] = []
    labels = [shortened(author, 30) for author in chosen]
    for n, author in enumerate(chosen):
        # The fifth line has the first one's dashes, and so must have another gray.
        color = canvas.palette.line(n + n // len(DASHES) * canvas.palette.is_gray)
        lines += ax.plot(middles, curves[author], color=color, ls=DASHES[n % len(DASHES)], marker=marker)
    if gray:
        lines.append(gray[0])
        labels.append(shortened(others.columns[0], 30) if len(gray) == 1 else f"{len(gray)} other authors")
    if "someone_else" in windows and windows["someone_else"].notna().any():
        outside = windows["someone_else"].astype(float)
        lines.append(ax.fill_between(middles, outside, color="0.92", linewidth=4 * bool(marker), zorder=0.5))
        labels.append("someone else")
    literal_legend(ax, lines, labels, loc="upper left", bbox_to_anchor=(1, 1), fontsize=8)


def _draw_stretches(canvas: Canvas, ax: Axes, stretches: pd.DataFrame, chosen: list[Any]) -> None:
    """Give each author a named row beneath the curves, so that the bars need no color to be read."""
    rows = [
        (shortened(author, 30), canvas.palette.line(n), stretches["author"] == author)
        for n, author in enumerate(chosen)
    ]
    if (rest := ~stretches["author"].isin(chosen)).any():
        rows.append(("others", _OTHERS, rest))
    row = min(_ROW / canvas.settle(ax)[1], 0.4 / len(rows))
    low, high = ax.get_ylim()
    ax.set_yticks([tick for tick in ax.get_yticks() if low <= tick <= high])
    ax.set_ylim(high - (high - low) / (1 - row * (len(rows) + 0.5)), high)
    ax.spines["left"].set_bounds(low, high)
    for place, (name, color, won) in enumerate(reversed(rows)):
        bottom = row * (place + 0.3)
        for stretch in stretches[won].itertuples():
            ax.axvspan(stretch.start, stretch.end, bottom, bottom + 0.75 * row, color=color, linewidth=0)
        text = ax.annotate(
            name, (1, bottom + 0.375 * row), (6, 0), "axes fraction", "offset points", **LITERAL
        )
        text.set(size=7, va="center_baseline", color="black" if won.any() else GRAY)

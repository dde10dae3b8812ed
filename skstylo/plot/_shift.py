"""The word-shift chart: a bar for each token, pointing to its side."""

import math
import textwrap
from collections.abc import Mapping, Sequence
from typing import Any, Unpack

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.colors import is_color_like
from numpy.typing import NDArray

from skstylo._shared.checks import check_count
from skstylo.explain import Shift, readable_token
from skstylo.plot._canvas import Canvas, printable
from skstylo.plot._options import FigureOptions
from skstylo.plot._shift_bars import Bars, draw

# In inches: a row of a chart, and the margins around it.
_ROW, _ABOVE, _BELOW, _BESIDE = 0.175, 0.8, 0.55, 0.2


def word_shift(
    explanation: Shift,
    *,
    top: int = 30,
    intervals: pd.DataFrame | None = None,
    shared: bool = True,
    colors: Sequence[str] | None = None,
    ax: Axes | None = None,
    **options: Unpack[FigureOptions],
) -> Axes:
    """Draw the tokens that count most as bars, leftward for the first side and rightward for the second.

    Under a cosine-based Delta, a gray block below adds a third as many of the habits that the sides share.
    A token that counts for nothing is left out, and a space at the edge of a token is shown as "␣".

    Parameters
    ----------
    explanation : Explanation or ZetaScores
    top : int, default=30
        How many tokens to draw.
    intervals : DataFrame, optional
        What ``ContributionExplainer.bootstrap`` returned for the same sides, to draw as whiskers.
    shared : bool, default=True
        Whether to add the shared habits.
    colors : (str, str), optional
        Those of the two sides.
    ax : Axes, optional
        Where to draw. The default is a new figure, sized for the tokens.
    **options
        Any of :class:`FigureOptions`.

    Returns
    -------
    Axes

    Examples
    --------
    >>> from skstylo.explain import ContributionExplainer
    >>> explainer = ContributionExplainer("minmax").fit([[3, 1], [1, 3]], ["Abe", "Zed"], ["oak", "elm"])
    >>> word_shift(explainer.explain("Abe", "Zed")).get_xlabel()
    'Contribution to the distance of 0.667'
    """
    bars = _bars(explanation, top, intervals, shared)
    # The user's title takes the place of the Delta's name.
    title = explanation.title if options.get("title") is None else printable(options["title"], keep="\n")
    canvas = Canvas({**options, "title": None}, [title, *bars.words], explanation.settings)
    (panel,) = _panels(canvas, [bars]) if ax is None else canvas.adopt([ax])
    draw(canvas, panel, bars, title, _side_colors(colors, canvas))
    return panel


def word_shifts(
    explanations: Mapping[Any, Shift],
    *,
    top: int = 30,
    intervals: Mapping[Any, pd.DataFrame] | None = None,
    shared: bool = True,
    colors: Sequence[str] | None = None,
    ax: Any = None,
    **options: Unpack[FigureOptions],
) -> NDArray[np.object_]:
    """Draw word-shift charts side by side, as for several Deltas or alphas. Each has its own scale.

    Parameters
    ----------
    explanations : mapping of title to Explanation or ZetaScores
        Such as what ``ContributionExplainer.explain_alphas`` returns.
    top : int, default=30
        How many tokens to draw in each.
    intervals : mapping of title to DataFrame, optional
        The bootstraps of some or all of them.
    shared, colors
        As for :func:`word_shift`.
    ax : sequence of Axes, optional
        One for each chart. The default is a new figure with up to four charts in a row.
    **options
        Any of :class:`FigureOptions`.

    Returns
    -------
    ndarray of Axes

    Examples
    --------
    >>> from skstylo.explain import ContributionExplainer
    >>> explainer = ContributionExplainer().fit([[3, 1, 2], [1, 3, 2], [1, 2, 3]])
    >>> [ax.get_title() for ax in word_shifts(explainer.explain_alphas(0, 1, [1 / 12, 5]))]
    ['α = 1/12', 'α = 5']
    """
    if not (isinstance(explanations, Mapping) and explanations):
        raise ValueError('word_shifts takes a dict from titles to explanations, as {"Burrows": explanation}.')
    intervals = {} if intervals is None else intervals
    if not (isinstance(intervals, Mapping) and intervals.keys() <= explanations.keys()):
        raise ValueError(f"intervals must be a dict whose keys are among the titles {list(explanations)}.")
    charts = [_bars(shift, top, intervals.get(title), shared) for title, shift in explanations.items()]
    words = [*explanations, *(word for bars in charts for word in bars.words)]
    canvas = Canvas(options, words, _common_settings(list(explanations.values())))
    if ax is None:
        panels = _panels(canvas, charts)
    elif len(panels := np.ravel(np.asarray(ax, dtype=object))) == len(charts):
        canvas.adopt(list(panels))
    else:
        raise ValueError(f"ax must hold one Axes for each of the {len(charts)} charts; got {len(panels)}.")
    for panel, bars, title in zip(panels, charts, explanations, strict=True):
        draw(canvas, panel, bars, printable(title, keep="\n"), _side_colors(colors, canvas))
    return ax if isinstance(ax, np.ndarray) else panels


def _common_settings(explanations: list[Shift]) -> dict[str, Any]:
    """The settings of all the charts, with none that a caption would state where they differ."""
    first, *others = (explanation.settings for explanation in explanations)
    varied = {key for key, value in first.items() if any(other.get(key) != value for other in others)}
    return {key: "auto" if key == "mfw" else None for key in varied} | {
        key: value for key, value in first.items() if key not in varied
    }


def _side_colors(colors: Sequence[str] | None, canvas: Canvas) -> Sequence[str]:
    if colors is not None and (len(colors) != 2 or not all(map(is_color_like, colors))):
        raise ValueError(f'colors must be two colors, as ("orange", "#0072B2"); got {colors!r}.')
    return canvas.palette.lines[:2] if colors is None or canvas.palette.is_gray else colors


def _bars(explanation: Any, top: int, intervals: pd.DataFrame | None, with_shared: bool) -> Bars:
    if not isinstance(explanation, Shift):
        raise TypeError(
            f"A word-shift chart draws what explain() or zeta() returns; got a {type(explanation).__name__}. "
            "Pass the result itself, and choose the number of tokens with top=."
        )
    check_count(top, "top")
    frame = explanation.top(top)
    values = frame[explanation.value_column]
    frame = frame[frame["side"].notna() & (values != 0 if explanation.signed else values > 0)]
    n_apart = len(frame)
    directions = np.where(frame["side"] == explanation.sides[0], -1.0, 1.0)
    if with_shared and explanation.has_shared_habits:
        shared = explanation.top(math.ceil(top / 3), shared=True)  # type: ignore[call-arg]
        below = shared["case"] == "both below" if "case" in shared else np.zeros(len(shared), bool)
        frame, directions = pd.concat([frame, shared]), np.append(directions, np.where(below, -1.0, 1.0))
    values = frame[explanation.value_column].to_numpy()
    ends, axis_label = None, explanation.axis_label()
    if intervals is not None:
        ends = _intervals_of(frame, intervals) * (directions * np.sign(values))[:, None]
        level = f"{100 * intervals.attrs['confidence']:g}% " if "confidence" in intervals.attrs else ""
        axis_label += f"\nWhiskers: {level}bootstrap intervals"
    return Bars(
        tokens=list(frame["token"]),
        labels=[readable_token(token) for token in frame["token"]],
        lengths=directions * np.abs(values),
        ends=ends,
        n_apart=n_apart,
        has_cases="case" in frame,
        sides=[textwrap.fill(printable(side), 24) for side in explanation.sides],
        heading=explanation.heading,
        axis_label=axis_label,
    )


def _intervals_of(frame: pd.DataFrame, intervals: Any) -> NDArray[np.float64]:
    """The low and high ends for the drawn tokens, from a bootstrap that must be of this explanation."""
    needed = {"token", "contribution", "low", "high"}
    if isinstance(intervals, pd.DataFrame) and needed <= set(intervals) and "contribution" in frame:
        found = intervals.drop_duplicates("token").set_index("token").reindex(frame["token"])
        if np.allclose(found["contribution"], frame["contribution"], rtol=1e-6, atol=0):
            return found[["low", "high"]].to_numpy(dtype=np.float64)
    raise ValueError(
        "These intervals are not those of the tokens drawn. Pass the whole result of bootstrap(a, b), from "
        "the explainer and the sides that gave the explanation."
    )


def _panels(canvas: Canvas, charts: list[Bars]) -> NDArray[np.object_]:
    """The axes of a new figure, placed by hand so that the room for the tokens is known before drawing."""
    n_rows = math.ceil(len(charts) / 4)
    n_columns = math.ceil(len(charts) / n_rows)
    longest_label = max((canvas.fonts.width(label, 9) for bars in charts for label in bars.labels), default=0)
    longest_side = max(len(line) for bars in charts for side in bars.sides for line in side.split("\n"))
    width = max(5.0 if len(charts) == 1 else 3.4, 1.7 + 2 * longest_label / 72, 0.3 + 0.2 * longest_side)
    height = _ROW * max(3, *(bars.n_rows + 1 for bars in charts))
    above = _ABOVE + _ROW * max(side.count("\n") for bars in charts for side in bars.sides)
    below = _BELOW + _ROW * any(bars.ends is not None for bars in charts)
    if canvas.size and canvas.size[0] / n_columns < 3.6:  # The axis label takes another line.
        below += _ROW
    size = (width + 2 * _BESIDE) * n_columns, (above + height + below) * n_rows
    figure, (bottom, top) = canvas.figure(size, "none")
    total_width, total_height = figure.get_size_inches()
    width = total_width / n_columns - 2 * _BESIDE
    height = total_height * (top - bottom) / n_rows - above - below
    # Less would set the tokens in type of under four points.
    needed = 0.06 * max(3, *(bars.n_rows for bars in charts))
    if width < 1.5 or height < needed:
        least = (1.5 + 2 * _BESIDE) * n_columns, total_height + (needed - height) * n_rows
        raise ValueError(
            f"These tokens need a figure of {least[0] + 0.05:.1f}x{least[1] + 0.05:.1f} inches or more. "
            "Raise size (--size), or lower top (--top)."
        )
    grid = figure.add_gridspec(
        n_rows,
        n_columns,
        left=_BESIDE / total_width,
        right=1 - _BESIDE / total_width,
        bottom=bottom + below / total_height,
        top=top - above / total_height,
        wspace=2 * _BESIDE / width,
        hspace=(above + below) / height,
    )
    return np.array([figure.add_subplot(grid[place]) for place in range(len(charts))], dtype=object)

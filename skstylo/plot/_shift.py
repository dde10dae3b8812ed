"""The word-shift chart: a bar for each token, pointing to its side."""

import math
import unicodedata
from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from skstylo.explain._explanation import Shift, check_count
from skstylo.plot._shift_bars import Bars, draw
from skstylo.plot._style import axes

if TYPE_CHECKING:
    from matplotlib.axes import Axes

# In inches: a row of the chart, and its titles and axis together.
_ROW, _FRAME = 0.18, 1.3


def word_shift(
    explanation: Shift,
    *,
    top: int = 30,
    intervals: pd.DataFrame | None = None,
    ax: "Axes | None" = None,
) -> "Axes":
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
    ax : Axes, optional
        Where to draw. The default is a new figure, sized for the tokens.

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
    bars = _bars(explanation, top, intervals)
    ax = axes(ax, _size([bars], 5.5))
    draw(ax, bars, explanation.title)
    return ax


def word_shifts(
    explanations: Mapping[Any, Shift],
    *,
    top: int = 30,
    intervals: Mapping[Any, pd.DataFrame] | None = None,
    ax: Any = None,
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
    ax : sequence of Axes, optional
        One for each chart. The default is a new figure with up to four charts in a row.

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
    charts = [_bars(explanation, top, intervals.get(title)) for title, explanation in explanations.items()]
    panels = _panels(charts) if ax is None else np.ravel(np.asarray(ax, dtype=object))
    if len(panels) != len(charts):
        raise ValueError(f"ax must hold one Axes for each of the {len(charts)} charts; got {len(panels)}.")
    for panel, bars, title in zip(panels, charts, explanations, strict=True):
        draw(panel, bars, str(title))
    return ax if isinstance(ax, np.ndarray) else panels


def _bars(explanation: Any, top: int, intervals: pd.DataFrame | None) -> Bars:
    if not isinstance(explanation, Shift):
        raise TypeError(
            f"A word-shift chart draws what explain() or zeta() returns; got a {type(explanation).__name__}. "
            "Pass the result itself, and choose the number of tokens with top=."
        )
    check_count(top, "top")
    frame = explanation.top(top)
    values = frame[explanation._value]
    frame = frame[frame["side"].notna() & (values != 0 if explanation._signed else values > 0)]
    n_apart = len(frame)
    directions = np.where(frame["side"] == explanation.sides[0], -1.0, 1.0)
    if getattr(explanation, "_offset", 0):
        shared = explanation.top(math.ceil(top / 3), shared=True)  # type: ignore[call-arg]
        below = shared["case"] == "both below" if "case" in shared else np.zeros(len(shared), bool)
        frame, directions = pd.concat([frame, shared]), np.append(directions, np.where(below, -1.0, 1.0))
    values = frame[explanation._value].to_numpy()
    ends = None
    if intervals is not None:
        ends = _intervals_of(frame, intervals) * (directions * np.sign(values))[:, None]
    return Bars(
        labels=[_readable(token) for token in frame["token"]],
        lengths=directions * np.abs(values),
        ends=ends,
        n_apart=n_apart,
        has_cases="case" in frame,
        sides=explanation.sides,
        heading=explanation._heading,
        axis_label=explanation._axis_label(),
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


def _readable(token: str) -> str:
    """A token with its edge spaces made visible, and a place-holder under a leading combining mark."""
    inner = token.strip(" ")
    before = len(token) - len(token.lstrip(" "))
    shown = "␣" * before + inner + "␣" * (len(token) - len(inner) - before)
    shown = "".join(c if c.isprintable() or c in "\u200c\u200d" else ascii(c)[1:-1] for c in shown)
    return "◌" + shown if shown and unicodedata.category(shown[0])[0] == "M" else shown


def _size(charts: list[Bars], least_width: float) -> tuple[float, float]:
    """The inches that each of these charts needs."""
    longest_label = max((len(label) for bars in charts for label in bars.labels), default=0)
    longest_side = max(min(len(side), 30) for bars in charts for side in bars.sides)
    width = max(least_width, 1.6 + 0.15 * min(longest_label, 60), 0.5 + 0.19 * longest_side)
    return width, _FRAME + _ROW * max(3, *(bars.n_rows for bars in charts))


def _panels(charts: list[Bars]) -> NDArray[np.object_]:
    import matplotlib.pyplot as plt

    n_rows = math.ceil(len(charts) / 4)
    n_columns = math.ceil(len(charts) / n_rows)
    width, height = _size(charts, 3.4)
    figure = plt.figure(figsize=(width * n_columns, height * n_rows), layout="constrained")
    figure.get_layout_engine().set(w_pad=0.12, h_pad=0.08)  # type: ignore[union-attr, call-arg]
    grid = figure.add_gridspec(n_rows, n_columns)
    return np.array([figure.add_subplot(grid[place]) for place in range(len(charts))], dtype=object)

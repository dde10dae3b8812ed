"""Scores against the length of the word list."""

from typing import Any, Unpack

import numpy as np
import pandas as pd
from matplotlib import ticker
from matplotlib.axes import Axes

from skstylo.delta import DELTAS, RECIPES, alpha_text
from skstylo.plot._canvas import Canvas, literal_legend
from skstylo.plot._options import FigureOptions
from skstylo.plot._style import DASHES, LITERAL, Palette

_SCORES = {"ari": "Adjusted Rand index", "balanced_accuracy": "Balanced accuracy", "accuracy": "Accuracy"}


def score_curves(
    results: pd.DataFrame,
    score: str | None = None,
    *,
    legend: bool = True,
    ax: Axes | None = None,
    **options: Unpack[FigureOptions],
) -> Axes:
    """Draw a sweep's scores against mfw, with a line for each combination of the other settings.

    Parameters
    ----------
    results : DataFrame
        From :func:`~skstylo.evaluate.evaluate_attribution` or :func:`~skstylo.evaluate.evaluate_clustering`.
        A column of labels that you add, such as the corpus, also tells lines apart.
    score : str, optional
        The column to draw. By default ``"ari"`` or ``"balanced_accuracy"``, whichever there is.
    legend : bool, default=True
        Whether to name the lines, to the right of the axes.
    ax : Axes, optional
        Where to draw. By default a new figure.
    **options
        Any of :class:`FigureOptions`.

    Returns
    -------
    Axes

    Examples
    --------
    >>> from skstylo.evaluate import evaluate_attribution
    >>> counts, authors = [[9, 1], [8, 2], [2, 8], [1, 9]], ["Abe", "Abe", "Zed", "Zed"]
    >>> results = evaluate_attribution(counts, authors, delta=["burrows", "eder"], mfw=[1, 2])
    >>> [line.get_label() for line in score_curves(results).lines]
    ['burrows', 'eder']
    """
    score = _checked_score(results, score)
    keys = [
        name
        for name, values in results.items()
        if name == "alpha" or (name not in ("mfw", score) and values.dtype.kind != "f")
    ]
    if results.duplicated([*keys, "mfw"]).any():
        raise ValueError(
            "Some rows have the same settings, so a line would have two scores at one mfw. Tell the sweeps "
            'apart before joining them, as with results.assign(corpus="English").'
        )
    grouped = results.groupby(keys, sort=False, dropna=False, observed=True) if keys else [((), results)]
    curves = [rows.sort_values("mfw") for _, rows in grouped]
    labels = _labels(results, curves, keys)

    # The axis and the legend give the settings that vary.
    deltas = results["delta"].unique() if "delta" in results else []
    varied = {"mfw": "auto", "n_tokens": None, "alpha": None, "scaling": None}
    canvas = Canvas(options, [*labels, score], varied | {"delta": deltas[0] if len(deltas) == 1 else None})
    ax = canvas.axes(ax, (7.5, max(4.2, 0.8 + 0.21 * len(curves))))
    lines = [
        ax.plot(rows["mfw"], rows[score], label=label, linewidth=1.3, markersize=3.5, **style)[0]
        for rows, label, style in zip(curves, labels, _styles(curves, keys, canvas.palette), strict=True)
    ]
    _mfw_axis(ax, np.unique(results["mfw"]))
    paper = "protocol" in results and (results["protocol"] == "paper").all()
    ax.set_ylabel(_SCORES.get(score, score) + (" (paper's protocol)" if paper else ""), **LITERAL)
    ax.grid(color="0.9", linewidth=0.6)
    ax.set_axisbelow(True)
    ax.spines[["top", "right"]].set_visible(False)
    if score in _SCORES:  # These scores cannot pass 1, so no tick should.
        low = min(ax.dataLim.y0, 0.9)
        ax.set_ylim(low - 0.04 * (1 - low), 1 + 0.03 * (1 - low))
    if legend and any(labels):
        literal_legend(ax, lines, labels, loc="upper left", bbox_to_anchor=(1.01, 1), fontsize="small")
    return canvas.finish(ax)


def _checked_score(results: pd.DataFrame, score: str | None) -> str:
    columns = list(getattr(results, "columns", ()))
    if "mfw" not in columns or results.empty:
        raise ValueError(
            "score_curves needs rows with an mfw column. Pass the result of evaluate_attribution or "
            "evaluate_clustering."
        )
    scores = [name for name in columns if name not in ("mfw", "alpha") and results[name].dtype.kind == "f"]
    chosen = next((name for name in _SCORES if name in scores), None) if score is None else score
    if chosen is None or chosen not in scores:
        raise ValueError(
            f"score must name a column of scores, and these results have {scores}; got {score!r}."
        )
    return chosen


def _labels(results: pd.DataFrame, curves: list[pd.DataFrame], keys: list[Any]) -> list[str]:
    """Each line's Delta and alpha, a scaling that is not the Delta's own, and whatever else differs."""
    shown = {key: key in ("delta", "alpha") or results[key].nunique(dropna=False) > 1 for key in keys}
    if "scaling" in keys and "delta" in keys:
        own = results["delta"].map({name: recipe.scaling for name, recipe in RECIPES.items()})
        shown["scaling"] = (results["scaling"].astype(object) != own.astype(object)).any()
    keys = [key for key in keys if shown[key]]
    rows = [curve.iloc[0] for curve in curves]
    return [", ".join(_word(key, row[key]) for key in keys if not pd.isna(row[key])) for row in rows]


def _word(key: Any, value: Any) -> str:
    if key == "alpha":
        return alpha_text(value)
    if key == "scaling" and value == "none":
        return "unscaled"
    return str(value) if isinstance(value, str) else f"{key} = {value}"


def _styles(curves: list[pd.DataFrame], keys: list[Any], palette: Palette) -> list[dict[str, Any]]:
    """A Delta keeps its color and marker in every picture. Alphas alone run from dark to light."""
    firsts = pd.DataFrame([curve.iloc[0] for curve in curves])
    varying = [key for key in keys if firsts[key].nunique(dropna=False) > 1]
    if varying == ["alpha"]:
        places = firsts["alpha"].rank(na_option="top").astype(int) - 1
        shades = palette.scale("viridis")(np.linspace(0, 0.85, len(curves)))
        return [{"color": shades[place], "marker": palette.style(place)[1]} for place in places]

    deltas = list(firsts["delta"]) if "delta" in keys else []
    repeats = [deltas[:place].count(name) for place, name in enumerate(deltas)]
    numbers = [DELTAS.index(name) for name in deltas if name in DELTAS]
    if len(numbers) < len(curves) or len(set(numbers)) == 1 < len(curves) or max(repeats) >= len(DASHES):
        numbers, repeats = list(range(len(curves))), [0] * len(curves)
    styles = []
    for number, repeat in zip(numbers, repeats, strict=True):
        color, marker = palette.line(number), palette.style(number)[1]
        # Dashes tell a Delta's settings apart, or else the lines that have had to share a color.
        dashes = DASHES[repeat if any(repeats) else number // len(palette.lines) % len(DASHES)]
        styles.append({"color": color, "marker": marker, "linestyle": dashes})
    return styles


def _mfw_axis(ax: Axes, lengths: np.ndarray) -> None:
    wide = lengths[-1] >= 20 * lengths[0]
    if wide:
        ax.set_xscale("log")
        steps = (1,) if lengths[-1] >= 300 * lengths[0] else (1, 2, 5)
        ax.xaxis.set_major_locator(ticker.LogLocator(subs=steps))
        ax.xaxis.set_minor_formatter(ticker.NullFormatter())
    elif len(lengths) == 1:
        ax.set_xticks(lengths)
    else:
        ax.xaxis.set_major_locator(ticker.MaxNLocator("auto", integer=True, steps=[1, 2, 5, 10]))
    ax.xaxis.set_major_formatter(ticker.StrMethodFormatter("{x:,.0f}"))
    ax.set_xlabel("Most frequent tokens (mfw)")

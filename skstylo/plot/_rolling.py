"""Attribution along a text."""

from typing import TYPE_CHECKING

from skstylo.plot._style import COLORS, LITERAL, axes, literal_legend

if TYPE_CHECKING:
    from matplotlib.axes import Axes

    from skstylo.attribution import RollingAttribution

_DASHES = ("-", "--", "-.", ":")
_OTHERS = "#C4C4C4"


def rolling(result: "RollingAttribution", *, title: str | None = None, ax: "Axes | None" = None) -> "Axes":
    """Draw each author's distance along a text, over a band that shows who is nearest.

    Parameters
    ----------
    result : RollingAttribution
        From :func:`skstylo.attribution.roll`. Up to seven of the authors who win windows get a color.
    title : str, optional
    ax : Axes, optional

    Returns
    -------
    Axes
    """
    from matplotlib.ticker import StrMethodFormatter

    ax = axes(ax, (9, 4))
    middles = (result.windows["start"] + result.windows["end"]) / 2
    winners = list(result.windows["author"].value_counts().index[: len(COLORS)])
    marker = "o" if len(middles) == 1 else ""
    others = result.distances.drop(columns=winners)
    gray = ax.plot(middles, others, color=_OTHERS, linewidth=0.6, marker=marker) if others.shape[1] else []
    lines = [
        ax.plot(middles, result.distances[author], _DASHES[n % len(_DASHES)], color=COLORS[n], marker=marker)[
            0
        ]
        for n, author in enumerate(winners)
    ]
    for stretch in result.stretches.itertuples():
        color = COLORS[winners.index(stretch.author)] if stretch.author in winners else _OTHERS
        ax.axvspan(stretch.start, stretch.end, 0, 0.05, color=color, linewidth=0)

    labels = list(map(str, winners))
    if gray:
        labels.append(str(others.columns[0]) if len(gray) == 1 else f"{len(gray)} other authors")
    literal_legend(ax, lines + gray[:1], labels, loc="upper left", bbox_to_anchor=(1, 1))
    low, high = ax.get_ylim()
    ax.set(xlim=(0, result.stretches["end"].iloc[-1]), ylim=(low - 0.07 * (high - low), high))
    ax.set(xlabel="Position in the text, in words (the band shows the nearest author)", ylabel="Distance")
    ax.xaxis.set_major_formatter(StrMethodFormatter("{x:,.0f}"))
    ax.spines[["top", "right"]].set_visible(False)
    if title is not None:
        ax.set_title(title, **LITERAL)
    return ax

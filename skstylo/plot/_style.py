"""The look that all pictures share."""

from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from matplotlib.axes import Axes

# From Okabe and Ito's palette, which color-blind readers can tell apart. Its yellow is too pale on white.
COLORS = ("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#000000")
GRAY = "#767676"
_MARKERS = "os^DvPX*<>hp1"

LITERAL: dict[str, Any] = {"parse_math": False, "usetex": False}
"""The properties of any text that holds users' names or tokens, so that ``$5$`` is not typeset."""


def axes(ax: "Axes | None", size: tuple[float, float]) -> "Axes":
    """The user's axes, or those of a new figure of this size in inches."""
    if ax is not None:
        return ax
    import matplotlib.pyplot as plt

    return plt.subplots(figsize=size, layout="constrained")[1]


def category_style(number: int) -> tuple[str, str]:
    """A color and a marker. The pair is distinct for each of the first 91 categories."""
    return COLORS[number % len(COLORS)], _MARKERS[number % len(_MARKERS)]


def literal_legend(ax: "Axes", handles: list[Any], labels: list[str], **options: Any) -> None:
    """A legend that shows its labels as typed, even those with ``$`` or a leading underscore."""
    legend = ax.legend(handles, ["label"] * len(labels), **{"frameon": False, **options})
    for text, label in zip(legend.get_texts(), labels, strict=True):
        text.set(text=label, **LITERAL)
    legend.get_title().set(**LITERAL)

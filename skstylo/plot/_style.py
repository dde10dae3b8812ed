"""The look that all pictures share."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from matplotlib import colormaps
from matplotlib.colors import Colormap, ListedColormap

# From Okabe and Ito's palette, which color-blind readers can tell apart. Its yellow is too pale on white.
COLORS = ("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#000000")
GRAY, INK = "#767676", "#222222"
DASHES = ("-", "--", ":", "-.")
# The star is kept for questioned texts.
_MARKERS = "os^DvPX<>pd1h"

LITERAL: dict[str, Any] = {"parse_math": False, "usetex": False}
"""The properties of any text that holds users' names or tokens, so that ``$5$`` is not typeset."""


@dataclass(frozen=True)
class Palette:
    """The colors of a picture. ``fills`` are those of symbols, which get an outline where they are white."""

    lines: tuple[str, ...]
    fills: tuple[str, ...]
    questioned: str
    is_gray: bool = False

    @property
    def n_styles(self) -> int:
        """How many categories can have a symbol of their own."""
        return len(self.fills) * len(_MARKERS)

    def style(self, number: int) -> tuple[str, str]:
        """A category's fill and marker."""
        return self.fills[number % len(self.fills)], _MARKERS[number % len(_MARKERS)]

    def line(self, number: int) -> str:
        """The color of a line, a bar or a heading."""
        return self.lines[number % len(self.lines)]

    def scale(self, name: str) -> Colormap:
        """One of matplotlib's color maps, or the grays that are as light as its colors."""
        if not self.is_gray:
            return colormaps[name]
        lightness = colormaps[name](np.arange(256))[:, :3] @ [0.299, 0.587, 0.114]
        return ListedColormap(np.repeat(lightness[:, None], 3, axis=1))


IN_COLOR = Palette(COLORS, COLORS, "#F0E442")
# Print keeps no more than three tones apart in a small symbol. Black is kept for questioned texts.
IN_GRAY = Palette(("#000000", "#808080"), ("#666666", "#FFFFFF", "#BBBBBB"), "#000000", is_gray=True)

"""What ``color_by=`` means: a color and a marker for each text, and the key to them."""

import math
from collections.abc import Iterable, Sequence
from numbers import Real
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.lines import Line2D
from matplotlib.ticker import MaxNLocator, ScalarFormatter
from matplotlib.transforms import ScaledTranslation
from numpy.typing import NDArray

from skstylo._shared.notes import warn
from skstylo.plot._canvas import Canvas, axes_inches, literal_legend
from skstylo.plot._style import GRAY, IN_GRAY, INK, LITERAL
from skstylo.plot._texts import ShownTexts, shortened

_KEY_SIZE = 7.5
# Inches for a row of the legend.
_ROW = 0.135
_WHITE = "#FFFFFF"
_MISSING: dict[str, Any] = {"marker": "o", "facecolors": "white", "edgecolors": GRAY, "linewidths": 0.7}
# Some markers look smaller than others of the same nominal size.
_AREA = {"*": 3.2, "P": 1.25, "X": 1.25, "s": 0.8, "D": 0.7, "1": 1.3}


class Coloring:
    """The texts' values of one column: categories, numbers, or nothing at all.

    ``codes`` numbers each text's category, and is -1 for a text without one.
    """

    def __init__(self, texts: ShownTexts, canvas: Canvas) -> None:
        self._palette, self._fonts = canvas.palette, canvas.fonts
        self.categories: list[str] = []
        self.codes: NDArray[np.intp] = np.full(texts.n_texts, -1)
        self.numbers: NDArray[np.float64] | None = None
        self.missing = np.zeros(texts.n_texts, dtype=bool)
        self.title = ""
        if texts.values is not None:
            self._read(texts.values)
        self.styles = [self._palette.style(code) for code in range(len(self.categories))]
        self.questioned = (
            self.missing & bool(self.categories) if texts.questioned is None else texts.questioned
        )
        if texts.questioned is None:
            self._star = "no author" if self.title in ("", "author") else "not given"
        else:
            self._star = "in question"
        if self.questioned.all():
            self.questioned = ~self.questioned
        if len(self.categories) > self._palette.n_styles:
            warn(
                f"There are {len(self.categories)} categories and {self._palette.n_styles} distinct symbols, "
                "so symbols repeat and there is no legend. Color by a column with fewer values."
            )

    def _read(self, values: pd.Series) -> None:
        self.title = "" if values.name is None else shortened(values.name)
        self.missing = values.isna().to_numpy()
        if values.dtype.kind == "M":
            values = values.dt.year + (values.dt.day_of_year - 1) / 366
        known = values[~self.missing].tolist()
        numeric = all(isinstance(value, Real) and not isinstance(value, bool) for value in known)
        if known and numeric and not isinstance(values.dtype, pd.CategoricalDtype):
            self.numbers = np.full(len(values), np.nan)
            self.numbers[~self.missing] = known
            self.missing = ~np.isfinite(self.numbers)
            return
        if isinstance(values.dtype, pd.CategoricalDtype):
            present = values.cat.remove_unused_categories().cat.categories
            categories = list(dict.fromkeys(map(str, present)))
        else:
            categories = sorted(set(map(str, known)), key=lambda name: (name.casefold(), name))
        position = {category: code for code, category in enumerate(categories)}
        self.codes[~self.missing] = [position[str(value)] for value in known]
        self.categories = [shortened(category) for category in categories]

    def tell_apart(self, pairs: Iterable[tuple[Any, Any]]) -> None:
        """Restyle the categories that would pass for their neighbors. ``pairs`` are texts side by side."""
        neighbors: list[set[int]] = [set() for _ in range(max(len(self.styles), self._palette.n_styles))]
        for a, b in {(self.codes[first], self.codes[second]) for first, second in pairs}:
            if a != b and min(a, b) >= 0:
                neighbors[a].add(b)
                neighbors[b].add(a)
        # The spare styles take part as categories without neighbors.
        styles = [self._palette.style(code) for code in range(len(neighbors))]

        def likeness(code: int, style: tuple[str, str]) -> int:
            beside = [styles[other] for other in neighbors[code]]
            # Three strokes are the faintest symbol, and the last to be taken.
            faint = 2 * (style[1] == "1" and code < len(self.styles))
            return faint + sum(
                100 * (it == style) + 3 * (it[0] == style[0]) + (it[1] == style[1]) for it in beside
            )

        # A few categories keep their styles, so that they look the same in every picture.
        for code in reversed(range(len(self.styles) if len(self.styles) > 7 else 0)):
            for other in reversed(range(len(styles))):
                if not (ours := likeness(code, styles[code])):
                    break
                before = ours + likeness(other, styles[other])
                styles[code], styles[other] = styles[other], styles[code]
                if likeness(code, styles[code]) + likeness(other, styles[other]) >= before:
                    styles[code], styles[other] = styles[other], styles[code]
        self.styles = styles[: len(self.styles)]

    @property
    def star_remark(self) -> str:
        """What a caption says of the stars, since a picture may have no legend."""
        if not self.questioned.any() or self._star == "not given":
            return ""
        return f"Stars mark texts {'with no author' if self._star == 'no author' else 'in question'}."

    def line_color(self, code: int) -> str:
        """The color of the branches within a category."""
        if self._palette.is_gray:
            return GRAY if code < 0 else INK
        return GRAY if code < 0 else self.styles[code][0]

    def scatter(self, ax: Axes, x: Any, y: Any, size: float, **options: Any) -> None:
        """Draw each text's symbol. ``size`` is its width in points."""
        x, y, area = np.asarray(x), np.asarray(y), size**2
        options = {"zorder": 3, **options}
        plain, known = ~self.questioned, ~self.missing & ~self.questioned
        if (rows := self.missing & plain).any():
            ax.scatter(x[rows], y[rows], 0.7 * area, **_MISSING, **options)
        stars = np.full(len(x), self._palette.questioned, dtype=object)
        if self.categories:
            for code, (fill, marker) in enumerate(self.styles):
                rows, stars[self.codes == code] = (self.codes == code) & plain, fill
                style = _symbol(fill, marker, size, self._palette.is_gray)
                ax.scatter(x[rows], y[rows], area * _AREA.get(marker, 1), **style, **options)
        elif self.numbers is not None:
            numbers = self.numbers[~self.missing]
            ends = {"vmin": min(numbers, default=0), "vmax": max(numbers, default=1)}
            scale: dict[str, Any] = {"c": self.numbers[known], "cmap": self._palette.scale("viridis"), **ends}
            # A dark rim keeps the palest color visible on white.
            rim: dict[str, Any] = {"edgecolors": "#333333", "linewidths": size / 18}
            self._scale = ax.scatter(x[known], y[known], area, **scale, **rim, **options)
            for row in np.flatnonzero(self.questioned & ~self.missing):
                stars[row] = self._scale.to_rgba(self.numbers[row])
        else:
            style = _symbol(self._palette.fills[0], "o", size, False)
            ax.scatter(x[known], y[known], area, **style, **options)
        if (rows := self.questioned).any():
            style = {"marker": "*", "edgecolors": "black", "linewidths": size / 11, **options, "zorder": 3.5}
            ax.scatter(x[rows], y[rows], max(area, 12) * _AREA["*"], facecolors=list(stars[rows]), **style)

    def shown_by(self, names: Sequence[str]) -> bool:
        """Whether each name starts with its text's category, so that a legend would add nothing."""
        return self.numbers is None and all(
            code < 0 or name.casefold().startswith(self.categories[code].casefold())
            for name, code in zip(names, self.codes, strict=True)
        )

    def key_width(self, height: float) -> float:
        """The inches to leave for the key beside axes of this height."""
        if self.numbers is not None:
            return 0.9
        labels = [label for label, _, _ in self._entries()]
        longest = max((self._fonts.width(label, _KEY_SIZE) for label in labels), default=0)
        return math.ceil(len(labels) / _rows(height)) * (0.3 + longest / 72)

    def key_below(self, width: float) -> tuple[int, float]:
        """The columns and the height in inches of a legend beneath axes, in this width."""
        n_entries = len(self._entries())
        columns = max(1, min(n_entries, int(width / (self.key_width(math.inf) + 0.1))))
        return columns, _ROW * (math.ceil(n_entries / columns) + 1.5)

    def add_key(self, ax: Axes, height: float, gap: float = 0.1, columns_below: int = 0) -> None:
        """After ``scatter``, add a color bar or a legend, ``gap`` inches right of axes of this height.

        With ``columns_below``, the legend stands that far beneath them.
        """
        across, down = (0, gap) if columns_below else (gap, 0)
        beside = ax.transAxes + ScaledTranslation(across, -down, ax.figure.dpi_scale_trans)
        top = 1.0
        if self.numbers is not None and not self.missing.all():
            top = 1 - min(0.8, 2.5 / height)
            bounds = (1, top, 0.14 / axes_inches(ax)[0], 1 - top)
            bar = ax.figure.colorbar(self._scale, cax=ax.inset_axes(bounds, transform=beside))
            bar.set_label(self.title, fontsize=8, **LITERAL)
            bar.ax.tick_params(labelsize=_KEY_SIZE)
            bar.formatter = ScalarFormatter(useOffset=False)
            if (self.numbers[~self.missing] % 1 == 0).all():
                bar.locator = MaxNLocator(6, steps=[1, 2, 5, 10], integer=True)
            bar.outline.set_visible(False)
        if not (entries := self._entries()):
            return
        handles = []
        for _, fill, marker in entries:
            style = _symbol(fill, marker, 4.5, self._palette.is_gray or marker == "*" or fill == _WHITE)
            rim = style.get("edgecolors", style["color"])
            look: dict[str, Any] = {"mec": style["color"] if rim == "white" else rim, "mew": 0.6, "ls": ""}
            size = 4.5 * _AREA.get(marker, 1) ** 0.5
            handles.append(Line2D([], [], color=style["color"], marker=style["marker"], ms=size, **look))
        literal_legend(
            ax,
            handles,
            [label for label, _, _ in entries],
            title=self.title if self.categories else None,
            loc="upper left",
            bbox_to_anchor=(0, 0) if columns_below else (1, top if top == 1 else top - 0.1 / height),
            bbox_transform=beside,
            ncols=columns_below or math.ceil(len(entries) / _rows(height)),
            fontsize=_KEY_SIZE,
            title_fontsize=8,
            alignment="left",
            borderaxespad=0,
            borderpad=0,
            labelspacing=0.25,
            handlelength=1,
            handletextpad=0.4,
            columnspacing=1,
        )

    def _entries(self) -> list[tuple[str, str, str]]:
        """The legend's labels, each with its fill and its marker."""
        if len(self.categories) > self._palette.n_styles:
            return []
        entries = [(label, *style) for label, style in zip(self.categories, self.styles, strict=True)]
        if (self.missing & ~self.questioned).any():
            entries.append(("not given", _WHITE, "o"))
        if self.questioned.any():
            valued = (self.categories or self.numbers is not None) and not self.missing[self.questioned].any()
            entries.append((self._star, _WHITE if valued else self._palette.questioned, "*"))
        return entries


def _symbol(fill: str, marker: str, size: float, outlined: bool) -> dict[str, Any]:
    if marker == "1":  # Three strokes, with nothing to fill. Pale ones would vanish, so they turn instead.
        if outlined:
            fill, marker = INK, "123"[IN_GRAY.fills.index(fill)]
        return {"color": fill, "marker": marker, "linewidths": size / 6}
    rim = {"edgecolors": "black", "linewidths": size / 11} if outlined else {"edgecolors": "white"}
    return {"color": fill, "marker": marker, "linewidths": size / 18, **rim}


def _rows(height: float) -> int:
    return max(5, int(min(height, 200) / _ROW) - 4)

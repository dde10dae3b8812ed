"""What ``color_by=`` means: a color and a marker for each text, and the key to them."""

import itertools
import math
from collections.abc import Mapping, Sequence
from numbers import Real
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from skstylo._shared.notes import warn
from skstylo.plot._style import COLORS, GRAY, LITERAL, category_style, literal_legend

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_MOST_CATEGORIES = 91
_KEY_SIZE = 7.5
# Inches for a row of the legend.
_ROW = 0.135
_MISSING: dict[str, Any] = {"marker": "o", "facecolors": "white", "edgecolors": GRAY, "linewidths": 0.7}
# Some markers look smaller than others of the same nominal size.
_AREA = {"*": 1.9, "P": 1.25, "X": 1.25, "s": 0.8, "D": 0.7, "1": 1.3}


class Coloring:
    """The texts' values of one column: categories, numbers, or nothing at all.

    ``codes`` numbers each text's category, and is -1 for a text without one.
    """

    def __init__(self, color_by: Any, names: Sequence[str] | None, n_texts: int) -> None:
        self.categories: list[str] = []
        self.codes: NDArray[np.intp] = np.full(n_texts, -1)
        self.numbers: NDArray[np.float64] | None = None
        self.missing = np.zeros(n_texts, dtype=bool)
        self.styles: list[tuple[str, str]] = []
        self.title = ""
        if color_by is None:
            return
        values = _aligned(color_by, names, n_texts)
        self.title = "" if values.name is None else str(values.name)
        self.missing = values.isna().to_numpy()
        if values.dtype.kind == "M":
            values = values.dt.year + (values.dt.day_of_year - 1) / 366
        known = values[~self.missing].tolist()
        numeric = all(isinstance(value, Real) and not isinstance(value, bool) for value in known)
        if known and numeric and not isinstance(values.dtype, pd.CategoricalDtype):
            self.numbers = np.full(n_texts, np.nan)
            self.numbers[~self.missing] = known
            self.missing = ~np.isfinite(self.numbers)
            return
        if isinstance(values.dtype, pd.CategoricalDtype):
            present = values.cat.remove_unused_categories().cat.categories
            self.categories = list(dict.fromkeys(map(str, present)))
        else:
            self.categories = sorted(set(map(str, known)), key=lambda name: (name.casefold(), name))
        position = {category: code for code, category in enumerate(self.categories)}
        self.codes[~self.missing] = [position[str(value)] for value in known]
        self.styles = [category_style(code) for code in range(len(self.categories))]
        if len(self.categories) > _MOST_CATEGORIES:
            warn(
                f"There are {len(self.categories)} categories and {_MOST_CATEGORIES} distinct symbols, so "
                "symbols repeat and there is no legend. Color by a column with fewer values."
            )

    def tell_apart(self, order: NDArray[np.intp]) -> None:
        """Restyle the categories that would stand beside another of their color, and so pass for it."""
        sequence = [code for code in self.codes[order].tolist() if code >= 0]
        neighbors: list[set[int]] = [set() for _ in self.styles]
        for a, b in itertools.pairwise(sequence):
            if a != b:
                neighbors[a].add(b)
                neighbors[b].add(a)
        # The spare styles take part as categories without neighbors.
        styles = [category_style(code) for code in range(max(len(self.styles), _MOST_CATEGORIES))]
        neighbors += [set() for _ in styles[len(neighbors) :]]

        def clashes(code: int, color: str) -> int:
            return sum(styles[other][0] == color for other in neighbors[code])

        for code in reversed(range(len(self.styles))):
            for other in reversed(range(len(styles))):
                ours, theirs = styles[code][0], styles[other][0]
                if not clashes(code, ours):
                    break
                now = clashes(code, ours) + clashes(other, theirs)
                if other not in neighbors[code] and clashes(code, theirs) + clashes(other, ours) < now:
                    styles[code], styles[other] = styles[other], styles[code]
        self.styles = styles[: len(self.styles)]

    def scatter(self, ax: "Axes", x: Any, y: Any, size: float, **options: Any) -> None:
        """Draw each text's symbol. ``size`` is its width in points."""
        x, y, area = np.asarray(x), np.asarray(y), size**2
        options = {"zorder": 3, **options}
        if self.missing.any():
            ax.scatter(x[self.missing], y[self.missing], 0.7 * area, **_MISSING, **options)
        known = ~self.missing
        rim = {"edgecolors": "white", "linewidths": size / 18}
        if self.categories:
            for code, (color, marker) in enumerate(self.styles):
                rows = self.codes == code
                edge = {"linewidths": size / 6} if marker == "1" else rim
                style = {"color": color, "marker": marker, **edge, **options}
                ax.scatter(x[rows], y[rows], area * _AREA.get(marker, 1), **style)
        elif self.numbers is not None:
            # A dark rim keeps the palest color visible on white.
            style = {"c": self.numbers[known], "cmap": "viridis", **rim, "edgecolors": "#333333", **options}
            self._scale = ax.scatter(x[known], y[known], area, **style)
        else:
            ax.scatter(x[known], y[known], area, **{"color": COLORS[0], **rim, **options})

    def shown_by(self, names: Sequence[str]) -> bool:
        """Whether each name starts with its text's category, so that a legend would add nothing."""
        return bool(self.categories) and all(
            code < 0 or name.casefold().startswith(self.categories[code].casefold())
            for name, code in zip(names, self.codes, strict=True)
        )

    def key_width(self, height: float) -> float:
        """The inches to leave for the key beside axes of this height."""
        if self.numbers is not None:
            return 0.9
        labels = self._labels()
        longest = max(map(len, labels), default=0)
        return math.ceil(len(labels) / _rows(height)) * (0.3 + 0.065 * longest)

    def add_key(self, ax: "Axes", height: float, gap: float = 0.1) -> None:
        """After ``scatter``, add a color bar or a legend, ``gap`` inches right of axes of this height."""
        from matplotlib.lines import Line2D
        from matplotlib.ticker import MaxNLocator, ScalarFormatter
        from matplotlib.transforms import ScaledTranslation

        beside = ax.transAxes + ScaledTranslation(gap, 0, ax.figure.dpi_scale_trans)
        top = 1.0
        if self.numbers is not None and not self.missing.all():
            top = 1 - min(0.8, 2.5 / height)
            bounds = (1, top, 0.14 / size_in_inches(ax)[0], 1 - top)
            bar = ax.figure.colorbar(self._scale, cax=ax.inset_axes(bounds, transform=beside))
            bar.set_label(self.title, fontsize=8, **LITERAL)
            bar.ax.tick_params(labelsize=_KEY_SIZE)
            bar.formatter = ScalarFormatter(useOffset=False)
            if (self.numbers[~self.missing] % 1 == 0).all():
                bar.locator = MaxNLocator(6, steps=[1, 2, 5, 10], integer=True)
            bar.outline.set_visible(False)
        labels = self._labels()
        if not labels:
            return
        handles = [
            Line2D([], [], color=color, marker=marker, ls="", ms=4.5 * _AREA.get(marker, 1) ** 0.5, mew=0.8)
            for color, marker in self.styles
        ]
        if self.missing.any():
            handles.append(Line2D([], [], marker="o", ls="", ms=4.5, mfc="none", mec=GRAY))
        literal_legend(
            ax,
            handles,
            labels,
            title=self.title if self.categories else None,
            loc="upper left",
            bbox_to_anchor=(1, top if top == 1 else top - 0.1 / height),
            bbox_transform=beside,
            ncols=math.ceil(len(labels) / _rows(height)),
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

    def _labels(self) -> list[str]:
        if len(self.categories) > _MOST_CATEGORIES:
            return []
        return self.categories + ["not given"] * bool(self.missing.any())


def size_in_inches(ax: "Axes") -> tuple[float, float]:
    """The axes' width and height, as they stand."""
    return ax.bbox.width / ax.figure.dpi, ax.bbox.height / ax.figure.dpi


def _rows(height: float) -> int:
    return max(5, int(height / _ROW) - 4)


def _aligned(color_by: Any, names: Sequence[str] | None, n_texts: int) -> pd.Series:
    """One value for each text: by name where the values carry names, and otherwise in order."""
    if isinstance(color_by, str | pd.DataFrame) or not hasattr(color_by, "__len__"):
        raise ValueError(
            "color_by takes a value for each text, such as corpus.authors or corpus.metadata['year']; "
            f"got a {type(color_by).__name__}."
        )
    values = color_by if isinstance(color_by, pd.Series) else pd.Series(color_by)
    by_name = isinstance(color_by, Mapping) or values.index.inferred_type == "string"
    if names is not None and by_name and values.index.is_unique and values.index.isin(names).any():
        return values.reindex(list(names))
    if isinstance(color_by, Mapping):
        raise ValueError(
            "The keys of color_by must be the texts' names. Give the names, or a list of values."
        )
    if len(values) != n_texts:
        raise ValueError(
            f"There are {n_texts} texts but {len(values)} values in color_by. Give one for each."
        )
    return values

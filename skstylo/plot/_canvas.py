"""What every picture does with its options: the figure, the lettering, the title and the caption."""

from collections.abc import Iterable
from typing import Any

import regex
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.text import Text

from skstylo.plot._caption import describe, settings_of
from skstylo.plot._fonts import Fonts
from skstylo.plot._options import FigureOptions, check_options, size_in_inches
from skstylo.plot._style import IN_COLOR, IN_GRAY, INK, LITERAL

SIZED = "figure-of-given-size"
"""The ``gid`` of a figure that is saved at its own size, with no margin trimmed."""

_CAPTION, _TITLE = 7.5, 11
# Inches for a line of each, and around them.
_CAPTION_LINE, _TITLE_LINE, _PAD = 0.145, 0.21, 0.06
_BREAKS = regex.compile(r"(?<=[\s\p{Han}\p{Hiragana}\p{Katakana}])(?!\p{P})")


class Canvas:
    """One picture in the making.

    ``words`` are all the users' names and tokens that it will show, so that fonts are found before anything
    is measured. ``known`` holds the settings of the result itself, which overrule those of the options.
    """

    def __init__(self, options: FigureOptions, words: Iterable[Any], known: Any = None) -> None:
        check_options(**options)
        self.palette = IN_GRAY if options.get("grayscale") else IN_COLOR
        self.size = size_in_inches(options.get("size"))
        self.settings = settings_of(options.get("settings"), known)
        self.title = "" if (title := options.get("title")) is None else printable(title, keep="\n")
        caption = options.get("caption")
        self._own_caption = caption is None or caption is True
        self.caption = printable(describe(self.settings) if self._own_caption else caption or "", keep="\n")
        shown = [printable(word) for word in (*words, self.title, self.caption)]
        self.fonts = Fonts(options.get("font"), [*shown, "−×α–…"])
        self._pyplot = options.get("pyplot") is not False

    def remark(self, sentence: str) -> None:
        """Add to the caption, unless it is the user's. Do so before asking for axes."""
        if self._own_caption and sentence not in self.caption:
            self.caption = f"{self.caption} {sentence}".strip()

    def axes(
        self, ax: Axes | None, size: tuple[float, float], layout: str = "constrained", beside: float = 0
    ) -> Axes:
        """The user's axes, or those of a new figure that has this size in inches unless the user gave one.

        ``beside`` is the width that names and keys take, whatever the size.
        """
        if ax is not None:
            return self.adopt([ax])[0]
        if self.size and self.size[0] < beside + 1:
            raise ValueError(
                f"With its names and its key, this picture needs a width of {beside + 1.05:.1f} inches or "
                "more. Raise size (--size), or use shorter labels or fewer categories."
            )
        figure, (bottom, top) = self.figure(size, layout)
        figure.get_layout_engine().set(rect=(0, bottom, 1, top - bottom))  # type: ignore[call-arg, union-attr]
        return figure.add_subplot()

    def figure(self, size: tuple[float, float], layout: str) -> tuple[Figure, tuple[float, float]]:
        """A new figure with its title and caption, and the shares of its height between which it is free."""
        width = (self.size or size)[0]
        title = self._wrapped(self.title, _TITLE, width - 2 * _PAD)
        caption = self._wrapped(self.caption, _CAPTION, width - 2 * _PAD)
        above = len(title) * _TITLE_LINE + 2 * _PAD * bool(title)
        below = len(caption) * _CAPTION_LINE + 2 * _PAD * bool(caption)
        height = self.size[1] if self.size else size[1] + above + below
        if height - above - below < 1:
            raise ValueError(
                f"The title and the caption leave no room in a figure {height:.1f} inches high. Raise size "
                "(--size), shorten them, or set caption=False (--no-caption)."
            )
        figure = self._blank((width, height), layout)
        if title:
            self._write(figure, title, (0.5, 1 - _PAD / height), "title", size=_TITLE, ha="center", va="top")
        if caption:
            self._write(figure, caption, (_PAD / width, _PAD / height), "caption", size=_CAPTION, va="bottom")
        return figure, (below / height, 1 - above / height)

    def adopt(self, panels: list[Axes]) -> list[Axes]:
        """Draw on the user's axes. The title goes above them, and the caption beneath the last."""
        if self.size is not None:
            raise ValueError(
                "size is that of a new figure, but ax= has one already. Leave out one of the two."
            )
        last = panels[-1]
        if self.title and len(panels) == 1:
            last.set_title(self.title, fontsize=_TITLE, **LITERAL)
        elif self.title:
            last.figure.suptitle(
                self.title, size=_TITLE, family=self.fonts.families_for(self.title), **LITERAL
            )
        if self.caption:
            lines = self._wrapped(self.caption, _CAPTION, axes_inches(last)[0])
            style: dict[str, Any] = {"size": _CAPTION, "va": "top", "color": INK, "gid": "caption", **LITERAL}
            # The axis label stands clear of the ticks' labels, however long they are.
            under = ("axes fraction", last.xaxis.label)
            last.annotate(
                "\n".join(lines), (0, 0), (0, -6), xycoords=under, textcoords="offset points", **style
            )
        return panels

    def letter(self, ax: Axes) -> None:
        """Set all the lettering so far in the picture's fonts."""
        for part in (ax, *ax.child_axes):
            part.tick_params(labelfontfamily=self.fonts.families)
        for text in ax.findobj(Text):
            text.set_fontfamily(self.fonts.families_for(text.get_text()))

    def finish(self, ax: Axes) -> Axes:
        """Letter the axes and, in a figure of the user's size, break the labels that outrun them."""
        if self.size:
            for label, inches in zip((ax.xaxis.label, ax.yaxis.label), self.settle(ax), strict=True):
                label.set_text(
                    "\n".join(self._wrapped(label.get_text(), float(label.get_fontsize()), inches))
                )
        self.letter(ax)
        return ax

    def settle(self, ax: Axes) -> tuple[float, float]:
        """Give the axes the size and the limits that they will be drawn with, and tell it in inches."""
        self.letter(ax)
        figure = ax.figure.figure
        engine = figure.get_layout_engine()
        # The limits depend on the size, and the size on the ticks that the limits bring.
        for _ in range(3):
            if engine is not None:
                engine.execute(figure)
            ax.autoscale_view()
            ax.apply_aspect()
        return axes_inches(ax)

    def room(self, ax: Axes | None, size: tuple[float, float]) -> tuple[float, float]:
        """The inches that a picture would have, with its axis labels, if it asked for this size."""
        if ax is not None:
            width, height = axes_inches(ax)
            return width + 0.7, height + 0.7
        if self.size is None:
            return size
        width, height = self.size
        taken = _CAPTION_LINE * len(self._wrapped(self.caption, _CAPTION, width)) + 0.33 * bool(self.title)
        return width, height - taken

    def _blank(self, size: tuple[float, float], layout: str) -> Figure:
        if self._pyplot:
            import matplotlib.pyplot as plt

            figure = plt.figure(figsize=size, layout=layout)  # type: ignore[arg-type]
        else:
            figure = FigureCanvasAgg(Figure(size, layout=layout)).figure  # type: ignore[arg-type]
        if self.size:
            figure.set_gid(SIZED)
        return figure

    def _write(
        self, figure: Figure, lines: list[str], at: tuple[float, float], gid: str, **style: Any
    ) -> None:
        text = "\n".join(lines)
        style |= {"gid": gid, "color": INK, "family": self.fonts.families_for(text), **LITERAL}
        figure.text(at[0], at[1], text, **style)

    def _wrapped(self, text: str, size: float, inches: float) -> list[str]:
        lines = []
        for paragraph in text.splitlines():
            line = ""
            for word in _BREAKS.split(paragraph):
                # Hinting widens small type on a screen.
                if line and self.fonts.width(line + word.rstrip(), size) > 0.96 * 72 * inches:
                    lines.append(line.rstrip())
                    line = ""
                line += word
            lines.append(line)
        return lines


def printable(value: Any, keep: str = "") -> str:
    """A name on one line, without the control characters that no font has and no SVG file may hold."""
    return regex.sub(
        r"[\p{Cc}\p{Cs}\uFFFE\uFFFF]", lambda found: found[0] * (found[0] in keep) or " ", str(value)
    )


def axes_inches(ax: Axes) -> tuple[float, float]:
    """The axes' width and height, as they stand."""
    return ax.bbox.width / ax.figure.dpi, ax.bbox.height / ax.figure.dpi


def literal_legend(ax: Axes, handles: list[Any], labels: list[str], **options: Any) -> None:
    """A legend that shows its labels as typed, even those with ``$`` or a leading underscore."""
    legend = ax.legend(handles, ["label"] * len(labels), **{"frameon": False, **options})
    for text, label in zip(legend.get_texts(), labels, strict=True):
        text.set(text=printable(label), **LITERAL)
    legend.get_title().set(**LITERAL)

"""What a person sees: tables, notes, warnings and progress bars. Users' text is never read as markup."""

import math
import re
import sys
import time
from collections.abc import Iterable, Iterator
from contextlib import ExitStack, contextmanager
from contextvars import ContextVar
from functools import cache
from typing import TYPE_CHECKING, Any

from rich.cells import cell_len

from skstylo._shared.notes import Note, listening
from skstylo._shared.progress import reporting

if TYPE_CHECKING:
    import pandas as pd

_CONTROL = re.compile(r"[\x00-\x08\x0b-\x1f\x7f-\x9f]")
# The library names a flag and its Python argument: "--labels folder (labels=)" or "replace (--replace)".
_ECHOES = (
    re.compile(r"(?P<typed>--(?P<flag>[a-z][a-z-]*)(?: (?!--)[^\s()]+){0,5}) \((?P<name>\w+)=(?:True)?\)"),
    re.compile(r"\b(?P<name>\w+)(?:=\S+)? \((?P<typed>--(?P<flag>[a-z][a-z-]*)[^()]*)\)"),
)
_FLAGS = {
    "analyzer": "chars", "caption": "no-caption", "groups": "works", "lemmas": "lemmatize",
    "lowercase": "keep-case", "n_clusters": "clusters", "ngram_range": "ngrams", "vocabulary": "wordlist",
}  # fmt: skip
# Work that ends sooner than this needs no bar.
_PATIENCE = 0.5

_heard: ContextVar[set[str]] = ContextVar("heard")


def say(message: str, style: str = "") -> None:
    """Tell the user something on standard error."""
    for echo in _ECHOES:
        message = echo.sub(_flag_alone, message)
    if sys.stderr.isatty():
        _console().print(_visible(message), style=style, soft_wrap=True)
    else:
        print(_visible(message), file=sys.stderr)


def tell(notes: Iterable[str]) -> None:
    """Say those of a result's notes that were not said during the work."""
    for message in notes:
        if message not in _heard.get():
            _heard.get().add(message)
            say(message)


def table_text(frame: "pd.DataFrame", title: str | None = None) -> str:
    """A frame in aligned columns, with numbers rounded for reading. No cell is cut or wrapped."""
    columns = []
    for name, values in frame.items():
        cells = [_visible(str(name)), *map(_cell, values.tolist())]
        if values.dtype.kind == "f":
            cells[1:] = _rounded(values.tolist())
        width = max(map(cell_len, cells))
        right = values.dtype.kind in "iuf" or name in ("left", "share") or str(name).startswith("in ")
        padded = [(" " * (width - cell_len(cell)), cell) for cell in cells]
        lines = [gap + cell if right else cell + gap for gap, cell in padded]
        columns.append([lines[0], "─" * width, *lines[1:]])
    heading = "" if title is None else _visible(title) + "\n"
    return heading + "".join("  ".join(line).rstrip() + "\n" for line in zip(*columns, strict=True))


@contextmanager
def talking() -> Iterator[None]:
    """Show the library's notes, warnings and progress on standard error."""
    _heard.set(set())
    bars = _Bars()
    with listening(_show_note), reporting(bars.track if sys.stderr.isatty() else None), bars.shown:
        yield


class _Bars:
    """One bar at a time, for the outermost loop."""

    def __init__(self) -> None:
        self.shown = ExitStack()
        self._busy = False

    def track(self, steps: Iterable[Any], description: str, total: int | None) -> Iterator[Any]:
        if self._busy:
            yield from steps
            return
        from rich.progress import Progress

        self._busy, started = True, time.monotonic()
        progress = Progress(console=_console(), transient=True, redirect_stdout=False)
        task = progress.add_task(description, total=total)
        try:
            for done, step in enumerate(steps, 1):
                progress.update(task, completed=done)
                if done == total:  # The caller may never ask for the end of the loop.
                    self._close()
                elif not progress.live.is_started and time.monotonic() - started > _PATIENCE:
                    self.shown.enter_context(progress)
                yield step
        finally:
            if not progress.finished:
                self._close()

    def _close(self) -> None:
        self.shown.close()
        self._busy = False


@cache
def _console() -> Any:
    from rich.console import Console

    return Console(stderr=True, markup=False, highlight=False, emoji=False)


def _show_note(said: Note) -> None:
    if said.message not in _heard.get():
        _heard.get().add(said.message)
        say(f"Warning: {said}" if said.is_warning else said.message, "yellow" if said.is_warning else "dim")


def _flag_alone(found: re.Match[str]) -> str:
    return found[
        "typed" if found["flag"] == _FLAGS.get(found["name"], found["name"].replace("_", "-")) else 0
    ]


def _visible(text: str) -> str:
    return _CONTROL.sub(lambda match: repr(match[0])[1:-1], text)


def _cell(value: Any) -> str:
    if value is None or str(value) == "<NA>" or value != value:
        return ""
    text = _visible(str(value)).replace("\n", " ").replace("\t", " ")
    return f"{value:.4g}" if isinstance(value, float) else text


def _rounded(values: list[float]) -> list[str]:
    """One number of decimals for a column: three digits of its largest value, and at least 3 decimals.

    Up to two more are added where a small value would otherwise look like 0.
    """
    sizes = [abs(v) for v in values if isinstance(v, float) and 0 < abs(v) < math.inf] or [1.0]
    decimals = max(3, 2 - math.floor(math.log10(max(sizes))))
    decimals = min(decimals + 2, max(decimals, -math.floor(math.log10(min(sizes)))))
    return [_cell(v) and f"{v:.{decimals}f}" for v in values]

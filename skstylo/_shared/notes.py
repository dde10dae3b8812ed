"""What the library has to say while it works.

A note goes to the listener of the call that made it, so threads never hear or silence each other. With no
listener it leaves the library in Python's usual ways: as a ``SkstyloWarning``, or to the ``skstylo`` logger.
"""

import logging
import warnings
from collections.abc import Callable, Iterator, Sequence
from contextlib import AbstractContextManager, contextmanager
from contextvars import ContextVar
from dataclasses import dataclass
from inspect import currentframe

from skstylo._shared.phrases import some
from skstylo.exceptions import SkstyloWarning


@dataclass(frozen=True)
class Note:
    """A fact about the work or, if ``is_warning``, something that may make its result wrong."""

    message: str
    is_warning: bool = False

    def __str__(self) -> str:
        return self.message


@dataclass(frozen=True)
class RowWarning(Note):
    """A warning about some ``rows`` of a table of ``n_rows``, whose ``wording`` has ``{}`` for them."""

    wording: str = ""
    rows: tuple[int, ...] = ()
    n_rows: int = 0


class Heard(list[Note]):
    """The notes of some work."""

    @property
    def warnings(self) -> list[str]:
        """The messages of those that are warnings."""
        return [said.message for said in self if said.is_warning]


Listener = Callable[[Note], object]

_listener: ContextVar[Listener | None] = ContextVar("listener", default=None)


def note(message: str) -> None:
    """Tell a fact about the work."""
    send(Note(message))


def warn(message: str) -> None:
    """Tell something that may make the result wrong."""
    send(Note(message, is_warning=True))


def warn_of_each(reasons: list[str | None], names: list[str], of_the_rest: str) -> list[bool]:
    """Give the first few reasons, only name the other texts that have one, and tell which texts do."""
    given = [(name, reason) for name, reason in zip(names, reasons, strict=True) if reason]
    for _, reason in given[:3]:
        warn(reason)
    if rest := given[3:]:
        warn(f"{of_the_rest}: {some((name for name, _ in rest), 20)}.")
    return list(map(bool, reasons))


def warn_of_rows(wording: str, rows: Sequence[int], n_rows: int) -> None:
    """Warn of rows by their numbers, which a caller who knows their names can replace with ``naming``."""
    send(RowWarning(wording.format(f"row {some(rows)}"), True, wording, tuple(rows), n_rows))


def send(said: Note) -> None:
    """Pass a note to the current listener."""
    (_listener.get() or _to_python)(said)


@contextmanager
def listening(listener: Listener) -> Iterator[None]:
    """Send the notes of the enclosed work to ``listener`` alone. Never enclose a ``yield``."""
    token = _listener.set(listener)
    try:
        yield
    finally:
        _listener.reset(token)


def muted() -> AbstractContextManager[None]:
    """Drop the notes of the enclosed work."""
    return listening(lambda said: None)


def naming(names: Sequence[object]) -> AbstractContextManager[None]:
    """Call the rows of the enclosed work by these names. Rows that were warned of once are not again."""
    outer, named = _listener.get() or _to_python, set[int]()

    def rename(said: Note) -> None:
        if not isinstance(said, RowWarning) or said.n_rows != len(names):
            outer(said)
        elif not named.issuperset(said.rows):
            named.update(said.rows)
            outer(Note(said.wording.format(some(names[row] for row in said.rows)), is_warning=True))

    return listening(rename)


@contextmanager
def collecting(*, forward: bool = False, heard: set[Note] | None = None) -> Iterator[Heard]:
    """Gather the distinct notes of the enclosed work. With ``forward``, each also goes on its way, once.

    ``heard`` remembers, from one use to the next, the notes that have gone on.
    """
    heard = set() if heard is None else heard
    notes, outer = Heard(), _listener.get() or _to_python

    def keep(said: Note) -> None:
        if said not in notes:
            notes.append(said)
            if forward and said not in heard:
                heard.add(said)
                outer(said)

    with listening(keep):
        yield notes


def _to_python(said: Note) -> None:
    if not said.is_warning:
        logging.getLogger("skstylo").info("%s", said.message)
        return
    # The warning points at the first caller outside skstylo and scikit-learn.
    frame, level = currentframe(), 1
    while frame and frame.f_globals.get("__name__", "").startswith(("skstylo.", "sklearn.", "joblib.")):
        frame, level = frame.f_back, level + 1
    warnings.warn(said.message, SkstyloWarning, stacklevel=level)

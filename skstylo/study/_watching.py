"""Follow the work of one call, and stop it."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import ExitStack, contextmanager
from contextvars import ContextVar
from threading import Event
from typing import Any

from skstylo._shared.notes import Listener, listening
from skstylo._shared.progress import reporting

_cancel: ContextVar[Event | None] = ContextVar("cancel", default=None)


class Cancelled(Exception):
    """The work was stopped through :func:`watching`. The study keeps what it had finished."""


@contextmanager
def watching(
    *,
    progress: Callable[[str, int, int | None], object] | None = None,
    notes: Listener | None = None,
    cancel: Event | None = None,
) -> Iterator[None]:
    """Follow the work that this thread does in the ``with`` block. Other threads are not affected.

    Parameters
    ----------
    progress : callable, optional
        It gets what is being done, the steps so far, and the steps in all or None.
    notes : callable, optional
        It gets each note, with its ``message`` and ``is_warning``, in place of Python's warnings and log.
    cancel : threading.Event, optional
        Once any thread sets it, the work raises :class:`Cancelled` at its next step.

    Examples
    --------
    >>> from skstylo.datasets import load_federalist
    >>> from skstylo.study import Study
    >>> with watching(progress=print):
    ...     links = Study(load_federalist()).network(mfw=[50, 100])
    Trying word lists 0 2
    Trying word lists 1 2
    """
    depth = 0

    def follow(steps: Iterable[Any], description: str, total: int | None) -> Iterator[Any]:
        nonlocal depth
        outermost, depth = depth == 0, depth + 1
        try:
            for done, step in enumerate(steps):
                if progress is not None and outermost:
                    progress(description, done, total)
                stop_if_cancelled()
                yield step
        finally:
            depth -= 1

    with ExitStack() as stack:
        stack.callback(_cancel.reset, _cancel.set(cancel or _cancel.get()))
        if progress is not None or cancel is not None:
            stack.enter_context(reporting(follow))
        if notes is not None:
            stack.enter_context(listening(notes))
        yield


def stop_if_cancelled() -> None:
    """Raise :class:`Cancelled` if the caller has asked for that."""
    cancel = _cancel.get()
    if cancel is not None and cancel.is_set():
        raise Cancelled("The work was cancelled.")

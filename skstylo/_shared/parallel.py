"""Run independent tasks under joblib, on whichever backend the user has configured."""

from collections.abc import Callable, Iterable, Iterator
from itertools import islice
from typing import Any, Literal, TypeVar

from joblib import Parallel, delayed, effective_n_jobs

from skstylo._shared.notes import Note, collecting, send
from skstylo._shared.progress import track

T = TypeVar("T")


def run_tasks(
    function: Callable[..., T],
    tasks: Iterable[tuple[Any, ...]],
    *,
    n_jobs: int | None,
    description: str,
    total: int | None = None,
    prefer: Literal["threads", "processes"] = "threads",
) -> Iterable[T]:
    """Yield ``function(*task)`` for each task, in order, holding only a few tasks and results at a time.

    ``function`` must return its result and change nothing in place, because it may run on another machine.
    """
    return track(_results(function, iter(tasks), n_jobs, prefer), description, total)


def _results(
    function: Callable[..., T], tasks: Iterator[tuple[Any, ...]], n_jobs: int | None, prefer: str
) -> Iterator[T]:
    workers = effective_n_jobs(n_jobs)
    if workers == 1:
        yield from (function(*task) for task in tasks)
        return
    # Rounds bound the memory in flight, and work on backends that cannot stream results, such as dask's.
    with Parallel(n_jobs=n_jobs, prefer=prefer) as parallel:
        while round_ := list(islice(tasks, 16 * workers)):
            for result, notes in parallel(delayed(_with_notes)(function, task) for task in round_):
                for said in notes:
                    send(said)
                yield result


def _with_notes(function: Callable[..., T], task: tuple[Any, ...]) -> tuple[T, list[Note]]:
    """A worker has no listener of the caller's, so its notes go back with its result."""
    with collecting() as notes:
        return function(*task), notes

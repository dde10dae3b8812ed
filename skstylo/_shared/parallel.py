"""Run independent tasks under joblib, on whichever backend the user has configured."""

from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from functools import partial
from itertools import islice
from typing import Any, Literal, TypeVar

from joblib import Parallel, delayed, effective_n_jobs
from joblib.parallel import ThreadingBackend, get_active_backend

from skstylo._shared.notes import Note, collecting, send
from skstylo._shared.progress import track

T = TypeVar("T")
Task = tuple[Any, ...]


def run_tasks(
    function: Callable[..., T],
    tasks: Iterable[Task],
    *,
    n_jobs: int | None,
    description: str,
    total: int | None = None,
    prefer: Literal["threads", "processes"] = "threads",
) -> Iterable[T]:
    """Yield ``function(*task)`` for each task, in order, holding only a few tasks and results at a time.

    ``function`` must return its result and change nothing in place, because it may run on another machine.
    """
    return track(_results(function, iter(tasks), 1 if total == 1 else n_jobs, prefer), description, total)


def _results(
    function: Callable[..., T], tasks: Iterator[Task], n_jobs: int | None, prefer: str
) -> Iterator[T]:
    workers = effective_n_jobs(n_jobs)
    if workers == 1:
        yield from (function(*task) for task in tasks)
        return
    # joblib looks for its results every 10 ms, which is longer than many of these jobs take.
    is_threaded = type(get_active_backend(prefer=prefer)[0]) is ThreadingBackend
    run = _in_threads if is_threaded else partial(_in_rounds, prefer=prefer)
    for result, notes in run(partial(_with_notes, function), tasks, workers):
        for said in notes:
            send(said)
        yield result


def _in_threads(work: Callable[[Task], T], tasks: Iterator[Task], workers: int) -> Iterator[T]:
    pool = ThreadPoolExecutor(workers)
    waiting: deque[Future[T]] = deque()
    try:
        for task in tasks:
            waiting.append(pool.submit(work, task))
            if len(waiting) >= 4 * workers:
                yield waiting.popleft().result()
        while waiting:
            yield waiting.popleft().result()
    finally:
        pool.shutdown(wait=False, cancel_futures=True)


def _in_rounds(work: Callable[[Task], T], tasks: Iterator[Task], workers: int, prefer: str) -> Iterator[T]:
    """Rounds bound the memory in flight, and work on backends that cannot stream results, such as dask's."""
    with Parallel(n_jobs=workers, prefer=prefer) as parallel:
        while round_ := list(islice(tasks, 16 * workers)):
            yield from parallel(delayed(work)(task) for task in round_)


def _with_notes(function: Callable[..., T], task: Task) -> tuple[T, list[Note]]:
    """A worker has no listener of the caller's, so its notes go back with its result."""
    with collecting() as notes:
        return function(*task), notes

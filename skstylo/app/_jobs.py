"""Work in progress, which any tab can follow and cancel."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from itertools import count
from threading import Event
from time import monotonic
from typing import Any

from skstylo.study import watching

# Work that ends sooner than this needs no bar.
_PATIENCE = 0.4


@dataclass(eq=False)
class Job:
    """One piece of work. Without a ``title`` it is not shown."""

    number: int
    title: str | None
    owner: str | None
    began: float = field(default_factory=monotonic)
    cancel: Event = field(default_factory=Event)
    progress: tuple[str, int, int | None] = ("", 0, None)
    is_replaced: bool = False


class Jobs:
    """The jobs under way."""

    def __init__(self) -> None:
        self._jobs: dict[int, Job] = {}
        self._numbers = count(1)

    @property
    def busy(self) -> bool:
        """Whether there is any."""
        return bool(self._jobs)

    def add(self, title: str | None, owner: str | None = None) -> Job:
        """Announce a job. It cancels its owner's earlier one, whose result nobody awaits any more."""
        for earlier in list(self._jobs.values()):
            if owner is not None and earlier.owner == owner:
                earlier.is_replaced = True
                earlier.cancel.set()
        job = Job(next(self._numbers), title, owner)
        self._jobs[job.number] = job
        return job

    @contextmanager
    def doing(self, job: Job) -> Iterator[None]:
        """Do a job in this thread. Its notes are not heard here, since the results carry them."""
        try:
            with watching(
                progress=lambda *progress: setattr(job, "progress", progress),
                notes=lambda note: None,
                cancel=job.cancel,
            ):
                yield
        finally:
            del self._jobs[job.number]

    def cancel(self, number: int | None = None) -> None:
        """Stop one job, or all, at the next step."""
        for job in list(self._jobs.values()):
            if number in (None, job.number):
                job.cancel.set()

    def shown(self) -> dict[str, Any] | None:
        """The job that the page shows: the oldest, and one that is stopping only if there is no other."""
        jobs = [job for job in list(self._jobs.values()) if job.title]
        jobs = [job for job in jobs if job.owner == "run" or monotonic() - job.began > _PATIENCE]
        if not jobs:
            return None
        job = min(jobs, key=lambda job: job.cancel.is_set())
        step, done, total = job.progress
        said = {"title": job.title, "step": step, "done": done, "total": total}
        return said | {"number": job.number, "stopping": job.cancel.is_set()}

"""What the app holds while it runs. Every tab shows the same desk, and so does a reload."""

import sys
import traceback
from collections.abc import Callable, Mapping
from copy import copy
from dataclasses import dataclass, replace
from pathlib import Path
from threading import RLock, Thread
from typing import Any

from skstylo._shared.checks import check_choice
from skstylo._shared.phrases import some
from skstylo.app._case import ROLES, Case, Entry, Model, Settings, spelled_alike
from skstylo.app._drops import LABELS, Drop, example, files_in, read_drop
from skstylo.app._jobs import Job, Jobs
from skstylo.app._needs import needs
from skstylo.app._uploads import Uploads
from skstylo.exceptions import InputError
from skstylo.identification import AuthorIdentifier, is_model
from skstylo.study import Cancelled


@dataclass(frozen=True)
class Run:
    """A case and the settings under which it was answered."""

    case: Case
    settings: Settings

    @property
    def features(self) -> dict[str, Any]:
        """The argument that chooses the features, unless a saved model has chosen them."""
        return {} if self.case.model else {"features": self.settings.features}

    @property
    def options(self) -> dict[str, Any]:
        """The arguments of ``Study.identify`` and ``Study.report``."""
        return self.features | {"outside": self.settings.outside}


def explained(error: Exception) -> str:
    """The library's message; or for a fault of ours, a pointer to the traceback in the terminal."""
    if isinstance(error, Cancelled):
        return "Cancelled. Nothing is lost."
    if isinstance(error, ValueError | OSError | MemoryError | ImportError):
        return str(error) or "The computer ran out of memory. Try fewer texts."
    traceback.print_exception(error, file=sys.stderr)
    return f"Something went wrong inside skstylo ({error!r:.200}). The terminal has the details."


class Desk:
    """The case, the last answer, and the work under way. ``version`` rises with each change."""

    def __init__(self, folder: Path) -> None:
        self.uploads, self.jobs = Uploads(folder), Jobs()
        self.case, self.settings = Case(), Settings()
        self.run: Run | None = None
        self.running: Run | None = None
        # The last case whose texts were checked together, and the warnings.
        self.checked: tuple[Case, list[str]] = (self.case, [])
        self.message, self.version = "", 0
        # The replacements as they were typed, which a mistake in them must not wipe out.
        self.typed = ""
        self._lock = RLock()
        self._held: set[int] = set()

    def tell(self, message: str) -> None:
        """Put a message at the head of the page, until the next action."""
        with self._lock:
            self.message = message
            self.touch()

    def touch(self) -> None:
        """Have every tab look again."""
        with self._lock:
            self.version += 1

    def snapshot(self) -> "Desk":
        """The desk as it is now, for reading."""
        with self._lock:
            return copy(self)

    def read(self, number: int, role: str) -> None:
        """Begin to read a drop whose files have all arrived."""
        check_choice(role, "role", (*ROLES, "model"))
        self.uploads.end(number)
        folder = self.uploads.folder(number)

        def work() -> None:
            try:
                files = files_in(folder)
                if len(files) == 1 and (role == "model" or is_model(files[0])):
                    model = AuthorIdentifier.load(files[0])
                    self.set(outside=model.outside)
                    self.change(model=Model(files[0].name, model))
                else:
                    self._add(read_drop(number, folder), "known" if role == "model" else role)
            finally:
                if number not in self._held:
                    self.uploads.delete([number])

        self._start(self.jobs.add("Reading the files"), work)

    def relabel(self, number: int, labels: str) -> None:
        """Begin to read a drop again, with its authors from elsewhere."""
        check_choice(labels, "labels", LABELS)

        def work() -> None:
            drop = read_drop(number, self.uploads.folder(number), labels)
            authors = drop.corpus.authors
            self._each(
                lambda e: replace(e, drop=drop, author=authors[e.row]) if e.drop.number == number else e
            )

        self._start(self.jobs.add("Reading the files", f"drop {number}"), work)

    def open_example(self) -> None:
        """Begin to put the Federalist Papers on an empty desk."""

        def work() -> None:
            known, disputed = example()
            with self._lock:
                if not self.case.entries:
                    self.change(entries=(*_entries(known, "known"), *_entries(disputed, "asked")), model=None)

        self._start(self.jobs.add("Opening the example"), work)

    def correct(self, key: str, changes: Mapping[str, str]) -> None:
        """Set the ``author`` or ``role`` of the text with this key, or of every text of the drop."""
        with self._lock:
            new: dict[str, Any] = {}
            if "role" in changes:
                check_choice(changes["role"], "role", ROLES)
                new["role"] = changes["role"]
            if "author" in changes:
                new["author"] = " ".join(changes["author"].split())[:200] or None
            self._each(
                lambda entry: replace(entry, **new) if key in (entry.key, str(entry.drop.number)) else entry
            )

    def remove(self, number: int) -> None:
        """Take a drop off the desk."""
        with self._lock:
            self.change(entries=tuple(entry for entry in self.case.entries if entry.drop.number != number))

    def change(self, **changes: Any) -> None:
        """Change the case, and begin to check its texts."""
        with self._lock:
            case = replace(self.case, **changes)
            case = replace(case, entries=spelled_alike(case.entries))
            # An equal case has already counted and fitted.
            earlier = [self.case, *(run.case for run in (self.running, self.run) if run)]
            self.case = case = next((other for other in earlier if other == case), case)
            self._tidy()
            if case is not self.checked[0]:
                self._start(self.jobs.add(None, "check"), lambda: self._check(case))

    def set(self, **changes: Any) -> None:
        """Change the settings."""
        with self._lock:
            self.settings = replace(self.settings, **changes)

    def start_run(self) -> None:
        """Begin to answer the case. The last answer stays until there is a new one."""
        with self._lock:
            run = Run(self.case, self.settings)
            if lacking := [need.text for need in needs(run.case) if need.stops]:
                raise InputError(" ".join(lacking))
            if run == self.running:
                return
            self.running, job = run, self.jobs.add("Finding the author", "run")

        def work() -> None:
            try:
                run.case.study.identify(**run.options)
                if job.cancel.is_set():
                    raise Cancelled
                self.run = run
            finally:
                with self._lock:
                    self.running = None if self.running is run else self.running

        self._start(job, work)

    def clear(self) -> None:
        """Start again with nothing."""
        with self._lock:
            self.jobs.cancel()
            self.run, self.running, self.settings = None, None, Settings()
            self.case, self.typed = Case(), ""
            self.checked = (self.case, [])
            self._tidy()

    def close(self) -> None:
        """Stop the work, and take no more files."""
        self.jobs.cancel()
        self.uploads.delete()

    def _add(self, drop: Drop, role: str) -> None:
        with self._lock:
            here = {(e.name, e.drop.corpus.checksums[e.row]) for e in self.case.entries}
            entries = _entries(drop, role)
            new = [e for e in entries if (e.name, drop.corpus.checksums[e.row]) not in here]
            self.change(entries=(*self.case.entries, *new))
            if again := [e.name for e in entries if (e.name, drop.corpus.checksums[e.row]) in here]:
                self.tell(
                    f"Already here, and not added again: {some(again)}. To use a text in another way, "
                    "change it under “Use as”."
                )

    def _each(self, changed: Callable[[Entry], Entry]) -> None:
        with self._lock:
            self.change(entries=tuple(map(changed, self.case.entries)))

    def _check(self, case: Case) -> None:
        try:
            warnings = case.study.describe().warnings if case.known else []
        except Cancelled:
            return
        except Exception as error:
            warnings = [explained(error)]
        with self._lock:
            if case is self.case:
                self.checked = (case, warnings)

    def _tidy(self) -> None:
        """Delete the files that neither the case nor an answer needs."""
        cases = [self.case, *(run.case for run in (self.running, self.run) if run)]
        needed = {drop.number for case in cases for drop in case.drops}
        self.uploads.delete(self._held - needed)
        self._held = needed

    def _start(self, job: Job, work: Callable[[], None]) -> None:
        def do() -> None:
            try:
                with self.jobs.doing(job):
                    work()
            except Exception as error:
                if not job.is_replaced:
                    self.tell(explained(error))
            with self._lock:
                self._tidy()
                self.touch()

        Thread(target=do, daemon=True).start()


def _entries(drop: Drop, role: str) -> list[Entry]:
    return [Entry(drop, row, author, role, role) for row, author in enumerate(drop.corpus.authors)]

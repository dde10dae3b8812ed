"""Keep what is uploaded in one private folder, within limits and whatever its names say."""

import os
import re
import shutil
from collections.abc import Iterable, Sequence
from itertools import count
from pathlib import Path
from threading import Lock
from typing import IO

from skstylo._shared.phrases import some
from skstylo.exceptions import InputError

MAX_FILE_BYTES = 500 * 10**6
MAX_TOTAL_BYTES = 2000 * 10**6
MAX_FILES = 20_000

_MOST_FOLDERS, _NAME_BYTES = 8, 200
_UNFIT = re.compile(r'[\x00-\x1f\x7f<>:"|?*]|[. ]+$' if os.name == "nt" else r"[\x00-\x1f\x7f]")
_DEVICE = re.compile(r"(?i)(?=(?:con|prn|aux|nul|conin\$|conout\$|(?:com|lpt)[\d¹²³]) *(?:\.|$))")


class OverLimit(InputError):
    """An upload is larger than the app takes."""


def limits() -> str:
    """The limits, as the page states them."""
    return (
        f"{MAX_FILE_BYTES / 10**6:,.0f} MB a file, and {MAX_TOTAL_BYTES / 10**6:,.0f} MB and "
        f"{MAX_FILES:,} files in all"
    )


def safe_path(name: str) -> Path:
    """A relative path that keeps what a name says of folders and file, and can lead nowhere else."""
    steps = [step for step in re.split(r"[/\\]", name) if step.strip(". ")][-_MOST_FOLDERS - 1 :]
    return Path(*map(_safe_step, steps or ["unnamed"]))


def _safe_step(step: str) -> str:
    stem, suffix = os.path.splitext(_UNFIT.sub("-", step))
    if len(suffix) > 12:
        stem, suffix = stem + suffix, ""
    stem = stem.encode(errors="replace")[:_NAME_BYTES].decode(errors="ignore")
    return "-" * (os.name == "nt" and bool(_DEVICE.match(stem))) + stem + suffix


class Uploads:
    """A numbered folder for each drop: the files that the user gave in one go."""

    def __init__(self, root: Path) -> None:
        self.root = root
        self._lock, self._numbers = Lock(), count(1)
        self._sizes: dict[int, list[int]] = {}
        self._receiving: set[int] = set()

    def folder(self, drop: int) -> Path:
        """Where the files of a drop are."""
        return self.root / str(drop)

    def begin(self, files: Sequence[tuple[str, int]]) -> int:
        """Open a drop for files of these names and sizes, or refuse it before any is sent."""
        with self._lock:
            self._check(files)
            drop = next(self._numbers)
            self.folder(drop).mkdir(mode=0o700)
            self._sizes[drop] = []
            self._receiving.add(drop)
        return drop

    def store(self, drop: int, name: str, size: int, content: IO[bytes]) -> None:
        """Write one file of ``size`` bytes. No file replaces another."""
        with self._lock:
            self._check_open(drop)
            self._check([(name, size)])
            self._sizes[drop].append(size)
            wanted = path = self.folder(drop) / safe_path(name)
            for number in count(2):
                if not path.exists():
                    break
                path = wanted.with_stem(f"{wanted.stem} ({number})")
            path.parent.mkdir(parents=True, exist_ok=True)
            file = path.open("xb")
        try:
            with file:
                shutil.copyfileobj(content, file)
        except BaseException:
            path.unlink(missing_ok=True)  # Half a text would be read as a whole one.
            raise

    def end(self, drop: int) -> None:
        """Take no more files for a drop."""
        with self._lock:
            self._check_open(drop)
            self._receiving.remove(drop)

    def abandon(self, drop: int) -> None:
        """Delete a drop that was never ended."""
        if drop in self._receiving:
            self.delete([drop])

    def delete(self, drops: Iterable[int] | None = None) -> None:
        """Delete some drops, or all."""
        with self._lock:
            for drop in list(self._sizes if drops is None else drops):
                self._sizes.pop(drop, None)
                self._receiving.discard(drop)
                shutil.rmtree(self.folder(drop), ignore_errors=True)

    def _check_open(self, drop: int) -> None:
        if drop not in self._receiving:
            raise InputError("This upload was stopped. Add the files again.")

    def _check(self, files: Sequence[tuple[str, int]]) -> None:
        if large := [name for name, size in files if size > MAX_FILE_BYTES]:
            raise OverLimit(
                f"Too large: {some(large)}. The limits are {limits()}. Split it, or leave it out."
            )
        held = [*self._sizes.values(), [size for _, size in files]]
        if sum(map(len, held)) > MAX_FILES or sum(map(sum, held)) > MAX_TOTAL_BYTES:
            raise OverLimit(f"That is too much: the limits are {limits()}. Add fewer files, or remove some.")

"""The cells of an Excel or OpenDocument workbook.

calamine sets aside memory for whatever range a sheet claims, and ends the process if there is none. A file of
a few kilobytes can claim terabytes, so calamine works in a process of its own, whose memory is watched.
"""

import marshal
import os
import subprocess
import sys
from contextlib import suppress
from pathlib import Path
from tempfile import TemporaryFile
from typing import IO, Any

import psutil

from skstylo.io import _workbook_worker as worker
from skstylo.io._limits import MAX_SHEET_CELLS, MAX_TABLE_BYTES, ZIP, Archive, Unreadable

_MEMORY_FOR_ANY_FILE = 400 * 10**6
_MEMORY_PER_UNPACKED_BYTE, _MEMORY_PER_XLS_BYTE = 8, 25
_STRAY = "as when a stray cell lies far from the table. Copy the table to a new workbook, or save it as .csv."
_FAILURES = {
    worker.TOO_MANY_CELLS: f"it spans more than the limit of {MAX_SHEET_CELLS:,} cells, {_STRAY}",
    worker.PASSWORD: "it has a password. Save it without one.",
    worker.DAMAGED: "it is damaged, or not a workbook. Save it again as .xlsx or .csv.",
}
_OUT_OF_MEMORY = f"it needs more than the limit of memory for a workbook of its size, {_STRAY}"


def read_workbook(path: Path, data: bytes, *, only: str = "", hidden: str = "") -> dict[str, list[list[Any]]]:
    """The rows that are not empty, of each visible sheet and of ``hidden``, or of ``only`` one sheet."""
    allowance = _MEMORY_PER_XLS_BYTE * len(data)
    if data.startswith(ZIP):
        archive = Archive(data, MAX_TABLE_BYTES)
        allowance = max(allowance, _MEMORY_PER_UNPACKED_BYTE * sum(map(archive.size, archive.names)))
    sheets: dict[str, list[list[Any]]] = {}
    with TemporaryFile() as output:
        arguments = [os.fspath(path), str(MAX_SHEET_CELLS), only]
        if status := _run(arguments, output, _MEMORY_FOR_ANY_FILE + allowance):
            raise Unreadable(_FAILURES.get(status, _OUT_OF_MEMORY))
        output.seek(0)
        with suppress(EOFError):
            while True:
                title, visible, rows = marshal.loads(marshal.load(output))
                if rows and (visible or title in (only, hidden)):
                    sheets.setdefault(title, []).extend(rows)
    return sheets


def _run(arguments: list[str], output: IO[bytes], memory: int) -> int:
    """The worker's exit status. It is stopped once it holds, or has written, more than ``memory`` bytes."""
    import python_calamine

    library = str(Path(python_calamine.__file__).parents[1])
    with psutil.Popen(
        [sys.executable, "-P", worker.__file__, *arguments],
        stdin=subprocess.DEVNULL,
        stdout=output,
        stderr=subprocess.DEVNULL,
        env={**os.environ, "PYTHONPATH": library},
    ) as process:
        try:
            while True:
                with suppress(psutil.TimeoutExpired):
                    return int(process.wait(0.02))
                with suppress(psutil.Error):
                    # In a virtual environment on Windows, the interpreter is the child of a launcher.
                    family = [process, *(process.children() if os.name == "nt" else ())]
                    held = sum(member.memory_info().rss for member in family)
                    if max(held, os.fstat(output.fileno()).st_size) > memory:
                        return -1
        finally:
            with suppress(psutil.Error):
                process.kill()

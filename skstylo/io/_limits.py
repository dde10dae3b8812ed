"""How much is read from one file, and the bounded ways of reading it."""

import io
import stat
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from skstylo.exceptions import InputError

MAX_TEXT_BYTES = 500 * 10**6
MAX_TABLE_BYTES = 2000 * 10**6
MAX_FILES = 1_000_000
MAX_XML_DEPTH = 250
MAX_HTML_DEPTH = 2000
MAX_TAGS = 5_000_000
MAX_MARKDOWN_LENGTH = 20 * 10**6
MAX_RTF_LENGTH = 50 * 10**6
MAX_PDF_PAGES = 10_000
MAX_PDF_LENGTH = 50 * 10**6
MAX_PDF_STREAM_BYTES = 50 * 10**6
MAX_TABLE_ROWS = 20_000_000
MAX_CELL_CHARACTERS = 50_000_000
MAX_SHEET_CELLS = 100_000_000
MAX_MODEL_BYTES = 2000 * 10**6
MAX_MODEL_JSON_BYTES = 50 * 10**6
MAX_MODEL_PARTS = 1000

OLD_OFFICE = b"\xd0\xcf\x11\xe0"
ZIP = b"PK\x03\x04"


class Unreadable(Exception):
    """The cause and the remedy, for a file that the code which raises it cannot name."""


@contextmanager
def naming_file(path: object) -> Iterator[None]:
    """Put the file's name in front of whatever makes it unreadable."""
    try:
        yield
    except Unreadable as error:
        raise InputError(f"{path}: {error}") from None


def read_bytes(path: Path, limit: int) -> bytes:
    """The content of an ordinary file of at most ``limit`` bytes."""
    try:
        status = path.stat()
        if stat.S_ISDIR(status.st_mode):
            raise Unreadable("it is a folder. Name a file.")
        if not stat.S_ISREG(status.st_mode):
            raise Unreadable("it is a pipe or a device. Save its content as a file.")
        if status.st_size > limit:
            raise Unreadable(
                f"it holds {status.st_size / 10**6:,.0f} MB, and the limit is {limit / 10**6:,.0f} MB. "
                "Split it into smaller files."
            )
        return path.read_bytes()
    except FileNotFoundError:
        raise Unreadable("there is no such file. Check the name, or where the link points.") from None
    except OSError as error:
        raise Unreadable(f"it cannot be opened ({error.strerror}). Check that you may read it.") from None


class Archive:
    """A ZIP container, such as an EPUB or DOCX file, from which at most ``limit`` bytes are unpacked.

    One that lies within an ``outer`` container draws on the same allowance.
    """

    _DAMAGE = (zipfile.BadZipFile, zlib.error, EOFError, OSError, RuntimeError, ValueError, OverflowError)

    def __init__(self, data: bytes, limit: int, outer: "Archive | None" = None) -> None:
        if data.count(b"PK\x01\x02") > MAX_FILES:
            raise Unreadable(f"it holds more than the limit of {MAX_FILES:,} files. Split it.")
        try:
            self._zip = zipfile.ZipFile(io.BytesIO(data))
        except self._DAMAGE:
            raise Unreadable(
                "its ZIP container is damaged or cut short. Save or download it again."
            ) from None
        self.names = dict.fromkeys(self._zip.namelist()).keys()
        self._limit = self._left = limit
        self._payer = outer or self
        members = self._zip.infolist()
        self._check(sum(member.file_size for member in members))
        # zipfile cannot bound what other methods unpack, and these formats allow no others.
        if any(member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED) for member in members):
            raise Unreadable("it is packed by an unusual method. Unpack it, or save it again.")

    def size(self, name: str) -> int:
        """How large a part is when it is unpacked."""
        return self._zip.getinfo(name).file_size

    def read(self, name: str, *, again: bool = False) -> bytes:
        """One part of the container. What is read ``again`` has already been counted."""
        try:
            size = self._zip.getinfo(name).file_size
            self._check(size)
            self._payer._left -= 0 if again else size
            with self._zip.open(name) as stream:
                return stream.read(size + 1)
        except KeyError:
            raise Unreadable(f"its part {name} is missing. Save or download it again.") from None
        except self._DAMAGE:
            raise Unreadable(f"its part {name} is damaged or has a password. Save it again.") from None

    def _check(self, size: int) -> None:
        if size > self._payer._left:
            raise Unreadable(
                f"it unpacks to more than the limit of {self._limit / 10**6:,.0f} MB. "
                "Split it, or save it as plain text."
            )

"""Write a file whole or not at all, and never over another by accident."""

import contextlib
import os
import stat
from collections.abc import Mapping
from pathlib import Path

from skstylo.exceptions import InputError

SIDE_SUFFIX = ".skstylo.json"


def side_path(path: Path) -> Path:
    """The file that holds the settings of a result whose own format has no room for them."""
    return path.with_name(path.name + SIDE_SUFFIX)


def check_writable(path: str | os.PathLike[str], *, force: bool = False) -> None:
    """Refuse, before any long work, a path to which a result could not be saved.

    Parameters
    ----------
    path : path-like
        The file to be written. Its settings file is checked too.
    force : bool, default=False
        Allow existing files to be replaced.

    Raises
    ------
    InputError
        If the file exists, or its folder is missing or read-only.

    Examples
    --------
    >>> check_writable("no such folder/result.csv")
    Traceback (most recent call last):
    skstylo.exceptions.InputError: Cannot write ...: the folder ... does not exist. Create it first.
    """
    target = Path(path).expanduser()
    _check_one(target, force)
    _check_one(side_path(target), force)


def save_bytes(content: bytes, path: str | os.PathLike[str], *, force: bool = False) -> None:
    """Write a file atomically: an interrupted run leaves the old file, or none.

    Parameters
    ----------
    content : bytes
        What to write.
    path : path-like
        Where to write it. The folder must exist.
    force : bool, default=False
        Replace an existing file.

    Raises
    ------
    InputError
        If the file exists and ``force`` is false, or it cannot be written.

    Examples
    --------
    >>> from tempfile import TemporaryDirectory
    >>> with TemporaryDirectory() as folder:
    ...     save_bytes(b"(a,b);", f"{folder}/tree.nwk")
    ...     save_bytes(b"(a,c);", f"{folder}/tree.nwk")
    Traceback (most recent call last):
    skstylo.exceptions.InputError: ...tree.nwk already exists...
    """
    write_together({Path(path).expanduser(): content}, force)


def write_together(files: Mapping[Path, bytes], force: bool) -> None:
    """Write every file under a temporary name first, so that a full disk replaces none of them."""
    for path in files:
        _check_one(path, force)
    drafts: dict[Path, Path] = {}
    try:
        for path, content in files.items():
            # A link is followed, so that it still points to the result afterwards.
            drafts[path] = Path(os.path.realpath(path)).with_name(f".skstylo-{os.urandom(8).hex()}.tmp")
            with open(drafts[path], "xb") as stream:
                stream.write(content)
                stream.flush()
                os.fsync(stream.fileno())
        for path, draft in drafts.items():
            _publish(draft, Path(os.path.realpath(path)), force)
    except OSError as error:
        raise InputError(
            f"Cannot write {path}: {error.strerror}. Close it if another program has it open, "
            "or choose another place."
        ) from error
    finally:
        for draft in drafts.values():
            with contextlib.suppress(OSError):
                draft.unlink()


def _publish(draft: Path, path: Path, force: bool) -> None:
    if force:
        with contextlib.suppress(OSError):
            draft.chmod(stat.S_IMODE(path.stat().st_mode))
        os.replace(draft, path)
        return
    try:
        os.link(draft, path)  # Unlike a rename, this fails if another run has just taken the name.
    except OSError:  # Or the disk has no hard links, as on FAT and many network shares.
        _check_one(path, force)
        os.replace(draft, path)


def _check_one(path: Path, force: bool) -> None:
    if os.path.isdir(path):
        raise InputError(f"Cannot write {path}: it is a folder. Give a file name.")
    if len(os.fsencode(path.name)) > 255:
        raise InputError(f"Cannot write {path}: the name is too long. Choose a shorter one.")
    if os.path.exists(path):
        if not os.path.isfile(path):
            raise InputError(f"Cannot write {path}: it is a device or a pipe. Give a file name.")
        if not force:
            raise InputError(
                f"{path} already exists. Choose another name, or replace it with --force (force=True)."
            )
        if not os.access(path, os.W_OK):
            raise InputError(f"Cannot write {path}: it is read-only. Choose another name.")
    if not os.path.isdir(path.parent):
        raise InputError(f"Cannot write {path}: the folder {path.parent} does not exist. Create it first.")
    if not os.access(path.parent, os.W_OK | os.X_OK):
        raise InputError(f"Cannot write {path}: the folder {path.parent} is read-only. Choose another.")

"""Go through text files once: check that each can be read, name them, and find copies."""

import hashlib
import os
import unicodedata
from collections import Counter, defaultdict
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from skstylo._shared.phrases import plural, some
from skstylo._shared.progress import track
from skstylo.exceptions import InputError
from skstylo.io._discover import Found, clean_name
from skstylo.io._limits import Unreadable
from skstylo.io._notes import Notes
from skstylo.io.documents._document import read_document
from skstylo.io.tables._delimited import looks_like_table


class Checked(NamedTuple):
    """A file that has been read, without its text."""

    found: Found
    checksum: str
    header: dict[str, str]


def check_files(
    files: Sequence[Found], encoding: str | None, problems: list[str], skip_unreadable: bool, notes: Notes
) -> list[Checked]:
    """The files that can be read. The others are reported all at once."""
    checked = []
    alike: defaultdict[int, list[Path]] = defaultdict(list)
    for file in track(files, "Reading", len(files)):
        try:
            document = read_document(file.path, encoding, notes)
            if looks_like_table(document.text):
                raise Unreadable(
                    "it is a table of numbers, not a text. Move it, or name it in place of the texts."
                )
        except Unreadable as error:
            problems.append(f"{file.path}: {error}")
            continue
        checked.append(Checked(file, document.checksum, document.header))
        # The ends are enough to tell nearly all texts apart, at a fraction of the cost of the whole.
        alike[hash((_bare(document.text[:2000])[:100], _bare(document.text[-2000:])[-100:]))].append(
            file.path
        )
    if problems and not (skip_unreadable and checked):
        if len(problems) == 1 and not checked:
            raise InputError(problems[0])
        offer = "\nTo go on without them, pass --skip-unreadable (skip_unreadable=True)." if checked else ""
        listed = "".join(f"\n  {problem}" for problem in problems)
        raise InputError(f"Cannot read {plural(len(problems), 'file')}:{listed}{offer}")
    for problem in problems:
        notes.warn(f"Skipped {problem}")
    for paths in alike.values():
        if len(paths) > 1:
            _warn_of_copies(paths, encoding, notes)
    return checked


def unique_names(files: Sequence[Found], notes: Notes) -> list[str]:
    """Each file's name without its extension; where two share one, with what tells them apart."""
    groups: defaultdict[str, list[int]] = defaultdict(list)
    for position, file in enumerate(files):
        groups[file.stem].append(position)
    names = [file.stem for file in files]
    for group in (group for group in groups.values() if len(group) > 1):
        paths = [Path(clean_name(os.path.abspath(files[position].path))) for position in group]
        shared = (
            os.path.commonpath([path.parent for path in paths])
            if len({p.anchor for p in paths}) == 1
            else None
        )
        paths = [path.relative_to(shared) if shared else path for path in paths]
        folders = Counter(path.parent for path in paths)
        for position, path in zip(group, paths, strict=True):
            names[position] = (
                path if folders[path.parent] > 1 else path.parent / files[position].stem
            ).as_posix()
        if twins := [path.as_posix() for path in paths if folders[path.parent] > 1]:
            notes.warn(f"{some(twins)} may be one work in several formats. If so, keep only one.")
    if repeated := [name for name, count in Counter(names).items() if count > 1]:
        raise InputError(f"More than one file has the name {some(repeated)}. Rename one.")
    return names


def _bare(text: str) -> str:
    return " ".join(unicodedata.normalize("NFC", text).split())


def _warn_of_copies(paths: Sequence[Path], encoding: str | None, notes: Notes) -> None:
    copies: defaultdict[bytes, list[Path]] = defaultdict(list)
    for path in paths:
        text = _bare(read_document(path, encoding, Notes()).text)
        copies[hashlib.sha256(text.encode("utf-8", "surrogatepass")).digest()].append(path)
    for same in copies.values():
        for path in same if len(same) > 1 else ():
            notes.warn(
                f"The same text as {same[0].name} is in more than one file: {{}}. "
                "Copies flatter any result, so keep only one.",
                path,
            )

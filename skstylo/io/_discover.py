"""Find the texts in a folder, and account for everything else in it."""

import os
import re
import unicodedata
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from skstylo.exceptions import InputError
from skstylo.io._limits import MAX_FILES
from skstylo.io._notes import Notes
from skstylo.io.documents._document import CONVERSIONS, TABLE_SUFFIXES, TEXT_SUFFIXES, split_suffix
from skstylo.io.saving._atomic import SIDE_SUFFIX

_LITTER = re.compile(r"(?i)\..*|~\$.*|.*~|thumbs\.db|desktop\.ini|__MACOSX|__pycache__|icon\r|@eaDir")
_ABOUT_THE_CORPUS = re.compile(
    r"(?i)(?:readme|licen[cs]e|copying)(?:\.\w+)?|wordlist\.txt|(?:stylo|classify|oppose)_config\.txt"
    r"|(?:table_with_frequencies|distance_table|freq_table|features_analyzed|frequencies_analyzed).*\.txt"
)


class Found(NamedTuple):
    """A file, its name without the extension, and the folders between the source and it."""

    path: Path
    stem: str
    folders: tuple[str, ...]


def clean_name(name: str) -> str:
    """A name in NFC, as macOS does not store it, with any bytes that are not text spelt out."""
    return unicodedata.normalize("NFC", os.fsencode(name).decode("utf-8", "backslashreplace"))


def found_file(path: Path, folders: tuple[str, ...] = ()) -> Found:
    """Describe one file."""
    return Found(path, clean_name(split_suffix(path.name)[0]).strip(), folders)


def find_texts(folder: Path, notes: Notes, problems: list[str], metadata: Path | None) -> list[Found]:
    """The text files in a folder and below it, in an order that does not depend on the file system."""
    found = []
    for file in _walk(folder, (), {os.path.realpath(folder)}, notes, problems, metadata):
        found.append(file)
        if len(found) > MAX_FILES:
            raise InputError(
                f"{folder} holds more than the limit of {MAX_FILES:,} texts. Name a smaller folder."
            )
    return sorted(found, key=lambda file: (file.folders, file.stem, file.path.name))


def _walk(
    folder: Path,
    above: tuple[str, ...],
    seen: set[str],
    notes: Notes,
    problems: list[str],
    metadata: Path | None,
) -> Iterator[Found]:
    try:
        with os.scandir(folder) as listing:
            entries = sorted(listing, key=lambda entry: entry.name)
    except OSError as error:
        problems.append(f"{folder}: it cannot be opened ({error.strerror}). Check that you may read it.")
        return
    names = {entry.name for entry in entries}
    for entry in entries:
        path, name, suffix = folder / entry.name, entry.name, split_suffix(entry.name)[1]
        if _LITTER.fullmatch(name) or name.endswith(SIDE_SUFFIX):
            continue
        if os.path.isdir(path):
            page = name.removesuffix("_files")
            if suffix == ".epub":
                notes.warn("Skipped {}: an unpacked e-book. To use it, export it as an EPUB file.", path)
            elif page != name and names & {f"{page}.html", f"{page}.htm"}:
                notes.tell("Skipped {}: the pictures and scripts of a saved web page.", path)
            elif (real := os.path.realpath(path)) in seen:
                notes.tell("Skipped {}: a link to a folder that is already read.", path)
            else:
                seen.add(real)
                yield from _walk(path, (*above, clean_name(name)), seen, notes, problems, metadata)
        elif metadata and name == metadata.name and os.path.realpath(path) == os.path.realpath(metadata):
            continue
        elif suffix in TABLE_SUFFIXES:
            notes.tell(
                "Skipped {}: a table. To take authors from it, pass it as --metadata (metadata=); "
                "to use its counts, name it in place of the folder.",
                path,
            )
        elif _ABOUT_THE_CORPUS.fullmatch(name) or name + SIDE_SUFFIX in names:
            notes.tell("Skipped {}: a description or a saved result. If it is a text, rename it.", path)
        elif suffix in TEXT_SUFFIXES:
            yield found_file(path, above)
        else:
            remedy = CONVERSIONS.get(path.suffix.lower(), "save it as plain text, with a name ending in .txt")
            notes.warn(f"Skipped {{}}: not a format that skstylo reads. To use it, {remedy}.", path)

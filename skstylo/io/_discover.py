"""Find the texts in a folder, and account for everything else in it."""

import os
import re
import unicodedata
from collections import defaultdict
from collections.abc import Collection, Iterator
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from skstylo.exceptions import InputError
from skstylo.io._limits import MAX_FILES, MAX_TEXT_BYTES, Archive, Unreadable, read_bytes
from skstylo.io._notes import Notes
from skstylo.io._suffixes import CONVERSIONS, TABLE_SUFFIXES, TEXT_SUFFIXES, split_suffix
from skstylo.io.saving import SIDE_SUFFIX

_LITTER = re.compile(r"(?i)\..*|~\$.*|.*~|thumbs\.db|desktop\.ini|__MACOSX|__pycache__|icon\r|@eaDir")
_ABOUT_THE_CORPUS = re.compile(
    r"(?i)(?:readme|licen[cs]e|copying)(?:\.\w+)?|wordlist\.txt|(?:stylo|classify|oppose)_config\.txt"
    r"|(?:table_with_frequencies|distance_table|freq_table|features_analyzed|frequencies_analyzed).*\.txt"
)
# People keep these beside the plain text that they made from them.
_ORIGINALS = (".pdf", ".rtf", ".odt", ".tess", ".conllu")

Problem = tuple[Path, str]
"""A file or folder that cannot be read, and why."""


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


def find_texts(folder: Path, notes: Notes, problems: list[Problem], metadata: Path | None) -> list[Found]:
    """The text files in a folder and below it, in an order that does not depend on the file system."""
    found = []
    for file in _walk(folder, (), {os.path.realpath(folder)}, notes, problems, metadata):
        found.append(file)
        if len(found) > MAX_FILES:
            raise InputError(
                f"{folder} holds more than the limit of {MAX_FILES:,} texts. Name a smaller folder."
            )
    return sorted(found, key=_order)


def find_members(
    archive: Found, names: Collection[str], is_alone: bool, notes: Notes
) -> list[tuple[str, Found]]:
    """The text files in a zip, each with its name there. The zip stands for a folder of its own name."""
    routes = {name: _route(name) for name in names if not name.endswith(("/", "\\"))}
    routes = {name: route for name, route in routes.items() if route and not any(map(_is_litter, route))}
    paths = {name: archive.path.joinpath(*route) for name, route in routes.items()}
    beside: defaultdict[Path, set[str]] = defaultdict(set)
    for path in paths.values():
        beside[path.parent].add(path.name)
    own = Notes()
    texts = [name for name, path in paths.items() if _is_text(path, beside[path.parent], own)]
    if not texts and not is_alone:
        notes.warn("Skipped {}: a zip that holds no texts.", archive.path)
        return []
    if not texts:
        has_table = any(split_suffix(name)[1] in TABLE_SUFFIXES for name in paths)
        remedy = "To read a table in it, unpack it." if has_table else own.summary()
        raise Unreadable(f"it is a zip that holds no texts. {remedy}".strip())
    notes.extend(own)
    # Zipping a folder puts everything under that folder's name.
    wrapped = len({tuple(routes[name][:-1][:1]) for name in texts}) == 1
    above = archive.folders if is_alone else (*archive.folders, archive.stem)
    members = [(name, found_file(paths[name], (*above, *routes[name][wrapped:-1]))) for name in texts]
    return sorted(members, key=lambda member: _order(member[1]))


def _route(name: str) -> list[str]:
    """The folders and file name of a zip's member. macOS writes UTF-8 there without saying so."""
    with suppress(UnicodeError):
        name = name.encode("cp437").decode("utf-8")
    return [clean_name(step) for step in re.split(r"[/\\]", name) if step not in ("", ".", "..")]


def _order(file: Found) -> tuple[tuple[str, ...], str, str]:
    return file.folders, file.stem, file.path.name


def _is_litter(name: str) -> bool:
    return bool(_LITTER.fullmatch(name)) or name.endswith(SIDE_SUFFIX)


def _walk(
    folder: Path,
    above: tuple[str, ...],
    seen: set[str],
    notes: Notes,
    problems: list[Problem],
    metadata: Path | None,
) -> Iterator[Found]:
    try:
        with os.scandir(folder) as listing:
            entries = sorted(listing, key=lambda entry: entry.name)
    except OSError as error:
        problems.append((folder, f"it cannot be opened ({error.strerror}). Check that you may read it."))
        return
    names = {entry.name for entry in entries}
    for entry in entries:
        path, name, suffix = folder / entry.name, entry.name, split_suffix(entry.name)[1]
        if _is_litter(name):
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
        elif suffix == ".zip" and _is_unpacked(path, names):
            notes.tell("Skipped {}: a zip whose files are unpacked beside it.", path)
        elif _is_text(path, names, notes):
            yield found_file(path, above)


def _is_unpacked(path: Path, beside: Collection[str]) -> bool:
    """Whether a zip is the download or the backup of what lies beside it."""
    if path.stem in beside:
        return True
    try:
        names = Archive(read_bytes(path, MAX_TEXT_BYTES), MAX_TEXT_BYTES).names
    except Unreadable:  # It is reported with the other unreadable files.
        return False
    routes = [route for route in map(_route, names) if route and split_suffix(route[-1])[1] in TEXT_SUFFIXES]
    here = set(map(clean_name, beside))
    routes = [route for route in routes if not any(map(_is_litter, route))]
    # A folder of the same name is not enough: the zip may hold more works of that author.
    return all(map(here.intersection, routes)) and any(
        route[-1] in here or os.path.exists(path.parent.joinpath(*route[start:]))
        for route in routes
        for start in range(len(route))
    )


def _is_text(path: Path, beside: Collection[str], notes: Notes) -> bool:
    """Whether a file is to be read. If not, a note says why."""
    stem, suffix = split_suffix(path.name)
    if suffix in TABLE_SUFFIXES:
        notes.tell(
            "Skipped {}: a table. To take authors from it, pass it as --metadata (metadata=); "
            "to use its counts or texts, name it in place of the folder.",
            path,
        )
    elif _ABOUT_THE_CORPUS.fullmatch(path.name) or path.name + SIDE_SUFFIX in beside:
        notes.tell("Skipped {}: a description or a saved result. If it is a text, rename it.", path)
    elif suffix in _ORIGINALS and any(stem + converted in beside for converted in (".txt", ".docx")):
        notes.tell("Skipped {}: the same name is there as .txt or .docx. To read it, name it directly.", path)
    elif suffix in TEXT_SUFFIXES:
        return True
    else:
        remedy = CONVERSIONS.get(path.suffix.lower(), "save it as plain text, with a name ending in .txt")
        notes.warn(f"Skipped {{}}: not a format that skstylo reads. To use it, {remedy}.", path)
    return False

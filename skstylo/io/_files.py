"""Go through text files once: check that each can be read, name its texts, and find copies."""

import hashlib
import os
import sys
import unicodedata
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from contextvars import ContextVar
from pathlib import Path
from typing import NamedTuple

from skstylo._shared.copies import find_copies, text_key
from skstylo._shared.phrases import plural, some
from skstylo._shared.progress import track
from skstylo.exceptions import InputError
from skstylo.io._discover import Found, Problem, clean_name, find_members
from skstylo.io._limits import MAX_TEXT_BYTES, Unreadable, read_bytes
from skstylo.io._notes import Notes
from skstylo.io._texts import LazyTexts, Place, packed
from skstylo.io.documents import Division, Reading, SplitBy, Text, read_texts, zip_of_texts
from skstylo.io.tables import looks_like_table

_KEPT_BYTES = 200 * 10**6  # Texts that come later are parsed again on each access.
_SHORT_PART = 1000  # Minor speakers say the same few words, and are no copies.

needed_soon = ContextVar("needed_soon", default=False)
"""Whether the caller will read each text at once, so that a second pass over plain files is not worth it."""


class Checked(NamedTuple):
    """A text that has been read. ``found`` is its file, and ``facts`` says what part of which work it is."""

    found: Found
    name: str
    header: dict[str, str]
    facts: dict[str, str]
    divisions: tuple[Division, ...]
    place: Place


def check_files(
    files: Sequence[Found], reading: Reading, problems: list[Problem], skip_unreadable: bool, notes: Notes
) -> list[Checked]:
    """The texts of the files that can be read. The other files are reported all at once."""
    checked: list[Checked] = []
    alike: defaultdict[int, list[int]] = defaultdict(list)
    split, room = reading.split, _KEPT_BYTES
    for file in track(files, "Reading", len(files)):
        for found, place, text in _texts_in(file, len(files) == 1, reading, problems, notes):
            if room > 0 and (place.member or not text.is_plain):
                place = place._replace(kept=(kept := packed(text.text)))
                room -= len(kept)
            elif needed_soon.get() and room > (size := sys.getsizeof(text.text)):
                place, room = place._replace(fresh=[text.text]), room - size
            if not text.part or len(text.text) > _SHORT_PART:
                alike[_ends(text.text)].append(len(checked))
            facts: dict[str, str] = {split: text.part} if split else {}
            checked.append(Checked(found, text.work, text.header, facts, text.divisions, place))
    if problems and not (skip_unreadable and checked):
        if len(problems) == 1 and not checked:
            raise InputError(_by_cause(problems)[0])
        offer = "\nTo go on without them, pass --skip-unreadable (skip_unreadable=True)." if checked else ""
        listed = "".join(f"\n  {problem}" for problem in _by_cause(problems))
        raise InputError(f"Cannot read {plural(len(problems), 'file')}:{listed}{offer}")
    for path, cause in problems:
        notes.warn(f"Skipped {{}}: {cause.replace('{}', '{ }')}", path)
    checked = _named(checked, split, notes)
    for rows in alike.values():
        if len(rows) > 1:
            _warn_of_copies([checked[row] for row in rows], notes)
    return checked


def _by_cause(problems: Sequence[Problem]) -> list[str]:
    """A line for each cause, after the files that have it."""
    paths: defaultdict[str, list[Path]] = defaultdict(list)
    for path, cause in problems:
        paths[cause].append(path)
    return [f"{some(same, 20)}: {cause}" for cause, same in paths.items()]


def _texts_in(
    file: Found, is_alone: bool, reading: Reading, problems: list[Problem], notes: Notes
) -> Iterator[tuple[Found, Place, Text]]:
    try:
        data = read_bytes(file.path, MAX_TEXT_BYTES)
        archive = zip_of_texts(data, file.path.name)
        members: Sequence[tuple[str | None, Found]] = (
            find_members(file, archive.names, is_alone, notes) if archive else [(None, file)]
        )
    except Unreadable as error:
        problems.append((file.path, str(error)))
        return
    for member, found in members:
        try:
            if archive and member:
                data = archive.read(member)
            texts = read_texts(
                data, "/".join((*found.folders, clean_name(found.path.name))), reading, notes, archive
            )
            if any(looks_like_table(text.text) for text in texts if not text.part):
                raise Unreadable(
                    "it is a table of numbers, not a text. Move it, or name it in place of the texts."
                )
        except Unreadable as error:
            problems.append((found.path, str(error)))
            continue
        except MemoryError:
            problems.append((found.path, "it does not fit in the free memory. Split it."))
            continue
        path, checksum = os.path.abspath(file.path), hashlib.sha256(data).hexdigest()
        for position, text in enumerate(texts):
            yield found, Place(path, checksum, member, position, reading), text


def _named(checked: Sequence[Checked], split: SplitBy | None, notes: Notes) -> list[Checked]:
    """Put the file's name before what tells each text from the others in that file."""
    files = list(dict.fromkeys(text.found for text in checked))
    file_names = dict(zip(files, _unique_names(files, notes), strict=True))
    named = []
    for text in checked:
        work = ": ".join(filter(None, (file_names[text.found], text.name)))
        name = f"{work}: {text.facts[split]}" if split and text.facts[split] else work
        facts = {"work": work, **text.facts} if split else {}
        named.append(text._replace(name=unicodedata.normalize("NFC", name), facts=facts))
    if repeated := [name for name, count in Counter(text.name for text in named).items() if count > 1]:
        raise InputError(f"More than one text has the name {some(repeated)}. Rename one.")
    return named


def _unique_names(files: Sequence[Found], notes: Notes) -> list[str]:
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


def _warn_of_copies(alike: Sequence[Checked], notes: Notes) -> None:
    for same in find_copies(map(text_key, LazyTexts([text.place for text in alike]))):
        texts = [alike[row] for row in same]
        notes.warn(
            "The same text is in more than one file: {}. Copies flatter any result, so keep one of each.",
            " and ".join(
                text.found.path.name if text.name == text.found.stem else text.name for text in texts
            ),
        )


def _ends(text: str) -> int:
    """The ends are enough to tell nearly all texts apart, at a fraction of the cost of the whole."""
    start, end = (
        " ".join(unicodedata.normalize("NFC", part).split()) for part in (text[:2000], text[-2000:])
    )
    return hash((start[:100], end[-100:]))

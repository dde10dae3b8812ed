"""The paths that a user gave: whether they exist, and which are tables."""

import os
from collections.abc import Iterable
from difflib import get_close_matches
from pathlib import Path
from typing import Any

from skstylo._shared.phrases import some
from skstylo.exceptions import InputError
from skstylo.io._decode import decode
from skstylo.io._discover import clean_name
from skstylo.io._limits import MAX_TEXT_BYTES, Unreadable, read_bytes
from skstylo.io._suffixes import TABLE_SUFFIXES, refusal, split_suffix
from skstylo.io.saving import SIDE_SUFFIX, side_path
from skstylo.io.tables import looks_like_table


def existing_paths(source: Any) -> list[Path]:
    """One path or several, each once."""
    given = list(source) if isinstance(source, Iterable) and not isinstance(source, str | bytes) else [source]
    if not all(isinstance(item, str | os.PathLike) for item in given):
        raise TypeError(
            f"source must be a path, a list of paths or a DataFrame; got {type(source).__name__}."
        )
    if not given or "" in given:
        raise InputError("No folder or file was named. Give at least one.")
    paths = [Path(item).expanduser() for item in given]
    if any(isinstance(item, str) and ("\n" in item or len(item) > 4096) for item in given):
        raise InputError("That is a text, not a path. For texts in memory, use Corpus.from_texts(texts).")
    if missing := [path for path in paths if not os.path.lexists(path)]:
        shown = some([str(path)[:200] for path in missing])
        raise InputError(f"There is no folder or file {shown}. {_advice(missing[0])}")
    return list(dict.fromkeys(paths))


def _advice(missing: Path) -> str:
    """What to type in place of a path that does not exist."""
    if str(missing).startswith(("—", "–", "−")):
        return f"If it is an option, type two plain hyphens: --{str(missing).lstrip('—–−-')[:200]}"
    near = _nearest(missing)
    hint = f'Did you mean "{near}"?' if near else "Check the spelling and the working folder."
    return f"{hint} Put a name with spaces in quotes." if not near or " " in str(near) else hint


def _nearest(missing: Path) -> Path | None:
    """The neighbor with the same stem, or whose name goes on after a space, or with the closest name."""
    try:
        names = {clean_name(name).casefold(): name for name in sorted(os.listdir(missing.parent))}
        typed = clean_name(missing.name).casefold()
    except (OSError, ValueError):
        return None
    near = (
        [name for name in names if Path(name).stem in (typed, Path(typed).stem)]
        or [name for name in names if name.startswith(f"{typed} ")]
        or get_close_matches(typed, names, 1, 0.7)
    )
    return missing.parent / names[near[0]] if near else None


def is_table(path: Path, encoding: str | None) -> bool:
    """Whether a path is that of a table, by its extension or, for a plain file, its content."""
    suffix = split_suffix(path.name)[1]
    if path.is_dir():
        return False
    if path.name.endswith(SIDE_SUFFIX):
        raise InputError(f"{path} holds only settings. Name {path.name.removesuffix(SIDE_SUFFIX)} itself.")
    if suffix in TABLE_SUFFIXES or os.path.exists(side_path(path)):
        return True
    if refusal(path.name):  # It is reported with the unreadable texts.
        return False
    try:
        return suffix in ("", ".txt") and looks_like_table(
            decode(read_bytes(path, MAX_TEXT_BYTES), encoding).text
        )
    except Unreadable:  # It is reported with the other unreadable texts.
        return False

"""What ``report`` and ``demo`` share: saving a report, and spelling out the command that repeats it."""

import os
from collections.abc import Iterable
from dataclasses import fields
from pathlib import Path
from typing import TYPE_CHECKING, Any

from skstylo.cli._terminal import say

if TYPE_CHECKING:
    from skstylo.io import Corpus
    from skstylo.report._settings import Origin, Settings


def save_report(
    corpus: "Corpus",
    unknown: "Corpus | None",
    settings: "Settings",
    origin: "Origin",
    path: Path,
    force: bool,
) -> None:
    """Write a report, and tell the user its answer."""
    from skstylo.report._write import publish

    say(publish(corpus, unknown, settings, origin, path, force))
    say(f"Saved {path}")


def flags(group: Any) -> list[str]:
    """The words that give a group of options its values. The Delta is named even if it is the default."""
    words = []
    for field in fields(group):
        flag, value = "--" + field.name.replace("_", "-"), getattr(group, field.name)
        if value is True:
            words.append(flag)
        elif value != field.default or field.name == "delta":
            for item in value if isinstance(value, list | tuple) else [value]:
                words += [flag, shareable(item) if isinstance(item, Path) else str(item)]
    return words


def shareable(path: Path, others: Iterable[Path] = ()) -> str:
    """A path as typed if it stays inside the working folder; else as little of its end as tells it apart."""
    if path.anchor or ".." in path.parts or str(path).startswith("~"):
        own, *rest = (Path(os.path.abspath(each.expanduser())).parts[1:] for each in (path, *others))
        depth = 1
        while any(other != own and other[-depth:] == own[-depth:] for other in rest):
            depth += 1
        path = Path(*own[-depth:])
    return "./" * str(path).startswith("-") + path.as_posix()

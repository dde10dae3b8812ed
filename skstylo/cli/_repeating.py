"""Spell out a command again, for a report or as advice."""

import os
from collections.abc import Callable, Iterable
from dataclasses import fields
from pathlib import Path
from typing import Any


def flags(group: Any, spell: Callable[[Path], str] = str, without: tuple[str, ...] = ("jobs",)) -> list[str]:
    """The words that give a group of options its values. The Delta is named even if it is the default."""
    words = []
    for field in fields(group):
        flag, value = "--" + field.name.replace("_", "-"), getattr(group, field.name)
        if field.name in without or value in ([], ()):
            continue
        if value is True:
            words.append(flag)
        elif value != field.default or field.name == "delta":
            for item in value if isinstance(value, list | tuple) else [value]:
                words += [flag, spell(item) if isinstance(item, Path) else str(item)]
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

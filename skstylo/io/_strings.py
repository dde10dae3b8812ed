"""What both documents and tables ask of strings."""

import re
from collections.abc import Sequence
from io import IncrementalNewlineDecoder

LETTER = re.compile(r"[^\W\d_]")


def numbered_apart(names: Sequence[str]) -> list[str]:
    """The names, with a number after each that has come before."""
    last: dict[str, int] = {}
    taken, distinct = set(names), []
    for name in names:
        numbered = name
        while name in last and numbered in taken:
            last[name] += 1
            numbered = f"{name} ({last[name]})"
        last.setdefault(name, 1)
        taken.add(numbered)
        distinct.append(numbered)
    return distinct


def with_line_feeds(text: str) -> str:
    """The text with the line ends of Windows and of old Macs as line feeds."""
    return IncrementalNewlineDecoder(None, translate=True).decode(text, final=True)

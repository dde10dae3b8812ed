"""Flatten a tree so that inline elements split no word and blocks join none."""

import re
from collections.abc import Callable
from enum import Enum
from typing import Any

from skstylo._shared.phrases import plural
from skstylo.io._notes import Notes
from skstylo.io.documents._parts import division_mark
from skstylo.io.documents._xml import Element

_SPACE = re.compile(r"[ \t\r\n\f]+")
_BROKEN_WORD = re.compile(r"[¬\xad](?<=[^\s\d][¬\xad])\s+(?=([^\W\d_]))")
_CHUNK = 1 << 18


class Flow(Enum):
    """How the content of an element joins the text around it."""

    INLINE = "inline"
    BLOCK = "block"
    PREFORMATTED = "preformatted"
    ENDS_BLOCK = "ends block"


def flatten(
    root: Element,
    rule: Callable[[Element], Flow | str],
    heading: Callable[[Element], int | str | None] = lambda element: None,
) -> str:
    """The text under ``root``.

    For each element, ``rule`` gives its flow, or a string to put in its place. If a division opens there,
    ``heading`` gives its mark, or its level if the element's own text is its label.
    """
    parts: list[str] = []
    pending: list[tuple[Any, bool]] = [(root, False)]
    while pending:
        item, keep_lines = pending.pop()
        if isinstance(item, str):
            parts.append(item if keep_lines else _SPACE.sub(" ", item))
            continue
        if isinstance(item, tuple):
            start, level = item
            if (label := "".join(parts[start:])).strip():
                parts[start] = division_mark(level, label)
            continue
        flow = rule(item) if isinstance(item.tag, str) else ""
        opening = heading(item) if isinstance(item.tag, str) else None
        if isinstance(opening, str):
            parts.append(opening)
        if isinstance(flow, str):
            parts.append(flow)
            continue
        if isinstance(opening, int):
            pending.append(((len(parts), opening), True))
            parts.append("")
        if flow is not Flow.INLINE:
            parts.append("" if flow is Flow.ENDS_BLOCK else "\n\n")
            pending.append(("\n\n", True))
        keep_lines = keep_lines or flow is Flow.PREFORMATTED
        for child in reversed(item):
            if child.tail:
                pending.append((child.tail, keep_lines))
            pending.append((child, keep_lines))
        if item.text:
            pending.append((item.text, keep_lines))
    return "".join(parts)


def tidy(text: str) -> str:
    """One space between words, one blank line between blocks, and no word broken at a soft hyphen or ¬."""
    # str.replace needs no list of pieces, which would take ten times the text's memory.
    for loose, tight in (("  ", " "), (" \n", "\n"), ("\n ", "\n"), ("\n\n\n", "\n\n")):
        while loose in text:
            text = text.replace(loose, tight)

    def join(found: re.Match[str]) -> str:
        # In markup the end of a line may have become a space, which the tokenizer would take for a real one.
        return found[0] if found[1].isupper() and found.string[found.start() - 1].islower() else ""

    return (_BROKEN_WORD.sub(join, text) if "¬" in text or "\xad" in text else text).strip()


def count_words(text: str) -> int:
    """About how many words a text has."""
    return sum(len(re.findall(r"[^\W\d_]+", text[at : at + _CHUNK])) for at in range(0, len(text), _CHUNK))


def tell_left_out(words: int, kept: str, name: str, notes: Notes) -> None:
    """Say how much of a file is not the work itself."""
    if words:
        share = words / (words + count_words(kept))
        amount = plural(words, "word") + (f" or {share:.0%}" if share >= 0.01 else "")
        notes.tell("Left out notes, apparatus and other matter beside the work: {}.", f"{name} ({amount})")

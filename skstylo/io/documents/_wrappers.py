"""Remove what a digital library adds around and within a work."""

import re

from skstylo.io._notes import Notes
from skstylo.io.documents._parts import MARK

_EDGE = 40_000  # Longer than any version of the license.
_MARKER = re.compile(
    r"""(?imx) ^[ \t]* (?:
        (?P<start> \*{3}\s*START\ OF\ (?:THE|THIS)\ (?:COPYRIGHTED\ )?PROJECT\ GUTENBERG
                   (?:[^\n]*\*{3}|[^\n]*\n[^\n*]*\*{3}|[^\n]*) )
      | (?P<small_print> \*\ ?END\ ?\*?\ ?THE\ SMALL\ PRINT[^\n]*(?:\n[^\n*]*\*END\*)? )
      | (?P<end> \**\s?(?:THE\ )?END\ OF\ (?:THE\ |THIS\ )?(?:COPYRIGHTED\ )?PROJECT\ GUTENBERG )
    )"""
)
_CREDITS = re.compile(
    rf"(?i)\A((?:\s|{MARK})*+)"
    r"(?:produced by|(?:this )?e-?(?:text|book) (?:was )?(?:prepared|produced) by|transcribed from)"
    r"(?:[^\n]{0,200}\n){1,8}?[ \t]*\n"
)
_LICENSE = re.compile(
    r"(?i)project\s+gutenberg(?:-tm|™|\s+license|\s+literary\s+archive|\s+e-?(?:book|text))"
)
_AOZORA_LEGEND = re.compile(r"(?s)\n-{20,}\n【テキスト中に現れる記号について】.*?\n-{20,}\n")


def unwrap(text: str, label: str, notes: Notes) -> str:
    """The work alone. A text that has no wrapper is returned as it is."""
    edges = text[:_EDGE] + text[-_EDGE:]
    if "Gutenberg" in edges or "GUTENBERG" in edges:
        text = _without_gutenberg(text, label, notes)
    if "\n底本：" in edges and ("青空文庫" in edges or _AOZORA_LEGEND.search(edges)):
        notes.tell("Removed Aozora Bunko's readings, notes and colophon from {}.", label)
        text = _AOZORA_LEGEND.sub("\n", text.rpartition("\n底本：")[0], count=1)
        text = re.sub(r"《[^《》\n]*》|［＃[^［］\n]*］|｜", "", text)
    return text


def _without_gutenberg(text: str, label: str, notes: Notes) -> str:
    spans: list[tuple[int, int]] = []  # Several, where the volumes of a work have been pasted together.
    start: int | None = 0
    for marker in _MARKER.finditer(text):
        if marker["end"]:
            if start is not None:
                spans.append((start, marker.start()))
            start = None
        elif marker["start"] or (start == 0 and marker.start() < _EDGE):
            if start is not None and marker.start() - start > _EDGE:
                spans.append((start, marker.start()))
            start = marker.end()
    if start is not None:
        spans.append((start, len(text)))
    if spans != [(0, len(text))]:
        notes.tell("Removed the Project Gutenberg header and license from {}.", label)
        if len(text) - sum(end - begin for begin, end in spans) > _EDGE * len(spans):
            notes.warn(
                "More than a license lies outside the Project Gutenberg markers of {}, and was left out. "
                "If it belongs to the work, delete the markers and the license by hand.",
                label,
            )
        text = "\n\n".join(_CREDITS.sub(r"\1", text[begin:end]).strip() for begin, end in spans)
    if len(_LICENSE.findall(text)) > 1:
        notes.warn("Project Gutenberg's own words seem to remain in {}. Delete them by hand.", label)
    return text

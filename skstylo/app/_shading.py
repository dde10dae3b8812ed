"""A text in pages, with each sentence shaded by whom it speaks for."""

import re
from dataclasses import dataclass

import numpy as np

from skstylo.identification import Evidence

# Characters on a page, and in a line too long for verse.
_PAGE, _VERSE = 6000, 55
_BREAK = re.compile(r"\n\s*")


@dataclass(frozen=True)
class Shading:
    """A page's sentences, each with its level (over 0 for the author) and the space after it."""

    page: int
    sentences: list[tuple[str, int, str]]
    # From -1 to 1: each page's part in the margin, against that of the page that weighs most.
    leans: list[float]


def shaded(evidence: Evidence, page: int) -> Shading | None:
    """One page of the text, or None if the text came as counts."""
    text, sentences = evidence.text, evidence.sentences
    if text is None or sentences is None:
        return None
    starts, ends = sentences["start"].to_numpy(), sentences["end"].to_numpy()
    pages = np.unique(starts // _PAGE, return_inverse=True)[1]
    page = min(page, int(pages[-1]))
    sums = np.bincount(pages, sentences["contribution"].to_numpy())
    rows = np.flatnonzero(pages == page)
    breaks = _breaks(text[starts[rows[0]] : ends[rows[-1]]])
    shown = []
    for start, end, level in zip(starts[rows], ends[rows], sentences["level"].iloc[rows], strict=True):
        written = _BREAK.sub(lambda found: breaks[found[0].count("\n") > 1], text[start:end])
        shown.append((written.strip(), int(level), written[len(written.rstrip()) :]))
    return Shading(page, shown, (sums / (np.abs(sums).max() or 1)).tolist())


def _breaks(text: str) -> tuple[str, str]:
    """What to show for a line break and for a blank line, so that prose flows and verse stands close."""
    lines = [line.strip() for line in text.splitlines() if line.strip()] or [""]
    if np.median(list(map(len, lines))) < _VERSE:
        is_spaced = all(gap.count("\n") > 1 for gap in _BREAK.findall(text.strip()))
        return "\n", "\n" if is_spaced else "\n\n"
    is_wrapped = 3 * sum(line[:1].islower() for line in lines) > len(lines)
    return " " if is_wrapped else "\n", "\n\n"

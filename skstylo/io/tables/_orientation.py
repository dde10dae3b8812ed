"""Tell whether the rows of a table are texts or tokens."""

import re
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from skstylo.io._limits import Unreadable
from skstylo.io.tables._headings import NAME_HEADINGS, TOKEN_HEADINGS, count_function_words, heading_key
from skstylo.io.tables._layout import Layout

ORIENTATIONS = ("auto", "texts", "tokens")
HOW_TO_SET = (
    "--orientation texts if the rows are texts, or --orientation tokens if they are tokens (orientation=)"
)

_TEXT_NAME = re.compile(r"(?i)[^_]+_.+|.+\.(?:txt|xml|html?)|.+\..+\.\d{4}")


def texts_are_rows(layout: Layout, values: NDArray[np.float64]) -> tuple[bool, bool]:
    """Whether the rows are texts, and whether the evidence for it is beyond doubt."""
    corner = heading_key(layout.corner or "")
    names = _share_of_names(layout.labels) - _share_of_names(layout.headings)
    words = count_function_words(layout.headings) - count_function_words(layout.labels)
    votes = [
        3 * int(np.sign(names)) if abs(names) > 0.5 else 0,
        max(-3, min(3, 2 * words)),
        2 * (_sums_fit(values, axis=1) - _sums_fit(values, axis=0)),
        # Less than the content, because a table that is turned in a spreadsheet keeps its first cell.
        2 * ((corner in (*NAME_HEADINGS, "title", "author")) - (corner in TOKEN_HEADINGS)),
        -1 if layout.corner is None else 0,  # stylo's habit, but R writes any table so.
    ]
    if total := sum(votes):
        return total > 0, abs(total) >= 2
    height, width = values.shape
    if max(height, width) >= max(50, 3 * min(height, width)):
        return width > height, False
    raise Unreadable(
        f"nothing shows whether its rows ({', '.join(layout.labels[:3])}, …) are texts or tokens. "
        f"Pass {HOW_TO_SET}."
    )


def _share_of_names(labels: Sequence[str]) -> float:
    sample = labels[:: max(1, len(labels) // 500)]
    return sum(_TEXT_NAME.fullmatch(label[:200]) is not None for label in sample) / len(sample)


def _sums_fit(values: NDArray[np.float64], axis: int) -> int:
    """Whether the sums along an axis are those of whole texts, as proportions or percentages."""
    sums = values.sum(axis=axis)
    return int(len(sums) > 1 and any(np.allclose(sums, whole, rtol=0.002) for whole in (1, 100)))

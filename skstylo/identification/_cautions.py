"""What could mislead an identifier about a questioned text."""

import os
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

from skstylo._shared.notes import warn
from skstylo._shared.phrases import brief, some
from skstylo._shared.validation import Floats
from skstylo.identification._reading import Tokens
from skstylo.text import EditionCheck, OverlapCheck, review_spellings

Mask = NDArray[np.bool_]

_USE_WORDS = (
    "which the known texts have, and that can decide the answer. Use features='words' (--features words)."
)
_LACKS = (
    "There are few or no capitals in {}, " + _USE_WORDS,
    "There are few or no small letters in {}, " + _USE_WORDS,
    "There is little or no punctuation in {}, " + _USE_WORDS,
    "The commonest words of the known texts are rare in {}, which may be in another language or spelling, or "
    "no running text. Check what was read.",
)
# A text lacks a thing if it has under this share of what nearly all known texts have, and that is a few uses.
_SHARES, _USES = np.array([0.15, 0.15, 0.15, 0.4]), 4


@dataclass(frozen=True, eq=False)
class TextChecks:
    """As much of the known texts as it takes to see that a questioned one is not comparable."""

    editions: EditionCheck
    overlaps: OverlapCheck
    floors: Floats
    """For each of ``_LACKS``, the rate that nearly all known texts reach."""

    @classmethod
    def fit(cls, tokens: Tokens, authors: NDArray, common: list[str]) -> Self:
        """Look at the known texts."""
        names = [os.path.basename(name) if os.path.isabs(name) else name for name in labels_of(tokens.names)]
        editions = EditionCheck.fit(*tokens.word_counts(), names, authors.tolist())
        floors = np.quantile(_rates(tokens, common), 0.1, axis=0)
        return cls(editions, OverlapCheck.fit(*tokens.word_sequences(), names), floors)

    def review(self, tokens: Tokens, common: list[str], two: NDArray) -> tuple[Mask, Mask]:
        """Warn, and tell which texts get no verdict, and which may not be ``likely``."""
        names = labels_of(tokens.names)
        unjudged = self.overlaps.review(tokens, names)
        for rows, message in self._lacks(tokens, common):
            warn(message.format(some(names[row] for row in rows)))
            unjudged[rows] = True
        return unjudged, review_spellings(self.editions, tokens.word_counts(), names, two)

    def _lacks(self, tokens: Tokens, common: list[str]) -> Iterator[tuple[NDArray, str]]:
        expected = self.floors * tokens.lengths[:, None]
        lacks = (_rates(tokens, common) < _SHARES * self.floors) & (expected >= _USES)
        for column, message in zip(lacks.T, _LACKS, strict=True):
            if column.any():
                yield np.flatnonzero(column), message


def labels_of(names: list[Any]) -> list[str]:
    """What messages call texts that have these names or positions."""
    return [f"text {name}" if isinstance(name, int | np.integer) else brief(name) for name in names]


def _rates(tokens: Tokens, common: list[str]) -> Floats:
    listed = set(common)
    kinds = [
        (form != low, form != form.upper(), not (is_word or form in "0'-"), low in listed)
        for form, low, is_word in zip(tokens.forms, tokens.lowered, tokens.is_word.tolist(), strict=True)
    ]
    return tokens.counts @ np.array(kinds, dtype=np.float64) / tokens.lengths[:, None]

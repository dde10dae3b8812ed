"""What is checked on every corpus, the texts in question included."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from skstylo._shared.copies import find_twins
from skstylo._shared.notes import warn
from skstylo.io import Corpus
from skstylo.text import EditionCheck, OverlapCheck, TokenizedTexts


def twins(known: Corpus, unknown: Corpus | None) -> dict[int, int]:
    """The rows in question that are known ones too: by their bytes or, in a table, by their names."""
    if unknown is None:
        return {}
    as_files = known.table is None and unknown.table is None
    return find_twins(*(part.checksums if as_files else part.names for part in (unknown, known)))


def warn_of_spellings(counts: Any, words: Sequence[str], names: NDArray, asked: NDArray[np.bool_]) -> None:
    """Name the spellings that split the known texts, or that set the ``asked`` ones apart."""
    check = EditionCheck.fit(counts[~asked], words, names[~asked].tolist())
    check.warn(*(counts[asked], words, names[asked]) if asked.any() else ())


def warn_of_overlaps(known: TokenizedTexts, asked: TokenizedTexts) -> None:
    """Name the texts in question that are largely part of a known one."""
    check = OverlapCheck.fit(*known.word_sequences(), known.names or [])
    for reason in filter(None, check.reasons(*asked.word_sequences(), asked.names or [])):
        warn(reason)

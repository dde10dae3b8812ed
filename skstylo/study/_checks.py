"""What is checked on every corpus, the texts in question included."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from skstylo._shared.copies import find_twins, text_key
from skstylo._shared.notes import warn
from skstylo.io import Corpus
from skstylo.text import EditionCheck, OverlapCheck, TokenizedTexts


def twins(known: Corpus, unknown: Corpus | None) -> dict[int, int]:
    """The rows in question that are known ones too: as texts or, in a table, by their names."""
    if unknown is None:
        return {}
    if known.table is None and unknown.table is None:
        return same_texts(unknown, known.checksums, known.texts)
    return find_twins(unknown.names, known.names)


def same_texts(new: Corpus, checksums: list[str], texts: Sequence[str]) -> dict[int, int]:
    """The row of each new text that is among others. The parts of a split file all have its checksum."""
    shared = set(new.checksums) & set(checksums)

    def keys(sums: list[str], own: Sequence[str]) -> list[Any]:
        return [(key, text_key(own[row])) if key in shared else None for row, key in enumerate(sums)]

    return find_twins(keys(new.checksums, new.texts), keys(checksums, texts))


def warn_of_spellings(counts: Any, words: Sequence[str], names: NDArray, asked: NDArray[np.bool_]) -> None:
    """Name the spellings that split the known texts, or that set the ``asked`` ones apart."""
    check = EditionCheck.fit(counts[~asked], words, names[~asked].tolist())
    check.warn(*(counts[asked], words, names[asked]) if asked.any() else ())


def warn_of_overlaps(known: TokenizedTexts, asked: TokenizedTexts) -> None:
    """Name the texts in question that are largely part of a known one."""
    check = OverlapCheck.fit(*known.word_sequences(), known.names or [])
    for reason in filter(None, check.reasons(*asked.word_sequences(), asked.names or [])):
        warn(reason)

"""What each character is to a word."""

import sys
from functools import cache

import numpy as np
import regex
from numpy.typing import NDArray

from skstylo._shared.letters import INNER_DOT, INNER_GERESH, INNER_GERSHAYIM, UNSPACED, folds, plane
from skstylo.text._kernels import ALONE, LETTER, MARK, OTHER


@cache
def classes(unspaced_apart: bool = False) -> NDArray[np.uint8]:
    """For each code point as written, whether it can start a word, only continue one, or neither."""
    if unspaced_apart:
        table = classes().copy()
        for start, end in _runs(f"{UNSPACED}+"):
            table[start:end][table[start:end] == LETTER] = ALONE
        return table
    table = np.full(sys.maxunicode + 1, OTHER, dtype=np.uint8)
    for kind, pattern in ((LETTER, r"\p{L}+"), (MARK, r"\p{M}+")):
        for start, end in _runs(pattern):
            table[start:end] = kind
    for character, plain in folds().items():
        table[ord(character)] = table[ord(plain[0])] if plain else MARK
    table[[ord(INNER_DOT), ord(INNER_GERESH), ord(INNER_GERSHAYIM)]] = MARK
    return table


def _runs(pattern: str) -> list[tuple[int, int]]:
    # Planes 4 to 13 are unassigned, 14 holds only invisible characters, and 15 and 16 are for private use.
    return [run.span() for run in regex.finditer(pattern, "".join(map(plane, range(4))))]

"""The one rule by which a word list is chosen, for texts and for tables alike."""

import math
from numbers import Integral, Real

import numpy as np
from numpy.typing import NDArray

UNSEEN = "<unseen>"
"""The name of the column that counts the tokens which a fitted counter never saw."""


def check_wordlist_params(mfw: object, culling: object) -> None:
    """Refuse a word list's length or culling that makes no sense."""
    if mfw is not None and (isinstance(mfw, bool) or not isinstance(mfw, Integral) or int(mfw) < 1):
        raise ValueError(f"mfw must be a whole number of 1 or more, or None for all tokens; got {mfw!r}.")
    if isinstance(culling, bool) or not isinstance(culling, Real) or not 0 <= float(culling) <= 1:
        raise ValueError(f"culling is a share from 0 to 1, so 30% is 0.3; got {culling!r}.")


def survives(text_counts: NDArray, n_texts: int, culling: float) -> NDArray[np.bool_]:
    """Whether each column is found in some text, and in at least the share ``culling`` of the texts."""
    # 0.28 * 25 is 7.000000000000001, and a token in 7 of 25 texts must stay.
    kept = text_counts >= max(1, math.ceil(culling * n_texts - 1e-9))
    if not kept.any():
        if culling == 0:
            raise ValueError("No token occurs in any text. Check that the texts hold words.")
        raise ValueError(f"No token occurs in {culling:.0%} of the {n_texts} texts. Lower culling.")
    return kept


def most_frequent(
    totals: NDArray, text_counts: NDArray, n_texts: int, mfw: int | None, culling: float
) -> NDArray[np.intp]:
    """The ``mfw`` columns with the largest totals after culling: largest first, ties by position.

    ``text_counts`` is the number of texts in which each column occurs.
    """
    kept = survives(text_counts, n_texts, culling)
    # Most n-grams occur once. Where none of those can make the list, ranking them would only take memory.
    repeated = kept & (totals > 1)
    columns = np.flatnonzero(repeated if mfw is not None and np.count_nonzero(repeated) >= mfw else kept)
    totals = np.asarray(totals)[columns]
    if mfw is not None and mfw < len(columns):
        contenders = totals >= np.partition(totals, -mfw)[-mfw]
        columns, totals = columns[contenders], totals[contenders]
    return columns[np.argsort(-totals.astype(np.float64), kind="stable")[:mfw]]

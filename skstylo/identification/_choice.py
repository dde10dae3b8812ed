"""Which features a model keeps: those that are spread most widely, and that no edition decides."""

from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from skstylo._shared.tables import evenly
from skstylo._shared.validation import Indices
from skstylo.identification import _kernels
from skstylo.identification._space import Rows, Singles

Mask = NDArray[np.bool_]

# Editions are looked for in this many works at most, and only where a work is long enough to show one.
_MOST_WORKS, _LEAST_WORDS, _MOST_EDITIONS = 200, 2000, 6
# A work lacks a feature if the upper quartile of the works predicts this many uses, and it has this share.
_WORK_USES, _WORK_SHARE = 30, 0.05
# The same for the works of an edition together, against all others.
_EDITION_USES, _EDITION_SHARE = 8, 0.2
# Works are taken for an edition if the features that they all lack come to this many uses a word.
_LEAST_RATE = 0.1


def choose_columns(totals: Rows, works: Indices, block_of: Indices, keeps: list[int]) -> Indices:
    """The features that are spread most widely over some ``works``, which are rows of ``totals``."""
    sums = np.zeros((totals.counts.shape[1], 2))
    _kernels.add_roots(*totals.arrays, works, totals.lengths, np.ones(len(works)), sums)
    # The square of a sum of roots equals the sum of their squares only where there is one root.
    shared = sums[:, 0] ** 2 > sums[:, 1] * (1 + 1e-9) if len(works) > 1 else sums[:, 0] > 0
    ranked = np.lexsort((-sums[:, 0], block_of))
    ranked = ranked[shared[ranked]]
    blocks = block_of[ranked]
    kept = np.sort(ranked[np.arange(len(ranked)) - np.searchsorted(blocks, blocks) < np.array(keeps)[blocks]])
    long = works[totals.lengths[works] >= _LEAST_WORDS]
    if not totals.are_counts or len(long) < 2:
        return kept
    long = long[evenly(len(long), _MOST_WORKS)]
    counts = totals.counts[long][:, kept].toarray().astype(np.float32)
    return kept[~_of_editions(counts, totals.lengths[long].astype(np.float32))]


def _of_editions(counts: Singles, lengths: Singles) -> Mask:
    """Which features a whole work all but lacks, or the works of one edition do, or all the others."""
    usual = np.sort(counts / lengths[:, None], axis=0)[3 * len(counts) // 4]
    expected = usual * lengths[:, None]
    lacks = (expected >= _WORK_USES) & (counts <= _WORK_SHARE * expected)
    dropped = lacks.any(axis=0)
    for edition in _editions(lacks[:, dropped].T.astype(np.float32), usual[dropped]):
        sides = np.array([edition, 1 - edition])
        uses, words = sides @ counts, (sides @ lengths)[:, None]
        expected = (uses / words)[::-1] * words
        dropped |= ((expected >= _EDITION_USES) & (uses <= _EDITION_SHARE * expected)).any(axis=0)
    return dropped


def _editions(lacks: Singles, rates: Singles) -> Iterator[Singles]:
    """Sets of works that lack the same common features. ``lacks`` has a row of works for each feature."""
    for _ in range(_MOST_EDITIONS):
        tried = lacks[np.argsort(-rates, kind="stable")[:50]]
        # A rarer feature of an edition is missed only in its longer works, so half of them are enough.
        both = lacks @ tried.T
        agree = (both >= 0.9 * lacks.sum(axis=1, keepdims=True)) & (both >= 0.5 * tried.sum(axis=1))
        sums = rates @ agree
        if sums.max(initial=0) < _LEAST_RATE:
            return
        yield tried[sums.argmax()]
        lacks, rates = lacks[~agree[:, sums.argmax()]], rates[~agree[:, sums.argmax()]]

"""Which features a model keeps, and how it scales their counts."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import Self

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

from skstylo._shared.validation import Floats, Indices
from skstylo.identification import _kernels

Singles = NDArray[np.float32]

# No feature counts for more than this many of its standard deviations.
_BOUND = 8
_CELLS_A_BATCH = 2**22


@dataclass(frozen=True, eq=False)
class Rows:
    """The counts of some parts, with each part's length. ``are_counts`` is false for frequencies."""

    counts: sparse.csr_matrix
    lengths: Floats
    are_counts: bool = True

    @cached_property
    def grains(self) -> Floats:
        """The least frequency that a part can show."""
        return self.are_counts / self.lengths

    @property
    def arrays(self) -> tuple[NDArray, NDArray, NDArray]:
        """The counts as the kernels take them."""
        return self.counts.indptr, self.counts.indices, self.counts.data


@dataclass(frozen=True, eq=False)
class Space:
    """The ``columns`` that a model keeps, and four numbers for each: a rate, a gain, a weight and a center.

    A frequency ``f`` in a part of ``n`` words becomes ``weight · z / √(1 + z²) − center``, where
    ``z = gain · (√f − rate / √(rate + 1/n))``. What is subtracted from the root is about its mean in parts of
    that length, so that a short part does not pass for one that avoids rare words. The last step bounds what
    one rare word can do.
    """

    columns: NDArray[np.int32]
    scaling: Singles

    @classmethod
    def fit(cls, rows: Rows, used: Indices, weights: Floats, columns: Indices, emphasis: Floats) -> Self:
        """Scale the columns by the ``used`` rows, each with its weight."""
        sums = np.zeros((rows.counts.shape[1], 2))
        _kernels.add_roots(*rows.arrays, used, rows.lengths, weights / weights.sum(), sums)
        roots, frequencies = sums[columns].T
        spreads = np.sqrt(np.maximum(0, frequencies - roots**2))
        varies = spreads > 1e-6 * roots
        columns, roots, spreads = columns[varies], roots[varies], spreads[varies]
        grain = 1 / np.average(1 / rows.grains[used], weights=weights) if rows.are_counts else 0
        rates = (roots**2 + roots * np.sqrt(roots**2 + 4 * grain)) / 2
        scaling = [rates, 1 / (_BOUND * spreads), emphasis[columns], np.zeros(len(columns))]
        return cls(columns.astype(np.int32), np.array(scaling, dtype=np.float32))

    def vectors(self, rows: Rows, wanted: Indices) -> Singles:
        """Some rows as vectors."""
        places = np.full(rows.counts.shape[1], len(self.columns), dtype=np.int32)
        places[self.columns] = np.arange(len(self.columns))
        out = np.empty((len(wanted), len(self.columns)), dtype=np.float32)
        _kernels.scale_rows(*rows.arrays, wanted, rows.lengths, rows.grains, places, self.scaling, out)
        return out

    def batches(self, rows: Rows, wanted: Indices) -> Iterator[tuple[slice, Singles]]:
        """The same, a few at a time, each batch after its place in ``wanted``."""
        step = max(1, _CELLS_A_BATCH // max(1, len(self.columns)))
        for start in range(0, len(wanted), step):
            yield slice(start, start + step), self.vectors(rows, wanted[start : start + step])


def totals_of(rows: Rows, works: Indices) -> Rows:
    """The counts of the works, from the first rows, which are sorted by ``works``."""
    counts, lengths = rows.counts, np.bincount(works, rows.lengths[: len(works)]).astype(np.float64)
    if len(lengths) < len(works):
        edges = counts.indptr[np.flatnonzero(np.diff(works, prepend=-1, append=-1))]
        sums = (
            np.bincount(counts.indices[a:b], counts.data[a:b], counts.shape[1]) for a, b in pairwise(edges)
        )
        counts = sparse.vstack([sparse.csr_matrix(own.astype(np.float32)) for own in sums], "csr")
    return Rows(counts, lengths, rows.are_counts)

"""Filling a matrix of distances, a tile at a time."""

import math
from collections.abc import Callable
from typing import TypeAlias

import numpy as np

from skstylo._shared.checks import check_fits_in_memory
from skstylo._shared.parallel import run_tasks
from skstylo._shared.validation import Floats

Tile: TypeAlias = Callable[[Floats, Floats, bool], Floats]

# Token comparisons in a tile. The most keeps Ctrl-C prompt; the least keeps a task worth sending.
_MOST_WORK = 2**27
_LEAST_WORK = 2**24


def tiled_distances(tile: Tile, A: Floats, B: Floats, mirrored: bool, n_jobs: int | None) -> Floats:
    """The distances from the rows of ``A`` to those of ``B``; if ``mirrored``, half are measured."""
    check_fits_in_memory(
        (len(A), len(B)), "A distance matrix", "Compare fewer texts at a time, or compare them with authors."
    )
    side = _tile_side(len(A), len(B), A.shape[1])
    spans = [
        (slice(i, i + side), slice(j, j + side), mirrored and i == j)
        for i in range(0, len(A), side)
        for j in range(i if mirrored else 0, len(B), side)
    ]
    # A task holds just its two blocks of rows, which is all that travels to a remote worker.
    tasks = ((A[rows], B[columns], upper) for rows, columns, upper in spans)
    tiles = run_tasks(tile, tasks, n_jobs=n_jobs, description="Measuring distances", total=len(spans))
    out = np.empty((len(A), len(B)))
    for block, (rows, columns, upper) in zip(tiles, spans, strict=True):
        if upper:
            block = np.triu(block, 1)
            block = block + block.T
        out[rows, columns] = block
        if mirrored and not upper:
            out[columns, rows] = block.T
    return out


def _tile_side(n_rows: int, n_columns: int, n_tokens: int) -> int:
    """About eight tiles a side, within the bounds on a tile's work."""
    shorter = min(n_rows, n_columns)

    def side_for(work: int) -> int:
        pairs = max(1, work // n_tokens)
        return max(math.isqrt(pairs), pairs // shorter)

    # The last bound keeps a kernel's copy of its rows small.
    wanted = max(side_for(_LEAST_WORK), math.ceil(max(n_rows, n_columns) / 8))
    side, longer = max(1, min(wanted, side_for(_MOST_WORK), 512, 2**21 // n_tokens)), max(n_rows, n_columns)
    return math.ceil(longer / max(1, round(longer / side)))  # No sliver of a last tile.

"""Resampling the texts of two sides."""

from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray
from scipy import sparse
from sklearn.utils import gen_batches

from skstylo._shared.checks import check_fits_in_memory
from skstylo._shared.parallel import run_tasks
from skstylo._shared.validation import Floats, Indices
from skstylo.delta import DeltaSpace
from skstylo.explain._explanation import largest
from skstylo.explain._profiles import higher_side

# Resamples in a task. It does not depend on n_jobs, so neither does the result.
_BATCH = 100


def top_set(contributions: Floats, k: int) -> NDArray[np.intp]:
    """The top ``k`` tokens, without those that add nothing: ties at 0 would pass for agreement."""
    positions = largest(contributions, k)
    return positions[contributions[positions] > 0]


def jaccard(first: NDArray[np.intp], second: NDArray[np.intp]) -> float:
    """The share of the tokens in either set that are in both; NaN if both are empty."""
    both = len(np.intersect1d(first, second, assume_unique=True))
    either = len(first) + len(second) - both
    return both / either if either else np.nan


def draw(works: Indices, n_resamples: int, generator: np.random.RandomState) -> sparse.csr_array:
    """How often each resample holds each text, when whole works are drawn; ``works`` numbers them from 0."""
    n_works = works.max() + 1
    return sparse.csr_array(
        generator.multinomial(n_works, np.full(n_works, 1 / n_works), n_resamples)[:, works]
    )


def resample(
    space: DeltaSpace,
    rows: list[Floats],
    vectors: list[Floats],
    draws: list[sparse.csr_array],
    k: int,
    n_jobs: int | None,
) -> tuple[Floats, list[NDArray[np.intp]]]:
    """The contributions and the top ``k`` of each resample.

    ``rows``, ``vectors`` and ``draws`` hold each side's scaled rows, prepared profile and resamples.
    A contribution is given the opposite sign to the token's own when the resample turns its role around.
    """
    shape = (draws[0].shape[0], len(vectors[0]))
    check_fits_in_memory(shape, "A table of resamples", "Lower n_resamples or mfw.")
    own = space.metric.contributions(*vectors)
    own_roles = _roles(space, own, *vectors)
    batches = list(gen_batches(shape[0], max(1, min(_BATCH, 2**21 // shape[1]))))
    tasks = ((space, rows, [counts[batch] for counts in draws], own_roles, k) for batch in batches)
    results = run_tasks(_run, tasks, n_jobs=n_jobs, description="Resampling", total=len(batches))
    values, tops = np.empty(shape), []
    for (block, block_tops), batch in zip(results, batches, strict=True):
        values[batch] = block
        tops += block_tops
    return values, tops


def _run(
    space: DeltaSpace, rows: list[Floats], draws: list[sparse.csr_array], own_roles: NDArray, k: int
) -> tuple[Floats, list[NDArray[np.intp]]]:
    values, tops = [], []
    own_signs = np.where(np.abs(own_roles) == 2, -1, 1)
    for a, b in _resampled_profiles(space, rows, draws):
        contributions = space.metric.contributions(a, b)
        kept = np.where(_roles(space, contributions, a, b) == own_roles, own_signs, -own_signs)
        values.append(np.where(own_roles == 0, contributions, kept * np.abs(contributions)))
        tops.append(top_set(contributions, k))
    return np.array(values), tops


def _resampled_profiles(
    space: DeltaSpace, rows: list[Floats], draws: list[sparse.csr_array]
) -> Iterator[tuple[Floats, Floats]]:
    # A sparse product adds in one fixed order, while BLAS rounds differently with its number of threads.
    a, b = (
        space.prepare(counts @ side / counts.sum(axis=1)[:, None])
        for side, counts in zip(rows, draws, strict=True)
    )
    return zip(a, b, strict=True)


def _roles(space: DeltaSpace, contributions: Floats, a: Floats, b: Floats) -> NDArray:
    """±1 for a token that marks one side, ±2 for a habit shared above or below the mean, 0 for neither."""
    return np.where(contributions < 0, 2 * np.sign(a), higher_side(space, a, b) * (contributions > 0))

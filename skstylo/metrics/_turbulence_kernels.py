"""The compiled loops of rank turbulence.

Ranks are whole or half numbers, so whatever depends on one rank alone comes from a table indexed by twice
the rank. The table's values are called levels here. What a level is, and how two of them make a term,
depends on the range of alpha; each such form is compiled on its own, when first needed.
"""

from functools import cache, lru_cache
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from skstylo._shared.jit import compiled, specialized
from skstylo.metrics._base import Floats
from skstylo.metrics._simd import INLINED, SUMMING, exp2, log2

_ZERO, _ONE, _GENERAL, _STEEP, _INFINITE = range(5)
_ABSENT = -1.0  # No rank of 1 or more has a negative level.


class Kernels(NamedTuple):
    tile: Any
    terms: Any


@lru_cache(maxsize=16)
def kernels_and_levels(alpha: float, n_tokens: int) -> tuple[Kernels, Floats]:
    """The kernels for ``alpha``, and the level of every rank that ``n_tokens`` tokens can take."""
    ranks = np.arange(1, 3 * n_tokens + 2) / 2
    if alpha < 1e-30:
        form, levels = _ZERO, np.log(ranks)
    elif alpha < 0.05:  # 1 − r^−α has the same differences as r^−α, and keeps their digits.
        form, levels = _GENERAL, -np.expm1(-alpha * np.log(ranks))
    elif alpha > 1e30:
        form, levels = _INFINITE, 1 / ranks
    elif alpha * np.log2(ranks[-1]) > 900:  # r^−α would underflow.
        form, levels = _STEEP, np.log2(ranks)
    else:
        form, levels = _ONE if alpha == 1 else _GENERAL, ranks**-alpha
    return _kernels(form), np.concatenate([[_ABSENT], levels])


@compiled(**INLINED)
def _term(u: float, v: float, alpha: float, form: int) -> float:
    """``abs(r₁^−α − r₂^−α) ** (1 / (α + 1))`` from the levels of the two ranks."""
    gap = abs(u - v)
    if form == _ZERO:
        return gap
    if form == _ONE:
        return np.sqrt(gap)
    root = 1 / (alpha + 1)
    if form == _GENERAL:
        term = exp2(root * log2(gap))
    elif form == _STEEP:
        exponent = alpha * gap
        term = exp2(root * (log2(1 - exp2(-exponent if exponent < 60 else -60.0)) - alpha * min(u, v)))
    else:
        term = u if u > v else v
    return term if gap > 0 else 0.0


@compiled(**INLINED)
def _token_term(u: float, v: float, u_absent: float, v_absent: float, alpha: float, form: int) -> float:
    term = _term(u_absent if u < 0 else u, v_absent if v < 0 else v, alpha, form)
    return 0.0 if (u < 0) & (v < 0) else term


@compiled(**SUMMING)
def _to_levels(ranks: Floats, table: Floats) -> tuple[Floats, NDArray[np.int64], NDArray[np.bool_]]:
    """The rows as levels, how many tokens each has present, and whether any of those are tied."""
    levels = np.empty_like(ranks)
    sizes, tied = np.empty(len(ranks), np.int64), np.empty(len(ranks), np.bool_)
    for i in range(len(ranks)):
        n, squares = 0, 0.0
        for k in range(ranks.shape[1]):
            n += ranks[i, k] > 0
            squares += ranks[i, k] ** 2
        # A tie lowers the sum of squares by a half or more, which shows while that sum is exact.
        sizes[i], tied[i] = n, n > 100_000 or 6 * squares != n * (n + 1) * (2 * n + 1)
        for k in range(ranks.shape[1]):
            levels[i, k] = table[np.uint32(2 * ranks[i, k])]
    return levels, sizes, tied


@compiled
def _absent_levels(u: Floats, v: Floats, n1: int, n2: int, table: Floats, dodds: bool) -> tuple[float, float]:
    """The level that a token takes on each side when it is absent there."""
    if not dodds:
        return table[2 * n1 + n2], table[2 * n2 + n1]
    n = 0
    for k in range(len(u)):
        n += (u[k] >= 0) | (v[k] >= 0)
    return table[n1 + 1 + n], table[n2 + 1 + n]


@cache
def _kernels(form: int) -> Kernels:
    # The closures hold only `form`: numba cannot cache a closure over another kernel.

    @specialized(form, **SUMMING)
    def tile(A: Floats, B: Floats, table: Floats, alpha: float, dodds: bool, upper: bool) -> Floats:
        a, b = _to_levels(A, table), _to_levels(B, table)
        (U, u_sizes, _), (V, v_sizes, _) = a, b
        first = _normalizer_halves(a, v_sizes, table, alpha, form)
        second = first if upper else _normalizer_halves(b, u_sizes, table, alpha, form)
        out = np.zeros((len(U), len(V)))
        for i in range(len(U)):
            for j in range(i + 1 if upper else 0, len(V)):
                u, v = U[i], V[j]
                u_absent, v_absent = _absent_levels(u, v, u_sizes[i], v_sizes[j], table, dodds)
                total = 0.0
                for k in range(len(u)):
                    total += _token_term(u[k], v[k], u_absent, v_absent, alpha, form)
                normalizer = first[i, j] + second[j, i]
                out[i, j] = total / normalizer if normalizer > 0 else total
        return out

    @specialized(form, **SUMMING)
    def terms(pair: Floats, table: Floats, alpha: float, dodds: bool) -> Floats:
        rows = _to_levels(pair, table)
        levels, sizes, _ = rows
        halves = _normalizer_halves(rows, sizes, table, alpha, form)
        normalizer = halves[0, 1] + halves[1, 0]
        u, v = levels[0], levels[1]
        u_absent, v_absent = _absent_levels(u, v, sizes[0], sizes[1], table, dodds)
        out = np.empty(len(u))
        for k in range(len(u)):
            term = _token_term(u[k], v[k], u_absent, v_absent, alpha, form)
            out[k] = term / normalizer if normalizer > 0 else term
        return out

    return Kernels(tile, terms)


@compiled(inline="always", **SUMMING)
def _normalizer_halves(
    rows: tuple[Floats, NDArray[np.int64], NDArray[np.bool_]],
    others: NDArray[np.int64],
    table: Floats,
    alpha: float,
    form: int,
) -> Floats:
    """For each row and each other row's ``N₂``, the sum of the row's ranks set against ``N₁ + N₂/2``."""
    levels, sizes, tied = rows
    out = np.empty((len(sizes), len(others)))
    scratch = np.empty(levels.shape[1] + 1)
    # A sum depends on the other row only through N₂, so it is worked out for the first row with that N₂.
    least, most = others.min(), others.max()
    first_with = np.empty(most - least + 1, np.int64)
    first_with[:] = -1
    for j in range(len(others) - 1, -1, -1):
        first_with[others[j] - least] = j

    # Rows without ties all hold the ranks 1, 2, 3…, so those that meet the same far rank share their terms.
    for far in range(2 * sizes.min() + least, 2 * sizes.max() + most + 1):
        ready = 0
        for i in range(len(sizes)):
            other = far - 2 * sizes[i]
            if tied[i] or other < least or other > most or first_with[other - least] < 0:
                continue
            if ready < sizes[i]:
                terms, far_level = scratch[ready : sizes[i]], table[far]
                whole_ranks = table[2 * ready + 2 :]
                for k in range(len(terms)):
                    terms[k] = whole_ranks[2 * k]
                for k in range(len(terms)):
                    terms[k] = _term(terms[k], far_level, alpha, form)
                ready = sizes[i]
            total = 0.0
            for k in range(sizes[i]):
                total += scratch[k]
            out[i, first_with[other - least]] = total

    for i in range(len(sizes)):
        if tied[i]:
            size = np.uint64(0)
            for level in levels[i]:
                scratch[size] = level
                size += np.uint64(level >= 0)
        for j in range(len(others)):
            first = first_with[others[j] - least]
            if first < j:
                out[i, j] = out[i, first]
            elif tied[i]:
                total, far_level = 0.0, table[2 * sizes[i] + others[j]]
                for k in range(sizes[i]):
                    total += _term(scratch[k], far_level, alpha, form)
                out[i, j] = total
    return out


@compiled(**SUMMING)
def first_row_of_non_ranks(rows: Floats) -> int:
    """The first row whose positive values are not the ranks 1 to N with ties averaged, or −1."""
    for i in range(len(rows)):
        n = odd = total = squares = 0.0
        for k in range(rows.shape[1]):
            rank = rows[i, k]
            valid = (rank == 0) | ((rank >= 1) & (rank <= rows.shape[1]) & (2 * rank == np.floor(2 * rank)))
            odd += 0.0 if valid else 1.0
            n += 1.0 if rank > 0 else 0.0
            total += rank
            squares += rank * rank
        # Averaging ties keeps the sum of the ranks, and can only lower the sum of their squares.
        if odd > 0 or total != n * (n + 1) / 2 or squares > n * (n + 1) * (2 * n + 1) / 6 * (1 + 1e-12):
            return i
    return -1

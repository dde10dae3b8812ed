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


@compiled
def _to_levels(ranks: Floats, table: Floats) -> tuple[Floats, Floats, NDArray[np.int64]]:
    """Each row's levels in place, the same with the present tokens moved to the front, and their number."""
    levels, present = np.empty_like(ranks), np.empty_like(ranks)
    sizes = np.empty(len(ranks), np.int64)
    for i in range(len(ranks)):
        size = np.uint64(0)
        for k in range(ranks.shape[1]):
            doubled = np.uint32(2 * ranks[i, k])
            levels[i, k] = present[i, size] = table[doubled]
            size += np.uint64(doubled > 0)
        sizes[i] = size
    return levels, present, sizes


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
        U, u_present, u_sizes = _to_levels(A, table)
        V, v_present, v_sizes = _to_levels(B, table)
        first = _normalizer_halves(u_present, u_sizes, v_sizes, table, alpha, form)
        second = first if upper else _normalizer_halves(v_present, v_sizes, u_sizes, table, alpha, form)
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
        levels, present, sizes = _to_levels(pair, table)
        halves = _normalizer_halves(present, sizes, sizes, table, alpha, form)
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
    present: Floats,
    sizes: NDArray[np.int64],
    others: NDArray[np.int64],
    table: Floats,
    alpha: float,
    form: int,
) -> Floats:
    """For each row and each other row, the sum of the row's ranks set against ``N₁ + N₂/2``.

    It depends on the other row only through ``N₂``, so each value of ``N₂`` is summed once.
    """
    out = np.empty((len(sizes), len(others)))
    for j in range(len(others)):
        twin = 0
        while others[twin] != others[j]:
            twin += 1
        for i in range(len(sizes)):
            if twin < j:
                out[i, j] = out[i, twin]
                continue
            far, levels = table[2 * sizes[i] + others[j]], present[i]
            total = 0.0
            for k in range(sizes[i]):
                total += _term(levels[k], far, alpha, form)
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

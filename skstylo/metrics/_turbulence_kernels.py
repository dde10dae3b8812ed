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
from skstylo._shared.validation import Floats
from skstylo.metrics._simd import INLINED, SUMMING, exp2, log2

_ZERO, _ONE, _GENERAL, _STEEP, _INFINITE = range(5)
_ABSENT = -1.0  # No rank of 1 or more has a negative level.


class Kernels(NamedTuple):
    """``tile`` takes checked blocks. ``pair`` checks its two rows itself, and gives −1 if they are not ranks.

    ``pair`` also fills ``terms``, unless that is empty, with the contributions of the present tokens.
    """

    tile: Any
    pair: Any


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
def _count_ranks(row: Floats) -> int:
    """How many tokens are present, or −1 if their values are not the ranks 1 to N with ties averaged."""
    n = odd = 0
    total = squares = 0.0
    for k in range(len(row)):
        rank = row[k]
        odd += (rank != 0) & ~((rank >= 1) & (rank <= len(row)) & (2 * rank == np.floor(2 * rank)))
        n += rank > 0
        total += rank
        squares += rank * rank
    # Averaging ties keeps the sum of the ranks, and can only lower the sum of their squares.
    most = float(n) * (n + 1) * (2 * n + 1) / 6
    return -1 if odd or total != n * (n + 1) / 2 or squares > most * (1 + 1e-12) else n


@compiled
def first_row_of_non_ranks(rows: Floats) -> int:
    """The first row that holds anything but ranks, or −1."""
    for i in range(len(rows)):
        if _count_ranks(rows[i]) < 0:
            return i
    return -1


@compiled
def _absent_ranks(a: Floats, b: Floats, n1: int, n2: int, dodds: bool) -> tuple[int, int]:
    """Twice the rank that a token takes on each side when it is absent there."""
    if not dodds:
        return 2 * n1 + n2, 2 * n2 + n1
    n = 0
    for k in range(len(a)):
        n += (a[k] > 0) | (b[k] > 0)
    return n1 + 1 + n, n2 + 1 + n


@compiled
def _pair_levels(a: Floats, b: Floats, table: Floats) -> tuple[Floats, int]:
    """Both sides' levels at the tokens that either has, then each side's own; and how many either has."""
    doubled, levels = np.zeros((2, len(a) + 3), np.uint32), np.empty((4, len(a) + 1))
    r, s = doubled[0], doubled[1]
    for k in range(len(a)):
        r[k], s[k] = np.int32(2 * a[k]), np.int32(2 * b[k])
    n = in1 = in2 = np.uint64(0)
    for start in range((len(a) + 3) // 4):
        # A load can wait on an earlier store whose place is not yet known, so four are loaded at a time.
        k = 4 * start
        for first, second, u, v in (
            (r[k], s[k], table[r[k]], table[s[k]]),
            (r[k + 1], s[k + 1], table[r[k + 1]], table[s[k + 1]]),
            (r[k + 2], s[k + 2], table[r[k + 2]], table[s[k + 2]]),
            (r[k + 3], s[k + 3], table[r[k + 3]], table[s[k + 3]]),
        ):
            # Writing always, and moving on only past a present token, avoids an unpredictable branch.
            levels[0, n] = levels[2, in1] = u
            levels[1, n] = levels[3, in2] = v
            n += np.uint64((first | second) > 0)
            in1, in2 = in1 + np.uint64(first > 0), in2 + np.uint64(second > 0)
    return levels, int(n)


class _Block(NamedTuple):
    """Rows made ready for a tile. Row i's ranks, for its normalizer, are a list of levels with weights."""

    levels: Floats
    sizes: NDArray[np.int64]
    listed: Floats
    weights: Floats
    n_listed: NDArray[np.int64]
    # Whether the list holds only how the row's ties make it differ from 1, 2, 3…, which is then the shorter.
    differences: NDArray[np.bool_]


@compiled
def _block(ranks: Floats, table: Floats) -> _Block:
    n_rows, n_tokens = ranks.shape
    levels, listed, weights = np.empty(ranks.shape), np.empty(ranks.shape), np.empty(ranks.shape)
    sizes, n_listed = np.empty(n_rows, np.int64), np.empty(n_rows, np.int64)
    differences, counts = np.empty(n_rows, np.bool_), np.empty(2 * n_tokens + 1, np.int64)
    for i in range(n_rows):
        counts[:] = 0
        for k in range(n_tokens):
            doubled = np.uint32(2 * ranks[i, k])
            levels[i, k] = table[doubled]
            counts[doubled] += 1
        sizes[i] = n_tokens - counts[0]
        distinct = unusual = n = 0
        for place in range(2, len(counts)):
            distinct += counts[place] > 0
            unusual += counts[place] != (place % 2 == 0 and place <= 2 * sizes[i])
        differences[i] = unusual < distinct
        for place in range(2, len(counts)):
            weight = counts[place] - (differences[i] and place % 2 == 0 and place <= 2 * sizes[i])
            if weight:
                listed[i, n], weights[i, n] = table[place], weight
                n += 1
        n_listed[i] = n
    return _Block(levels, sizes, listed, weights, n_listed, differences)


@compiled(inline="always", **SUMMING)
def _normalizer_halves(
    rows: _Block, others: NDArray[np.int64], table: Floats, alpha: float, form: int
) -> Floats:
    """For each row and each other row's ``N₂``, the sum of the row's ranks set against ``N₁ + N₂/2``."""
    sizes = rows.sizes
    out = np.zeros((len(sizes), len(others)))
    # A sum depends on the other row only through N₂, so it is worked out for the first row with that N₂.
    least, most = others.min(), others.max()
    first_with = np.zeros(most - least + 1, np.int64) - 1
    for j in range(len(others) - 1, -1, -1):
        first_with[others[j] - least] = j

    # The terms of the ranks 1, 2, 3… serve all the rows that meet the same far rank.
    shared = np.empty(rows.levels.shape[1])
    for far in range(2 * sizes.min() + least, 2 * sizes.max() + most + 1):
        ready = 0
        for i in range(len(sizes)):
            other = far - 2 * sizes[i]
            if not rows.differences[i] or other < least or other > most or first_with[other - least] < 0:
                continue
            terms, whole_ranks, far_level = shared[ready : sizes[i]], table[2 * ready + 2 :], table[far]
            for k in range(len(terms)):
                terms[k] = whole_ranks[2 * k]
            for k in range(len(terms)):
                terms[k] = _term(terms[k], far_level, alpha, form)
            ready = max(ready, sizes[i])
            total = 0.0
            for k in range(sizes[i]):
                total += shared[k]
            out[i, first_with[other - least]] = total

    for i in range(len(sizes)):
        for j in range(len(others)):
            first, far_level, total = first_with[others[j] - least], table[2 * sizes[i] + others[j]], 0.0
            for k in range(rows.n_listed[i] if first == j else 0):
                total += rows.weights[i, k] * _term(rows.listed[i, k], far_level, alpha, form)
            out[i, j] = out[i, first] + total
    return out


@cache
def _kernels(form: int) -> Kernels:
    # The closures hold only `form`: numba cannot cache a closure over another kernel.

    @specialized(form, **SUMMING)
    def tile(A: Floats, B: Floats, table: Floats, alpha: float, dodds: bool, upper: bool) -> Floats:
        a = _block(A, table)
        b = a if upper else _block(B, table)
        halves = [
            _normalizer_halves(a if side == 0 else b, b.sizes if side == 0 else a.sizes, table, alpha, form)
            for side in range(1 if upper else 2)
        ]
        first, second, out = halves[0], halves[-1], np.zeros((len(A), len(B)))
        for i in range(len(A)):
            for j in range(i + 1 if upper else 0, len(B)):
                absent1, absent2 = _absent_ranks(A[i], B[j], a.sizes[i], b.sizes[j], dodds)
                u, v, u_absent, v_absent = a.levels[i], b.levels[j], table[absent1], table[absent2]
                total = 0.0
                for k in range(len(u)):
                    total += _token_term(u[k], v[k], u_absent, v_absent, alpha, form)
                normalizer = first[i, j] + second[j, i]
                out[i, j] = total / normalizer if normalizer > 0 else total
        return out

    @specialized(form, **SUMMING)
    def pair(a: Floats, b: Floats, table: Floats, alpha: float, dodds: bool, terms: Floats) -> float:
        n1, n2 = _count_ranks(a), _count_ranks(b)
        if n1 < 0 or n2 < 0:
            return -1.0
        levels, n = _pair_levels(a, b, table)
        normalizer = total = 0.0
        for own, far_level in ((levels[2, :n1], table[2 * n1 + n2]), (levels[3, :n2], table[2 * n2 + n1])):
            for k in range(len(own)):
                normalizer += _term(own[k], far_level, alpha, form)
        normalizer = normalizer if normalizer > 0 else 1.0
        absent1, absent2 = _absent_ranks(a, b, n1, n2, dodds)
        u, v, u_absent, v_absent = levels[0], levels[1], table[absent1], table[absent2]
        for k in range(n):
            total += _token_term(u[k], v[k], u_absent, v_absent, alpha, form)
        for k in range(len(terms)):
            terms[k] = _token_term(u[k], v[k], u_absent, v_absent, alpha, form) / normalizer
        return total / normalizer

    return Kernels(tile, pair)

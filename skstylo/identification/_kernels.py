"""The compiled loops that count n-grams and scale the counts. Each writes into arrays that it is given."""

import numpy as np
from numpy.typing import NDArray

from skstylo._shared.jit import compiled

Ints = NDArray[np.integer]
Keys = NDArray[np.uint64]
Singles = NDArray[np.float32]

_ODD = np.uint64(0x9E3779B97F4A7C15)


@compiled
def spell(numbers: Ints, starts: Ints, ends: Ints, offsets: Ints, symbols: Ints) -> tuple[Ints, Ints]:
    """The symbols of some stretches of tokens, end to end, and the bounds between the stretches."""
    bounds = np.zeros(len(starts) + 1, dtype=np.int64)
    for part in range(len(starts)):
        size = 0
        for token in numbers[starts[part] : ends[part]]:
            size += offsets[token + 1] - offsets[token]
        bounds[part + 1] = bounds[part] + size
    out, at = np.empty(bounds[-1], dtype=np.int32), 0
    for part in range(len(starts)):
        for token in numbers[starts[part] : ends[part]]:
            for place in range(offsets[token], offsets[token + 1]):
                out[at] = symbols[place]
                at += 1
    return out, bounds


@compiled
def hash_grams(symbols: Ints, order: int, keys: Keys) -> None:
    """A 64-bit hash of the n-gram that starts at each place. Two of a million differ but once in 10⁷ runs."""
    size = max(0, len(symbols) - order + 1)
    keys[:size] = 1
    for shift in range(order):
        shifted = symbols[shift:]
        for at in range(size):
            key = keys[at]
            keys[at] = ((key ^ (key >> np.uint64(31))) + np.uint64(shifted[at])) * _ODD


@compiled
def make_table(keys: Keys, slots: Keys, columns: Ints) -> None:
    """Fill an empty hash table, whose size is a power of two, with the place of each key."""
    mask = np.uint64(len(slots) - 1)
    for column in range(len(keys)):
        slot = (keys[column] >> np.uint64(40)) & mask
        while columns[slot] >= 0:
            slot = (slot + np.uint64(1)) & mask
        slots[slot], columns[slot] = keys[column], column


@compiled
def look_up(keys: Keys, slots: Keys, columns: Ints, found: Ints) -> None:
    """The place of each key, or -1."""
    mask = np.uint64(len(slots) - 1)
    for at in range(len(keys)):
        slot = (keys[at] >> np.uint64(40)) & mask
        while (slots[slot] != keys[at]) & (columns[slot] >= 0):
            slot = (slot + np.uint64(1)) & mask
        found[at] = columns[slot]


@compiled
def count_grams(symbols: Ints, bounds: Ints, order: int, slots: Keys, columns: Ints, out: Ints) -> None:
    """Add each stretch's n-grams to its row. The column before the first takes those that are not listed."""
    longest = np.diff(bounds).max()
    keys, found = np.empty(longest, dtype=np.uint64), np.empty(longest, dtype=np.int32)
    for row in range(len(bounds) - 1):
        own, size = out[row], max(0, bounds[row + 1] - bounds[row] - order + 1)
        hash_grams(symbols[bounds[row] : bounds[row + 1]], order, keys)
        look_up(keys[:size], slots, columns, found)
        for at in range(size):
            own[found[at] + 1] += 1
        own[0] = 0


@compiled
def compress(dense: Ints, columns: Ints, values: Ints, bounds: Ints) -> None:
    """Write counts as the rows of a sparse matrix, with room for one more. The first column is left out."""
    at = 0
    for row in range(len(dense)):
        own = dense[row]
        for column in range(1, len(own)):
            columns[at], values[at] = column - 1, min(own[column], 65535)
            at += own[column] != 0
        bounds[row + 1] = at


@compiled
def spread(numbers: Ints, bounds: Ints, n_distinct: int) -> tuple[NDArray[np.float64], Ints]:
    """For each number, the sum over the works of the root of its share, and the works that have it."""
    sums, n_works = np.zeros(n_distinct), np.zeros(n_distinct, dtype=np.int32)
    counts = np.zeros(n_distinct, dtype=np.int32)
    for work in range(len(bounds) - 1):
        own = numbers[bounds[work] : bounds[work + 1]]
        for number in own:
            counts[number] += 1
        for number in own:
            if counts[number]:
                sums[number] += np.sqrt(counts[number] / len(own))
                n_works[number] += 1
                counts[number] = 0
    return sums, n_works


@compiled
def add_roots(
    bounds: Ints, columns: Ints, counts: NDArray, rows: Ints, lengths: NDArray, weights: NDArray, out: NDArray
) -> None:
    """Add up the weighted roots of some rows' frequencies, and the frequencies, in the two columns of out."""
    for k, row in enumerate(rows):
        per_word = 1 / lengths[row]
        for at in range(bounds[row], bounds[row + 1]):
            frequency = counts[at] * per_word
            out[columns[at], 0] += weights[k] * np.sqrt(frequency)
            out[columns[at], 1] += weights[k] * frequency


@compiled
def scale_rows(
    bounds: Ints,
    columns: Ints,
    counts: NDArray,
    rows: Ints,
    lengths: NDArray,
    grains: NDArray,
    places: Ints,
    scaling: Singles,
    out: Singles,
) -> None:
    """Rows of counts as vectors; ``Space`` has the formula. ``places`` sends unused columns past the end."""
    rates, gains, weights, centers = scaling[0], scaling[1], scaling[2], scaling[3]
    own, one = np.zeros(len(rates) + 1, dtype=np.float32), np.float32(1)
    for k, row in enumerate(rows):
        own[:] = 0
        for at in range(bounds[row], bounds[row + 1]):
            own[places[columns[at]]] = counts[at]
        vector, per_word, grain = out[k], np.float32(1 / lengths[row]), np.float32(grains[row])
        for j in range(len(rates)):
            z = (np.sqrt(own[j] * per_word) - rates[j] / np.sqrt(rates[j] + grain)) * gains[j]
            vector[j] = weights[j] * z / np.sqrt(one + z * z) - centers[j]

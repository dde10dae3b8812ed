"""The compiled loops of counting. Their callers allocate, and keep each call short."""

import numpy as np
from numpy.typing import NDArray

from skstylo._shared.jit import compiled

# An odd class starts a word, and one from MARK up continues it.
OTHER, ALONE, MARK, LETTER = 0, 1, 2, 3
SPACE = 32


@compiled
def number_words(
    codes: NDArray[np.uint32],
    classes: NDArray[np.uint8],
    slots: NDArray[np.uint32],
    bounds: NDArray[np.uint32],
    spelling: NDArray[np.uint32],
    n_distinct: int,
    numbers: NDArray[np.int32],
) -> tuple[int, int, int]:
    """Write a number for each word to ``numbers``, and each new word to ``spelling``.

    ``slots`` is a hash table of the ``n_distinct`` words so far, and its length is a power of two. Word ``k``
    and a space lie at ``spelling[bounds[k]:bounds[k + 1]]``. It stops early once ``bounds`` is full. Returns
    how many characters and words were read, and how many distinct words there now are.
    """
    # Unsigned indices spare numba the test for a negative index at every character.
    one = np.uint64(1)
    mask = np.uint64(len(slots) - 1)
    length = np.uint64(len(codes))
    at = np.uint64(0)
    n_words = 0
    while at < length and n_distinct < len(bounds) - 1:
        kind = classes[codes[at]]
        if kind & 1 == 0:
            at += one
            continue
        start = at
        digest = codes[at] * np.uint64(0x9E3779B97F4A7C15)
        at += one
        # Only marks follow a letter that is a word alone.
        followers = np.uint8(1 if kind == LETTER else 0)
        while at < length and np.uint8(classes[codes[at]] - MARK) <= followers:
            digest = (digest + codes[at]) * np.uint64(0x9E3779B97F4A7C15)
            at += one
        size = at - start
        slot = (digest >> np.uint64(32)) & mask
        while True:
            entry = np.uint64(slots[slot])
            if entry == 0:
                first = np.uint64(bounds[n_distinct])
                for k in range(size):
                    spelling[first + k] = codes[start + k]
                spelling[first + size] = SPACE
                n_distinct += 1
                bounds[n_distinct] = first + size + one
                slots[slot] = n_distinct
                break
            first = np.uint64(bounds[entry - one])
            if bounds[entry] - first == size + one:
                same = np.uint64(0)
                while same < size and spelling[first + same] == codes[start + same]:
                    same += one
                if same == size:
                    break
            slot = (slot + one) & mask
        numbers[n_words] = slots[slot] - 1
        n_words += 1
    return int(at), n_words, n_distinct


@compiled
def count_windows(
    numbers: NDArray[np.int32],
    starts: NDArray[np.int64],
    ends: NDArray[np.int64],
    scratch: NDArray[np.int32],
    indptr: NDArray[np.int32],
    indices: NDArray[np.int32],
    counts: NDArray[np.int32],
) -> None:
    """Write the counts of ``numbers[start:end]`` as one CSR row a window. ``scratch`` is left all zero."""
    filled = 0
    for row in range(len(starts)):
        for at in range(starts[row], ends[row]):
            number = numbers[at]
            if scratch[number] == 0:
                indices[filled] = number
                filled += 1
            scratch[number] += 1
        for k in range(indptr[row], filled):
            counts[k] = scratch[indices[k]]
            scratch[indices[k]] = 0
        indptr[row + 1] = filled


@compiled
def hash_runs(words: NDArray[np.uint64], length: int, runs: NDArray[np.uint64]) -> None:
    """Write a hash of ``words[start:start + length]`` for each start."""
    for start in range(len(runs)):
        digest = np.uint64(0)
        for word in words[start : start + length]:
            digest = (digest + word) * np.uint64(0x9E3779B97F4A7C15)
        runs[start] = digest

"""Count one text in terms of its own forms. This is the work that runs in parallel.

An n-gram is a *node*: a number among the n-grams of its length. Its *key* packs the node of its first
n - 1 units with its last unit. Keys are exact, so two n-grams never share a count.
"""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import NDArray
from scipy import sparse

from skstylo._shared.normalize import Spans
from skstylo.text._kernels import count_windows
from skstylo.text._scanner import Forms
from skstylo.text._tokenizer import Tokenizer
from skstylo.text._windows import Sampler

_UNITS_PER_CALL = 2**22


def pack(prefixes: NDArray, lasts: NDArray) -> NDArray[np.int64]:
    """The keys of n-grams. A key is negative if either part is."""
    return prefixes.astype(np.int64) << 32 | lasts


def unpack(keys: NDArray[np.int64]) -> tuple[NDArray[np.int64], NDArray[np.int64]]:
    """The prefixes and last units of n-grams."""
    return keys >> 32, keys & 0xFFFFFFFF


@dataclass
class Tally:
    """The counts of one text, before its forms are normalized and matched with those of other texts."""

    forms: Forms
    form_counts: NDArray[np.int32]
    keys: list[NDArray[np.int64]]
    """The distinct n-grams of length 2, 3 and so on."""
    counts: NDArray[np.int32] | sparse.csr_matrix
    """For each node of each counted length, shortest first: a vector, or a matrix with a row a sample."""
    n_words: int = 0
    windows: Spans | None = None


def tally_text(text: str, tokenizer: Tokenizer) -> Tally:
    """Count a whole text."""
    return tally_units(*tokenizer.units(text), tokenizer)


def tally_units(forms: Forms, units: NDArray, tokenizer: Tokenizer) -> Tally:
    """Count a whole text that has been tokenized."""
    keys, sequences = _ngrams(units, tokenizer)
    form_counts = np.bincount(units).astype(np.int32)
    if tokenizer.high == 1:
        return Tally(forms, form_counts, keys, form_counts)
    counts = np.concatenate([np.bincount(nodes) for nodes in sequences], dtype=np.int32)
    return Tally(forms, form_counts, keys, counts)


def tally_samples(text: str, tokenizer: Tokenizer, sampler: Sampler, seed: int) -> Tally:
    """Count the tokens that lie wholly inside each sample of a text."""
    forms, units = tokenizer.units(text)
    if tokenizer.chars:
        firsts, lasts = tokenizer.words_among_chars(text)
        n_words = len(firsts)
        windows = sampler.windows(n_words, seed)
        starts, ends = firsts[windows[0]], lasts[windows[1] - 1]
    else:
        n_words = len(units)
        starts, ends = windows = sampler.windows(n_words, seed)
    keys, counts = count_stretches(units, starts, ends, tokenizer)
    return Tally(forms, np.bincount(units).astype(np.int32), keys, counts, n_words, windows)


def count_stretches(
    units: NDArray, starts: NDArray, ends: NDArray, tokenizer: Tokenizer
) -> tuple[list[NDArray[np.int64]], sparse.csr_matrix]:
    """The keys and the counts of a tally with a row for each stretch of the units."""
    n_forms = int(units.max()) + 1 if len(units) else 0
    units, starts, ends = only_stretches(units, starts, ends)
    keys, sequences = _ngrams(units.astype(np.int32, copy=False), tokenizer)
    widths = [n_forms, *map(len, keys)]
    blocks = [
        count_nodes(nodes, widths[length - 1], starts, ends - (length - 1))
        for length, nodes in enumerate(sequences, tokenizer.low)
    ]
    return keys, blocks[0] if len(blocks) == 1 else sparse.hstack(blocks, format="csr")


def only_stretches(units: NDArray, starts: NDArray, ends: NDArray) -> tuple[NDArray, NDArray, NDArray]:
    """The same stretches, end to end if that is shorter than the text."""
    starts, ends = starts.astype(np.int64, copy=False), ends.astype(np.int64, copy=False)
    sizes = ends - starts
    if sizes.sum() >= 0.8 * len(units):
        return units, starts, ends
    stretches = [units[start:end] for start, end in zip(starts.tolist(), ends.tolist(), strict=True)]
    ends = np.cumsum(sizes)
    return np.concatenate([units[:0], *stretches]), ends - sizes, ends


def _ngrams(
    units: NDArray[np.int32], tokenizer: Tokenizer
) -> tuple[list[NDArray[np.int64]], list[NDArray[np.int32]]]:
    """The keys of every length from 2, and for each counted length the node that starts at each unit."""
    keys, sequences = [], [units]
    for length in range(2, tokenizer.high + 1):
        nodes, distinct = pd.factorize(pack(sequences[-1][:-1], units[length - 1 :]), size_hint=2**15)
        keys.append(distinct)
        sequences.append(nodes.astype(np.int32))
    return keys, sequences[tokenizer.low - 1 :]


def count_nodes(nodes: NDArray[np.int32], n_nodes: int, starts: NDArray, ends: NDArray) -> sparse.csr_matrix:
    """How often each stretch holds each node."""
    longest = int((ends - starts).max(initial=1))
    scratch = np.zeros(n_nodes, dtype=np.int32)
    batch = max(1, _UNITS_PER_CALL // longest)
    blocks = []
    for first in range(0, max(len(starts), 1), batch):
        rows = slice(first, first + batch)
        n_rows = len(starts[rows])
        indptr = np.zeros(n_rows + 1, dtype=np.int32)
        indices, counts = np.empty((2, n_rows * min(longest, n_nodes)), dtype=np.int32)
        count_windows(nodes, starts[rows], ends[rows], scratch, indptr, indices, counts)
        parts = counts[: indptr[-1]].copy(), indices[: indptr[-1]].copy(), indptr
        blocks.append(sparse.csr_matrix(parts, shape=(n_rows, n_nodes)))
    return blocks[0] if len(blocks) == 1 else sparse.vstack(blocks, format="csr")

"""A list of n-grams: how it is drawn from the known texts, and how any text is counted by it."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import chain
from typing import Self

import numpy as np
import pandas as pd
from numpy.typing import NDArray
from scipy import sparse

from skstylo._shared.parallel import run_tasks
from skstylo._shared.tables import evenly
from skstylo._shared.validation import Indices
from skstylo.identification import _kernels
from skstylo.identification._families import N_COMMON, VIEWS, Block
from skstylo.identification._reading import Parts, Tokens
from skstylo.text import Numbering

# Each model of the test chooses its own features, so the list holds more than any of them keeps.
_SPARE = 1.4
# The list is drawn from about this many words, which bounds the memory that their distinct n-grams take.
_SAMPLED_WORDS = 2_000_000
_PARTS_A_TASK = 100

Ints = NDArray[np.int32]


@dataclass(frozen=True)
class _Spelling:
    """The tokens of some texts in one view: token ``t`` is ``symbols[offsets[t] : offsets[t + 1]]``."""

    numbers: Ints
    offsets: Ints
    symbols: Ints

    def of(self, parts: Parts) -> tuple[Ints, Indices]:
        """The parts' symbols, end to end, and the bounds between them."""
        return _kernels.spell(self.numbers, parts.starts, parts.ends, self.offsets, self.symbols)


@dataclass(frozen=True, eq=False)
class FeatureList:
    """For each block an array of n-grams, a row each, as places in ``symbols``."""

    blocks: tuple[Block, ...]
    common: list[str]
    symbols: list[str]
    grams: list[Ints]

    @classmethod
    def draw(
        cls, tokens: Tokens, parts: Parts, works: Indices, blocks: tuple[Block, ...], n_jobs: int | None
    ) -> Self:
        """The n-grams that are spread most widely over the works. ``works`` has each text's work."""
        counts, words = tokens.word_counts()
        spread = np.asarray(counts.multiply(1 / tokens.lengths[:, None]).sqrt().sum(axis=0)).ravel()
        common = [words[place] for place in np.argsort(-spread, kind="stable")[:N_COMMON]]
        sample = parts[evenly(len(parts), max(1, int(_SAMPLED_WORDS / parts.words.mean())))]
        sample = sample[np.argsort(works[sample.texts], kind="stable")]
        firsts = np.flatnonzero(np.diff(works[sample.texts], prepend=-1, append=-1))
        symbols = Numbering()
        spellings = _spellings(tokens, blocks, common, symbols)
        tasks = ((spellings[block.view], sample, firsts, block) for block in blocks)
        grams = run_tasks(_draw, tasks, n_jobs=n_jobs, description="Choosing features", total=len(blocks))
        return cls(blocks, common, list(symbols), list(grams))._compact()

    @property
    def block_of(self) -> Indices:
        """The block of each column."""
        return np.repeat(np.arange(len(self.grams)), list(map(len, self.grams)))

    def take(self, columns: NDArray[np.integer]) -> Self:
        """The list of some columns, which are given in order."""
        firsts = np.cumsum([0, *map(len, self.grams)])
        split = np.split(columns, np.searchsorted(columns, firsts[1:-1]))
        grams = [own[kept - first] for own, kept, first in zip(self.grams, split, firsts, strict=False)]
        return replace(self, grams=grams)._compact()

    def __iter__(self) -> Iterator[tuple[Block, list[str]]]:
        symbols = np.array(self.symbols, dtype=object)
        for block, grams in zip(self.blocks, self.grams, strict=True):
            yield from ((block, gram) for gram in symbols[grams].tolist())

    def count(self, tokens: Tokens, parts: Parts, n_jobs: int | None) -> sparse.csr_matrix:
        """How often each part has each n-gram."""
        spellings, tables = self._spellings(tokens), self._tables()
        firsts = range(0, len(parts), _PARTS_A_TASK)
        width = sum(map(len, self.grams))
        tasks = ((spellings, parts[at : at + _PARTS_A_TASK], self.blocks, tables, width) for at in firsts)
        return _stack(
            list(run_tasks(_count, tasks, n_jobs=n_jobs, description="Counting", total=len(firsts)))
        )

    def places(self, tokens: Tokens, parts: Parts) -> Iterator[tuple[Indices, Indices, Ints]]:
        """For each block, every n-gram found in parts that follow each other: its part, token and column."""
        spellings = self._spellings(tokens)
        for block, table in zip(self.blocks, self._tables(), strict=True):
            spelling = spellings[block.view]
            symbols, bounds = spelling.of(parts)
            keys = _keys(symbols, block.order)
            columns = np.empty(len(keys), dtype=np.int32)
            _kernels.look_up(keys, *table, columns)
            at = np.flatnonzero(columns >= 0)
            part = np.searchsorted(bounds, at, side="right") - 1
            inside = at + block.order <= bounds[part + 1]
            ends = np.cumsum(np.diff(spelling.offsets)[spelling.numbers[parts.starts[0] : parts.ends[-1]]])
            middles = np.searchsorted(ends, at[inside] + (block.order - 1) // 2, side="right")
            yield part[inside], parts.starts[0] + middles, columns[at[inside]]

    def _spellings(self, tokens: Tokens) -> dict[str, _Spelling]:
        symbols = Numbering(zip(self.symbols, range(len(self.symbols)), strict=True))
        return _spellings(tokens, self.blocks, self.common, symbols)

    def _tables(self) -> list[tuple[NDArray[np.uint64], Ints]]:
        """For each block, a hash table from the key of an n-gram to its column."""
        tables, first = [], 0
        for block, grams in zip(self.blocks, self.grams, strict=True):
            size = 4 << len(grams).bit_length()
            slots, columns = np.zeros(size, dtype=np.uint64), np.full(size, -1, dtype=np.int32)
            _kernels.make_table(_keys(grams.ravel(), block.order)[:: block.order].copy(), slots, columns)
            columns[columns >= 0] += first
            tables.append((slots, columns))
            first += len(grams)
        return tables

    def _compact(self) -> Self:
        """The same list, without the symbols that it does not use."""
        used = np.unique(np.concatenate([grams.ravel() for grams in self.grams]))
        grams = [np.searchsorted(used, own).astype(np.int32) for own in self.grams]
        return replace(self, symbols=[self.symbols[place] for place in used.tolist()], grams=grams)


def _spellings(
    tokens: Tokens, blocks: tuple[Block, ...], common: list[str], symbols: Numbering
) -> dict[str, _Spelling]:
    found = {}
    for view in dict.fromkeys(block.view for block in blocks):
        spelt = VIEWS[view](tokens, common)
        offsets = np.cumsum([0, *map(len, spelt)]).astype(np.int32)
        numbers = tokens.typed if view == "typing" else tokens.numbers
        found[view] = _Spelling(numbers, offsets, symbols.of(chain.from_iterable(spelt)))
    return found


def _keys(symbols: Ints, order: int) -> NDArray[np.uint64]:
    keys = np.empty(max(0, len(symbols) - order + 1), dtype=np.uint64)
    _kernels.hash_grams(symbols, order, keys)
    return keys


def _draw(spelling: _Spelling, sample: Parts, firsts: Indices, block: Block) -> Ints:
    symbols, bounds = spelling.of(sample)
    numbers, distinct = pd.factorize(_keys(symbols, block.order), size_hint=2**16)
    sums, n_works = _kernels.spread(numbers, np.minimum(bounds[firsts], len(numbers)), len(distinct))
    shared = np.flatnonzero(n_works >= min(2, len(firsts) - 1))
    best = shared[np.argsort(-sums[shared], kind="stable")[: round(_SPARE * block.keep)]]
    # The numbers were given in the order of first appearance.
    examples = np.searchsorted(np.maximum.accumulate(numbers), best)
    return symbols[examples[:, None] + np.arange(block.order)]


def _count(
    spellings: dict[str, _Spelling], parts: Parts, blocks: tuple[Block, ...], tables: list, width: int
) -> sparse.csr_matrix:
    dense = np.zeros((len(parts), width + 1), dtype=np.int32)
    spelt = {view: spelling.of(parts) for view, spelling in spellings.items()}
    for block, table in zip(blocks, tables, strict=True):
        _kernels.count_grams(*spelt[block.view], block.order, *table, dense)
    room = 1 + sum(len(spelt[block.view][0]) for block in blocks)
    columns, values = np.empty(room, dtype=np.int32), np.empty(room, dtype=np.uint16)
    bounds = np.zeros(len(parts) + 1, dtype=np.int32)
    _kernels.compress(dense, columns, values, bounds)
    filled = values[: bounds[-1]].copy(), columns[: bounds[-1]].copy(), bounds
    return sparse.csr_matrix(filled, shape=(len(parts), width))


def _stack(pieces: list[sparse.csr_matrix]) -> sparse.csr_matrix:
    """Join tables, and let go of each once it is copied, so that they are never in memory twice."""
    bounds = np.cumsum(np.concatenate([[0], *(np.diff(piece.indptr) for piece in pieces)]))
    shape, end = (len(bounds) - 1, pieces[0].shape[1]), int(bounds[-1])
    columns, values = np.empty(end, dtype=np.int32), np.empty(end, dtype=np.uint16)
    while pieces:
        piece = pieces.pop()
        columns[end - piece.nnz : end], values[end - piece.nnz : end] = piece.indices, piece.data
        end -= piece.nnz
    return sparse.csr_matrix((values, columns, bounds), shape=shape)

"""The whitened Delta as one row of weights for each author."""

from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np
from numpy.typing import NDArray
from scipy import linalg, sparse

from skstylo._shared.validation import Floats, Indices
from skstylo.identification._choice import choose_columns
from skstylo.identification._space import Rows, Singles, Space, totals_of

# A work of this many words is trusted half as much as a very long one.
_HALF_TRUSTED = 2000


@dataclass(frozen=True, eq=False)
class Known:
    """What a model learns from. Its parts are the first rows of ``rows``, sorted by author and work."""

    rows: Rows
    works: Indices
    """Each part's work. A work by several authors counts here as one for each."""
    authors: Indices
    """Each work's author."""
    block_of: Indices
    keeps: list[int]
    emphasis: Floats
    """The weight of each column's family."""

    @cached_property
    def totals(self) -> Rows:
        """The counts of the works."""
        return totals_of(self.rows, self.works)


@dataclass(frozen=True, eq=False)
class Model:
    """A part with the vector ``z`` scores ``(w · z + offset) / ‖z‖`` for an author with the weights ``w``."""

    space: Space
    authors: Indices
    weights: NDArray[np.floating]
    offsets: Floats

    @classmethod
    def fit(cls, known: Known, works: Indices, n_rows: int) -> Self:
        """Learn from some works. How authors vary is learned from about ``n_rows`` runs of their parts."""
        rows, totals = known.rows, known.totals
        authors, author_of = np.unique(known.authors[works], return_inverse=True)
        parts = np.flatnonzero(np.isin(known.works, works))
        work_of = np.searchsorted(works, known.works[parts])
        trust = totals.lengths[works] / (totals.lengths[works] + _HALF_TRUSTED * rows.are_counts)
        in_author = trust / np.bincount(author_of, trust)[author_of]
        in_work = rows.lengths[parts] / totals.lengths[works][work_of]

        columns = choose_columns(totals, works, known.block_of, known.keeps)
        space = Space.fit(rows, parts, in_work * trust[work_of], columns, known.emphasis)
        runs = _runs(author_of[work_of], n_rows)
        sums = _Sums(space, rows, parts, work_of, in_work, author_of, in_author, runs)
        space.scaling[3] = sums.means.mean(axis=0)
        means = sums.means - space.scaling[3]
        weights = _whitened(means, sums.residuals)

        own = np.maximum(1e-20, np.einsum("ij,ij->i", weights, means, dtype=np.float64))
        # The center holds each author's chance deviations, which lowers the scores of all texts for the
        # authors who are known least. The offsets are the expected size of that.
        noise = _noise(sums.scatter, author_of, trust) * own / norms(means) ** 2
        # A full division by w · m would also let those authors' noise hold their scores down.
        scales = sums.usual_norm / (own**0.75 * own.mean() ** 0.25)
        weights *= scales[:, None].astype(np.float32)
        return cls(space, authors, weights, (noise - noise.mean()) / len(authors) * scales)

    def scores(self, rows: Rows, wanted: Indices, dtype: type = np.float64) -> Floats:
        """Each wanted row's score for each of ``authors``."""
        out = np.empty((len(wanted), len(self.authors)))
        weights: NDArray = self.weights.astype(dtype, copy=False).T
        for place, vectors in self.space.batches(rows, wanted):
            out[place] = (vectors.astype(dtype, copy=False) @ weights + self.offsets) / norms(vectors)[
                :, None
            ]
        return out

    def own_scores(self, rows: Rows, texts: Indices, authors: Indices) -> Floats:
        """Each text's score for one author. ``texts`` has the text of each row."""
        places = np.searchsorted(self.authors, authors).clip(max=len(self.authors) - 1)
        out = np.empty(len(texts))
        for place, vectors in self.space.batches(rows, np.arange(len(texts))):
            own = places[texts[place]]
            products = np.einsum("ij,ij->i", vectors, self.weights[own].astype(np.float32))
            out[place] = (products + self.offsets[own]) / norms(vectors)
        return np.where(self.authors[places] == authors, by_text(rows, texts) @ out, np.nan)


def by_text(rows: Rows, texts: Indices) -> sparse.csr_array:
    """The matrix that takes the mean of each text's parts, by their lengths."""
    shares = rows.lengths / np.bincount(texts, rows.lengths)[texts]
    return sparse.csr_array((shares, (texts, np.arange(len(texts)))))


def norms(vectors: NDArray[np.floating]) -> Floats:
    """The length of each vector, where none is zero."""
    return np.maximum(1e-10, np.sqrt(np.einsum("ij,ij->i", vectors, vectors), dtype=np.float64))


def _runs(authors: Indices, n_runs: int) -> Indices:
    """Each part's run, of about ``n_runs`` in all, or -1. Joining parts loses less than leaving some out."""
    sizes = np.bincount(authors)
    # An author's only run would say that the author never varies.
    wanted = np.where(sizes > 1, np.round(sizes * min(1, n_runs / len(authors))).clip(2), 0).astype(np.intp)
    wanted[np.cumsum(wanted) > 1.5 * n_runs] = 0
    nth = np.arange(len(authors)) - (np.cumsum(sizes) - sizes)[authors]
    runs = (np.cumsum(wanted) - wanted)[authors] + nth * wanted[authors] // sizes[authors]
    return np.where(wanted[authors] > 0, runs, -1)


class _Sums:
    """All that is needed of the parts' vectors, which are too many to hold at once."""

    means: Singles
    """Each author's mean."""
    scatter: Floats
    """The mean square of the distances of each author's works from it."""
    residuals: Singles
    """Each run less its author's mean, scaled to vary as one part does."""
    usual_norm: float

    def __init__(
        self,
        space: Space,
        rows: Rows,
        parts: Indices,
        work_of: Indices,
        in_work: Floats,
        author_of: Indices,
        in_author: Floats,
        runs: Indices,
    ) -> None:
        width, is_last = len(space.columns), np.diff(work_of, append=-1) != 0
        means = np.zeros((author_of.max() + 1, width), dtype=np.float32)
        # The last row takes the parts that are in no run.
        of_runs, of_work = np.zeros((runs.max() + 2, width), np.float32), np.zeros(width, np.float32)
        squares, lengths = np.zeros(len(means)), np.empty(len(parts))
        for place, vectors in space.batches(rows, parts):
            lengths[place] = norms(vectors)
            for part, vector in enumerate(vectors, place.start):
                of_runs[runs[part]] += vector
                of_work += np.float32(in_work[part]) * vector
                if is_last[part]:
                    author, share = author_of[work_of[part]], in_author[work_of[part]]
                    means[author] += np.float32(share) * of_work
                    squares[author] += share * np.einsum("i,i", of_work, of_work)
                    of_work[:] = 0
        for run, first, size in zip(*np.unique(runs, return_index=True, return_counts=True), strict=True):
            of_runs[run] -= np.float32(size) * means[author_of[work_of[first]]]
            of_runs[run] /= np.float32(np.sqrt(size))
        self.means, self.scatter = means, np.maximum(0, squares - norms(means) ** 2)
        self.residuals, self.usual_norm = of_runs[:-1], float(np.median(lengths))


def _noise(scatter: Floats, author_of: Indices, trust: Floats) -> Floats:
    """The expected square of the error in each author's mean. Few works borrow the others' scatter."""
    trusts, freedom = np.bincount(author_of, trust), np.bincount(author_of) - 1
    pooled = scatter @ trusts / max(1, freedom.sum())
    return (scatter * trusts + 2 * pooled) / (freedom + 2) / trusts


def _whitened(means: Singles, residuals: Singles) -> Singles:
    """``λM (RᵀR + λI)⁻¹``, by way of the smaller ``RRᵀ``. λ is twice the mean diagonal of ``RᵀR``."""
    gram = residuals @ residuals.T
    if (ridge := 2 * float(np.trace(gram, dtype=np.float64)) / max(1, means.shape[1])) < 1e-20:
        return means.copy()
    gram[np.diag_indices_from(gram)] += ridge
    factor = linalg.cho_factor(gram.T, overwrite_a=True, check_finite=False)
    return means - linalg.cho_solve(factor, residuals @ means.T, check_finite=False).T @ residuals

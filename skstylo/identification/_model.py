"""The whitened Delta as one row of weights for each author."""

from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np
from numpy.typing import NDArray
from scipy import linalg, sparse

from skstylo._shared.validation import Floats, Indices
from skstylo.identification._choice import choose_columns
from skstylo.identification._reading import evenly
from skstylo.identification._space import TUNE, Rows, Singles, Space, totals_of

# A work of this many words is trusted half as much as a very long one.
_HALF_TRUSTED = 2000


@dataclass(frozen=True, eq=False)
class Known:
    """What a model learns from. Its parts are the first rows of ``rows``, sorted by work and author."""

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
    def fit(cls, known: Known, works: Indices, n_parts: int) -> Self:
        """Learn from some works. How an author varies is learned from at most ``n_parts`` of their parts."""
        rows, totals = known.rows, known.totals
        authors, author_of = np.unique(known.authors[works], return_inverse=True)
        parts = np.flatnonzero(np.isin(known.works, works))
        work_of = np.searchsorted(works, known.works[parts])
        trust = totals.lengths[works] / (totals.lengths[works] + _HALF_TRUSTED * rows.are_counts)
        in_author = trust / np.bincount(author_of, trust)[author_of]
        in_work = rows.lengths[parts] / totals.lengths[works][work_of]

        columns = choose_columns(totals, works, known.block_of, known.keeps)
        space = Space.fit(rows, parts, in_work * in_author[work_of], columns, known.emphasis)
        means, scatter, usual_norm = _moments(space, rows, parts, work_of, in_work, author_of, in_author)
        space.scaling[3] = means.mean(axis=0)
        means -= space.scaling[3]

        # An author's only part would say that the author never varies.
        varied = np.flatnonzero(np.bincount(author_of[work_of])[author_of[work_of]] > 1)
        varied = varied[evenly(len(varied), n_parts)]
        residuals = space.vectors(rows, parts[varied])
        for residual, author in zip(residuals, author_of[work_of[varied]], strict=True):
            residual -= means[author]
        weights = _whitened(means, residuals)

        own = np.maximum(1e-20, np.einsum("ij,ij->i", weights, means, dtype=np.float64))
        # The center holds each author's chance deviations, which lowers the scores of all texts for the
        # authors who are known least. The offsets are the expected size of that.
        noise = _noise(scatter, author_of, trust) * own / norms(means) ** 2
        # A full division by w · m would also let those authors' noise hold their scores down.
        scales = usual_norm / (own**0.75 * own.mean() ** 0.25)
        weights *= scales[:, None].astype(np.float32)
        return cls(space, authors, weights, (noise - noise.mean()) / len(authors) * scales)

    def scores(self, rows: Rows, wanted: Indices, dtype: type = np.float64) -> Floats:
        """Each wanted row's score for each of ``authors``."""
        out, weights = np.empty((len(wanted), len(self.authors))), self.weights.astype(dtype, copy=False).T
        for place, vectors in self.space.batches(rows, wanted):
            out[place] = (vectors.astype(dtype, copy=False) @ weights + self.offsets) / norms(vectors)[:, None]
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


def _moments(
    space: Space,
    rows: Rows,
    parts: Indices,
    work_of: Indices,
    in_work: Floats,
    author_of: Indices,
    in_author: Floats,
) -> tuple[Singles, Floats, float]:
    """Each author's mean, the mean square of their works' distances from it, and the usual length of a part."""
    means = np.zeros((author_of.max() + 1, len(space.columns)), dtype=np.float32)
    squares, work_mean = np.zeros(len(means)), np.zeros(len(space.columns), dtype=np.float32)
    is_last, lengths = np.diff(work_of, append=-1) != 0, np.empty(len(parts))
    for place, vectors in space.batches(rows, parts):
        lengths[place] = norms(vectors)
        vectors *= in_work[place, None].astype(np.float32)
        for vector, work, last in zip(vectors, work_of[place], is_last[place], strict=True):
            work_mean += vector
            if last:
                means[author_of[work]] += np.float32(in_author[work]) * work_mean
                squares[author_of[work]] += in_author[work] * np.einsum("i,i", work_mean, work_mean)
                work_mean[:] = 0
    return means, np.maximum(0, squares - norms(means) ** 2), float(np.median(lengths))


def _noise(scatter: Floats, author_of: Indices, trust: Floats) -> Floats:
    """The expected square of the error in each author's mean. Few works lean on the other authors' scatter."""
    trusts, freedom = np.bincount(author_of, trust), np.bincount(author_of) - 1
    pooled = scatter @ trusts / max(1, freedom.sum())
    return (scatter * trusts + 2 * pooled) / (freedom + 2) / trusts


def _whitened(means: Singles, residuals: Singles) -> Singles:
    """``λM (RᵀR + λI)⁻¹``, by way of the smaller ``RRᵀ``. λ is twice the mean diagonal of ``RᵀR``."""
    gram = residuals @ residuals.T
    if (ridge := TUNE["lam"] * float(np.trace(gram, dtype=np.float64)) / max(1, means.shape[1])) < 1e-20:
        return means.copy()
    gram[np.diag_indices_from(gram)] += ridge
    factor = linalg.cho_factor(gram.T, overwrite_a=True, check_finite=False)
    return means - linalg.cho_solve(factor, residuals @ means.T, check_finite=False).T @ residuals

"""The whitened Delta as one row of weights for each author."""

from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np
from numpy.typing import NDArray
from scipy import linalg, sparse

from skstylo._shared.validation import Floats, Indices
from skstylo.identification._reading import evenly
from skstylo.identification._space import TUNE, Rows, Singles, Space, choose_columns, totals_of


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
    """A part with the vector ``z`` scores ``w · z / ‖z‖`` for the author with the weights ``w``."""

    space: Space
    authors: Indices
    weights: NDArray[np.floating]

    @classmethod
    def fit(cls, known: Known, works: Indices, n_parts: int) -> Self:
        """Learn from some works. How an author varies is learned from at most ``n_parts`` of their parts."""
        rows, totals = known.rows, known.totals
        authors, author_of = np.unique(known.authors[works], return_inverse=True)
        parts = np.flatnonzero(np.isin(known.works, works))
        work_of = np.searchsorted(works, known.works[parts])
        # Long works weigh the same, and shorter ones less, since their counts are less sure.
        trust = totals.lengths[works] / (totals.lengths[works] + TUNE["half"] * rows.are_counts)
        trust /= np.bincount(author_of, trust)[author_of]
        shares = rows.lengths[parts] / totals.lengths[works][work_of]

        columns = choose_columns(totals, works, known.block_of, known.keeps)
        space = Space.fit(rows, parts, shares * trust[work_of], columns, np.ones(len(known.emphasis)))
        means, between_works = _moments(space, rows, parts, work_of, shares, author_of, trust)
        center = means.mean(axis=0)
        means -= center
        gain = (
            _reliability(means, between_works, author_of, trust) ** TUNE["eb"] * known.emphasis[space.columns]
        ).astype(np.float32)
        if TUNE["rare"]:
            gain *= (space.scaling[0] / (space.scaling[0] + 1e-3)) ** TUNE["rare"]
        means *= gain
        space.scaling[2:] = gain, gain * center

        # An author's only part would say that the author never varies.
        varied = np.flatnonzero(np.bincount(author_of[work_of])[author_of[work_of]] > 1)
        varied = varied[evenly(len(varied), n_parts)]
        residuals = space.vectors(rows, parts[varied])
        for residual, author in zip(residuals, author_of[work_of[varied]], strict=True):
            residual -= means[author]
        return cls(space, authors, _whitened(means, residuals))

    def scores(self, rows: Rows, wanted: Indices, dtype: type = np.float64) -> Floats:
        """Each wanted row's score for each of ``authors``."""
        out, weights = np.empty((len(wanted), len(self.authors))), self.weights.astype(dtype, copy=False).T
        for place, vectors in self.space.batches(rows, wanted):
            out[place] = vectors.astype(dtype, copy=False) @ weights / norms(vectors)[:, None]
        return out

    def own_scores(self, rows: Rows, texts: Indices, authors: Indices) -> Floats:
        """Each text's score for one author. ``texts`` has the text of each row."""
        places = np.searchsorted(self.authors, authors).clip(max=len(self.authors) - 1)
        out = np.empty(len(texts))
        for place, vectors in self.space.batches(rows, np.arange(len(texts))):
            weights = self.weights[places[texts[place]]].astype(np.float32)
            out[place] = np.einsum("ij,ij->i", vectors, weights) / norms(vectors)
        return np.where(self.authors[places] == authors, by_text(rows, texts) @ out, np.nan)


def by_text(rows: Rows, texts: Indices) -> sparse.csr_array:
    """The matrix that takes the mean of each text's parts, by their lengths."""
    shares = rows.lengths[: len(texts)] / np.bincount(texts, rows.lengths[: len(texts)])[texts]
    return sparse.csr_array((shares, (texts, np.arange(len(texts)))))


def norms(vectors: Singles) -> Floats:
    """The length of each vector, where none is zero."""
    return np.maximum(1e-30, np.sqrt(np.einsum("ij,ij->i", vectors, vectors), dtype=np.float64))


def _moments(
    space: Space,
    rows: Rows,
    parts: Indices,
    work_of: Indices,
    shares: Floats,
    author_of: Indices,
    trust: Floats,
) -> tuple[Singles, Floats]:
    """The mean vector of each author, and the weighted sum of the squares of the works about those means."""
    means = np.zeros((author_of.max() + 1, len(space.columns)), dtype=np.float32)
    squares, total = np.zeros(len(space.columns)), np.zeros(len(space.columns), dtype=np.float32)
    is_last = np.diff(work_of, append=-1) != 0
    for place, vectors in space.batches(rows, parts):
        for vector, work, share, last in zip(
            vectors, work_of[place], shares[place], is_last[place], strict=True
        ):
            total += np.float32(share) * vector
            if last:
                weighted = np.float32(trust[work]) * total
                means[author_of[work]] += weighted
                squares += weighted * total
                total[:] = 0
    return means, np.maximum(0, squares - np.einsum("ij,ij->j", means, means, dtype=np.float64))


def _reliability(means: Singles, between_works: Floats, author_of: Indices, trust: Floats) -> Floats:
    """For each feature, the share of the differences between authors that is not their works' own."""
    noise_shares = np.bincount(author_of, trust**2)
    freedom = (1 - noise_shares).sum()
    if freedom < 0.1 or len(means) < 2:
        return np.ones(means.shape[1])
    noise = between_works / freedom * noise_shares.mean()
    between = np.einsum("ij,ij->j", means, means, dtype=np.float64) / (len(means) - 1)
    a, b = TUNE.get("ebp", (0.0, 0.0))
    return (between + a * between.mean() + 1e-12) / (
        between + TUNE.get("ebn", 1.0) * noise + a * between.mean() + b * noise.mean() + 1e-12
    )


def _whitened(means: Singles, residuals: Singles) -> Singles:
    """``M (RᵀR + λI)⁻¹`` by way of the smaller ``RRᵀ``, with each row scaled so that ``w · m = 1``."""
    weights, gram = means, residuals @ residuals.T
    if (ridge := TUNE["lam"] * float(np.trace(gram, dtype=np.float64)) / max(1, means.shape[1])) > 1e-20:
        gram[np.diag_indices_from(gram)] += ridge
        factor = linalg.cho_factor(gram.T, overwrite_a=True, check_finite=False)
        weights = means - linalg.cho_solve(factor, residuals @ means.T, check_finite=False).T @ residuals
    return weights / np.maximum(1e-30, np.einsum("ij,ij->i", weights, means))[:, None] ** TUNE["scale"]

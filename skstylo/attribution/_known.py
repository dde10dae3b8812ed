"""The known texts, and how they are cut to a length."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

from skstylo._shared.copies import find_copies, row_keys
from skstylo._shared.folds import works_per_author
from skstylo._shared.phrases import brief
from skstylo._shared.validation import Indices, Table
from skstylo.text import EditionCheck, OverlapCheck, TokenizedTexts

# Questioned lengths are rounded to these steps, so that texts of about one length share their models.
_SAMPLE_SIZES = np.array([250, 500, 1000, 2000, 4000, 8000])
_TRIAL_LENGTHS = np.array(
    [step * 2**k for k in range(2) for step in (250, 350)]
    + [step * 2**k for k in range(12) for step in (1000, 1400)]
)
# Whitening gains little from more samples than this, and pays for each.
_SAMPLES_PER_TEXT = 40
_SAMPLES_IN_ALL = 6000
PASSAGES_PER_TEXT = 10


@dataclass(frozen=True)
class Pieces:
    """Rows of counts or frequencies, and the known text from which each comes."""

    X: Table
    sources: Indices


@dataclass(frozen=True)
class CountedTexts:
    """Texts as rows. ``texts`` is None for a table, which cannot be cut, and ``lengths`` for frequencies."""

    table: Table
    names: list[Any]
    lengths: NDArray[np.int64] | None
    texts: TokenizedTexts | None
    # What a table calls its columns, if anything.
    columns: NDArray | None

    @cached_property
    def labels(self) -> list[str]:
        """What messages call the texts: their names, or more than a bare number."""
        return [
            brief(name) if isinstance(name, str) else self._numbered(row)
            for row, name in enumerate(self.names)
        ]

    def _numbered(self, row: int) -> str:
        return f"text {self.names[row]}"

    def word_counts(self) -> tuple[Table, Any] | None:
        """The counts of the words, whatever else is counted, and the word of each column."""
        if self.texts is not None:
            return self.texts.word_counts()
        return None if self.columns is None else (self.table, self.columns)


@dataclass(frozen=True)
class KnownTexts(CountedTexts):
    """A copy of what was given to ``fit``. ``codes`` and ``works`` number each row's author and work."""

    counter: Any
    authors: NDArray
    codes: Indices
    works: Indices

    def _numbered(self, row: int) -> str:
        return f"no. {self.names[row]} by {self.authors[self.codes[row]]}"

    @cached_property
    def editions(self) -> EditionCheck | None:
        """The check of spellings, unless the words are not known."""
        counts, authors = self.word_counts(), self.authors[self.codes].tolist()
        return None if counts is None else EditionCheck.fit(*counts, self.labels, authors)

    @cached_property
    def overlaps(self) -> OverlapCheck | None:
        """The check for shared passages, unless there is only a table."""
        return None if self.texts is None else OverlapCheck.fit(*self.texts.word_sequences(), self.labels)

    @cached_property
    def distinct(self) -> Indices:
        """The texts, without those that repeat an earlier one by the same author."""
        copies = find_copies(zip(self.codes.tolist(), row_keys(self.table), strict=True))
        return np.setdiff1d(np.arange(len(self.codes)), [row for same in copies for row in same[1:]])

    @property
    def works_per_author(self) -> Indices:
        """How many different works are known by each author."""
        return works_per_author(self.codes[self.distinct], self.works[self.distinct])

    def sample_size(self, n_words: int) -> int:
        """The length of the samples from which to learn about a text of ``n_words``."""
        return self._nearest(_SAMPLE_SIZES, n_words)

    def trial_length(self, n_words: int) -> int:
        """The length of the known passages that stand in for a text of ``n_words``."""
        return self._nearest(_TRIAL_LENGTHS, n_words)

    def _nearest(self, steps: NDArray[np.int64], n_words: int) -> int:
        assert self.lengths is not None
        possible = steps[: max(1, int(np.count_nonzero(steps <= 1.2 * np.median(self.lengths))))]
        return int(possible[np.abs(np.log(possible / max(1, n_words))).argmin()])

    def samples(self, size: int) -> Pieces:
        """Evenly spaced samples of each text, which overlap by half at most; whole texts for 0."""
        if not size:
            return Pieces(self.table, np.arange(len(self.codes)))
        assert self.lengths is not None
        most = np.clip(_SAMPLES_IN_ALL // len(self.codes), 4, _SAMPLES_PER_TEXT)
        wanted = np.clip(2 * self.lengths // size - 1, 1, most)
        # Texts that take the same number of samples are cut in one call.
        parts = [self._cut(np.flatnonzero(wanted == n), size, n) for n in np.unique(wanted).tolist()]
        stack = sparse.vstack if sparse.issparse(parts[0].X) else np.vstack
        return Pieces(stack([part.X for part in parts]), np.concatenate([part.sources for part in parts]))

    def passages(self, length: int) -> Pieces:
        """Passages on which to try the method; whole texts for 0. A much shorter text gives none."""
        if not length:
            return self.samples(0)
        assert self.lengths is not None
        long_enough = np.flatnonzero(self.lengths >= min(length / 2, np.median(self.lengths)))
        return self._cut(long_enough, length, PASSAGES_PER_TEXT)

    def _cut(self, rows: Indices, size: int, number: int) -> Pieces:
        assert self.texts is not None
        cut = self.counter.transform_samples(
            self.texts[rows], size, method="even", n_samples=number, short="keep"
        )
        return Pieces(cut.X, rows[cut.groups])

"""The known works, cut to a length, and the classifiers that are fitted on them."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

from skstylo._shared.copies import row_keys
from skstylo._shared.validation import Floats, Table, on_arrays
from skstylo.attribution._classifier import DeltaClassifier
from skstylo.preprocessing import MostFrequentWords

# Questioned lengths are rounded to these steps, so that texts of about one length share their models.
_SAMPLE_SIZES = np.array([250, 500, 1000, 2000, 4000, 8000])
_TRIAL_LENGTHS = np.array(
    [step * 2**k for k in range(2) for step in (250, 350)]
    + [step * 2**k for k in range(12) for step in (1000, 1400)]
)
# Whitening gains little from more samples than this, and pays for each.
_SAMPLES_PER_WORK = 40
_SAMPLES_IN_ALL = 6000
PASSAGES_PER_WORK = 10


@dataclass(frozen=True)
class Rows:
    """Rows of counts or frequencies, and the work from which each comes."""

    X: Table
    works: NDArray[np.intp]

    def of(self, chosen: NDArray[np.bool_]) -> "Rows":
        """The rows of the chosen works."""
        kept = np.flatnonzero(chosen[self.works])
        return self if len(kept) == len(self.works) else Rows(self.X[kept], self.works[kept])


@dataclass(frozen=True)
class Model:
    """A word list from whole works, and a classifier fitted on their samples."""

    words: MostFrequentWords
    classifier: DeltaClassifier

    def distances(self, X: Table) -> Floats:
        """Each row's distance to each author."""
        return self.classifier.author_distances(self.words.transform(X))


@dataclass(frozen=True)
class KnownWorks:
    """What was given to ``fit``.

    ``texts`` and ``counter`` are None for a table, which cannot be cut, and ``lengths`` is None for a table
    of frequencies.
    """

    table: Table
    codes: NDArray[np.intp]
    lengths: NDArray[np.int64] | None
    texts: Any
    counter: Any

    @cached_property
    def fingerprints(self) -> dict[bytes, list[int]]:
        """The works that have each row of the table."""
        works: dict[bytes, list[int]] = {}
        for work, key in enumerate(row_keys(self.table)):
            works.setdefault(key, []).append(work)
        return works

    @cached_property
    def distinct(self) -> NDArray[np.intp]:
        """The works, without those that repeat an earlier one by the same author."""
        firsts = ({self.codes[work]: work for work in works[::-1]} for works in self.fingerprints.values())
        return np.sort([work for by_author in firsts for work in by_author.values()])

    def sample_size(self, n_words: int) -> int:
        """The length of the samples from which to learn about a text of ``n_words``."""
        return self._nearest(_SAMPLE_SIZES, n_words)

    def trial_length(self, n_words: int) -> int:
        """The length of the known passages that stand in for a text of ``n_words``."""
        return self._nearest(_TRIAL_LENGTHS, n_words)

    def _nearest(self, steps: NDArray[np.int64], n_words: int) -> int:
        assert self.lengths is not None
        possible = steps[: max(1, int(np.count_nonzero(steps <= 1.2 * np.median(self.lengths))))]
        return int(possible[np.abs(np.log(possible / n_words)).argmin()])

    def samples(self, size: int | None) -> Rows:
        """Evenly spaced samples of each work, which overlap by half at most; whole works for None."""
        if size is None:
            return Rows(self.table, np.arange(len(self.codes)))
        assert self.lengths is not None
        most = np.clip(_SAMPLES_IN_ALL // len(self.codes), 4, _SAMPLES_PER_WORK)
        wanted = np.clip(2 * self.lengths // size - 1, 1, most)
        # Works that take the same number of samples are cut in one call.
        batches = [np.flatnonzero(wanted == number) for number in np.unique(wanted)]
        parts = [self._cut(works, size, int(wanted[works[0]])) for works in batches]
        stack = sparse.vstack if sparse.issparse(parts[0].X) else np.vstack
        return Rows(stack([part.X for part in parts]), np.concatenate([part.works for part in parts]))

    def passages(self, length: int | None) -> Rows:
        """Passages on which to try the method. A work of under half the length gives none."""
        if length is None:
            return self.samples(None)
        assert self.lengths is not None
        works = np.flatnonzero(self.lengths >= min(length / 2, np.median(self.lengths)))
        return self._cut(works, length, PASSAGES_PER_WORK)

    def _cut(self, works: NDArray[np.intp], size: int, number: int) -> Rows:
        cut = self.counter.transform_samples(
            (self.texts[work] for work in works), size, method="even", n_samples=number, short="keep"
        )
        return Rows(cut.X, works[cut.groups])

    def fit_model(self, chosen: NDArray[np.bool_], samples: Rows, params: dict[str, Any]) -> Model:
        """Learn from the chosen works alone. ``params`` are those of ``DeltaClassifier``."""
        words = on_arrays(MostFrequentWords(params["mfw"], culling=params["culling"]))
        words.fit(self.samples(None).of(chosen).X)
        samples = samples.of(chosen)
        classifier = DeltaClassifier(**params).set_params(mfw=None, culling=0.0)
        return Model(words, classifier.fit(words.transform(samples.X), self.codes[samples.works]))

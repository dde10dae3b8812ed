"""Authors as a fitted Delta sees them. Attribution makes these, and an explanation reads them."""

from dataclasses import dataclass
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

from skstylo._shared.tables import group_means
from skstylo._shared.validation import Floats, Indices
from skstylo.delta._space import DeltaSpace


@dataclass(frozen=True, eq=False)
class AuthorProfiles:
    """A fitted ``space``, and each author's mean ``frequencies`` and prepared ``vectors``.

    ``used`` are the columns of the word list that occur in the rows that it learned from.
    """

    space: DeltaSpace
    used: Indices
    frequencies: Floats
    vectors: Floats

    @classmethod
    def learn(cls, space: DeltaSpace, frequencies: Floats, codes: Indices) -> Self:
        """Fit ``space`` to rows by the authors ``codes``."""
        used = np.flatnonzero(frequencies.any(axis=0))
        frequencies = frequencies.take(used, 1)
        return cls(space, used, group_means(frequencies, codes), space.fit_profiles(frequencies, codes))

    def prepare(self, frequencies: Floats) -> Floats:
        """Frequencies under the whole word list, as the metric takes them."""
        return self.space.prepare(self.space.scale(frequencies.take(self.used, 1)))

    def distances(self, frequencies: Floats, n_jobs: int | None = None) -> Floats:
        """Each row's distance to each author."""
        return self.space.distances(self.prepare(frequencies), self.vectors, n_jobs)


@dataclass(frozen=True, eq=False)
class Comparison:
    """A text, with its ``frequencies`` of the ``tokens`` and its prepared ``vector``, beside the profiles.

    These are from samples of ``sample_size`` words, or from whole texts for 0. ``whole_frequencies`` are each
    author's means over whole texts in either case.
    """

    name: Any
    frequencies: Floats
    vector: Floats
    profiles: AuthorProfiles
    tokens: NDArray[np.object_]
    whole_frequencies: Floats
    sample_size: int

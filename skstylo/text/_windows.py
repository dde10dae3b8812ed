"""Where the samples of a text lie, in words."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any, Literal, get_args

import numpy as np
from numpy.typing import NDArray
from sklearn.utils import check_random_state

from skstylo._shared.checks import check_choice, check_count
from skstylo._shared.notes import warn
from skstylo._shared.phrases import plural, some
from skstylo.text._inputs import Named

Method = Literal["consecutive", "overlapping", "even", "random"]
Short = Literal["error", "keep", "skip"]


@dataclass(frozen=True, eq=False)
class Samples:
    """Passages of texts, and where each comes from.

    Attributes
    ----------
    X : sparse matrix, ndarray or list of str
        A row for each sample: counts from ``TokenCounter.transform_samples``, frequencies from
        ``FrequencyVectorizer.transform_samples``, or strings from ``sample_texts``.
    groups : ndarray of int
        The index of each sample's text. ``np.asarray(authors)[groups]`` labels the samples, and passing
        ``groups`` to a cross-validator keeps the samples of one work on one side of a split.
    starts, ends : ndarray of int
        The first word of each sample and the word after its last, counted from 0.

    Examples
    --------
    >>> from skstylo.text import sample_texts
    >>> samples = sample_texts(["a b c d e", "f g"], 2)
    >>> samples.groups.tolist(), samples.starts.tolist(), samples.ends.tolist()
    ([0, 0, 1], [0, 2, 0], [2, 4, 2])
    """

    X: Any = field(repr=False)
    groups: NDArray[np.int64]
    starts: NDArray[np.int64]
    ends: NDArray[np.int64]


@dataclass(frozen=True)
class Sampler:
    """The checked options of sampling."""

    size: int
    method: str
    step: int | None
    n_samples: int | None
    cover_end: bool
    short: str

    def __post_init__(self) -> None:
        check_count(self.size, "size")
        check_choice(self.method, "method", get_args(Method))
        check_choice(self.short, "short", get_args(Short))
        for name, methods in (("step", ("overlapping",)), ("n_samples", ("even", "random"))):
            value = getattr(self, name)
            if self.method in methods:
                check_count(value, f"With method={self.method!r}, {name}")
            elif value is not None:
                raise ValueError(
                    f"{name} has no meaning with method={self.method!r}. "
                    f"Leave it out, or pass method={' or '.join(map(repr, methods))}."
                )
        if self.cover_end and self.n_samples is not None:
            raise ValueError("cover_end goes with method='consecutive' or 'overlapping'. Leave it out.")

    def seeds(self, random_state: Any) -> Iterator[int]:
        """A seed for each text, so that its samples do not depend on which worker cuts them."""
        generator = check_random_state(random_state)
        while True:
            yield int(generator.randint(2**31 - 1)) if self.method == "random" else 0

    def windows(self, n_words: int, seed: int) -> tuple[NDArray[np.int64], NDArray[np.int64]]:
        """The starts and ends of the samples of one text, in order and without repeats."""
        last = n_words - int(self.size)
        if last < 0:
            starts = np.zeros(int(self.short == "keep" and n_words > 0), dtype=np.int64)
            return starts, starts + n_words
        if self.n_samples is None:
            starts = np.arange(0, last + 1, int(self.step or self.size))
            if self.cover_end and starts[-1] != last:
                starts = np.append(starts, last)
        else:
            n_samples = min(int(self.n_samples), last + 1)
            if self.method == "even":
                starts = np.arange(n_samples, dtype=np.int64) * last // max(n_samples - 1, 1)
            else:
                starts = np.sort(np.random.default_rng(seed).choice(last + 1, n_samples, replace=False))
        starts = starts.astype(np.int64)
        return starts, starts + int(self.size)

    def report_short(self, lengths: list[int], texts: Named) -> None:
        """Refuse or name the texts that give no sample."""
        needed = 1 if self.short == "keep" else self.size
        short = [
            f"{texts.label(index)} ({plural(length, 'word')})"
            for index, length in enumerate(lengths)
            if length < needed
        ]
        if not short:
            return
        problem = f"Too short for a sample of {self.size:,} words: {some(short, 10)}."
        if self.short == "keep":
            raise ValueError(f"{problem} Remove the texts that have no words, or pass short='skip'.")
        if len(short) == len(lengths):
            raise ValueError(f"{problem} Use smaller samples, or pass short='keep' to take each text whole.")
        if self.short == "error":
            raise ValueError(
                f"{problem} Use smaller samples, or pass short='keep' to take such a text whole "
                "or short='skip' to leave it out."
            )
        warn(f"{problem} Left out.")


def gather(rows: Any, windows: list[tuple[NDArray[np.int64], NDArray[np.int64]]]) -> Samples:
    """Join the windows of all texts to their rows."""
    starts, ends = zip(*windows, strict=True)
    groups = np.repeat(np.arange(len(starts), dtype=np.int64), [len(each) for each in starts])
    return Samples(rows, groups, np.concatenate(starts), np.concatenate(ends))

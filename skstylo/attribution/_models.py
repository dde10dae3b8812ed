"""One Delta on the known texts: its profiles and its calibration at each length, each made only once."""

from collections.abc import Callable, Iterator
from dataclasses import asdict
from functools import cache
from numbers import Integral
from typing import Any

import numpy as np
from numpy.typing import NDArray

from skstylo._shared.notes import warn
from skstylo._shared.phrases import some
from skstylo._shared.tables import column_statistics
from skstylo._shared.validation import Floats, Indices, check_table, on_arrays
from skstylo.attribution._calibration import Calibration, Folds, can_be_tested, leads
from skstylo.attribution._known import PASSAGES_PER_TEXT, CountedTexts, KnownTexts, Pieces
from skstylo.delta import AuthorProfiles, DeltaSpace
from skstylo.preprocessing import MostFrequentWords

Cutter = Callable[[int], Pieces]
# A word list is short below this, if it is also under half of what it would be without culling.
_FEW_WORDS = 300


class Models:
    """The word list comes from the whole texts, and all else from samples.

    A size of 0 stands for whole texts. What is kept depends on the length alone, so threads that
    make it twice make the same.
    """

    def __init__(
        self, known: KnownTexts, params: dict[str, Any], sample_size: Any, n_jobs: int | None
    ) -> None:
        if known.texts is None and isinstance(sample_size, Integral):
            raise ValueError(
                "A table cannot be cut into samples. Give texts, or leave out sample_size (--sample-size)."
            )
        self._known, self._params, self._n_jobs = known, dict(params), n_jobs
        mfw, culling = params["mfw"], params["culling"]
        self.words = on_arrays(MostFrequentWords(mfw, culling=culling)).fit(known.table)
        self.cautions = []
        n_kept, n_tokens = len(self.words.columns_), np.count_nonzero(column_statistics(known.table)[1])
        if n_kept < min(_FEW_WORDS, n_tokens / 2, (mfw or n_tokens) / 2):
            self.cautions.append(
                f"Culling has left only {n_kept:,} words, since few occur in {culling:.0%} of the known "
                "texts. That costs accuracy: lower culling (--culling), or use AuthorIdentifier (skstylo "
                "identify)."
            )
            warn(self.cautions[0])
        self._folds: Folds | None = None
        self._profiles: dict[int, AuthorProfiles] = {}
        self._calibrations: dict[int, dict[int, Calibration]] = {}
        self._size = int(sample_size) if isinstance(sample_size, Integral) else 0
        self._matches_length = (
            sample_size == "auto" and known.texts is not None and self.space().recipe.whitening
        )
        if not self._matches_length:
            self.profiles(self._size)

    def space(self) -> DeltaSpace:
        """The Delta, unfitted."""
        return DeltaSpace.of(self._params)

    def sample_size(self, n_words: int) -> int:
        """The length of the known samples with which a text is compared."""
        return self._known.sample_size(n_words) if self._matches_length else self._size

    def profiles(self, size: int, cut: Cutter | None = None) -> AuthorProfiles:
        """The authors as their samples of one size show them."""
        if size not in self._profiles:
            samples = (cut or self._known.samples)(size)
            frequencies = self._frequencies(samples.X, lambda row: self._known.labels[samples.sources[row]])
            self._profiles[size] = AuthorProfiles.learn(
                self.space(), frequencies, self._known.codes[samples.sources]
            )
        return self._profiles[size]

    def by_sample_size(self, asked: CountedTexts) -> Iterator[tuple[int, Indices, Floats]]:
        """Each sample size that the texts need, with their positions and frequencies."""
        frequencies, sizes = self._frequencies(asked.table, asked.labels.__getitem__), self._sizes(asked)
        for size in np.unique(sizes).tolist():
            rows = np.flatnonzero(sizes == size)
            yield size, rows, frequencies if len(rows) == len(sizes) else frequencies[rows]

    def distances(self, asked: CountedTexts, cut: Cutter | None = None) -> Floats:
        """Each text's distance to each author."""
        out = np.empty((len(asked.names), self._known.codes.max() + 1))
        for size, rows, frequencies in self.by_sample_size(asked):
            out[rows] = self.profiles(size, cut).distances(frequencies, self._n_jobs)
        return out

    def passage_distances(self, X: Any, n_words: int, name: Any) -> Floats:
        """The distances of one text's passages, to the profiles that a text of ``n_words`` meets."""
        return self.profiles(self.sample_size(n_words)).distances(
            self._frequencies(X, lambda _: name), self._n_jobs
        )

    def verdicts(
        self, asked: CountedTexts, distances: Floats, judged: NDArray[np.bool_], cut: Cutter
    ) -> tuple[NDArray[np.object_], list[dict[str, Any]]]:
        """Each text's verdict, ``uncertain`` unless it is ``judged``, and the tests behind them."""
        sizes, verdicts, tests = self._sizes(asked), np.full(len(judged), "uncertain", dtype=object), []
        lengths = np.zeros_like(sizes)
        if asked.texts is not None:
            lengths[:] = [self._known.trial_length(n) for n in asked.texts.lengths]
        passages = cache(self._known.passages)
        for size in np.unique(sizes[judged]).tolist():
            needed = np.unique(lengths[judged & (sizes == size)]).tolist()
            for length, calibration in zip(
                needed, self._calibrated(size, needed, cut, passages), strict=True
            ):
                for row in np.flatnonzero(judged & (sizes == size) & (lengths == length)).tolist():
                    verdicts[row] = calibration.verdict(self._lead(asked, row, distances[row], length))
                tests.append({"words": length or None, "sample_size": size or None, **asdict(calibration)})
        return verdicts, tests

    def _sizes(self, asked: CountedTexts) -> Indices:
        lengths = [0] * len(asked.names) if asked.lengths is None else asked.lengths
        return np.array([self.sample_size(n) for n in lengths])

    def _frequencies(self, X: Any, name_of: Callable[[Any], Any]) -> Floats:
        table = check_table(self.words, X, reset=False)
        frequencies = next(self.words.frequencies_in_chunks(table, table.shape[0], name_blanks=False))
        if blank := dict.fromkeys(map(name_of, np.flatnonzero(~frequencies.any(axis=1)))):
            warn(
                f"Some texts or passages hold none of the {frequencies.shape[1]} most frequent tokens, so "
                f"their distances say nothing of style: {some(blank)}. Check their language."
            )
        return frequencies

    def _calibrated(self, size: int, lengths: list[int], cut: Cutter, passages: Cutter) -> list[Calibration]:
        if not can_be_tested(self._known):
            return [Calibration(np.nan, 0) for _ in lengths]
        done = self._calibrations.setdefault(size, {})
        if new := [length for length in lengths if length not in done]:
            self._folds = self._folds or Folds(self._known, self.words.mfw, self.words.culling)
            results = self._folds.calibrate(self.space(), cut(size), list(map(passages, new)))
            done.update(zip(new, results, strict=True))
        return [done[length] for length in lengths]

    def _lead(self, asked: CountedTexts, row: int, distances: Floats, length: int) -> float:
        rows = distances[None]
        if asked.texts is not None and asked.lengths is not None and asked.lengths[row] > 1.25 * length:
            # Leads grow with length, and the known works are too short to show how much. So the text is
            # judged by the mean lead of passages that are as long as those that were tried.
            cut = self._known.counter.transform_samples(
                asked.texts[[row]], length, method="even", n_samples=PASSAGES_PER_TEXT
            )
            rows = self.passage_distances(cut.X, asked.lengths[row], asked.labels[row])
        return float(leads(rows, np.full(len(rows), distances.argmin())).mean())

"""Is the nearest candidate the author? Calibrated by attributing the known works themselves.

The evidence is the nearest author's lead over the others. Leaving out works shows what leads true authors
get, and leaving out whole authors shows what leads strangers get.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from skstylo._shared.folds import works_per_author, works_then_authors
from skstylo._shared.notes import muted
from skstylo._shared.progress import track
from skstylo._shared.validation import Floats, Indices
from skstylo.attribution._known import KnownTexts, Pieces
from skstylo.delta import DeltaSpace, HeldOut
from skstylo.preprocessing import WordLists

MIN_AUTHORS = 4
_MIN_TESTED_WORKS = 4
_FOLDS = 4
# The share of strangers' passages that may pass for `likely`, and of true authors' that may get `none`.
_FALSE_LIKELY = 0.07
_FALSE_NONE = 0.05
# A few strangers are a poor sample of all strangers, so with fewer authors than this `likely` is stricter.
_ENOUGH_AUTHORS = 16
# A trial is one passage in one fold. A stranger's author is not among that fold's candidates.
_TRIAL = np.dtype(
    [("passage", int), ("author", int), ("work", int), ("stranger", bool), ("right", bool), ("lead", float)]
)


@dataclass(frozen=True)
class Calibration:
    """How the method fares on known passages of one length. NaN stands for what could not be measured."""

    accuracy: float
    n_works: int
    none_below: float = np.nan
    likely_above: float = np.nan
    likely_for_authors: float = np.nan
    likely_for_strangers: float = np.nan

    def verdict(self, lead: float) -> str:
        """The verdict on a text with this lead; ``uncertain`` where there are no thresholds."""
        return "likely" if lead > self.likely_above else "none" if lead < self.none_below else "uncertain"


def leads(distances: Floats, winners: Indices) -> Floats:
    """The share by which each row's winner is nearer than the rest.

    The rest is the mean of two distances, to the runner-up and to the average other author, so that a text
    needs to stand out from the field and from its closest rival.
    """
    is_winner = np.arange(distances.shape[1]) == winners[:, None]
    others = distances[~is_winner].reshape(len(distances), -1)
    rest = (others.min(axis=1) + others.mean(axis=1)) / 2
    return np.divide(rest - distances[is_winner], rest, out=np.zeros(len(rest)), where=rest > 0)


def can_be_tested(known: KnownTexts) -> bool:
    """Whether two authors have a work to spare."""
    return bool(np.count_nonzero(known.works_per_author >= 2) >= 2)


class Folds:
    """The known texts that are left out in turn, and the word list of the rest. They serve every length."""

    def __init__(self, known: KnownTexts, mfw: int | None, culling: float) -> None:
        self._known, rows = known, known.distinct
        many = len(known.works_per_author) >= MIN_AUTHORS
        folds = works_then_authors(_FOLDS, known.codes[rows], known.works[rows], authors=many)
        # Works that several authors share can take nearly everybody with them.
        self._splits = [(rows[~out], rows[out]) for out in folds if len(set(known.codes[rows[~out]])) > 1]
        self._lists = WordLists(known.table, (kept for kept, _ in self._splits), mfw, culling)

    def calibrate(self, space: DeltaSpace, samples: Pieces, passages: list[Pieces]) -> list[Calibration]:
        """Learn from the samples in each fold, and try each set of passages."""
        codes = self._known.codes
        held_out = HeldOut(space, self._lists.frequencies(samples.X), codes[samples.sources])
        tried = np.vstack([self._lists.frequencies(each.X) for each in passages])
        sources = np.concatenate([each.sources for each in passages])
        trials = []
        for (kept, left_out), words in track(
            zip(self._splits, self._lists.columns, strict=True),
            "Testing on the known texts",
            len(self._splits),
        ):
            rows, tested = np.isin(samples.sources, kept), np.flatnonzero(np.isin(sources, left_out))
            if len(tested):
                candidates = np.unique(codes[kept])
                with muted():  # The fit on all the texts has given any warning that concerns them.
                    distances = held_out.distances(rows, words, tried[tested])
                winners, authors = distances.argmin(axis=1), codes[sources[tested]]
                facts = tested, authors, self._known.works[sources[tested]], ~np.isin(authors, candidates)
                outcome = candidates[winners] == authors, leads(distances, winners)
                trials.append(np.rec.fromarrays([*facts, *outcome], dtype=_TRIAL))
        if not trials:
            return [Calibration(np.nan, 0) for _ in passages]
        sets = np.repeat(np.arange(len(passages)), [len(each.sources) for each in passages])
        every = np.concatenate(trials)
        return [_summarize(every[sets[every["passage"]] == n]) for n in range(len(passages))]


def _summarize(trials: NDArray) -> Calibration:
    own, strange = trials[~trials["stranger"]], trials[trials["stranger"]]
    n_works, n_strangers = len(set(own["work"])), len(set(strange["author"]))
    if n_works < _MIN_TESTED_WORKS:
        return Calibration(np.nan, n_works)
    accuracy = _share(own, own["right"])
    if n_strangers < MIN_AUTHORS:
        return Calibration(accuracy, n_works)
    passing = _FALSE_LIKELY * min(1, n_strangers / _ENOUGH_AUTHORS)
    # Where true authors and strangers are far apart the two bounds cross, and the gap stays uncertain.
    low, high = sorted([_lead_at(own, _FALSE_NONE), _lead_at(strange, 1 - passing)])
    return Calibration(
        accuracy,
        n_works,
        none_below=low,
        likely_above=high,
        likely_for_authors=_share(own, (own["lead"] > high) & own["right"]),
        likely_for_strangers=_share(strange, strange["lead"] > high),
    )


def _weights(trials: NDArray) -> Floats:
    """Weights for passages under which each author counts the same, and each of an author's works."""
    authors, works = trials["author"], trials["work"]
    _, pairs, passages = np.unique(
        authors * (works.max() + 1) + works, return_inverse=True, return_counts=True
    )
    return 1 / (passages[pairs] * works_per_author(authors, works)[authors])


def _share(trials: NDArray, chosen: NDArray) -> float:
    return float(np.average(chosen, weights=_weights(trials)))


def _lead_at(trials: NDArray, share: float) -> float:
    values, weights = trials["lead"], _weights(trials)
    order = np.argsort(values)
    return float(values[order][np.searchsorted(np.cumsum(weights[order]), share * weights.sum())])

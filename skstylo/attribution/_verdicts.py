"""Is the nearest candidate the author? Calibrated by attributing the known works themselves.

The evidence is the nearest author's lead over the others. Leaving out works shows what leads true authors
get, and leaving out whole authors shows what leads strangers get.
"""

import warnings
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from skstylo._shared.progress import track
from skstylo._shared.validation import Floats
from skstylo.attribution._known import KnownWorks, Rows
from skstylo.exceptions import SkstyloWarning

MIN_AUTHORS = 4
MIN_WORDS = 200
_MIN_TESTED_WORKS = 4
_FOLDS = 4
# The share of strangers' passages that may pass for `likely`, and of true authors' that may get `none`.
_FALSE_LIKELY = 0.07
_FALSE_NONE = 0.05
# A few strangers are a poor sample of all strangers, so with fewer authors than this `likely` is stricter.
_ENOUGH_AUTHORS = 16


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


def leads(distances: Floats, winners: NDArray[np.intp]) -> Floats:
    """The share by which each row's winner is nearer than the rest.

    The rest is the mean of two distances, to the runner-up and to the average other author, so that a text
    needs to stand out from the field and from its closest rival.
    """
    is_winner = np.arange(distances.shape[1]) == winners[:, None]
    others = distances[~is_winner].reshape(len(distances), -1)
    rest = (others.min(axis=1) + others.mean(axis=1)) / 2
    return np.divide(rest - distances[is_winner], rest, out=np.zeros(len(rest)), where=rest > 0)


def shortages(known: KnownWorks, authors: NDArray, winners: NDArray[np.intp]) -> Iterator[str]:
    """What the known works lack for a verdict, or for a test of the ``winners``."""
    sizes = np.bincount(known.codes[known.distinct])
    if copies := len(known.codes) - len(known.distinct):
        yield (
            f"{copies} of the known texts repeat another by the same author. They weigh twice in the "
            "profiles, and are left out of the test. Remove them."
        )
    if not _enough_works(known):
        yield (
            "There are too few known texts to test the method, so every verdict is 'uncertain'. "
            "It takes two or more texts by each of at least two authors."
        )
        return
    if alone := [str(authors[code]) for code in np.unique(winners) if sizes[code] == 1]:
        yield (
            f"Only one work is known by {', '.join(alone)}. Such an author cannot be tested, and a match may "
            "be with that work's subject or narrator. Add another work if there is one."
        )
    if len(sizes) < MIN_AUTHORS:
        yield (
            f"With only {len(sizes)} known authors there is no telling whether someone else wrote a text, so "
            f"every verdict is 'uncertain'. That takes {MIN_AUTHORS} or more; any comparable authors will do."
        )


def excuse(known: KnownWorks, name: object, fingerprint: bytes, n_words: int | None) -> str | None:
    """Why one text can get no verdict, if it cannot."""
    if fingerprint in known.fingerprints:
        return f"No verdict on {name}: it is one of the known texts, and so is compared with itself."
    if n_words is None or known.lengths is None:
        return None
    usual = np.median(known.lengths)
    if min(n_words, usual) < MIN_WORDS:
        which = f"it has {n_words:,}" if n_words < MIN_WORDS else f"most known texts have {usual:,.0f}"
        return f"Too few words to judge {name}: {which}, and a verdict takes {MIN_WORDS}."
    if known.texts is None and not usual / 4 <= n_words <= usual * 4:
        return (
            f"No verdict on {name}: it has {n_words:,} words and the known texts about {usual:,.0f}, and "
            "a table cannot be cut to match. Give the texts themselves."
        )
    return None


def calibrate(
    known: KnownWorks, samples: Rows, lengths: list[int | None], params: dict[str, Any]
) -> list[Calibration]:
    """Try models that learn from ``samples`` on passages of each length."""
    if not _enough_works(known):
        return [Calibration(np.nan, 0) for _ in lengths]
    works = np.arange(len(known.codes))
    folds = [np.isin(works, known.distinct[fold]) for fold in _folds(known.codes[known.distinct])]
    passages = [known.passages(length) for length in lengths]
    trials: list[list[Floats]] = [[] for _ in lengths]
    with warnings.catch_warnings():
        # The fit on all the works has given any warning that concerns them.
        warnings.simplefilter("ignore", SkstyloWarning)
        for left_out in track(folds, "Testing on the known texts", len(folds)):
            model = known.fit_model(np.isin(works, known.distinct) & ~left_out, samples, params)
            for rows, results in zip(passages, trials, strict=True):
                tested = rows.of(left_out)
                if len(tested.works):
                    distances, authors = model.distances(tested.X), known.codes[tested.works]
                    winners, candidates = distances.argmin(axis=1), model.classifier.classes_
                    right, stranger = candidates[winners] == authors, ~np.isin(authors, candidates)
                    results.append(
                        np.column_stack([tested.works, stranger, right, leads(distances, winners)])
                    )
    return [_summarize(np.vstack(results), known.codes) for results in trials]


def _enough_works(known: KnownWorks) -> bool:
    return bool(np.count_nonzero(np.bincount(known.codes[known.distinct]) >= 2) >= 2)


def _folds(codes: NDArray[np.intp]) -> Iterator[NDArray[np.bool_]]:
    """The works to leave out: first some of each author's, then all of some authors'."""
    sizes = np.bincount(codes)
    # Dealing the works out in order of author never puts all of one author's into the same fold.
    places = np.argsort(np.argsort(codes, kind="stable"))
    folds = [(places % _FOLDS == fold) & (sizes[codes] >= 2) for fold in range(_FOLDS)]
    if len(sizes) >= MIN_AUTHORS:
        folds += [codes % _FOLDS == fold for fold in range(_FOLDS)]
    return (left_out for left_out in folds if left_out.any())


def _summarize(trials: Floats, codes: NDArray[np.intp]) -> Calibration:
    """``trials`` has a row for each passage: its work, and whether it is a stranger's, is right, its lead."""
    own, strange = trials[trials[:, 1] == 0], trials[trials[:, 1] == 1]
    n_works = len(np.unique(own[:, 0]))
    if n_works < _MIN_TESTED_WORKS:
        return Calibration(np.nan, n_works)
    own_weights = _weights(own[:, 0].astype(np.intp), codes)
    accuracy = float(np.average(own[:, 2], weights=own_weights))
    n_strangers = len(np.unique(codes[strange[:, 0].astype(np.intp)]))
    if n_strangers < MIN_AUTHORS:
        return Calibration(accuracy, n_works)
    strange_weights = _weights(strange[:, 0].astype(np.intp), codes)
    # Where true authors and strangers are far apart the two bounds cross, and the gap stays uncertain.
    low, high = sorted(
        [
            _quantile(own[:, 3], own_weights, _FALSE_NONE),
            _quantile(
                strange[:, 3], strange_weights, 1 - _FALSE_LIKELY * min(1, n_strangers / _ENOUGH_AUTHORS)
            ),
        ]
    )
    return Calibration(
        accuracy,
        n_works,
        none_below=low,
        likely_above=high,
        likely_for_authors=float(np.average((own[:, 3] > high) * own[:, 2], weights=own_weights)),
        likely_for_strangers=float(np.average(strange[:, 3] > high, weights=strange_weights)),
    )


def _weights(works: NDArray[np.intp], codes: NDArray[np.intp]) -> Floats:
    """Weights for passages under which each author counts the same, and each of an author's works."""
    works_per_author = np.bincount(codes[np.unique(works)])
    return 1 / (np.bincount(works)[works] * works_per_author[codes[works]])


def _quantile(values: Floats, weights: Floats, share: float) -> float:
    order = np.argsort(values)
    return float(values[order][np.searchsorted(np.cumsum(weights[order]), share * weights.sum())])

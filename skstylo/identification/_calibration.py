"""From scores to probabilities, by a test on the known texts."""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np
import pandas as pd
from numpy.typing import NDArray
from scipy import optimize, special

from skstylo._shared.tables import evenly
from skstylo._shared.validation import Floats, Indices

LIKELY, NONE = 0.8, 0.5
LEAST_AUTHORS = 4
"""With fewer, leaving one out leaves too few to learn what an outsider looks like."""

# A test of few works may have no errors, and then only these priors keep its curves finite and smooth. They
# are the spreads of a slope, of its step to the next length, and of the step of the level of someone else.
_SLOPE, _SLOPE_STEP, _LEVEL_STEP = 6.0, 1.0, 2.0
_MOST_SCORES = 3_000_000


def step_of(words: NDArray) -> Floats:
    """A length as doublings from 1,000 words."""
    return np.log2(np.asarray(words, dtype=np.float64) / 1000)


@dataclass(frozen=True, eq=False)
class Trials:
    """Passages of the known texts, each scored by a model that never saw its work."""

    scores: NDArray[np.float32]
    """A column for each author: minus infinity for those that the model did not know."""
    authors: Indices
    works: Indices
    steps: Floats
    folds: Indices

    @property
    def own(self) -> NDArray[np.float32]:
        """Each passage's score for its true author."""
        return self.scores[np.arange(len(self.scores)), self.authors]

    def __getitem__(self, rows: NDArray) -> "Trials":
        return Trials(*(getattr(self, name)[rows] for name in self.__dataclass_fields__))

    def weights(self) -> Floats:
        """At each length a work weighs 1 on average, and all authors weigh the same; so do both kinds."""
        kinds = {"step": self.steps.round(), "known": np.isfinite(self.own)}
        frame = pd.DataFrame({**kinds, "author": self.authors, "work": self.works, "weight": 1.0})
        for keys in (["author", "work"], ["author"], []):
            frame["weight"] /= frame.groupby([*kinds, *keys])["weight"].transform("sum")
        return (frame["weight"] * frame.groupby("step")["work"].transform("nunique")).to_numpy()


@dataclass(frozen=True, eq=False)
class Calibration:
    """At each of some lengths, the ``slopes`` 1/T of the scores, and the ``levels`` of someone else."""

    steps: Floats
    slopes: Floats
    levels: Floats | None
    n_works: int

    @classmethod
    def fit(cls, trials: Trials, n_works: int, open_set: bool) -> Self:
        """Minimize the log loss, with known authors and outsiders weighing the same."""
        reach = pd.Series(trials.works).groupby(trials.steps.round()).nunique()
        enough = reach.index[reach >= min(30, reach.max() / 3)]
        steps = np.arange(enough.min(), enough.max() + 1)
        trials = trials[evenly(len(trials.works), _MOST_SCORES // trials.scores.shape[1])]
        trials = trials if open_set else trials[np.isfinite(trials.own)]
        slopes, levels = _curves(trials, steps, open_set)
        return cls(steps, slopes, levels if open_set else None, n_works)

    def with_more_works(self, growth: float) -> Self:
        """For a model that knows ``growth`` times as many works by an author as those that were tested.

        It tells authors apart more sharply, and outsiders too score higher in it. The powers gave the least
        log loss on English and French novels.
        """
        levels = None if self.levels is None else self.levels * growth**0.3
        return replace(self, slopes=self.slopes * growth**0.2, levels=levels)

    def probabilities(
        self, scores: NDArray, steps: Floats, outside: float, chosen: NDArray[np.bool_]
    ) -> Floats:
        """A column for each chosen author, and a last one for someone else."""
        logits = scores * np.interp(steps, self.steps, self.slopes)[:, None]
        n_chosen, others = int(chosen.sum()), np.zeros(len(scores))
        outside = 0.0 if self.levels is None else outside
        if self.levels is not None and outside:
            # Among themselves, outsiders and the other known authors keep the odds that they had.
            shares = np.append(np.full(len(chosen) - n_chosen, (1 - outside) / len(chosen)), outside)
            rest = np.column_stack([logits[:, ~chosen], np.interp(steps, self.steps, self.levels)])
            others = special.logsumexp(rest, axis=1, b=shares / shares.sum())
        prior = np.append(np.full(n_chosen, (1 - outside) / n_chosen), outside)
        with np.errstate(divide="ignore"):
            found = special.softmax(np.column_stack([logits[:, chosen], others]) + np.log(prior), axis=1)
        # Each answer hands the share that the test cannot vouch for to the others, by their priors.
        doubt = found / (self.n_works + 2) / (1 - prior)
        return found * (self.n_works + 1) / (self.n_works + 2) + prior * (doubt.sum(1, keepdims=True) - doubt)

    def table(self, trials: Trials, outside: float) -> pd.DataFrame:
        """How the trials fare at each length."""
        known, weights = np.isfinite(trials.own), trials.weights()
        right, verdicts = trials.scores.argmax(axis=1) == trials.authors, np.empty(len(known), dtype=object)
        for fold in np.unique(trials.folds):
            rows = np.flatnonzero(trials.folds == fold)
            scores = trials.scores[rows][:, np.isfinite(trials.scores[rows[0]])]
            found = self.probabilities(scores, trials.steps[rows], outside, np.ones(scores.shape[1], bool))
            verdicts[rows] = verdicts_of(found)
        likely, none, table = verdicts == "likely", verdicts == "none", []
        for step in self.steps:
            near = trials.steps.round() == step
            authors, strangers = weights * (near & known), weights * (near & ~known)
            shares = {
                "accuracy": (right, authors),
                "likely_for_authors": (likely & right, authors),
                "likely_for_strangers": (likely, strangers),
                "none_for_authors": (none, authors),
                "none_for_strangers": (none, strangers),
            }
            row = {name: hits @ on / on.sum() if on.any() else np.nan for name, (hits, on) in shares.items()}
            n_works = len(np.unique(trials.works[near & known]))
            table.append({"words": max(1, round(1000 * 2.0**step)), "n_works": n_works, **row})
        return pd.DataFrame(table)


def verdicts_of(probabilities: Floats) -> NDArray[np.object_]:
    """The verdict of each row, whose last column is someone else."""
    likely, none = probabilities[:, :-1].max(axis=1) >= LIKELY, probabilities[:, -1] >= NONE
    return np.select([likely, none], ["likely", "none"], "uncertain").astype(object)


def _curves(trials: Trials, steps: Floats, open_set: bool) -> tuple[Floats, Floats]:
    present, known, weights = np.isfinite(trials.scores), np.isfinite(trials.own), trials.weights()
    scores = np.where(present, trials.scores, 0).astype(np.float64)
    own = np.where(known, trials.own, 0).astype(np.float64)
    # The unit is the spread of the wrong authors' scores, so that the priors suit any corpus.
    unit = np.sqrt(((scores**2).sum() - own @ own) / max(1, present.sum() - known.sum())) or 1.0
    scores, own = scores / unit, own / unit
    priors = np.where(present, -np.log(present.sum(axis=1, keepdims=True)), -np.inf)
    basis = np.column_stack([np.interp(trials.steps, steps, row) for row in np.eye(len(steps))])
    rough = np.diff(np.eye(len(steps)), axis=0).T @ np.diff(np.eye(len(steps)), axis=0)
    of_slopes = np.eye(len(steps)) / _SLOPE**2 + rough / _SLOPE_STEP**2
    of_levels = np.eye(len(steps)) * 1e-4 + rough / _LEVEL_STEP**2

    def loss(values: Floats) -> tuple[float, Floats]:
        slopes, levels = np.split(values, 2)
        slope, level = basis @ slopes, basis @ levels
        logits = scores * slope[:, None] + priors
        top = np.maximum(logits.max(axis=1), level if open_set else -np.inf)
        odds, other = np.exp(logits - top[:, None]), np.exp(level - top) if open_set else 0
        total = odds.sum(axis=1) + other
        value = weights @ (top + np.log(total) - np.where(known, slope * own, level))
        by_slope = basis.T @ (weights * (np.einsum("ij,ij->i", odds, scores) / total - own))
        by_level = basis.T @ (weights * (other / total - ~known))
        penalty = np.r_[of_slopes @ slopes, of_levels @ levels]
        return value + values @ penalty / 2, np.r_[by_slope, by_level] + penalty

    # A slope stays positive, so that the most probable author is always the one with the best score.
    bounds = [(1e-3, None)] * len(steps) + [(None, None)] * len(steps)
    start = np.repeat([2.0, 2.0 * open_set], len(steps))
    slopes, levels = np.split(optimize.minimize(loss, start, jac=True, bounds=bounds).x, 2)
    return slopes / unit, levels

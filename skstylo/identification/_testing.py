"""The test on the known texts: models that leave out works, and models that leave out authors."""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from skstylo._shared.folds import works_then_authors
from skstylo._shared.validation import Floats, Indices
from skstylo.identification._calibration import LEAST_AUTHORS, Calibration, Trials, step_of
from skstylo.identification._model import Known, Model
from skstylo.identification._space import Rows

_FOLDS = 4
_RUNS = 1000
_PASSAGES_A_WORK = 8

Tried = tuple[Model | None, Trials]


@dataclass(frozen=True, eq=False)
class SelfTest:
    """What the test showed, and the models that left works out, by which a text's typicality is judged."""

    calibration: Calibration
    columns: dict[str, list]
    """Those of ``table``, since skops cannot save a DataFrame."""
    outside: float
    """The prior under which the table's verdicts were given."""
    models: list[Model]
    passages: NDArray[np.int32]
    """For each passage that was tried as its author's, the model, the author, the work and the step."""
    scores: NDArray[np.float32]
    """Those passages' scores for their authors."""

    @classmethod
    def of(cls, tried: list[Tried], authors: Indices, groups: Indices, outside: float) -> Self:
        """Calibrate on the results of ``try_fold``, of which those with a model come first."""
        parts = [replace(own, folds=own.folds + fold) for fold, (_, own) in enumerate(tried)]
        trials = Trials(
            *(np.concatenate([getattr(p, k) for p in parts]) for k in Trials.__dataclass_fields__)
        )
        models = [model for model, _ in tried if model is not None]
        known = np.isfinite(trials.own) & (trials.folds < len(models))
        n_works = len(np.unique(groups[trials.works[known]]))
        calibration = Calibration.fit(trials, n_works, open_set=len(models) < len(tried))
        passages = np.column_stack([trials.folds, trials.authors, trials.works, trials.steps.round()])[known]
        table = calibration.table(trials, outside).to_dict("list")
        # The model that answers also knows the work that was left out.
        sizes = np.bincount(authors)[np.unique(trials.authors[known])]
        calibration = calibration.with_more_works(float(np.mean(sizes / (sizes - 1))))
        return cls(calibration, table, outside, models, passages.astype(np.int32), trials.own[known])

    @property
    def table(self) -> pd.DataFrame:
        """How the trials fared at each length."""
        return pd.DataFrame(self.columns)

    def typicality(self, rows: Rows, texts: Indices, steps: Floats, authors: Indices) -> Floats:
        """For each text, the share of its author's works that the same models found less like that author."""
        own = np.full((len(authors), len(self.models)), np.nan)
        for fold, model in enumerate(self.models):
            own[:, fold] = model.own_scores(rows, texts, authors)
        shares = np.full(len(authors), np.nan)
        cases = pd.DataFrame({"author": authors, "step": steps.round()}).groupby(["author", "step"])
        for (author, step), asked in cases.indices.items():
            mine = np.flatnonzero(self.passages[:, 1] == author)
            if len(mine):
                gaps, works = pd.Series(np.abs(self.passages[mine, 3] - step)), self.passages[mine, 2]
                mine = mine[(gaps == gaps.groupby(works).transform("min")) & (gaps <= gaps.min() + 1)]
                _, work, sizes = np.unique(self.passages[mine, 2], return_inverse=True, return_counts=True)
                lower = self.scores[mine] < own[asked][:, self.passages[mine, 0]]
                shares[asked] = (lower / sizes[work]).sum(axis=1) / len(sizes)
        return shares.round(9)


def folds_of(authors: Indices, groups: Indices) -> list[tuple[NDArray[np.bool_], bool]]:
    """The works to leave out in turn, each with whether their authors stay. Empty if no test can be."""

    def possible(folds: list[NDArray[np.bool_]]) -> list[NDArray[np.bool_]]:
        return [out for out in folds if len(np.unique(authors[~out])) > 1]

    of_works = works_then_authors(_FOLDS, authors, groups, authors=False)
    of_authors = works_then_authors(_FOLDS, authors, groups)[len(of_works) :]
    of_works = [out for out in possible(of_works) if np.isin(authors[out], authors[~out]).any()]
    of_authors = possible(of_authors) if authors.max() + 1 >= LEAST_AUTHORS else []
    # A model that always named one author would pass a test of that author alone, but for the outsiders.
    if len(np.unique(authors[np.any([authors < 0, *of_works], axis=0)])) < (1 if of_authors else 2):
        return []
    return [(out, True) for out in of_works] + [(out, False) for out in of_authors]


def try_fold(known: Known, short_works: Indices, left_out: NDArray[np.bool_], keep: bool) -> Tried:
    """Learn without some works, and score their passages. ``short_works`` has the work of each extra row."""
    model = Model.fit(known, np.flatnonzero(~left_out), _RUNS)
    # Half precision halves a saved model. The trials use the rounded weights, as later texts will.
    model = replace(model, weights=model.weights.astype(np.float16))
    row_works = np.r_[known.works, short_works]
    rows = np.flatnonzero(left_out[row_works])
    works, lengths = row_works[rows], known.rows.lengths[rows]
    starts, ends = _windows(works[rows < len(known.works)])
    extra = np.flatnonzero(rows >= len(known.works))
    starts, ends = np.r_[starts, extra], np.r_[ends, extra + 1]
    weights = lengths if known.rows.are_counts else np.full(len(rows), 1000.0)
    values = np.column_stack([model.scores(known.rows, rows, np.float32) * weights[:, None], weights])
    sums = np.vstack([np.zeros(values.shape[1]), values.cumsum(axis=0)])
    sums = sums[ends] - sums[starts]
    scores = np.full((len(sums), known.authors.max() + 1), -np.inf, dtype=np.float32)
    scores[:, model.authors] = sums[:, :-1] / sums[:, -1:]
    works = works[starts]
    trials = Trials(scores, known.authors[works], works, step_of(sums[:, -1]), np.zeros_like(works))
    return model if keep else None, trials


def _windows(works: Indices) -> tuple[Indices, Indices]:
    """Runs of 1, 2, 4… parts of each work, evenly spaced. A work a little too short is taken whole."""
    _, firsts, sizes = np.unique(works, return_index=True, return_counts=True)
    starts, ends = [], []
    for size in 2 ** np.arange(7):
        wanted = np.clip(sizes // size, sizes * 1.41 >= size, _PASSAGES_A_WORK)
        work = np.repeat(np.arange(len(sizes)), wanted)
        nth = np.arange(len(work)) - np.repeat(np.cumsum(wanted) - wanted, wanted)
        starts.append(firsts[work] + nth * sizes[work] // wanted[work])
        ends.append(starts[-1] + np.minimum(size, sizes[work]))
    return np.concatenate(starts), np.concatenate(ends)

"""Splitting a corpus into known and tested texts, with every work whole on one side."""

from collections.abc import Iterable
from numbers import Integral
from typing import Any

import numpy as np
from numpy.typing import NDArray
from sklearn.utils import check_random_state

from skstylo._shared.folds import deal, works_per_author
from skstylo._shared.notes import warn
from skstylo._shared.phrases import some
from skstylo._shared.validation import Indices

Split = tuple[Indices, Indices]

_NEEDED = "Evaluating attribution needs at least 4 texts: 2 different works by each of 2 authors."


def make_splits(
    cv: Any,
    authors: NDArray,
    codes: Indices,
    works: Indices,
    labels: NDArray,
    random_state: Any,
    groups: Any = None,
) -> list[Split]:
    """The known and the tested rows of each fold. Every row is tested once."""
    n_works = works_per_author(codes, works)
    if len(authors) < 2:
        raise ValueError(f"There is only one author, {authors[0]}, with {len(codes)} text(s). {_NEEDED}")
    if n_works.max() < 2:
        raise ValueError(
            f"Each of the {len(authors)} authors has a single work, so once it is held out nothing of theirs "
            f"is known. {_NEEDED}"
        )
    if isinstance(cv, Integral) and int(cv) < 2:
        raise ValueError(f"cv must be 2 or more folds, or None for leave-one-out; got {cv}.")
    if cv is None or isinstance(cv, Integral):
        folds = works if cv is None else deal(int(cv), codes, works, shuffle=check_random_state(random_state))
        splits = [(np.flatnonzero(folds != f), np.flatnonzero(folds == f)) for f in range(folds.max() + 1)]
    else:
        splits = _given_splits(cv, authors[codes], works, labels, groups)

    hopeless = np.zeros(len(codes), bool)
    for known, tested in splits:
        candidates = np.unique(codes[known])
        if len(candidates) < 2:
            raise ValueError(
                f"With the texts by {some(authors[np.unique(codes[tested])])} held out, fewer than 2 "
                f"authors are left to choose from. {_NEEDED}"
            )
        hopeless[tested] = ~np.isin(codes[tested], candidates)
    if hopeless.any():
        lone = authors[np.unique(codes[hopeless])]
        warn(
            f"{hopeless.sum()} of the {len(codes)} texts cannot be attributed correctly and count as errors, "
            f"because no other work by their author is known when they are tested: {some(lone)}. Each "
            "author needs at least 2 works, in different folds. Add works, or leave these authors out."
        )
    return splits


def _given_splits(cv: Any, y: NDArray, works: Indices, labels: NDArray, groups: Any) -> list[Split]:
    if isinstance(cv, str) or not (hasattr(cv, "split") or isinstance(cv, Iterable)):
        raise ValueError(
            "cv must be None for leave-one-out, a number of folds, a scikit-learn splitter, or a list of "
            f"(train, test) rows; got {cv!r}."
        )
    rows = np.arange(len(y))
    if hasattr(cv, "split"):
        # The labels as given decide a splitter's folds. If it takes none, the check below decides.
        is_stock = type(cv).__module__.startswith("sklearn.") and hasattr(cv, "get_metadata_routing")
        heeds = not is_stock or cv.get_metadata_routing().consumes("split", ["groups"])
        cv = list(cv.split(rows[:, None], y, (works if groups is None else groups) if heeds else None))
    splits = [(rows[list(known)], rows[list(tested)]) for known, tested in cv if len(tested)]
    if not np.array_equal(np.sort(np.concatenate([rows[:0], *(tested for _, tested in splits)])), rows):
        raise ValueError(
            "cv must test every text exactly once, because the predictions are pooled. "
            "Pass a number of folds, or a splitter such as StratifiedGroupKFold."
        )
    for known, tested in splits:
        if len(np.unique(known)) < len(known):
            raise ValueError("cv lists a text twice in one training set. List each text once.")
        if len(shared := np.intersect1d(works[known], works[tested])):
            raise ValueError(
                f"cv puts the work {labels[shared[0]]} on both sides of a split, where it would be "
                "recognized by its own words. Pass a number of folds, or a splitter that heeds groups."
            )
    return splits

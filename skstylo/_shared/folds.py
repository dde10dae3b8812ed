"""How a corpus is split for a test. The command line reads this at start, so NumPy is imported late."""

from __future__ import annotations

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray

    from skstylo._shared.validation import Indices

# Leave-one-out learns everything again for each work, so its time grows with the square of their number.
MOST_ONE_BY_ONE = 200
FOLDS = 10


def automatic_folds(n_works: int) -> int | None:
    """A number of folds, or None for leave-one-out."""
    return FOLDS if n_works > MOST_ONE_BY_ONE else None


def deal(
    n_folds: int,
    codes: Indices,
    works: Indices | None = None,
    *,
    shuffle: np.random.RandomState | None = None,
) -> Indices:
    """Each row's fold. Works are dealt like cards, one author after another; by default each row is a work.

    An author's works thus spread over as many folds as they can, however few they are.
    """
    import numpy as np

    _, firsts, works = np.unique(range(len(codes)) if works is None else works, True, True)
    pack = np.arange(len(firsts)) if shuffle is None else shuffle.permutation(len(firsts))
    folds = np.empty_like(pack)
    folds[pack[np.argsort(codes[firsts][pack], kind="stable")]] = np.arange(len(pack)) % n_folds
    return folds[works]


def works_per_author(codes: Indices, works: Indices) -> Indices:
    """How many different works each author has a part in."""
    import numpy as np

    return np.bincount(np.unique(np.column_stack([codes, works]), axis=0)[:, 0])


def works_then_authors(
    n_folds: int, codes: Indices, works: Indices | None = None, *, authors: bool = True
) -> list[NDArray[np.bool_]]:
    """The rows to leave out in turn: some works of each author who has several, then all of some authors."""
    import numpy as np

    works = np.arange(len(codes)) if works is None else works
    alone = np.isin(works, works[works_per_author(codes, works)[codes] < 2])
    dealt = deal(n_folds, codes, works)
    folds = [(dealt == fold) & ~alone for fold in range(n_folds)]
    if authors:
        folds += [np.isin(works, works[codes % n_folds == fold]) for fold in range(n_folds)]
    return [left_out for left_out in folds if left_out.any()]

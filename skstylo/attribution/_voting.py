"""From a text's distances to known rows, to its distances to authors and their scores."""

from numbers import Integral

import numpy as np
from numpy.typing import NDArray

from skstylo._shared.checks import check_choice
from skstylo._shared.validation import Floats


def check_vote(profile: str, n_neighbors: int, n_texts: int) -> None:
    """Refuse a way of voting that ``n_texts`` known texts cannot serve."""
    check_choice(profile, "profile", ("author", "text"))
    if not (isinstance(n_neighbors, Integral) and 1 <= n_neighbors <= n_texts):
        raise ValueError(
            f"n_neighbors must be a whole number from 1 to the {n_texts} known texts; got {n_neighbors!r}."
        )
    if profile == "author" and n_neighbors != 1:
        raise ValueError(
            f'n_neighbors={n_neighbors} is a vote among texts, so it needs profile="text". '
            'With profile="author" the nearest profile wins.'
        )


def nearest_per_author(distances: Floats, codes: NDArray[np.intp], n_authors: int) -> Floats:
    """Each row's distance to the nearest column of each author; infinity for an author with none."""
    out = np.full((len(distances), n_authors), np.inf)
    order = np.argsort(codes, kind="stable")
    authors, starts = np.unique(codes[order], return_index=True)
    out[:, authors] = np.minimum.reduceat(distances[:, order], starts, axis=1)
    return out


def author_scores(distances: Floats, codes: NDArray[np.intp], n_authors: int, n_neighbors: int) -> Floats:
    """A score for each author, the largest of which wins.

    With one neighbor it is minus the distance. With more it is the author's votes, plus a fraction that
    gives a tied vote to the author of the nearer text.
    """
    nearest = nearest_per_author(distances, codes, n_authors)
    if n_neighbors == 1:
        return -nearest
    voters = codes[np.argsort(distances, axis=1, kind="stable")[:, :n_neighbors]]
    scores = 0.5 / (1 + nearest)
    np.add.at(scores, (np.arange(len(voters))[:, None], voters), 1)
    return scores

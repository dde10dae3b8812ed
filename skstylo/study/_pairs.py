"""The distance between every two authors, and the tokens behind it."""

import itertools
from collections import Counter

import numpy as np
from scipy.cluster.hierarchy import leaves_list

from skstylo._shared.progress import track
from skstylo.cluster import link
from skstylo.explain import ContributionExplainer
from skstylo.pages import Measure, Pairs

_TOKENS = 16
# The file grows with the square of this number, and at 150 is still small enough to mail.
_MOST_AUTHORS = 150


def compare_authors(explainer: ContributionExplainer, labels: list[str], measure: Measure) -> Pairs:
    """Explain every pair of the authors, who are the ``labels`` of the fitted texts."""
    everyone = explainer.pairwise_distances()
    shown = sorted(author for author, _ in Counter(labels).most_common(_MOST_AUTHORS))
    matrix = everyone.loc[shown, shown].to_numpy()
    order = leaves_list(link((matrix + matrix.T) / 2, "ward"))
    authors, matrix = [shown[row] for row in order], matrix[np.ix_(order, order)]

    symmetric = np.allclose(matrix, matrix.T, rtol=1e-9, atol=0)
    pairs = list((itertools.combinations if symmetric else itertools.permutations)(range(len(authors)), 2))
    columns, found = ("token", "contribution", "side", "frequency_a", "frequency_b"), {}
    for a, b in track(pairs, "Comparing the authors", len(pairs)):
        top, sides = explainer.explain(authors[a], authors[b]).top(_TOKENS), {authors[a]: 1, authors[b]: -1}
        found[a, b] = [
            (token, value, sides.get(side, 0), first, second)
            for token, value, side, first, second in zip(
                *(top[name].tolist() for name in columns), strict=True
            )
            # A token that takes from the distance, or adds nothing to it, separates no one.
            if value > 0
        ]
    return Pairs(measure, authors, len(everyone) - len(authors), matrix, found)

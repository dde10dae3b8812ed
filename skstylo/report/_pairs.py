"""The heat map: the distance between every two authors, and the tokens behind it."""

import itertools
from collections import Counter
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy.cluster.hierarchy import leaves_list

from skstylo._shared.progress import track
from skstylo._shared.validation import Floats
from skstylo.cluster._tree import link
from skstylo.explain import ContributionExplainer
from skstylo.explain._names import readable_token
from skstylo.report._numbers import rate, significant
from skstylo.report._settings import Measure

_TOKENS = 16
# The file grows with the square of this number, and at 150 is still small enough to mail.
_MOST_AUTHORS = 150
# From near to far. Lightness alone carries the order, so it survives gray print and color blindness.
SHADES = ((12, 52, 96), (36, 110, 168), (130, 182, 214), (238, 244, 247))


@dataclass(frozen=True)
class Pairs:
    """The ``authors`` with like ones side by side, and what the page needs to explain any two.

    ``reasons["3,5"]`` lists, for the third author against the fifth, each token's position in ``tokens``, its
    contribution, and its side: 1 for the first author, -1 for the second and 0 for neither. Where the Delta
    is symmetric, only the order with the smaller number first is listed. ``rates[3][7]`` is how often the
    third author uses the seventh token.
    """

    measure: Measure
    authors: list[str]
    n_left_out: int
    distances: Floats
    tokens: list[str]
    reasons: dict[str, list[tuple[int, str, int]]]
    rates: list[dict[int, str]]

    @property
    def directed(self) -> bool:
        """Whether the distance from one author to another differs from the distance back."""
        return "1,0" in self.reasons

    @property
    def extremes(self) -> tuple[float, float]:
        """The least and the greatest distance between two authors."""
        others = self.distances[~np.eye(len(self.authors), dtype=bool)]
        return float(others.min()), float(others.max())

    @property
    def nearest(self) -> tuple[int, int]:
        """The two authors who are most alike."""
        apart = self.distances + np.diag(np.full(len(self.authors), np.inf))
        first, second = divmod(int(apart.argmin()), len(apart))
        return (first, second) if f"{first},{second}" in self.reasons else (second, first)

    def cells(self) -> list[list[tuple[str, str, bool]]]:
        """Each distance as text, its color, and whether that is dark."""
        low, high = self.extremes
        shares = (self.distances - low) / (high - low) if high > low else np.full_like(self.distances, 0.5)
        stops = np.linspace(0, 1, len(SHADES))
        colors = np.stack([np.interp(shares, stops, channel) for channel in zip(*SHADES, strict=True)], -1)
        return [
            [
                (significant(value), "#" + bytes(color).hex(), share < 0.4)
                for value, color, share in zip(*row, strict=True)
            ]
            for row in zip(self.distances.tolist(), colors.astype(int).tolist(), shares.tolist(), strict=True)
        ]

    def for_script(self) -> dict[str, Any]:
        """What the page's script reads."""
        return {name: getattr(self, name) for name in ("authors", "tokens", "reasons", "rates")}


def compare_authors(explainer: ContributionExplainer, labels: list[str], measure: Measure) -> Pairs:
    """Explain every pair of the authors, who are the ``labels`` of the fitted texts."""
    everyone = explainer.pairwise_distances()
    shown = sorted(author for author, _ in Counter(labels).most_common(_MOST_AUTHORS))
    matrix = everyone.loc[shown, shown].to_numpy()
    order = leaves_list(link((matrix + matrix.T) / 2, "ward"))
    authors, matrix = [shown[row] for row in order], matrix[np.ix_(order, order)]

    symmetric = np.allclose(matrix, matrix.T, rtol=1e-9, atol=0)
    pairs = list((itertools.combinations if symmetric else itertools.permutations)(range(len(authors)), 2))
    places: dict[str, int] = {}
    rates: list[dict[int, str]] = [{} for _ in authors]
    reasons: dict[str, list[tuple[int, str, int]]] = {}
    for a, b in track(pairs, "Comparing the authors", len(pairs)):
        top = explainer.explain(authors[a], authors[b]).top(_TOKENS)
        sides, rows = {authors[a]: 1, authors[b]: -1}, reasons.setdefault(f"{a},{b}", [])
        columns = ("token", "contribution", "side", "frequency_a", "frequency_b")
        for token, value, side, first, second in zip(*(top[name].tolist() for name in columns), strict=True):
            # A token that takes from the distance, or adds nothing to it, separates no one.
            if value > 0:
                place = places.setdefault(token, len(places))
                rows.append((place, significant(value), sides.get(side, 0)))
                rates[a][place], rates[b][place] = rate(first), rate(second)
    tokens = list(map(readable_token, places))
    return Pairs(measure, authors, len(everyone) - len(authors), matrix, tokens, reasons, rates)

"""The heat map: the distance between every two authors, and the tokens behind it."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from skstylo._shared.phrases import rate
from skstylo._shared.validation import Floats
from skstylo.explain import readable_token
from skstylo.pages._measure import Measure
from skstylo.pages._numbers import significant

# From near to far. Lightness alone carries the order, so it survives gray print and color blindness.
SHADES = ((12, 52, 96), (36, 110, 168), (130, 182, 214), (238, 244, 247))


@dataclass(frozen=True)
class Pairs:
    """The ``authors`` with like ones side by side, and what the page needs to explain any two.

    ``top[3, 5]`` lists, for the third author against the fifth, each token with its contribution, its side (1
    for the first author, -1 for the second and 0 for neither) and its frequency in each. Where the Delta is
    symmetric, only the order with the smaller number first is listed.
    """

    measure: Measure
    authors: list[str]
    n_left_out: int
    distances: Floats
    top: dict[tuple[int, int], list[tuple[str, float, int, float, float]]]

    @property
    def directed(self) -> bool:
        """Whether the distance from one author to another differs from the distance back."""
        return (1, 0) in self.top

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
        return (first, second) if (first, second) in self.top else (second, first)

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

    @cached_property
    def printed(self) -> dict[str, Any]:
        """What the page and its script read. Each token, and each author's rate of it, stands once."""
        places: dict[str, int] = {}
        rates: list[dict[int, str]] = [{} for _ in self.authors]
        reasons: dict[str, list[tuple[int, str, int]]] = {f"{a},{b}": [] for a, b in self.top}
        for (a, b), rows in self.top.items():
            for token, value, side, first, second in rows:
                place = places.setdefault(token, len(places))
                reasons[f"{a},{b}"].append((place, significant(value), side))
                rates[a][place], rates[b][place] = rate(first), rate(second)
        tokens = list(map(readable_token, places))
        return {"authors": self.authors, "tokens": tokens, "reasons": reasons, "rates": rates}

"""The table of Deltas. Everything that takes ``delta=`` reads it."""

from dataclasses import dataclass
from typing import Literal

from skstylo import metrics
from skstylo.preprocessing import RankTransformer, SimplexTransformer

SCALINGS = ("auto", "centered", "uncentered", "none")


@dataclass(frozen=True)
class Recipe:
    """What a Delta does to relative frequencies, in the order of the fields."""

    metric: type[metrics.Metric]
    roots: bool = False
    scaling: Literal["centered", "uncentered", "none"] = "centered"
    whitening: Literal["corpus", "authors"] | None = None
    # Authors' profiles are averaged before this step.
    last_step: type[RankTransformer | SimplexTransformer] | None = None
    non_negative: bool = False


RECIPES = {
    "burrows": Recipe(metrics.Burrows),
    "quadratic": Recipe(metrics.Quadratic),
    "cosine": Recipe(metrics.Cosine),
    "jensen_shannon": Recipe(
        metrics.JensenShannon, scaling="uncentered", last_step=SimplexTransformer, non_negative=True
    ),
    "rank_turbulence": Recipe(metrics.RankTurbulence, last_step=RankTransformer),
    "eder": Recipe(metrics.Eder),
    "eder_simple": Recipe(metrics.Manhattan, roots=True, scaling="none"),
    "minmax": Recipe(metrics.MinMax, scaling="none", non_negative=True),
    "hoover": Recipe(metrics.Hoover),
    "rotated": Recipe(metrics.Quadratic, whitening="corpus"),
    "whitened": Recipe(metrics.Cosine, roots=True, whitening="authors"),
}

DELTAS = tuple(RECIPES)
"""The names that ``delta=`` takes."""

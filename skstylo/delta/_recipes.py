"""The table of Deltas. Everything that takes ``delta=`` reads it, and so does ``--help``: keep it light."""

from __future__ import annotations

import importlib
from dataclasses import dataclass
from fractions import Fraction
from typing import TYPE_CHECKING, Any, Literal, TypeAlias, get_args

from skstylo._shared.checks import check_choice
from skstylo._shared.notes import warn
from skstylo.delta import _sources as by
from skstylo.delta._sources import Reference

if TYPE_CHECKING:
    from skstylo.metrics import Metric

Scaling: TypeAlias = Literal["auto", "centered", "uncentered", "none"]
SCALINGS: tuple[Scaling, ...] = get_args(Scaling)

_STEPS = {
    "centered": "turned into z-scores",
    "uncentered": "divided by their standard deviations",
    "corpus": "whitened about the corpus mean with shrinkage",
    "authors": "whitened by their shrunken covariance within authors",
    "ranks": "ranked within each text or profile (values of 0 or less count as absent)",
    "simplex": "scaled to sum to 1",
}


@dataclass(frozen=True)
class Recipe:
    """A Delta: what it is called and where it is from, then what it does to frequencies, in that order."""

    # A class, or the name of one in skstylo.metrics.
    metric: str | type[Metric]
    title: str
    compared_by: str
    sources: tuple[Reference, ...]
    roots: bool = False
    scaling: Literal["centered", "uncentered", "none"] = "centered"
    whitening: Literal["corpus", "authors"] | None = None
    # Authors' profiles are averaged before this step.
    last_step: Literal["ranks", "simplex"] | None = None
    non_negative: bool = False

    @property
    def needs_authors(self) -> bool:
        """Whether the scaling is learned from the authors."""
        return self.whitening == "authors"

    @property
    def cited(self) -> tuple[Reference, ...]:
        """Every work that ``describe`` cites."""
        return self.sources + (by.HATCH, by.PRONIN) * self.needs_authors

    def new_metric(self) -> Metric:
        """The metric, with its default parameters."""
        if isinstance(self.metric, str):
            return getattr(importlib.import_module("skstylo.metrics"), self.metric)()
        return self.metric()

    def describe(self, scaling: str = "auto") -> str:
        """The Delta's definition in words."""
        keys = (self.scaling if scaling == "auto" else scaling, self.whitening, self.last_step)
        steps = ["square-rooted"] * self.roots + [_STEPS[key] for key in keys if key in _STEPS]
        done = " and ".join(filter(None, [", ".join(steps), f"compared by {self.compared_by}"]))
        sources = "; ".join(source.citation for source in self.sources)
        said = f"In {self.title}, relative frequencies are {done}{f' ({sources})' * bool(sources)}."
        if self.needs_authors:
            said += (
                f" It is skstylo’s own use of within-class covariance normalization ({by.HATCH.citation}), "
                "and is not part of Pronin and Kazartsev’s paper."
            )
        return said


# For type checkers alone, which cannot read the table, but do say when a row is missing here.
DeltaName: TypeAlias = Literal[
    "burrows", "quadratic", "cosine", "jensen_shannon", "rank_turbulence", "eder", "eder_simple", "minmax",
    "hoover", "rotated", "whitened",
]  # fmt: skip

RECIPES: dict[DeltaName, Recipe] = {
    "burrows": Recipe("Burrows", "Burrows’s Delta", "their mean absolute difference", (by.BURROWS,)),
    "quadratic": Recipe("Quadratic", "quadratic Delta", "Euclidean distance", (by.BURROWS, by.ARGAMON)),
    "cosine": Recipe("Cosine", "cosine Delta", "cosine distance", (by.BURROWS, by.SMITH)),
    "jensen_shannon": Recipe(
        "JensenShannon", "Jensen-Shannon Delta", "Jensen-Shannon divergence", (by.LIN, by.PRONIN),
        scaling="uncentered", last_step="simplex", non_negative=True,
    ),
    "rank_turbulence": Recipe(
        "RankTurbulence", "rank-turbulence Delta", "rank-turbulence divergence", (by.DODDS, by.PRONIN),
        last_step="ranks",
    ),
    "eder": Recipe(
        "Eder", "Eder’s Delta", "their absolute differences, weighted by rank in the word list",
        (by.BURROWS, by.EDER),
    ),
    "eder_simple": Recipe(
        "Manhattan", "Eder’s simple Delta", "the sum of their absolute differences", (by.EDER,),
        roots=True, scaling="none",
    ),
    "minmax": Recipe(
        "MinMax", "min-max Delta", "min-max distance", (by.KESTEMONT,), scaling="none", non_negative=True
    ),
    "hoover": Recipe(
        "Hoover", "Hoover’s Delta-P1", "their positive and negative differences, weighed apart",
        (by.BURROWS, by.HOOVER),
    ),
    "rotated": Recipe(
        "Quadratic", "rotated Delta", "Euclidean distance", (by.BURROWS, by.ARGAMON), whitening="corpus"
    ),
    "whitened": Recipe(
        "Cosine", "whitened Delta", "cosine distance", (by.BURROWS, by.SMITH), roots=True, whitening="authors"
    ),
}  # fmt: skip

DELTAS = tuple(RECIPES)
"""The names that ``delta=`` takes."""


def recipe_of(delta: Any) -> Recipe:
    """The row of a Delta, or an error that lists the names."""
    check_choice(delta, "delta", RECIPES)
    return RECIPES[delta]


def resolve_auto(delta: str, mfw: Any, culling: Any) -> tuple[int | None, float]:
    """The word list with which a Delta attributes, where its length or its culling is ``"auto"``."""
    own = (2000, 0.3) if recipe_of(delta).whitening else (1000, 0.0)
    return own[0] if mfw == "auto" else mfw, own[1] if culling == "auto" else culling


def warn_of_percentages(delta: str, scaling: str) -> None:
    """Say how a distance differs from stylo's, where its percentages were read as proportions."""
    if delta == "eder_simple" and scaling in ("auto", "none"):
        warn(
            "The table held percentages, which were read as proportions. Eder’s simple Delta depends on the "
            "unit, so R stylo’s distances on this table are ten times these."
        )


def alpha_text(alpha: float) -> str:
    """An alpha as people write it: 1/12, 0.37, 5 or ∞."""
    if alpha == float("inf"):
        return "α = ∞"
    fraction = Fraction(float(alpha)).limit_denominator(24)
    return f"α = {fraction}" if float(fraction) == alpha else f"α = {float(alpha):.10g}"

"""Distances between prepared vectors, each of which splits into one contribution per token."""

from skstylo.metrics._base import Metric
from skstylo.metrics._cosine import Cosine
from skstylo.metrics._differences import Burrows, Eder, Hoover, Manhattan, MinMax, Quadratic
from skstylo.metrics._functions import METRIC_NAMES as METRIC_NAMES
from skstylo.metrics._functions import (
    burrows,
    cosine,
    eder,
    hoover,
    jensen_shannon,
    manhattan,
    minmax,
    quadratic,
    rank_turbulence,
)
from skstylo.metrics._functions import find_metric as find_metric
from skstylo.metrics._jensen_shannon import JensenShannon
from skstylo.metrics._pairwise import pairwise_distances
from skstylo.metrics._rank_turbulence import RankTurbulence
from skstylo.metrics._rank_turbulence import check_alpha as check_alpha

__all__ = [
    "Burrows",
    "Cosine",
    "Eder",
    "Hoover",
    "JensenShannon",
    "Manhattan",
    "Metric",
    "MinMax",
    "Quadratic",
    "RankTurbulence",
    "burrows",
    "cosine",
    "eder",
    "hoover",
    "jensen_shannon",
    "manhattan",
    "minmax",
    "pairwise_distances",
    "quadratic",
    "rank_turbulence",
]

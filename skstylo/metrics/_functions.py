"""Each metric as a plain function, for ``metric_params`` and for one-off calls, and by name."""

from collections.abc import Callable
from functools import wraps
from typing import Any, Literal, TypeVar, cast

from numpy.typing import ArrayLike

from skstylo.metrics._base import Metric
from skstylo.metrics._cosine import Cosine
from skstylo.metrics._differences import Burrows, Eder, Hoover, Manhattan, MinMax, Quadratic
from skstylo.metrics._jensen_shannon import JensenShannon
from skstylo.metrics._rank_turbulence import RankTurbulence

Function = TypeVar("Function", bound=Callable[..., float])


def _or_between_rows(function: Function) -> Function:
    """Let a function also take a matrix alone, as its class does."""

    @wraps(function)
    def either(*arrays: Any, **params: Any) -> Any:
        if len(arrays) != 1 or "b" in params:
            return function(*arrays, **params)
        return _CLASSES[either](**params)(arrays[0])

    return cast(Function, either)


@_or_between_rows
def burrows(a: ArrayLike, b: ArrayLike) -> float:
    """The :class:`Burrows` distance between two vectors of z-scores."""
    return Burrows()(a, b)


@_or_between_rows
def quadratic(a: ArrayLike, b: ArrayLike) -> float:
    """The :class:`Quadratic` distance between two vectors of z-scores."""
    return Quadratic()(a, b)


@_or_between_rows
def cosine(a: ArrayLike, b: ArrayLike) -> float:
    """The :class:`Cosine` distance between two vectors of z-scores."""
    return Cosine()(a, b)


@_or_between_rows
def eder(a: ArrayLike, b: ArrayLike) -> float:
    """The :class:`Eder` distance between two vectors of z-scores, most frequent token first."""
    return Eder()(a, b)


@_or_between_rows
def hoover(a: ArrayLike, b: ArrayLike) -> float:
    """The :class:`Hoover` distance from one vector of z-scores to another."""
    return Hoover()(a, b)


@_or_between_rows
def manhattan(a: ArrayLike, b: ArrayLike) -> float:
    """The :class:`Manhattan` distance between two vectors."""
    return Manhattan()(a, b)


@_or_between_rows
def minmax(a: ArrayLike, b: ArrayLike) -> float:
    """The :class:`MinMax` distance between two non-negative vectors."""
    return MinMax()(a, b)


@_or_between_rows
def jensen_shannon(
    a: ArrayLike,
    b: ArrayLike,
    *,
    weights: tuple[float, float] = (0.5, 0.5),
    base: float = 2,
    sqrt: bool = False,
) -> float:
    """The :class:`JensenShannon` divergence between two non-negative vectors."""
    return JensenShannon(weights=weights, base=base, sqrt=sqrt)(a, b)


@_or_between_rows
def rank_turbulence(
    a: ArrayLike, b: ArrayLike, alpha: float = 1 / 3, *, convention: Literal["pronin", "dodds"] = "pronin"
) -> float:
    """The :class:`RankTurbulence` divergence between two vectors of ranks.

    Examples
    --------
    >>> rank_turbulence([1, 2, 0], [1, 2, 0], alpha=5)
    0.0
    """
    return RankTurbulence(alpha, convention=convention)(a, b)


_CLASSES: dict[Callable[..., float], type[Metric]] = {
    burrows: Burrows,
    quadratic: Quadratic,
    cosine: Cosine,
    jensen_shannon: JensenShannon,
    rank_turbulence: RankTurbulence,
    eder: Eder,
    hoover: Hoover,
    manhattan: Manhattan,
    minmax: MinMax,
}
METRIC_NAMES = tuple(function.__name__ for function in _CLASSES)


def find_metric(metric: object) -> Metric | None:
    """The metric object behind one of our objects, functions or names; None for anything else."""
    if isinstance(metric, Metric):
        return metric
    if isinstance(metric, type) and issubclass(metric, Metric):
        raise ValueError(f"metric must be an object, not a class: write {metric.__name__}().")
    for function, metric_class in _CLASSES.items():
        if metric is function or (isinstance(metric, str) and metric == function.__name__):
            return metric_class()
    return None

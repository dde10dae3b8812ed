"""Sides as vectors, and what each token does between two of them."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from skstylo._shared.notes import warn
from skstylo._shared.tables import group_means
from skstylo._shared.validation import ROUNDING, Floats, Indices
from skstylo.delta import DeltaSpace, alpha_text
from skstylo.explain._explanation import Margin

_CASES = np.array(
    [[None, None, None], [None, "both above", "only a above"], [None, "only b above", "both below"]], object
)


@dataclass(frozen=True, eq=False)
class Profile:
    """The mean frequencies of some texts, the mean of their scaled rows, and that as the metric takes it."""

    frequencies: Floats
    scaled: Floats
    vector: Floats


def profiles(space: DeltaSpace, frequencies: Floats, scaled: Floats, codes: Indices) -> list[Profile]:
    """The profile of each group of rows, where ``codes`` numbers the groups from 0."""
    means = group_means(scaled, codes)
    return list(map(Profile, group_means(frequencies, codes), means, space.prepare(means)))


def profile(space: DeltaSpace, frequencies: Floats, scaled: Floats) -> Profile:
    """The profile of all these rows."""
    return profiles(space, frequencies, scaled, np.zeros(len(scaled), np.intp))[0]


def distance(space: DeltaSpace, a: Floats, b: Floats) -> float:
    """The distance between two prepared vectors, by the route that the other estimators take."""
    return float(space.distances(a[None], b[None])[0, 0])


def title_of(space: DeltaSpace) -> str:
    """The Delta as a chart names it."""
    title = f"{space.delta.title().replace('_', '-')} Delta"
    return f"{title}, {alpha_text(space.metric.alpha)}" if space.uses_alpha else title


def warn_if_uncentered(space: DeltaSpace) -> None:
    """Warn of a cosine whose contributions would mislead."""
    if space.metric.constant_term and space.scaling != "centered":
        warn(
            f"Without centering, the {space.delta} Delta sees nearly every token as a shared habit, so "
            'its contributions do not show what separates two sides. Use scaling "centered".'
        )


def margin(
    space: DeltaSpace,
    name: str,
    sides: tuple[str, str],
    tokens: NDArray,
    vectors: Sequence[Floats],
    details: dict[str, NDArray],
) -> Margin:
    """Why the first of three prepared vectors is nearer to the second than to the third."""
    own, *others = vectors
    near, far = (space.metric.contributions(own, other) for other in others)
    to_first, to_second = (distance(space, own, other) for other in others)
    speaks_for = signs(far - near, max(np.abs(near).max(), np.abs(far).max()))
    return Margin(
        to_second - to_first,
        f"{name}: {title_of(space)}",
        sides,
        tokens.take,
        far - near,
        speaks_for,
        details,
    )


def higher_side(space: DeltaSpace, a: Floats, b: Floats) -> NDArray[np.int8]:
    """1 where a token stands higher in the first prepared vector, -1 in the second, and 0 in neither."""
    if space.recipe.last_step == "ranks":
        # Rank 1 is the highest, and rank 0, for an absent token, the lowest.
        a, b = (np.divide(1, ranks, out=np.zeros(len(ranks)), where=ranks > 0) for ranks in (a, b))
    return signs(a - b, max(np.abs(a).max(), np.abs(b).max()))


def cases(a: Floats, b: Floats) -> NDArray[np.object_]:
    """Where two centered vectors lie against the mean; None if either lies on it."""
    return _CASES[signs(a, np.abs(a).max()), signs(b, np.abs(b).max())]


def signs(values: Floats, size: float) -> NDArray[np.int8]:
    """The signs of values, with 0 for those that are rounding residues of numbers of this size."""
    return (values > ROUNDING * size).astype(np.int8) - (values < -ROUNDING * size)

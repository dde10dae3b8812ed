"""Where the chart of accuracy puts its points, in percent of its width and height."""

import math
from dataclasses import dataclass

from skstylo.pages._contents import Curve


@dataclass(frozen=True)
class Chart:
    """Ticks as value and place, and for each curve its points and the one that the report uses."""

    across: list[tuple[int, float]]
    up: list[tuple[float, float]]
    lines: list[list[tuple[float, float]]]
    used: list[tuple[float, float]]


def chart(curves: list[Curve]) -> Chart:
    """Balanced accuracy against the logarithm of mfw."""
    scores = [
        dict(zip(c.scores["mfw"].tolist(), c.scores["balanced_accuracy"].tolist(), strict=True))
        for c in curves
    ]
    lengths = sorted({mfw for curve in scores for mfw in curve})
    least = min(score for curve in scores for score in curve.values())
    step = 0.05 if least >= 0.8 else 0.1 if least >= 0.5 else 0.25
    n_steps = max(2, math.ceil((1 - least) / step - 1e-9))
    span = math.log(lengths[-1] / lengths[0])

    def x(mfw: int) -> float:
        return round(4 + 92 * math.log(mfw / lengths[0]) / span, 2) if span else 50

    def y(score: float) -> float:
        return round(100 * (1 - score) / (n_steps * step), 2)

    across: list[tuple[int, float]] = []
    for mfw in lengths:
        if not across or x(mfw) - across[-1][1] > 13:  # Nearer numbers would collide on a phone.
            across.append((mfw, x(mfw)))
    used = [curve.measure.n_tokens for curve in curves]
    return Chart(
        across,
        [(1 - n * step, y(1 - n * step)) for n in range(n_steps + 1)],
        [[(x(mfw), y(score)) for mfw, score in sorted(curve.items())] for curve in scores],
        [(x(mfw), y(curve[mfw])) for mfw, curve in zip(used, scores, strict=True)],
    )

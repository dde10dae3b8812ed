"""The paper's conclusions from Figures 2, 3 and 5, on its points and on ours."""

import pandas as pd

from paper.curves import TITLES, saved_points
from paper.inputs import MIDDLE, Inputs
from paper.report import Report

_SOURCES = ["published", "ours"]
_MIDDLE = "mfw {}-{}".format(*MIDDLE)


def conclusions(inputs: Inputs, report: Report) -> None:
    """Print the evidence for each conclusion, from the points that the languages' parts saved."""
    points = saved_points(report)
    by_delta, by_alpha = points[points["figure"] != 3], points[points["figure"] == 3]
    for first, second, scaling in [
        ("jensen_shannon", "burrows", "uncentered"),
        ("jensen_shannon", "burrows", "none"),
        ("rank_turbulence", "cosine", "centered"),
    ]:
        tally = _leads(by_delta[by_delta["scaling"] == scaling], first, second)
        report.show(f"{first} against {second}, on {TITLES[scaling]}", tally)

    for figure, part in by_delta.groupby("figure"):
        report.show(f"Figure {figure}: the mean score at {_MIDDLE}", _means(part, "delta"))
    if len(by_alpha):
        report.show(f"Figure 3: the mean adjusted Rand index at {_MIDDLE}", _means(by_alpha, "alpha"))
    turbulence = points[(points["delta"] == "rank_turbulence") & (points["figure"] != 2)]
    report.show("Rank turbulence in Figures 3 and 5, by the length of the list", _by_length(turbulence))


def _leads(points: pd.DataFrame, first: str, second: str) -> pd.DataFrame:
    """How often, and by how much, one Delta scores above another."""
    rows = []
    for source in _SOURCES:
        scores = points.pivot(index=["corpus", "mfw"], columns="delta", values=source)
        leads = (scores[first] - scores[second]).round(6).rename("lead").reset_index()
        for corpus, part in [*leads.groupby("corpus"), ("all", leads)]:
            lead, middle = part["lead"], part["mfw"].between(*MIDDLE)
            tally = [(lead < 0).sum(), (lead == 0).sum(), (lead > 0).sum()]
            rows.append([source, corpus, *tally, lead.mean(), lead[middle].mean()])
    columns = ["source", "corpus", "below", "equal", "above", "mean lead", f"lead at {_MIDDLE}"]
    return pd.DataFrame(rows, columns=columns)


def _means(points: pd.DataFrame, by: str) -> pd.DataFrame:
    means = points[points["mfw"].between(*MIDDLE)].pivot_table(_SOURCES, by, "scaling")
    return means.swaplevel(axis=1).sort_index(axis=1).reset_index()


def _by_length(points: pd.DataFrame) -> pd.DataFrame:
    """The best mfw, averaged over the alphas, and the mean score on short, middling and long lists."""
    rows = []
    clustered = points[points["figure"] == 3].assign(corpus="all of Figure 3")
    for key, part in pd.concat([points, clustered]).groupby(["scaling", "corpus"]):
        for source in _SOURCES:
            curve = part.groupby("mfw")[source].mean()
            bands = curve.loc[: MIDDLE[0] - 1], curve.loc[MIDDLE[0] : MIDDLE[1]], curve.loc[MIDDLE[1] + 1 :]
            rows.append([*key, source, curve.idxmax(), *(band.mean() for band in bands)])
    return pd.DataFrame(
        rows, columns=["scaling", "corpus", "source", "best mfw", "shorter", _MIDDLE, "longer"]
    )

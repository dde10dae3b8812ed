"""Tables C1 to C9: how stable the explanation of Tolstoy against Dostoevsky is."""

import math
from statistics import fmean
from typing import Any, NamedTuple

import pandas as pd
from sklearn.base import clone

from paper.inputs import DOSTOEVSKY, TOLSTOY, Inputs
from paper.report import Report
from skstylo import ContributionExplainer

_MFW, _NEIGHBORING, _REMOVED = 3000, (2800, 3200), (0, 10, 50, 100)


class _Published(NamedTuple):
    overlaps: tuple[float, float]
    bootstrap: tuple[float, float]
    distances: tuple[float, float, float, float]


# Pronin and Kazartsev's values, as token_impact_validation.ipynb prints them in their repository.
_PUBLISHED = {
    "burrows": _Published((0.935484, 0.875), (0.411823, 0.073938), (0.429077, 0.420302, 0.393577, 0.367318)),
    "cosine": _Published(
        (0.935484, 0.935484), (0.495296, 0.093493), (0.815946, 0.793968, 0.736434, 0.687133)
    ),
    "jensen_shannon": _Published(
        (0.818182, 0.764706), (0.459939, 0.101857), (0.056933, 0.054729, 0.049241, 0.044808)
    ),
    "rank_turbulence": _Published(
        (0.875, 0.875), (0.370378, 0.074901), (0.22251, 0.220171, 0.213886, 0.20789)
    ),
}
_OPTIONS: dict[str, dict[str, Any]] = {
    "jensen_shannon": {"metric_params": {"base": math.e}},
    "rank_turbulence": {"alpha": 1 / 12, "scaling": "uncentered"},
}


def appendix_c(inputs: Inputs, report: Report) -> None:
    """The overlap of the top 30 under other mfw and under the bootstrap, and the distance without the top."""
    corpus, pair = inputs.russian, (TOLSTOY, DOSTOEVSKY)
    overlaps, bootstraps, distances = [], [], []
    for delta, published in _PUBLISHED.items():
        explainer = ContributionExplainer(delta, mfw=_MFW, n_jobs=inputs.n_jobs, **_OPTIONS.get(delta, {}))
        # The notebook centers rank turbulence for this check alone.
        own_scaling = clone(explainer).set_params(scaling="auto").fit(corpus.table, corpus.authors)
        ours = own_scaling.mfw_stability(*pair, _NEIGHBORING)["jaccard"]
        overlaps += _rows(delta, [f"mfw {n}" for n in _NEIGHBORING], published.overlaps, ours)
        explainer.fit(corpus.table, corpus.authors)
        ours = explainer.bootstrap(*pair, random_state=0).iloc[0][["jaccard_mean", "jaccard_sd"]]
        bootstraps += _rows(delta, ["mean", "SD"], published.bootstrap, ours)
        ours = explainer.removal(*pair, _REMOVED)["distance"]
        distances += _rows(delta, [f"{k} removed" for k in _REMOVED], published.distances, ours)

    tables = {
        "Tables C1 to C4": (
            "Jaccard overlap of the top 30 with that at 3,000 lemmas",
            pd.DataFrame(overlaps),
        ),
        "Table C5": ("Jaccard overlap of the top 30 under the bootstrap", pd.DataFrame(bootstraps)),
        "Tables C6 to C9": ("the distance without the top tokens", pd.DataFrame(distances)),
    }
    for name, (title, table) in tables.items():
        report.show(f"{name}: {title}", table, digits=4)
    report.save_table(pd.concat(table.assign(table=name) for name, (_, table) in tables.items()), "tables")

    gaps = [abs(_in_common(row["ours"]) - _in_common(row["published"])) for row in overlaps]
    report.check(
        max(gaps) <= 3 and fmean(gaps) <= 1.5,
        f"Tables C1 to C4: the tokens in common are within 3 of the published number, and 1.5 on average "
        f"(largest gap {max(gaps)}, mean {fmean(gaps):.1f})",
    )
    gap = max(abs(row["ours"] - row["published"]) for row in bootstraps)
    report.check(gap <= 0.06, f"Table C5: the bootstrap overlaps are within 0.06 (largest gap {gap:.3f})")
    gap = max(abs(row["ours"] / row["published"] - 1) for row in distances)
    report.check(gap <= 0.02, f"Tables C6 to C9: the distances are within 2% (largest gap {gap:.1%})")


def _in_common(jaccard: float) -> int:
    """How many tokens two lists of 30 share, at this overlap."""
    return round(60 * jaccard / (1 + jaccard))


def _rows(
    delta: str, cases: list[str], published: tuple[float, ...], ours: pd.Series
) -> list[dict[str, Any]]:
    return [
        {"delta": delta, "case": case, "published": theirs, "ours": float(own)}
        for case, theirs, own in zip(cases, published, ours, strict=True)
    ]

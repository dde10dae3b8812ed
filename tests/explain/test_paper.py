"""Tolstoy against Dostoevsky at 3,000 words, as in Appendix C of Pronin and Kazartsev (2026)."""

import json
import math

import pandas as pd
import pytest

from skstylo.explain import ContributionExplainer

SIDES = "ТолстойЛ", "Достоевский"


@pytest.fixture(scope="module")
def sociolit(data):
    columns = json.loads((data / "sociolit/TfMatrixRU.json").read_bytes())
    authors = json.loads((data / "sociolit/authorsRU.json").read_bytes())
    kept = {name: list(values.values())[:3200] for name, values in columns.items() if name != "Count"}
    return pd.DataFrame(kept).set_index("Word").T, list(authors.values())


@pytest.mark.parametrize(
    ("delta", "options", "distances", "overlap", "kept"),
    [
        ("burrows", {}, [0.429, 0.420, 0.394, 0.367], 0.412, [29, 30, 28]),
        ("cosine", {}, [0.816, 0.794, 0.736, 0.687], 0.495, [29, 30, 29]),
        (
            "jensen_shannon",
            {"metric_params": {"base": math.e}},
            [0.057, 0.055, 0.049, 0.045],
            0.460,
            [27, 30, 26],
        ),
        (
            "rank_turbulence",
            {"alpha": 1 / 12, "scaling": "uncentered"},
            [0.223, 0.220, 0.214, 0.208],
            0.370,
            [28, 30, 28],
        ),
    ],
)
def test_published_distances_and_overlaps(sociolit, delta, options, distances, overlap, kept):
    explainer = ContributionExplainer(delta, mfw=3000, **options).fit(*sociolit)
    assert explainer.explain(*SIDES).distance == pytest.approx(distances[0], rel=0.02)
    assert explainer.removal(*SIDES)["distance"].tolist() == pytest.approx(distances, rel=0.02)
    assert explainer.bootstrap(*SIDES)["jaccard_mean"][0] == pytest.approx(overlap, abs=0.06)
    neighbors = explainer.mfw_stability(*SIDES)
    assert neighbors["mfw"].tolist() == [2800, 3000, 3200]
    # Tables C1 to C4, as the number of the top 30 that stay.
    assert (60 * neighbors["jaccard"] / (1 + neighbors["jaccard"])).round().tolist() == pytest.approx(
        kept, abs=3
    )

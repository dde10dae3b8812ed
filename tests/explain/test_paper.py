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
    ("delta", "options", "distances", "overlap"),
    [
        ("burrows", {}, [0.429, 0.420, 0.394, 0.367], 0.412),
        ("cosine", {}, [0.816, 0.794, 0.736, 0.687], 0.495),
        ("jensen_shannon", {"metric_params": {"base": math.e}}, [0.057, 0.055, 0.049, 0.045], 0.460),
        ("rank_turbulence", {"alpha": 1 / 12, "scaling": "uncentered"}, [0.223, 0.220, 0.214, 0.208], 0.370),
    ],
)
def test_published_distances_and_overlaps(sociolit, delta, options, distances, overlap):
    explainer = ContributionExplainer(delta, mfw=3000, **options).fit(*sociolit)
    assert explainer.explain(*SIDES).distance == pytest.approx(distances[0], rel=0.02)
    assert explainer.removal(*SIDES)["distance"].tolist() == pytest.approx(distances, rel=0.02)
    assert explainer.bootstrap(*SIDES)["jaccard_mean"][0] == pytest.approx(overlap, abs=0.06)
    neighbors = explainer.mfw_stability(*SIDES)
    assert neighbors["mfw"].tolist() == [2800, 3000, 3200]
    # The least of the published overlaps.
    assert neighbors["jaccard"].min() >= 0.764

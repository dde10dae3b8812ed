import pytest
from sklearn.metrics import adjusted_rand_score

from skstylo import DELTAS, DeltaDistance, KMedoids, SkstyloWarning
from skstylo.evaluate import evaluate_clustering


@pytest.mark.parametrize("options", [{}, {"n_clusters": 6, "init": "heuristic"}])
def test_every_delta_scores_as_its_own_distances_do(hard, options):
    counts, authors = hard
    with pytest.warns(SkstyloWarning, match="Left out of the sweep: The whitened Delta learns"):
        results = evaluate_clustering(*hard, delta=DELTAS, mfw=[15, 50], alpha=[0, 2], culling=0.3, **options)
    assert set(results["delta"]) == set(DELTAS) - {"whitened"}
    for row in results.fillna({"alpha": 1}).itertuples():
        distances = DeltaDistance(row.delta, mfw=row.mfw, alpha=row.alpha, culling=0.3).fit_transform(counts)
        labels = KMedoids(**{"n_clusters": 4, **options}, metric="precomputed").fit_predict(distances)
        assert row.ari == pytest.approx(adjusted_rand_score(authors, labels), abs=1e-12)
    assert results["ari"].nunique() > 5


def test_three_triples_are_found():
    table = [[(1 + n) / 100] for n in (0, 1, 2, 10, 11, 12, 20, 21, 22)]
    assert evaluate_clustering(table, list("aaabbbccc"), delta="burrows", mfw=1)["ari"].item() == 1


def test_the_whitened_delta_alone_is_refused(hard):
    with pytest.raises(ValueError, match="scored against what it was told"):
        evaluate_clustering(*hard, delta="whitened")


@pytest.mark.parametrize("n_clusters", [1, 14, 15, 2.5])
def test_a_number_of_clusters_that_cannot_score_is_refused(hard, n_clusters):
    with pytest.raises(ValueError, match="from 2 to 13, fewer than the 14 texts"):
        evaluate_clustering(*hard, mfw=20, n_clusters=n_clusters)

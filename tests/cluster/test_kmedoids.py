import json
import pickle

import numpy as np
import pandas as pd
import pytest
from scipy import sparse
from scipy.spatial.distance import cdist
from sklearn.exceptions import ConvergenceWarning
from sklearn.metrics import adjusted_rand_score
from sklearn.pipeline import make_pipeline

from skstylo import DeltaDistance, MostFrequentWords, SkstyloWarning, TokenCounter, load_corpus, metrics
from skstylo.cluster import KMedoids

LINE = np.array([0, 1, 2, 10, 11, 12, 20, 21, 22.0])[:, None]
INITS = ["build", "heuristic", "random", "k-medoids++"]
POINTS = np.random.default_rng(0).normal(size=(30, 4))


@pytest.mark.parametrize("init", [*INITS, [0, 1, 2], [[0], [1], [2]]])
def test_three_triples_on_a_line(init):
    model = KMedoids(3, init=init, random_state=0).fit(LINE)
    assert adjusted_rand_score([0, 0, 0, 1, 1, 1, 2, 2, 2], model.labels_) == 1
    assert model.inertia_ == 6
    assert sorted(model.cluster_centers_.ravel()) == [1, 11, 21]
    assert model.predict([[21.5]])[0] == model.labels_[7]
    assert sorted(model.transform([[21.5]])[0]) == [0.5, 10.5, 20.5]


def test_one_cluster_has_the_median_as_its_medoid():
    model = KMedoids(1, init=[0]).fit(LINE)
    assert (model.medoid_indices_.tolist(), model.inertia_) == ([4], 62)


def test_as_many_clusters_as_texts():
    model = KMedoids(9).fit(LINE)
    assert (sorted(model.labels_), model.inertia_) == (list(range(9)), 0)
    assert KMedoids(1).fit([[3.0]]).labels_.tolist() == [0]


@pytest.mark.parametrize("init", INITS)
@pytest.mark.parametrize("method", ["pam", "alternate"])
def test_identical_texts_leave_no_cluster_empty(init, method):
    with pytest.warns(SkstyloWarning, match="Identical texts"):
        model = KMedoids(2, init=init, method=method, random_state=0).fit([[1, 2]] * 3)
    assert set(model.labels_) == {0, 1}


@pytest.mark.parametrize(
    ("metric", "in_scipy", "factor"),
    [
        ("euclidean", "euclidean", 1),
        ("chebyshev", "chebyshev", 1),
        ("cosine", "cosine", 1),
        ("burrows", "cityblock", 1 / 4),
        (metrics.Burrows(), "cityblock", 1 / 4),
        (metrics.burrows, "cityblock", 1 / 4),
        (lambda a, b: np.abs(a - b).sum(), "cityblock", 1),
    ],
)
def test_a_metric_agrees_with_its_precomputed_matrix(metric, in_scipy, factor):
    distances = factor * cdist(POINTS, POINTS, in_scipy)
    direct = KMedoids(4, metric=metric).fit(POINTS)
    given = KMedoids(4, metric="precomputed").fit(distances)
    assert direct.labels_.tolist() == given.labels_.tolist() == given.predict(distances).tolist()
    assert direct.transform(POINTS) == pytest.approx(distances[:, given.medoid_indices_], abs=1e-12)
    assert given.cluster_centers_ is None


@pytest.mark.parametrize("metric", ["seuclidean", "mahalanobis"])
def test_a_metric_that_learns_does_so_only_in_fit(metric):
    model = KMedoids(3, metric=metric).fit(POINTS)
    params = {"V": POINTS.var(axis=0, ddof=1)} if metric == "seuclidean" else {}
    params = params or {"VI": np.linalg.inv(np.cov(POINTS.T))}
    assert model.transform(POINTS[:2]) == pytest.approx(
        cdist(POINTS[:2], model.cluster_centers_, metric, **params)
    )


def test_near_rows_far_from_the_origin_keep_their_digits():
    assert KMedoids(3).fit(LINE + 1e9).inertia_ == 6


def test_sparse_rows_and_frames_give_the_same_clusters():
    expected = KMedoids(4).fit_predict(POINTS).tolist()
    assert KMedoids(4).fit_predict(sparse.csr_array(POINTS)).tolist() == expected
    assert (
        KMedoids(4).set_output(transform="pandas").fit(pd.DataFrame(POINTS)).predict(POINTS).tolist()
        == expected
    )


def test_an_asymmetric_distance_runs_from_the_text_to_the_medoid():
    # Text 0 is cheap to reach, and text 2 cheap to leave.
    model = KMedoids(1, metric="precomputed").fit([[0, 9, 9], [1, 0, 9], [1, 2, 0]])
    assert (model.medoid_indices_.tolist(), model.inertia_) == ([0], 2)


def test_a_seed_repeats_and_a_pickle_predicts():
    first, second = (KMedoids(5, init="random", max_iter=0, random_state=3).fit(POINTS) for _ in range(2))
    assert first.medoid_indices_.tolist() == second.medoid_indices_.tolist()
    assert pickle.loads(pickle.dumps(first)).predict(POINTS).tolist() == first.labels_.tolist()


def test_stopping_early_is_said():
    with pytest.warns(ConvergenceWarning, match="max_iter=1"):
        KMedoids(3, init=[0, 1, 2], max_iter=1).fit(LINE)


def test_a_pipeline_finds_the_authors(counted_novels):
    X, _, authors = counted_novels
    labels = make_pipeline(DeltaDistance("burrows"), KMedoids(5, metric="precomputed")).fit_predict(X)
    assert adjusted_rand_score(authors, labels) == 1


@pytest.mark.parametrize(
    ("params", "message"),
    [
        ({"n_clusters": 10}, "more clusters than texts"),
        ({"n_clusters": 0}, "n_clusters"),
        ({"method": "clara"}, "'pam', 'alternate'"),
        ({"init": "kmedoids++"}, "Did you mean 'k-medoids\\+\\+'"),
        ({"init": [0, 0]}, "different rows"),
        ({"init": [0, 9]}, "different rows"),
        ({"init": [[0], [0.5]]}, "different rows"),
        ({"metric": "burows"}, "'burrows'"),
        ({"metric": metrics.Burrows}, "write Burrows\\(\\)"),
        ({"metric": lambda a, b: np.nan}, "is NaN"),
    ],
)
def test_bad_parameters_are_refused(params, message):
    with pytest.raises(ValueError, match=message):
        KMedoids(**{"n_clusters": 2, **params}).fit(LINE)


@pytest.mark.parametrize(
    ("matrix", "message"),
    [
        ([[0, 1, 2], [1, 0, 2]], "must be square"),
        ([[0, np.nan], [1, 0]], "row 0, column 1 is NaN"),
        ([[0, 1], [np.inf, 0]], "row 1, column 0 is infinity"),
        ([[0, -1], [-1, 0]], "Negative values"),
        ([[1, 0.2], [0.2, 1]], "not similarities"),
        (pd.DataFrame([[0, 1], [1, 0]], index=["a", "b"], columns=["b", "a"]), "different orders"),
    ],
)
def test_a_matrix_that_is_not_of_distances_is_refused(matrix, message):
    with pytest.raises(ValueError, match=message):
        KMedoids(1, metric="precomputed").fit(matrix)


def test_rounding_on_the_diagonal_is_forgiven_and_the_input_is_unchanged():
    matrix = np.array([[1e-16, 1], [1, -1e-16]])
    assert KMedoids(2, metric="precomputed").fit(matrix).inertia_ == 0
    assert matrix[0, 0] == 1e-16


def test_the_published_scores_of_the_english_novels(data):
    corpus = load_corpus(data / "refcor" / "English")
    table = MostFrequentWords(10_000).fit_transform(TokenCounter(lowercase=False).fit_transform(corpus.texts))
    published = json.loads((data / "published" / "zscore_unigram_EN.json").read_text())
    gaps = []
    for delta, key in [("burrows", "l1"), ("cosine", "cosine")]:
        for mfw, score in published[key].items():
            distances = DeltaDistance(delta, mfw=int(mfw)).fit_transform(table)
            labels = KMedoids(25, metric="precomputed", init="heuristic").fit_predict(distances)
            gaps.append(abs(adjusted_rand_score(corpus.authors, labels) - score))
    assert np.mean(np.array(gaps) < 1e-6) >= 0.8
    assert np.mean(gaps) < 0.01

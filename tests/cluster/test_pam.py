"""The search against its definition, which prices every choice from scratch."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from skstylo.cluster import KMedoids

pytestmark = pytest.mark.filterwarnings("ignore:Identical texts")


@st.composite
def problems(draw):
    """Whole-number distances, so that ties are many and exact; half of the matrices are asymmetric."""
    n_texts = draw(st.integers(2, 14))
    random = np.random.default_rng(draw(st.integers(0, 2**16)))
    distances = random.integers(
        draw(st.integers(0, 1)), draw(st.sampled_from([3, 9, 1000])), (n_texts, n_texts)
    )
    if draw(st.booleans()):
        distances = distances + distances.T
    np.fill_diagonal(distances, 0)
    return distances, draw(st.integers(1, n_texts))


def cost(distances, medoids):
    return distances[:, medoids].min(axis=1).sum()


def plain_pam(distances, medoids):
    while True:
        others = [text for text in range(len(distances)) if text not in medoids]
        swaps = [[*medoids[:i], text, *medoids[i + 1 :]] for text in others for i in range(len(medoids))]
        best = min([medoids, *swaps], key=lambda trial: cost(distances, trial))
        if best is medoids:
            return medoids
        medoids = best


@given(problems())
def test_each_swap_is_the_best_one(problem):
    distances, k = problem
    start = np.argsort(distances.sum(axis=0), kind="stable")[:k].tolist()
    expected = plain_pam(distances, start)
    model = KMedoids(k, metric="precomputed", init="heuristic").fit(distances)
    assert model.medoid_indices_.tolist() == expected
    assert model.inertia_ == cost(distances, expected)
    assert set(model.labels_) == set(range(k))


@given(problems())
def test_build_adds_the_most_useful_text(problem):
    distances, k = problem
    expected = [int(distances.sum(axis=0).argmin())]
    while len(expected) < k:
        others = [text for text in reversed(range(len(distances))) if text not in expected]
        expected.append(min(others, key=lambda text: cost(distances, [*expected, text])))
    assert KMedoids(k, metric="precomputed", max_iter=0).fit(distances).medoid_indices_.tolist() == expected


@given(problems(), st.sampled_from(["build", "heuristic"]), st.sampled_from([1e-9, 0.1, 1e9]))
def test_neither_rounding_nor_units_change_the_clusters(problem, init, unit):
    distances, k = problem
    noise = 1 + np.random.default_rng(0).uniform(-1e-15, 1e-15, distances.shape)
    exact = KMedoids(k, metric="precomputed", init=init).fit_predict(distances)
    rounded = KMedoids(k, metric="precomputed", init=init).fit_predict(distances * unit * noise)
    assert rounded.tolist() == exact.tolist()


@given(problems())
def test_alternating_ends_with_each_medoid_central_in_its_cluster(problem):
    distances, k = problem
    model = KMedoids(k, metric="precomputed", method="alternate", init="k-medoids++", random_state=0)
    labels = model.fit_predict(distances)
    for cluster, medoid in enumerate(model.medoid_indices_):
        totals = distances[labels == cluster].sum(axis=0)
        assert totals[medoid] == totals[labels == cluster].min()

"""Our parts inside the real scikit-learn-extra, and its partitions beside ours. ``.ci/oldest`` runs these."""

import importlib
import os
import warnings

import numpy as np
import pytest
from scipy.spatial.distance import cdist
from sklearn.metrics import adjusted_rand_score
from sklearn.pipeline import make_pipeline

from skstylo import DeltaDistance, MostFrequentWords, RankTransformer, SimplexTransformer, ZScoreTransformer
from skstylo.cluster import KMedoids
from skstylo.metrics import Burrows, Cosine, Eder, JensenShannon, MinMax, Quadratic, RankTurbulence


@pytest.fixture(scope="module")
def theirs():
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", DeprecationWarning)  # It imports distutils.
            return importlib.import_module("sklearn_extra.cluster").KMedoids
    except (ImportError, ValueError):  # Under NumPy 2, its compiled part raises either.
        if os.environ.get("SKSTYLO_REQUIRE_SKLEARN_EXTRA"):
            raise
        pytest.skip("needs scikit-learn-extra, which needs NumPy 1: run .ci/oldest")


@pytest.mark.parametrize("init", ["build", "heuristic"])
@pytest.mark.parametrize(
    ("delta", "steps", "metric"),
    [
        ("burrows", [ZScoreTransformer()], Burrows()),
        ("quadratic", [ZScoreTransformer()], Quadratic()),
        ("cosine", [ZScoreTransformer()], Cosine()),
        ("eder", [ZScoreTransformer()], Eder()),
        ("minmax", [], MinMax()),
        ("jensen_shannon", [ZScoreTransformer(center=False), SimplexTransformer()], JensenShannon()),
        ("rank_turbulence", [ZScoreTransformer(), RankTransformer()], RankTurbulence()),
    ],
)
def test_our_transformers_and_metrics_run_inside_it(theirs, counted_novels, delta, steps, metric, init):
    # With so few words the clusters are not simply the authors, and the search has work to do.
    X = counted_novels[0]
    real = make_pipeline(MostFrequentWords(12), *steps, theirs(4, metric=metric, method="pam", init=init))
    parts = make_pipeline(MostFrequentWords(12), *steps, KMedoids(4, metric=metric, init=init))
    ready = make_pipeline(DeltaDistance(delta, mfw=12), KMedoids(4, metric="precomputed", init=init))
    expected = real.fit_predict(X)
    for ours in (parts, ready):
        assert adjusted_rand_score(expected, ours.fit_predict(X)) == 1
        assert ours[-1].inertia_ == pytest.approx(real[-1].inertia_, rel=1e-12)
        assert adjusted_rand_score(real.predict(X[::2]), ours.predict(X[::2])) == 1


@pytest.mark.parametrize("method", ["pam", "alternate"])
@pytest.mark.parametrize("seed", range(10))
def test_the_same_start_leads_to_the_same_medoids(theirs, method, seed):
    # Whole numbers make ties exact, so this compares the choices in ties too.
    points = np.random.default_rng(seed).integers(0, 1000, (75, 6))
    distances = cdist(points, points, "cityblock")
    params = {"metric": "precomputed", "method": method, "init": "random", "random_state": seed}
    real, ours = theirs(25, **params).fit(distances), KMedoids(25, **params).fit(distances)
    assert ours.medoid_indices_.tolist() == real.medoid_indices_.tolist()
    assert ours.labels_.tolist() == real.labels_.tolist()
    assert ours.inertia_ == real.inertia_


@pytest.mark.parametrize("seed", range(5))
def test_build_picks_the_same_medoids(theirs, seed):
    points = np.random.default_rng(seed).integers(0, 1000, (75, 6))
    real = theirs(25, metric="manhattan", init="build", max_iter=0).fit(points)
    ours = KMedoids(25, metric="manhattan", max_iter=0).fit(points)
    assert ours.medoid_indices_.tolist() == real.medoid_indices_.tolist()

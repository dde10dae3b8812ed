"""The work that runs under joblib gives the serial result on a dask cluster of two local processes."""

import joblib
import numpy as np
import pandas as pd
import pytest

from skstylo import AuthorIdentifier, ContributionExplainer, ImpostorsVerifier, TokenCounter, load_corpus
from skstylo.evaluate import evaluate_attribution, evaluate_clustering
from skstylo.metrics import _tiles, pairwise_distances

distributed = pytest.importorskip("distributed", reason="needs the dask extra")

ROWS = np.random.default_rng(0).random((400, 1000))
GRID = {"delta": ["cosine", "rank_turbulence"], "mfw": [10, 50]}
JOBS = {
    "counting": lambda folder, X, y, n: (
        TokenCounter(n_jobs=n).fit_transform(load_corpus(folder).texts).toarray()
    ),
    "identifier": lambda folder, X, y, n: (
        AuthorIdentifier(n_jobs=n)
        .fit(load_corpus(folder).texts, y)
        .predict_proba(["the sea and it"])
        .round(4)
    ),
    "tiles": lambda folder, X, y, n: pairwise_distances(ROWS, metric="jensen_shannon", n_jobs=n),
    "attribution": lambda folder, X, y, n: evaluate_attribution(X, y, **GRID, n_jobs=n),
    "clustering": lambda folder, X, y, n: evaluate_clustering(X, y, **GRID, n_jobs=n),
    "bootstrap": lambda folder, X, y, n: (
        ContributionExplainer(mfw=50, n_jobs=n).fit(X, y).bootstrap("austen", "eliot", n_resamples=200)
    ),
    "impostors": lambda folder, X, y, n: (
        ImpostorsVerifier(mfw=9, n_rounds=5, n_jobs=n).fit(X, y).author_scores(X[:2])
    ),
}


@pytest.fixture(scope="module")
def client():
    options = {"n_workers": 2, "threads_per_worker": 1, "host": "127.0.0.1", "dashboard_address": None}
    with distributed.LocalCluster(**options) as cluster, distributed.Client(cluster) as client:
        yield client


@pytest.mark.parametrize("job", JOBS.values(), ids=JOBS)
def test_a_cluster_gives_the_serial_result(job, client, novels, counts):
    with distributed.get_task_stream(client) as stream, joblib.parallel_config(backend="dask"):
        remote = job(novels, *counts, -1)
    assert stream.data, "nothing ran on the cluster"
    pd.testing.assert_frame_equal(pd.DataFrame(remote), pd.DataFrame(job(novels, *counts, 1)), atol=1e-12)


def test_a_tile_travels_with_its_own_rows_only(monkeypatch):
    sizes = []

    def run_tasks(function, tasks, **_):
        for task in tasks:
            sizes.append(len(distributed.protocol.pickle.dumps((function, task))))
            yield function(*task)

    monkeypatch.setattr(_tiles, "run_tasks", run_tasks)
    pairwise_distances(np.tile(ROWS, (4, 1)), metric="burrows")
    assert max(sizes) < 4 * ROWS.nbytes / 3

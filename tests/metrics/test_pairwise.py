import joblib
import numpy as np
import pandas as pd
import pytest
from scipy.spatial.distance import cdist

from skstylo import RankTransformer
from skstylo import metrics as m

# Enough rows for several tiles, of which the last is short.
ROWS = np.random.default_rng(0).random((301, 1003))


@pytest.mark.parametrize(
    ("metric", "name"),
    [
        (m.Manhattan(), "cityblock"),
        (m.Quadratic(), "euclidean"),
        (m.Cosine(), "cosine"),
        (m.JensenShannon(base=np.e, sqrt=True), "jensenshannon"),
    ],
)
def test_tiles_join_into_scipys_matrix(metric, name):
    expected = cdist(ROWS, ROWS[::7], name)
    np.testing.assert_allclose(m.pairwise_distances(ROWS, metric=metric)[:, ::7], expected, atol=1e-11)
    np.testing.assert_allclose(m.pairwise_distances(ROWS[::7], ROWS, metric=metric), expected.T, atol=1e-11)


@pytest.mark.parametrize("alpha", [0, 1 / 3, 1])
def test_rank_turbulence_in_tiles_equals_single_calls(alpha):
    ranks, metric = (
        RankTransformer().fit_transform((ROWS - ROWS[:, :1] / 2).round(3)),
        m.RankTurbulence(alpha),
    )
    expected = [[metric(a, b) for b in ranks[::13]] for a in ranks[::11]]
    np.testing.assert_allclose(m.pairwise_distances(ranks, metric=metric)[::11, ::13], expected, atol=1e-13)


@pytest.mark.parametrize(
    "metric", [m.Hoover(), m.JensenShannon(weights=(0.1, 0.9)), lambda a, b: a[0] / b[0]]
)
def test_an_asymmetric_metric_is_never_mirrored(metric):
    matrix = m.pairwise_distances(ROWS, metric=metric)
    assert matrix[0, 300] == pytest.approx(metric(ROWS[0], ROWS[300]), abs=1e-12)
    assert matrix[300, 0] == pytest.approx(metric(ROWS[300], ROWS[0]), abs=1e-12)
    assert abs(matrix[0, 300] - matrix[300, 0]) > 1e-6


@pytest.mark.parametrize("backend", ["threading", "loky"])
def test_two_jobs_give_the_same_bits(backend):
    with joblib.parallel_config(backend=backend):
        parallel = m.pairwise_distances(ROWS, metric="burrows", n_jobs=2)
    assert (parallel == m.pairwise_distances(ROWS, metric="burrows")).all()


def test_a_matrix_too_large_for_memory_is_refused_with_its_size():
    with pytest.raises(MemoryError, match=r"2,000,000 × 2,000,000 needs 29,802\.3 GiB"):
        m.pairwise_distances(np.zeros((2_000_000, 1)), metric="burrows")


@pytest.mark.parametrize(
    ("X", "Y", "metric", "message"),
    [
        ([[1]], None, "burows", "Did you mean 'burrows'"),
        ([[1]], None, m.Burrows, r"write Burrows\(\)"),
        ([1, 2], None, "burrows", r"\[row\]"),
        (pd.DataFrame({"a": [1], "b": [2]}), pd.DataFrame({"b": [2], "a": [1]}), "burrows", "order them"),
    ],
)
def test_a_wrong_call_is_told_what_to_do(X, Y, metric, message):
    with pytest.raises(ValueError, match=message):
        m.pairwise_distances(X, Y, metric=metric)

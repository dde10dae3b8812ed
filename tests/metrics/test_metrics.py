import json
import math
import pickle

import formulas
import numpy as np
import pandas as pd
import pytest
from scipy import sparse
from sklearn.base import clone
from sklearn.neighbors import KNeighborsClassifier

from skstylo import metrics as m

CLASSES = {
    m.Burrows: m.burrows,
    m.Cosine: m.cosine,
    m.Eder: m.eder,
    m.Hoover: m.hoover,
    m.JensenShannon: m.jensen_shannon,
    m.Manhattan: m.manhattan,
    m.MinMax: m.minmax,
    m.Quadratic: m.quadratic,
    m.RankTurbulence: m.rank_turbulence,
}
A, B = [1, 2, 0, 3], [0, 1, 3, 2]


def test_disjoint_rows_of_equal_size_are_at_rank_turbulence_one():
    assert m.RankTurbulence(alpha=1)([2, 1, 0, 0], [0, 0, 1, 2]) == pytest.approx(1)


def test_jensen_shannon_of_half_shared_words_is_half_a_bit():
    assert m.JensenShannon().contributions([0, 1, 1], [1, 1, 0]) == pytest.approx([0.25, 0, 0.25])


@pytest.mark.parametrize("sqrt", [False, True])
def test_proportional_rows_are_at_jensen_shannon_zero(sqrt):
    assert 0 <= m.JensenShannon(sqrt=sqrt)([1, 2, 3], [0.3, 0.6, 0.3 * 3]) < 1e-15


def test_a_zero_vector_is_at_cosine_one_from_any_other():
    assert m.Cosine()([0, 0], [1, 2]) == 1
    assert m.Cosine()([1e-200, 0], [1e-200, 1e-200]) == pytest.approx(1 - math.sqrt(0.5))


def test_hoover_shares_each_term_among_its_tokens():
    # d = (1, 3, 0, −2): the terms are (4/3 + 1)² and 2.
    assert m.Hoover().contributions([1, 3, 0, 0], [0, 0, 0, 2]) == pytest.approx([49 / 36, 49 / 12, 0, 2])


@pytest.mark.parametrize(("metric_class", "function"), CLASSES.items())
def test_object_function_name_clone_and_pickle_are_one_metric(metric_class, function):
    metric = metric_class()
    expected = metric(A, B)
    assert {metric: 1}[metric] == 1
    assert function(A, B) == clone(metric)(A, B) == pickle.loads(pickle.dumps(metric))(A, B) == expected
    assert metric(sparse.csr_matrix([A]), pd.Series(B)) == expected
    for given in (function, function.__name__):
        assert m.pairwise_distances([A], [B], metric=given)[0, 0] == pytest.approx(expected)


def test_a_plain_function_takes_metric_params():
    neighbors = KNeighborsClassifier(
        1, metric=m.rank_turbulence, metric_params={"alpha": 2}, algorithm="brute"
    )
    distances, _ = neighbors.fit([A], ["a"]).kneighbors([B])
    assert distances[0, 0] == pytest.approx(sum(formulas.rank_turbulence(A, B, 2)))


def test_a_changed_parameter_takes_effect():
    metric = m.RankTurbulence(1)
    metric(A, B)
    assert metric.set_params(alpha=0)(A, B) == pytest.approx(sum(formulas.rank_turbulence(A, B, 0)))


@pytest.mark.parametrize("metric_class", CLASSES)
@pytest.mark.parametrize(
    ("row", "message"),
    [
        ([1, 2, np.nan, 0], "NaN.*Write 0"),
        ([1, 2, np.inf, 0], "infinity.*Write 0"),
        ([1, 2], "same fitted transformers"),
    ],
)
def test_a_bad_row_is_refused_on_every_route(metric_class, row, message):
    metric = metric_class()
    for route in (metric, metric.contributions, lambda a, b: m.pairwise_distances([a], [b], metric=metric)):
        with pytest.raises(ValueError, match=message):
            route(A, row)
        with pytest.raises(ValueError, match=message):
            route(row, A)


@pytest.mark.parametrize(
    "row", [[1, -1.3, 0, 2], [0.2, 0.8, 0, 0], [1, 3, 0, 0], [1, 1, 4, 4], [9e9, 1, 0, 0]]
)
def test_rank_turbulence_refuses_what_are_not_ranks(row):
    for a, b in ((row, A), (A, row), np.array([row, A]), np.array([A, row])):
        with pytest.raises(ValueError, match=r"compares ranks.*RankTransformer\(\)"):
            m.RankTurbulence()(a, b)


@pytest.mark.parametrize(
    ("metric", "row", "message"),
    [
        (m.JensenShannon(), [1, -1.3, 0, 2], r"holds -1\.3.*center=False"),
        (m.JensenShannon(), [0, 0, 0, 0], "all zeros"),
        (m.MinMax(), [1, -1.3, 0, 2], "center=False"),
        (m.RankTurbulence(-1), B, "from 0 to infinity"),
        (m.RankTurbulence(math.nan), B, "from 0 to infinity"),
        (m.RankTurbulence("1/3"), B, "from 0 to infinity"),
        (m.RankTurbulence(convention="dods"), B, "Did you mean 'dodds'"),
        (m.JensenShannon(weights=(1, 1)), B, "sum to 1"),
        (m.JensenShannon(base=1), B, "2 for bits"),
    ],
)
def test_a_mistake_is_told_what_to_do(metric, row, message):
    with pytest.raises(ValueError, match=message):
        metric(row, A)


def test_rank_turbulence_equals_allotax_token_by_token(data):
    for case in json.loads((data / "divergences/rtd_dodds.json").read_text())["cases"]:
        a, b = formulas.ranks(case["counts1"]), formulas.ranks(case["counts2"])
        for result in case["results"]:
            alpha = 1 / 3 if result["alpha"] == "1/3" else float(result["alpha"])
            metric = m.RankTurbulence(alpha, convention="dodds")
            expected = [result["per_type"].get(token, 0) for token in case["types"]]
            assert metric.contributions(a, b) == pytest.approx(expected, abs=1e-12)
            assert metric(a, b) == pytest.approx(result["divergence"], abs=1e-12)


def test_jensen_shannon_equals_shifterator_token_by_token(data):
    case = json.loads((data / "divergences/jsd_shifterator.json").read_text())
    counts = pd.DataFrame([case["counts1"], case["counts2"]]).fillna(0)
    for result in case["results"]:
        metric = m.JensenShannon(weights=(result["weight_1"], result["weight_2"]))
        expected = [result["per_word_bits"][token] for token in counts.columns]
        assert metric.contributions(*counts.to_numpy()) == pytest.approx(expected, abs=1e-12)
        assert metric(*counts.to_numpy()) == pytest.approx(result["total_bits"], abs=1e-12)

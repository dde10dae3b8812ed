"""What must hold for every metric on any input."""

import math

import formulas
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays
from scipy.spatial import distance

from skstylo import metrics as m

shapes = st.tuples(st.integers(2, 5), st.integers(1, 70))
# Few distinct values make ties, zeros and equal rows common.
sizes = st.one_of(st.sampled_from([0.0, 1.0, 2.0]), st.floats(1e-6, 20))
scores = arrays(float, shapes, elements=st.one_of(sizes, sizes.map(lambda x: -x)))
masses = arrays(float, shapes, elements=sizes).map(lambda rows: rows + ~rows.any(axis=1, keepdims=True))
ranked = scores.map(lambda rows: np.array([formulas.ranks(row) for row in rows]))


def cosine(a, b):
    return distance.cosine(a, b) if any(a) and any(b) else float(a != b)


def turbulence(alpha, convention):
    metric = m.RankTurbulence(alpha, convention=convention)
    return metric, ranked, lambda a, b: sum(formulas.rank_turbulence(a, b, alpha, convention))


CASES = [
    (m.Burrows(), scores, lambda a, b: distance.cityblock(a, b) / len(a)),
    (m.Manhattan(), scores, distance.cityblock),
    (m.Quadratic(), scores, distance.euclidean),
    (m.Cosine(), scores, cosine),
    (m.Eder(), scores, formulas.eder),
    (m.Hoover(), scores, formulas.hoover),
    (m.MinMax(), masses, formulas.minmax),
    (m.JensenShannon(), masses, lambda a, b: sum(formulas.jensen_shannon(a, b))),
    (m.JensenShannon(weights=(0.3, 0.7)), masses, lambda a, b: sum(formulas.jensen_shannon(a, b, 0.3))),
    (
        m.JensenShannon(base=math.e, sqrt=True),
        masses,
        lambda a, b: math.sqrt(sum(formulas.jensen_shannon(a, b)) * math.log(2)),
    ),
    *(turbulence(alpha, "pronin") for alpha in (0, 1e-9, 1 / 12, 1 / 3, 1, 5, 90, 1000, math.inf)),
    *(turbulence(alpha, "dodds") for alpha in (0, 1 / 3, math.inf)),
]


def close(expected):
    return pytest.approx(expected, rel=1e-12, abs=1e-12)


@pytest.mark.parametrize(("metric", "inputs", "formula"), CASES, ids=[repr(case[0]) for case in CASES])
@settings(max_examples=25)
@given(data=st.data())
def test_kernel_call_contributions_and_formula_agree(metric, inputs, formula, data):
    rows = data.draw(inputs)
    matrix = m.pairwise_distances(rows, metric=metric)

    assert (matrix >= 0).all()
    assert not matrix.diagonal().any()
    assert not m.pairwise_distances(rows, rows.copy(), metric=metric).diagonal().any()
    if metric.symmetric:
        assert (matrix == matrix.T).all()
    assert matrix[-1, 0] == close(formula(rows[-1].tolist(), rows[0].tolist()))
    for i, a in enumerate(rows):
        assert metric(a, a.copy()) == 0
        for j, b in enumerate(rows):
            assert metric(a, b) == close(matrix[i, j])
            assert metric.offset + metric.contributions(a, b).sum() == close(matrix[i, j])


@pytest.mark.parametrize("alpha", [0, 0.01, 0.05, 1 / 3, 1, 5, 80, 100, 1e6, math.inf])
def test_rank_turbulence_matches_the_formula_token_by_token_on_long_rows(alpha):
    a, b = (formulas.ranks(row) for row in np.random.default_rng(0).normal(size=(2, 1100)).round(2))
    expected = formulas.rank_turbulence(a, b, alpha)
    np.testing.assert_allclose(m.RankTurbulence(alpha).contributions(a, b), expected, rtol=1e-10, atol=1e-16)
    assert m.RankTurbulence(alpha)(a, b) == close(sum(expected))


@pytest.mark.parametrize("gap", [1e-12, 1e-8, 1e-4, 1e-2, 0.1, 0.3])
def test_the_root_of_jensen_shannon_stays_exact_for_nearly_equal_rows(gap):
    random = np.random.default_rng(0)
    a = random.random(500)
    b = a * (1 + gap * random.uniform(-1, 1, 500))
    assert m.JensenShannon(sqrt=True)(a, b) == close(math.sqrt(sum(formulas.jensen_shannon(a, b))))

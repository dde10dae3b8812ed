import formulas
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays
from scipy import linalg, stats

from skstylo import RankTransformer, SimplexTransformer, WhiteningTransformer, ZScoreTransformer

ROWS = np.random.default_rng(0).random((12, 30))
AUTHORS = np.repeat(["a", "b", "c"], [5, 4, 3])


@pytest.mark.parametrize("ddof", [0, 1])
def test_z_scores_equal_scipys(ddof):
    np.testing.assert_allclose(
        ZScoreTransformer(ddof=ddof).fit_transform(ROWS), stats.zscore(ROWS, ddof=ddof)
    )


def test_uncentered_scores_only_divide():
    assert ZScoreTransformer(center=False).fit_transform([[2], [4], [6]]).tolist() == [[1], [2], [3]]


@pytest.mark.parametrize("center", [True, False])
@pytest.mark.parametrize("column", [[0.1, 0.1, 0.1], [0.1, 0.3 / 3, 0.1]])
def test_a_constant_column_gives_zero_even_for_new_values(center, column):
    scaler = ZScoreTransformer(center=center).fit(np.c_[column])
    assert not scaler.transform([[0.1], [0.7]]).any()


def test_z_scores_of_one_text_are_refused():
    with pytest.raises(ValueError, match="at least 2 texts"):
        ZScoreTransformer().fit([[1, 2]])


def test_simplex_smooths_and_rescales():
    assert SimplexTransformer(smoothing=0.5).fit_transform([[0, 4], [0, 0]]).tolist() == [
        [0.25, 0.75],
        [0.5, 0.5],
    ]


def test_simplex_of_centered_scores_names_the_remedy():
    with pytest.raises(ValueError, match="center=False"):
        SimplexTransformer().fit_transform([[1, -1]])


@given(arrays(float, st.tuples(st.integers(1, 4), st.integers(1, 40)), elements=st.integers(-3, 6)))
def test_ranks_equal_scipys_among_the_present_tokens(rows):
    assert RankTransformer().fit_transform(rows).tolist() == [formulas.ranks(row) for row in rows]


def test_rounding_neither_breaks_a_tie_nor_makes_a_token_present():
    assert RankTransformer().fit_transform([[0.1 + 0.2, 0.3, 1e-17, 2]]).tolist() == [[2.5, 2.5, 0, 1]]


@pytest.mark.parametrize(
    ("n_tokens", "shrinkage"), [(30, 0.5), (30, 0.01), (30, 1), (9, 0.5), (4, 0.5), (4, 0)]
)
@pytest.mark.parametrize("within_class", [True, False])
def test_whitening_is_the_symmetric_inverse_root(n_tokens, shrinkage, within_class):
    rows = ROWS[:, :n_tokens]
    groups = [rows[author == AUTHORS] for author in "abc"] if within_class else [rows]
    pooled = sum(np.cov(group.T) * (len(group) - 1) for group in groups) / (12 - len(groups))
    shrunk = (1 - shrinkage) * pooled + shrinkage * pooled.diagonal().mean() * np.eye(n_tokens)
    whitening = WhiteningTransformer(shrinkage=shrinkage, within_class=within_class).fit(rows, AUTHORS)
    np.testing.assert_allclose(
        whitening.transform(np.eye(n_tokens)), linalg.inv(linalg.sqrtm(shrunk)), atol=1e-10
    )


def test_whitening_changes_nothing_where_no_author_varies():
    rows = ROWS[[0, 0, 0, 1, 2]]
    assert (WhiteningTransformer().fit_transform(rows, list("aaabc")) == rows).all()


@pytest.mark.parametrize(
    ("params", "y", "message"),
    [
        ({}, None, "Pass each text's author"),
        ({}, ["a"] * 11 + [None], "1 of the texts have no author"),
        ({"shrinkage": 0}, AUTHORS, "Set shrinkage above 0"),
        ({"shrinkage": 2}, AUTHORS, "from 0 to 1"),
    ],
)
def test_whitening_says_what_it_needs(params, y, message):
    with pytest.raises(ValueError, match=message):
        WhiteningTransformer(**params).fit(ROWS, y)

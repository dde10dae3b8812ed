import numpy as np
import pandas as pd
import pytest
from scipy import sparse, stats
from sklearn.decomposition import PCA

from skstylo import TokenCounter
from skstylo.cluster import principal_components


def counts(n_texts, n_tokens):
    return np.random.default_rng(0).poisson(20_000 / np.arange(1, n_tokens + 1), (n_texts, n_tokens))


@pytest.mark.parametrize("matrix", ["correlation", "covariance"])
@pytest.mark.parametrize("n_texts", [8, 60])
def test_scores_loadings_and_variance_are_scikit_learns(matrix, n_texts):
    X = counts(n_texts, 30)
    rows = (X / X.sum(axis=1, keepdims=True))[:, np.argsort(-X.sum(axis=0), kind="stable")[:20]]
    rows = stats.zscore(rows, ddof=1) if matrix == "correlation" else rows
    expected = PCA(3, svd_solver="full").fit(rows)
    found = principal_components(sparse.csr_matrix(X), mfw=20, matrix=matrix, n_components=3)
    np.testing.assert_allclose(found.scores, expected.transform(rows), atol=1e-11)
    np.testing.assert_allclose(found.loadings, expected.components_.T * expected.explained_variance_**0.5)
    np.testing.assert_allclose(found.explained_variance_ratio, expected.explained_variance_ratio_)


def test_a_loading_by_correlation_is_the_tokens_correlation_with_the_scores():
    table = pd.DataFrame(counts(9, 4), list("abcdefghi"), ["the", "and", "of", "to"])
    found = principal_components(table)
    expected = table.div(table.sum(axis=1), axis=0).corrwith(found.scores["PC2"])
    assert found.loadings["PC2"].to_dict() == pytest.approx(expected.to_dict())


def test_a_counter_names_the_tokens_that_survive_culling():
    counter = TokenCounter()
    X = counter.fit_transform(["a a a b c x x x x x x x", "a b b c", "a a b"])
    found = principal_components(X, tokens=counter, culling=0.5)
    assert (list(found.loadings.index), found.settings["n_tokens"]) == (["a", "b", "c"], 3)


def test_texts_on_one_line_have_no_second_component():
    found = principal_components([[1, 9], [4, 6], [8, 2]])
    assert found.explained_variance_ratio.tolist() == [pytest.approx(1), 0]


@pytest.mark.parametrize(
    ("X", "options", "message"),
    [
        (counts(2, 5), {}, "at least 3 texts"),
        (counts(5, 5), {"mfw": 1}, "Raise mfw"),
        (counts(5, 5), {"matrix": "corelation"}, "Did you mean 'correlation'"),
        (counts(5, 5), {"tokens": ["a"]}, "each of the 5 columns"),
        ([[1, 2, 7]] * 3, {"matrix": "covariance"}, "Use different texts"),
    ],
)
def test_what_has_no_components_is_refused(X, options, message):
    with pytest.raises(ValueError, match=message):
        principal_components(X, **options)

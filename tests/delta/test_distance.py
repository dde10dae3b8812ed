import numpy as np
import pandas as pd
import pytest
import sklearn
from scipy import sparse, stats
from scipy.spatial.distance import cdist
from sklearn.cluster import AgglomerativeClustering
from sklearn.metrics import adjusted_rand_score
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import FunctionTransformer

from skstylo import (
    DELTAS,
    DeltaDistance,
    MostFrequentWords,
    SkstyloWarning,
    TokenCounter,
    WhiteningTransformer,
    ZScoreTransformer,
    load_corpus,
)


@pytest.mark.parametrize("delta", DELTAS)
def test_the_form_of_the_table_does_not_matter(delta):
    # Equal lengths make many z-scores equal but for rounding, which ranking must not tell apart.
    zipf = 1 / np.arange(1, 801)
    table = np.random.default_rng(0).multinomial(1500, zipf / zipf.sum(), size=12)
    table = table[:, np.argsort(-table.sum(axis=0), kind="stable")]
    forms = [np.asfortranarray(table), sparse.csr_matrix(table), pd.DataFrame(table), table / 1500]
    if delta != "eder_simple":  # It has no scaling, so percentages give ten times the distance.
        forms.append(np.asfortranarray(table / 15))
    estimator, authors = DeltaDistance(delta, mfw=600), np.arange(12) % 3
    expected = estimator.fit_transform(table, authors)
    for form in forms:
        np.testing.assert_allclose(estimator.fit_transform(form, authors), expected, rtol=1e-12, atol=1e-12)


@pytest.mark.parametrize("delta", DELTAS)
def test_a_texts_distances_do_not_depend_on_its_company(delta, counts):
    X, y = counts
    estimator = DeltaDistance(delta, mfw=200)
    together = estimator.fit_transform(X, y)
    for row in (0, 7):
        alone = estimator.transform(X[[row]])[0]
        np.testing.assert_allclose(alone, together[row], rtol=1e-12, atol=1e-12)
        assert alone[row] == 0


def test_many_texts_are_transformed_in_chunks(counts):
    X, _ = counts
    estimator = DeltaDistance("burrows", mfw=None).fit(X)
    assert (estimator.transform(sparse.vstack([X] * 200)) == np.tile(estimator.transform(X), (200, 1))).all()


@pytest.mark.parametrize(
    ("delta", "first", "within_class", "metric"),
    [("whitened", np.sqrt, True, "cosine"), ("rotated", None, False, "euclidean")],
)
def test_the_whitening_deltas_follow_their_recipes(delta, first, within_class, metric, counts):
    steps = FunctionTransformer(first), ZScoreTransformer(), WhiteningTransformer(within_class=within_class)
    vectors = make_pipeline(MostFrequentWords(100), *steps).fit_transform(*counts)
    expected = cdist(vectors, vectors, metric)
    np.testing.assert_allclose(DeltaDistance(delta, mfw=100).fit_transform(*counts), expected, atol=1e-12)


def test_scaling_and_metric_params_reach_the_metric(counts):
    frequencies = MostFrequentWords(50).fit_transform(counts[0])
    for scaling, rows in [("none", frequencies), ("auto", frequencies / frequencies.std(axis=0))]:
        params = {"sqrt": True, "base": np.e}
        estimator = DeltaDistance("jensen_shannon", mfw=50, scaling=scaling, metric_params=params)
        np.testing.assert_allclose(
            estimator.fit_transform(counts[0]), cdist(rows, rows, "jensenshannon"), atol=1e-7
        )
    rows = stats.zscore(frequencies, ddof=1)
    estimator = DeltaDistance("quadratic", mfw=50, scaling="centered")
    np.testing.assert_allclose(estimator.fit_transform(counts[0]), cdist(rows, rows), atol=1e-12)


def test_it_feeds_a_precomputed_estimator(counts):
    X, y = counts
    clusters = AgglomerativeClustering(5, metric="precomputed", linkage="average")
    assert adjusted_rand_score(y, make_pipeline(DeltaDistance("cosine"), clusters).fit_predict(X)) == 1


def test_pandas_output_is_labeled_by_text():
    table = pd.DataFrame({"a": [1, 2, 3], "b": [9, 8, 7]}, index=["x", "y", "z"])
    with sklearn.config_context(transform_output="pandas"):
        assert DeltaDistance("burrows").fit_transform(table).loc["x", "z"] == pytest.approx(2)


@pytest.mark.parametrize(
    ("params", "message"),
    [
        ({"delta": "burows"}, "'burrows', 'quadratic'.*Did you mean 'burrows'"),
        ({"alpha": -1}, "from 0 to infinity"),
        ({"delta": "jensen_shannon", "scaling": "centered"}, '"uncentered"'),
        ({"delta": "whitened"}, "Pass each text's author"),
        ({"metric_params": {"alpha": 1}}, "Pass alpha= by itself"),
        ({"metric_params": {"base": 2}}, "convention"),
    ],
)
def test_a_bad_setting_is_told_what_to_do(params, message, counts):
    with pytest.raises(ValueError, match=message):
        DeltaDistance(**params).fit(counts[0])


@pytest.mark.parametrize(("table", "message"), [([[1, 2], [2, 1]], "two texts"), ([[1, 2]] * 3, "varies")])
def test_distances_that_say_nothing_get_a_warning(table, message):
    with pytest.warns(SkstyloWarning, match=message):
        DeltaDistance("burrows").fit_transform(table)


@pytest.mark.parametrize("mfw", [100, 1000])
@pytest.mark.parametrize(
    ("delta", "name"),
    [
        ("burrows", "delta"),
        ("quadratic", "argamon"),
        ("cosine", "wurzburg"),
        ("eder", "eder"),
        ("eder_simple", "simple"),
        ("minmax", "minmax"),
    ],
)
def test_distances_equal_r_stylos(delta, name, mfw, galbraith, data):
    expected = pd.read_csv(data / f"stylo/galbraith_mfw{mfw}_{name}.csv", index_col=0)
    ours = DeltaDistance(delta, mfw=mfw).fit_transform(galbraith) / (mfw if name == "argamon" else 1)
    np.testing.assert_allclose(ours, expected, rtol=0, atol=1e-10)


def test_burrows_from_raw_novels_equals_r_stylos(data):
    corpus = load_corpus(data / "refcor/English")
    expected = pd.read_csv(data / "stylo/refcor_english_mfw2000_delta_stylo.csv", index_col=0)
    ours = make_pipeline(TokenCounter(), DeltaDistance("burrows", mfw=2000)).fit_transform(corpus.texts)
    np.testing.assert_allclose(ours, expected.loc[corpus.names, corpus.names], rtol=0, atol=1e-10)


def test_percentages_that_were_loaded_as_proportions_say_how_they_differ_from_stylos(data):
    table = load_corpus(data / "stylo/galbraith.csv").table
    expected = pd.read_csv(data / "stylo/galbraith_mfw100_simple.csv", index_col=0)
    with pytest.warns(SkstyloWarning, match="ten times these"):
        ours = DeltaDistance("eder_simple", mfw=100).fit_transform(table)
    np.testing.assert_allclose(10 * ours, expected, rtol=0, atol=1e-10)

"""Ordinary scikit-learn code gets the right result, or is told why not."""

import sys
import warnings
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from made_up import AUTHORS, made_up_text
from scipy.cluster.hierarchy import linkage
from scipy.spatial.distance import pdist, squareform
from sklearn.cluster import DBSCAN, OPTICS, AgglomerativeClustering
from sklearn.feature_extraction.text import CountVectorizer, TfidfVectorizer
from sklearn.metrics import silhouette_score
from sklearn.model_selection import GridSearchCV, GroupKFold, KFold, cross_val_predict
from sklearn.neighbors import LocalOutlierFactor
from sklearn.pipeline import make_pipeline, make_union

from skstylo import (
    Attributor,
    AuthorIdentifier,
    DeltaClassifier,
    FrequencyVectorizer,
    ImpostorsVerifier,
    KMedoids,
    RankTransformer,
    SkstyloWarning,
    TokenCounter,
    metrics,
)
from skstylo.evaluate import evaluate_clustering, pooled_predictions
from skstylo.explain import why

pytestmark = pytest.mark.filterwarnings("error::skstylo.SkstyloWarning")

TEXTS = [made_up_text(author, title, 600) for author in AUTHORS[:4] for title in "abc"]
LABELS = [author for author in AUTHORS[:4] for _ in "abc"]
NEW = [made_up_text("austen", "new", 500)]
ROWS = np.random.default_rng(0).random((12, 20))


@pytest.mark.parametrize(
    "last",
    [DeltaClassifier(), Attributor(culling=0), ImpostorsVerifier(n_rounds=1), AuthorIdentifier()],
    ids=repr,
)
def test_a_counter_that_drops_unseen_tokens_is_noticed(last):
    with pytest.warns(SkstyloWarning, match=r"too high\. Count with TokenCounter"):
        make_pipeline(CountVectorizer(ngram_range=(2, 2)), last).fit(TEXTS, LABELS).predict(NEW)


def test_counts_that_miss_no_token_raise_no_alarm():
    bigrams = CountVectorizer(ngram_range=(2, 2))
    assert make_pipeline(bigrams, DeltaClassifier()).fit(TEXTS, LABELS).score(TEXTS, LABELS) == 1
    together = bigrams.fit_transform(TEXTS + NEW)
    DeltaClassifier().fit(together[:-1], LABELS).predict(together[-1])
    make_pipeline(TokenCounter(ngram_range=(2, 2)), DeltaClassifier()).fit(TEXTS, LABELS).predict(NEW)


WORDS, LETTERS = FrequencyVectorizer(300), FrequencyVectorizer(300, analyzer="char", ngram_range=(3, 3))


@pytest.mark.parametrize(
    "vectorizer",
    [
        make_union(WORDS, LETTERS),
        make_union(LETTERS, WORDS),
        make_union(WORDS, FrequencyVectorizer(300, ngram_range=(2, 2))),
        make_union(WORDS, FrequencyVectorizer(3, analyzer="char")),
        make_union(FrequencyVectorizer(200), FrequencyVectorizer(120, ngram_range=(2, 2))),
        TfidfVectorizer(),
    ],
)
def test_frequent_columns_are_not_dropped_in_silence_and_the_advice_works(vectorizer):
    with pytest.warns(SkstyloWarning, match="mfw=None"):
        make_pipeline(vectorizer, DeltaClassifier(mfw=300)).fit(TEXTS, LABELS)
    model = make_pipeline(vectorizer, DeltaClassifier(mfw=None)).fit(TEXTS, LABELS)
    assert len(model[-1].words_.columns_) == model[-1].n_features_in_


@pytest.mark.parametrize("mfw", [1, 10, 100, 300, 1000, 2500])
def test_a_real_word_list_is_in_order_in_any_fold(mfw, galbraith):
    for rows in (slice(None), slice(0, None, 2), slice(13, None)):
        assert (
            len(DeltaClassifier(mfw=mfw).fit(galbraith[rows], galbraith.index[rows]).words_.columns_) == mfw
        )


@pytest.mark.parametrize("titles", [list("zzyyxxcdabef"), [10, 10, 9, 9, 2, 2, 1, 30, 4, 5, 100, 7]])
def test_a_splitter_makes_the_folds_that_it_makes_for_scikit_learn(titles):
    seen = []

    class Watched(GroupKFold):
        def split(self, X, y, groups):
            seen.append([test.tolist() for _, test in super().split(X, y, groups)])
            return super().split(X, y, groups)

    X, y = (100 * ROWS).astype(int), list("AB" * 6)
    expected = cross_val_predict(DeltaClassifier(), X, y, groups=titles, cv=Watched(3))
    for cv in (
        Watched(3),
        GroupKFold(3),
    ):
        assert (
            pooled_predictions(X, y, groups=titles, cv=cv, mfw=None)["predicted"].tolist()
            == expected.tolist()
        )
    assert seen[0] == seen[1]


def test_a_text_in_the_place_of_a_name_is_not_quoted_whole():
    fitted = Attributor("burrows").fit(TEXTS, LABELS)
    for mistake in (
        lambda: DeltaClassifier(NEW[0]).fit(ROWS, LABELS),
        lambda: why(fitted, NEW, rival=NEW[0]),
    ):
        with pytest.raises(ValueError, match="must be one of") as refusal:
            mistake()
        assert len(str(refusal.value)) < 300
    with pytest.warns(SkstyloWarning, match="compared with itself") as said:
        fitted.attribute(TEXTS[:1], names=TEXTS[:1])
    assert max(len(str(each.message)) for each in said) < 300


def test_threads_that_attribute_leave_every_warning_filter_as_it_was():
    fitted, interval = Attributor(mfw=50).fit(TEXTS, LABELS), sys.getswitchinterval()
    fitted.with_delta("whitened").attribute(NEW)  # Imports may add filters.
    before = list(warnings.filters)
    sys.setswitchinterval(1e-6)
    try:
        with ThreadPoolExecutor(4) as pool:
            list(pool.map(fitted.attribute, [NEW] * 24))
    finally:
        sys.setswitchinterval(interval)
    assert warnings.filters == before


def test_a_splitter_that_takes_no_groups_is_not_given_any():
    with warnings.catch_warnings(action="error"):
        assert len(pooled_predictions((100 * ROWS).astype(int), list("AB" * 6), cv=KFold(3), mfw=5)) == 12


def test_the_parts_of_a_work_cluster_as_one_text():
    counts, works = (100 * ROWS).astype(int), np.arange(12) // 2
    expected = evaluate_clustering(counts[::2] + counts[1::2], list("AAABBB"), mfw=[5, 10, 20])
    assert evaluate_clustering(counts, list("AAAAAABBBBBB"), mfw=[5, 10, 20], groups=works).equals(expected)


@pytest.mark.parametrize(
    "metric",
    [metrics.Manhattan(), metrics.manhattan],
    ids=lambda metric: getattr(metric, "__name__", repr(metric)),
)
@pytest.mark.parametrize("method", ["average", "complete", "single"])
def test_agglomerative_clustering_takes_a_metric(metric, method):
    model = AgglomerativeClustering(metric=metric, linkage=method, compute_distances=True).fit(ROWS)
    np.testing.assert_allclose(model.distances_, linkage(pdist(ROWS, "cityblock"), method)[:, 2])


@pytest.mark.parametrize("name", [name for name in metrics.METRIC_NAMES if name != "hoover"])
def test_every_metric_does_in_scikit_learn_what_its_matrix_does(name):
    rows = RankTransformer().fit_transform(ROWS)
    matrix = np.array([[getattr(metrics, name)(a, b) for b in rows] for a in rows])
    uses = [
        lambda X, m: AgglomerativeClustering(3, metric=m, linkage="average").fit_predict(X),
        lambda X, m: DBSCAN(np.quantile(matrix, 0.2) + 1e-9, min_samples=2, metric=m).fit_predict(X),
        lambda X, m: OPTICS(min_samples=3, metric=m).fit(X).core_distances_,
        lambda X, m: LocalOutlierFactor(11, metric=m).fit(X).negative_outlier_factor_,
        lambda X, m: silhouette_score(X, LABELS, metric=m),
    ]
    for metric in (getattr(metrics, name), metrics.find_metric(name)):
        for use in uses:
            np.testing.assert_allclose(use(rows, metric), use(matrix, "precomputed"), atol=1e-9)


def test_distances_that_are_clustered_as_features_are_noticed():
    with pytest.warns(SkstyloWarning, match='metric="precomputed"'):
        KMedoids(2).fit(squareform(pdist(ROWS)))
    KMedoids(2).fit(ROWS[:, :12])


def test_kmedoids_scores_by_the_distances_to_its_medoids():
    points = np.array([[0], [1], [2], [10], [11], [12]])
    assert KMedoids(2).fit(points).score([[4], [11.5]]) == -3.5
    search = GridSearchCV(KMedoids(metric="precomputed"), {"n_clusters": [1, 2]}, cv=[([1, 4], [0, 2, 3, 5])])
    assert search.fit(squareform(pdist(points))).best_score_ == -4

import pickle

import numpy as np
import pandas as pd
import pytest
from joblib import parallel_config
from scipy import sparse
from sklearn import clone, config_context
from sklearn.model_selection import GridSearchCV
from sklearn.neighbors import KNeighborsClassifier
from sklearn.pipeline import make_pipeline
from sklearn.utils import estimator_checks

from skstylo.text import FrequencyVectorizer, TokenCounter

TEXTS = ["The owl and the cat", "the cat sat down", "An owl, an owl!"]
both = pytest.mark.parametrize("kind", [TokenCounter, FrequencyVectorizer])


def dense(rows):
    return (rows.toarray() if sparse.issparse(rows) else rows).tolist()


CHECKS = estimator_checks.parametrize_with_checks([TokenCounter(), FrequencyVectorizer()])


# scikit-learn 1.6 hands pytest a generator, which pytest 9 deprecates.
@pytest.mark.parametrize(CHECKS.args[0], list(CHECKS.args[1]), **CHECKS.kwargs)
def test_scikit_learn_checks(estimator, check):
    check(estimator)


# scikit-learn leaves these out for estimators that take strings, though they need no data.
@both
@pytest.mark.parametrize(
    "check",
    [
        estimator_checks.check_no_attributes_set_in_init,
        estimator_checks.check_parameters_default_constructible,
        estimator_checks.check_get_params_invariance,
        estimator_checks.check_set_params,
        estimator_checks.check_estimator_repr,
        estimator_checks.check_mixin_order,
        estimator_checks.check_valid_tag_types,
        estimator_checks.check_do_not_raise_errors_in_init_or_set_params,
    ],
)
def test_checks_that_need_no_data(kind, check):
    check(kind.__name__, kind())


@both
def test_pandas_output_survives_cloning(kind):
    reference = kind()
    expected = dense(reference.fit_transform(TEXTS))
    estimator = clone(kind().set_output(transform="pandas"))
    texts = pd.Series(TEXTS)
    for frame in estimator.fit_transform(texts), estimator.transform(texts):
        assert frame.to_numpy().tolist() == expected
        assert list(frame.columns) == list(reference.get_feature_names_out())


def test_the_global_output_setting_applies_unless_overridden():
    with config_context(transform_output="pandas"):
        assert TokenCounter().fit_transform(TEXTS)["owl"].tolist() == [1, 0, 2]
        assert sparse.issparse(TokenCounter().set_output(transform="default").fit_transform(TEXTS))


@both
def test_a_pickled_estimator_counts_the_same(kind):
    estimator = kind(ngram_range=(1, 2), token_pattern=r"\w+").fit(TEXTS)
    expected = dense(estimator.transform(["the owl sat up"]))
    assert dense(pickle.loads(pickle.dumps(estimator)).transform(["the owl sat up"])) == expected


@both
def test_refitting_forgets_the_earlier_texts(kind):
    assert "owl" not in kind().fit(TEXTS).fit(["dog"]).get_feature_names_out()


def test_a_grid_search_from_raw_texts():
    pipeline = make_pipeline(FrequencyVectorizer(), KNeighborsClassifier(1))
    texts, authors = ["a b a b", "a a b b"] * 2, ["x", "y"] * 2
    search = GridSearchCV(pipeline, {"frequencyvectorizer__ngram_range": [(1, 1), (2, 2)]}, cv=2)
    assert search.fit(texts, authors).cv_results_["mean_test_score"].tolist() == [0.5, 1]


def results(n_jobs):
    found = []
    for estimator in TokenCounter(ngram_range=(1, 2)), FrequencyVectorizer(analyzer="char"):
        found.append(dense(estimator.set_params(n_jobs=n_jobs).fit_transform(TEXTS)))
        found.append(dense(estimator.transform(TEXTS[::-1])))
        samples = estimator.transform_samples(TEXTS, 2, method="random", n_samples=2, random_state=0)
        found += [dense(samples.X), samples.starts.tolist(), estimator.text_lengths(TEXTS).tolist()]
    return found


@pytest.mark.parametrize("backend", ["threading", "loky"])
def test_two_jobs_give_the_serial_result(backend):
    with parallel_config(backend=backend):
        assert results(2) == results(1)


def test_dask_gives_the_serial_result():
    distributed = pytest.importorskip("distributed")
    cluster = {"n_workers": 2, "threads_per_worker": 1, "processes": False, "dashboard_address": None}
    with distributed.Client(host="127.0.0.1", protocol="tcp://", **cluster), parallel_config(backend="dask"):
        np.testing.assert_equal(results(2), results(1))

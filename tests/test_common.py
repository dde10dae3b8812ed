"""scikit-learn's conventions, for every estimator that the package exports."""

import pickle

import numpy as np
import pandas as pd
import pytest
from sklearn.base import BaseEstimator, clone
from sklearn.utils import estimator_checks, get_tags

import skstylo

# These checks feed in random numbers, about which the estimators rightly warn.
pytestmark = pytest.mark.filterwarnings("ignore::skstylo.SkstyloWarning")

QUICK = {"ImpostorsVerifier": {"n_rounds": 1}, "KMedoids": {"n_clusters": 3}}
EXPORTED = {name: getattr(skstylo, name) for name in skstylo.__all__}
ESTIMATORS = [
    value(**QUICK.get(name, {}))
    for name, value in EXPORTED.items()
    if isinstance(value, type) and issubclass(value, BaseEstimator)
]
# The counters take strings, and tests/text checks them.
ON_TABLES = [estimator for estimator in ESTIMATORS if not get_tags(estimator).input_tags.string]
VARIANTS = [
    skstylo.DeltaClassifier("cosine", profile="text", n_neighbors=3),
    skstylo.DeltaClassifier("whitened"),
    skstylo.DeltaDistance("jensen_shannon"),
    skstylo.WhiteningTransformer(within_class=False),
]
TRANSFORMERS = [estimator for estimator in ON_TABLES if hasattr(estimator, "transform")]


def exemptions(estimator):
    if get_tags(estimator).input_tags.sparse and not isinstance(estimator, skstylo.KMedoids):
        return {
            "check_estimators_dtypes": "one of its integer rows is all zeros, and an empty text is refused"
        }
    return {}


def listed(mark):
    """scikit-learn 1.6 passes pytest a generator, which pytest 9 deprecates."""
    return pytest.mark.parametrize(mark.args[0], list(mark.args[1]), **mark.kwargs)


@listed(estimator_checks.parametrize_with_checks(ON_TABLES + VARIANTS, expected_failed_checks=exemptions))
def test_scikit_learns_checks(estimator, check):
    check(estimator)


@pytest.mark.parametrize("transformer", TRANSFORMERS, ids=repr)
@pytest.mark.filterwarnings("ignore:X (has|does not have valid) feature names")
@pytest.mark.parametrize(
    "check",
    [
        estimator_checks.check_set_output_transform,
        estimator_checks.check_set_output_transform_pandas,
        estimator_checks.check_global_output_transform_pandas,
        estimator_checks.check_transformer_get_feature_names_out,
        estimator_checks.check_transformer_get_feature_names_out_pandas,
    ],
)
def test_pandas_output_and_feature_names(transformer, check):
    check(type(transformer).__name__, transformer)


@pytest.mark.parametrize("estimator", ON_TABLES, ids=repr)
def test_columns_in_another_order_are_refused(estimator):
    estimator_checks.check_dataframe_column_names_consistency(type(estimator).__name__, estimator)


def result_of(fitted, X):
    if hasattr(fitted, "pairwise_distances"):
        return fitted.pairwise_distances()
    return fitted.transform(X) if hasattr(fitted, "transform") else fitted.decision_function(X)


@pytest.mark.parametrize("estimator", [e for e in ON_TABLES if exemptions(e)], ids=repr)
@pytest.mark.parametrize("dtype", [np.float32, np.int32, np.uint16])
def test_counts_of_any_type_give_the_same_result(estimator, dtype, counts):
    X, y = counts[0].toarray(), counts[1]
    first, second = (result_of(clone(estimator).fit(table, y), table) for table in (X, X.astype(dtype)))
    np.testing.assert_array_equal(first, second)


@pytest.mark.parametrize("estimator", [e for e in ON_TABLES if "n_jobs" in e.get_params()], ids=repr)
def test_a_pickled_clone_with_two_jobs_gives_the_same_result(estimator, counts):
    X, y = pd.DataFrame(counts[0].toarray()).add_prefix("w"), counts[1]
    parallel = pickle.loads(pickle.dumps(clone(estimator).set_params(n_jobs=2).fit(X, y)))
    np.testing.assert_array_equal(result_of(parallel, X), result_of(clone(estimator).fit(X, y), X))

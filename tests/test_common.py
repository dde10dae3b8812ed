"""scikit-learn's conventions, for every estimator that the package exports."""

import copy
import pickle
import warnings
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pandas as pd
import pytest
import sklearn
from made_up import AUTHORS, made_up_text
from scipy import sparse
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


def takes_counts(estimator):
    return get_tags(estimator).input_tags.sparse and not isinstance(estimator, skstylo.KMedoids)


def exemptions(estimator):
    reasons = {}
    if takes_counts(estimator):
        reasons["check_estimators_dtypes"] = "one of its integer rows is zeros, and an empty text is refused"
    if hasattr(estimator, "predict_proba"):
        reasons["check_decision_proba_consistency"] = "it gives negative values, whatever the tags say"
    return reasons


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
    """An estimator's fullest answer, as numbers."""
    if hasattr(fitted, "pairwise_distances"):
        return np.r_[
            fitted.pairwise_distances().to_numpy().ravel(), fitted.mfw_stability(0, 5, k=3)["distance"]
        ]
    if hasattr(fitted, "attribute"):
        result = fitted.attribute(X)
        return np.r_[
            result.distances.to_numpy().ravel(), result.calibration.to_numpy(float, na_value=-1).ravel()
        ]
    if hasattr(fitted, "identify"):
        result = fitted.identify(X)
        return np.c_[result.scores, result.probabilities, result.table["typicality"]]
    methods = ("transform", "predict_proba", "decision_function")
    result = getattr(fitted, next(name for name in methods if hasattr(fitted, name)))(X)
    return result.toarray() if sparse.issparse(result) else np.asarray(result)


@pytest.mark.parametrize("estimator", [e for e in ON_TABLES if takes_counts(e)], ids=repr)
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


TEXTS = [made_up_text(author, title, 400) for author in AUTHORS[:4] for title in "abc"]
LABELS = [author for author in AUTHORS[:4] for _ in "abc"]
QUESTIONS = [made_up_text(author, "new", 300) for author in AUTHORS[:2]]
COUNTS = skstylo.TokenCounter().fit_transform(TEXTS)[:, :-1].toarray()
# What reads texts either says so in its tags, or names its questions and so takes both kinds.
ON_TEXTS = [e for e in ESTIMATORS if e not in ON_TABLES or {"attribute", "identify"} & set(dir(e))]
ON_TABLES_ALONE = [estimator for estimator in ON_TABLES if estimator not in ON_TEXTS]
ON_SPARSE = [estimator for estimator in ON_TABLES if get_tags(estimator).input_tags.sparse]
EVERY_USE = [pytest.param(e, COUNTS.astype(float), COUNTS[:3] + 1.0, id=f"{e!r}-table") for e in ON_TABLES]
EVERY_USE += [pytest.param(e, TEXTS, QUESTIONS, id=f"{e!r}-texts") for e in ON_TEXTS]


def polars():
    return pytest.importorskip("polars", reason="needs polars, of the test extra")


def skops_copy(fitted):
    skops = pytest.importorskip("skops.io", reason="needs skops, of the test extra")
    saved = skops.dumps(fitted)
    return skops.loads(saved, trusted=skops.get_untrusted_types(data=saved))


@pytest.mark.parametrize(("estimator", "X", "asked"), EVERY_USE)
def test_changing_what_fit_was_given_changes_no_answer(estimator, X, asked):
    expected = result_of(clone(estimator).fit(X, LABELS), asked)
    X, y = copy.copy(X), np.array(LABELS)
    fitted = clone(estimator).fit(X, y)
    X[:], y[:] = copy.copy(X[::-1]), "nobody"
    np.testing.assert_array_equal(result_of(fitted, asked), expected)


@pytest.mark.parametrize("estimator", [e for e in ON_TABLES if "metric_params" in e.get_params()], ids=repr)
def test_changing_the_metrics_parameters_after_fit_changes_no_answer(estimator):
    params = {"weights": [0.5, 0.5]}
    fitted = clone(estimator).set_params(delta="jensen_shannon", metric_params=params).fit(COUNTS, LABELS)
    expected = result_of(clone(fitted).fit(COUNTS, LABELS), COUNTS[:2] + 1)
    params["weights"][:] = 0.1, 0.9
    np.testing.assert_array_equal(result_of(fitted, COUNTS[:2] + 1), expected)


@pytest.mark.parametrize("estimator", ON_TEXTS, ids=repr)
def test_a_pickle_needs_no_corpus(estimator, tmp_path):
    (tmp_path / "known").mkdir()
    for number, (text, author) in enumerate(zip(TEXTS, LABELS, strict=True)):
        (tmp_path / f"known/{author}_{number:02}.txt").write_text(text, encoding="utf-8")
    corpus = skstylo.load_corpus(tmp_path / "known")
    saved = pickle.dumps(clone(estimator).fit(corpus.texts, corpus.authors))
    (tmp_path / "known").rename(tmp_path / "moved")
    expected = result_of(clone(estimator).fit(TEXTS, LABELS), QUESTIONS)
    np.testing.assert_array_equal(result_of(pickle.loads(saved), QUESTIONS), expected)
    assert str(tmp_path).encode() not in saved


@pytest.mark.parametrize(("estimator", "X", "asked"), EVERY_USE)
def test_skops_saves_an_estimator_before_and_after_it_has_answered(estimator, X, asked):
    fitted = clone(estimator).fit(X, LABELS)
    fresh, expected = skops_copy(fitted), result_of(fitted, asked)
    for restored in (fresh, skops_copy(fitted)):
        np.testing.assert_allclose(result_of(restored, asked), expected, rtol=1e-12)


@pytest.mark.parametrize(("estimator", "X", "asked"), EVERY_USE)
def test_threads_get_the_same_answer_and_leave_our_warnings_on(estimator, X, asked):
    expected, fitted = result_of(clone(estimator).fit(X, LABELS), asked), clone(estimator).fit(X, LABELS)

    def ours():
        return [entry for entry in warnings.filters if issubclass(skstylo.SkstyloWarning, entry[2])]

    before = ours()
    with ThreadPoolExecutor(3) as pool:
        for result in pool.map(result_of, [fitted] * 3, [asked] * 3):
            np.testing.assert_array_equal(result, expected)
    assert ours() == before


TEXT_HOLDERS = {
    "tuple": tuple,
    "generator": lambda texts: (text for text in texts),
    "dict values": lambda texts: dict(enumerate(texts)).values(),
    "dict keys": lambda texts: dict.fromkeys(texts).keys(),
    "NumPy strings": np.array,
    "NumPy objects": lambda texts: np.array(texts, dtype=object),
    "pandas column": lambda texts: pd.Series(texts, index=range(len(texts), 0, -1)),
    "pandas values": lambda texts: pd.Series(texts, dtype="string").values,
    "pandas categories": lambda texts: pd.Series(texts, dtype="category"),
    "polars column": lambda texts: polars().Series(texts),
}


@pytest.mark.parametrize("estimator", ON_TEXTS, ids=repr)
def test_any_flat_run_of_strings_is_texts(estimator):
    expected = result_of(clone(estimator).fit(TEXTS, LABELS), QUESTIONS)
    for name, hold in TEXT_HOLDERS.items():
        fitted = clone(estimator).fit(hold(TEXTS), LABELS if name == "dict keys" else hold(LABELS))
        np.testing.assert_array_equal(result_of(fitted, hold(QUESTIONS)), expected, name)


MISPLACED_TEXTS = {
    "frame": lambda texts: pd.DataFrame({"text": texts, "year": 1850}),
    "polars frame": lambda texts: polars().DataFrame({"text": texts}),
    "column of an array": lambda texts: np.array(texts, dtype=object)[:, None],
    "rows": lambda texts: [[text] for text in texts],
    "one string": lambda texts: texts[0],
    "dict": lambda texts: dict(enumerate(texts)),
    "set": set,
    "a gap": lambda texts: [None, *texts[1:]],
}


@pytest.mark.parametrize("estimator", ESTIMATORS, ids=repr)
def test_misplaced_texts_are_refused_without_quoting_one(estimator):
    for name, hold in (MISPLACED_TEXTS | (TEXT_HOLDERS if estimator in ON_TABLES_ALONE else {})).items():
        with pytest.raises((TypeError, ValueError), match=r"texts|string") as refusal:
            clone(estimator).fit(hold(TEXTS), LABELS)
        assert len(str(refusal.value)) < 300, name


@pytest.mark.parametrize("estimator", ON_SPARSE, ids=repr)
def test_any_kind_of_table_gives_the_same_result(estimator):
    expected = result_of(clone(estimator).fit(COUNTS, LABELS), COUNTS[:2] + 1)
    kinds = [sparse.csr_array, sparse.coo_array, sparse.csc_matrix, sparse.dok_array, np.ndarray.tolist]
    kinds += [np.asfortranarray, pd.DataFrame, lambda rows: polars().DataFrame(rows, orient="row")]
    config = {"sparse_interface": "sparray"} if "sparse_interface" in sklearn.get_config() else {}
    for kind in kinds:
        with sklearn.config_context(**config):
            result = result_of(clone(estimator).fit(kind(COUNTS), LABELS), kind(COUNTS[:2] + 1))
        np.testing.assert_allclose(result, expected, rtol=1e-9, atol=1e-9, err_msg=str(kind))


def test_a_polars_frame_names_the_tokens():
    frame = polars().DataFrame({"upon": [9, 8, 1, 2], "while": [1, 3, 9, 9]})
    explainer = skstylo.ContributionExplainer("burrows").fit(frame, list("AAZZ"))
    assert set(explainer.explain(frame[:1], "Z").top()["token"]) == {"upon", "while"}


@pytest.mark.parametrize("estimator", [e for e in ON_TABLES if "delta" in e.get_params()], ids=repr)
@pytest.mark.parametrize(("length", "unit"), [(400, 1), (377, 1), (400, 100), (33_333, 100)])
def test_ties_between_ranks_survive_single_precision(estimator, length, unit):
    counts = np.random.default_rng(0).multinomial(length, np.full(300, 1 / 300), len(LABELS))
    exact, estimator = unit * counts / length, clone(estimator).set_params(delta="rank_turbulence")
    first, second = (result_of(clone(estimator).fit(X, LABELS), X) for X in (exact, exact.astype(np.float32)))
    np.testing.assert_allclose(first, second, atol=1e-12)

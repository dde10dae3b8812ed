import joblib
import numpy as np
import pandas as pd
import pytest
from scipy import sparse
from scipy.spatial.distance import cdist
from scipy.stats import zscore
from sklearn import config_context
from sklearn.metrics import accuracy_score, balanced_accuracy_score, confusion_matrix
from sklearn.model_selection import LeaveOneGroupOut, LeaveOneOut, StratifiedKFold, cross_val_predict
from sklearn.pipeline import make_pipeline

from skstylo import DELTAS, DeltaClassifier, SkstyloWarning, TokenCounter, load_corpus
from skstylo._shared.progress import reporting
from skstylo.evaluate import (
    confusion_table,
    evaluate_attribution,
    evaluate_clustering,
    pooled_predictions,
    score_predictions,
)

pytestmark = pytest.mark.filterwarnings("error::skstylo.SkstyloWarning")


def assert_equals_cross_val_predict(X, y, sweep, *, cv=None, groups=None, **fixed):
    pooled = pooled_predictions(X, y, cv=cv, groups=groups, **sweep, **fixed)
    cv = cv or (LeaveOneOut() if groups is None else LeaveOneGroupOut())
    for (delta, mfw, alpha, scaling), rows in pooled.fillna({"alpha": 1}).groupby(list(pooled)[:4]):
        model = DeltaClassifier(delta, mfw=mfw, alpha=alpha, scaling=scaling, **fixed)
        expected = cross_val_predict(model, X, y, cv=cv, groups=groups)
        assert rows["predicted"].tolist() == expected.tolist(), (delta, mfw, alpha, scaling)
    assert 0 < (pooled["author"] == pooled["predicted"]).mean() < 1


@pytest.mark.parametrize("vote", [{}, {"profile": "text"}, {"profile": "text", "n_neighbors": 4}])
def test_every_delta_predicts_as_its_classifier_does_under_leave_one_out(hard, vote):
    assert_equals_cross_val_predict(*hard, {"delta": DELTAS, "mfw": [12, 60], "alpha": [0, 2]}, **vote)


def test_every_scaling_predicts_as_the_classifier_does(hard):
    sweep = {
        "delta": ["cosine", "rank_turbulence", "whitened"],
        "scaling": ["none", "uncentered", "centered"],
    }
    assert_equals_cross_val_predict(*hard, {**sweep, "mfw": [9, 40]}, cv=StratifiedKFold(2))


@pytest.mark.parametrize("container", [sparse.csr_matrix, sparse.csc_array, pd.DataFrame, np.asfortranarray])
def test_culling_is_learned_in_each_fold_from_any_kind_of_table(hard, container):
    counts, authors = hard
    assert_equals_cross_val_predict(container(counts), authors, {"delta": "eder", "mfw": 30}, culling=0.75)


def test_a_frequency_table_keeps_its_order_less_the_tokens_that_a_fold_lacks(hard):
    counts, authors = hard
    table = counts[:, np.argsort(-counts.sum(axis=0))] / counts.sum(axis=1, keepdims=True)
    table[:, 3] *= 40 * (np.arange(14) == 5)
    table[:, 3] /= 3
    assert_equals_cross_val_predict(table, authors, {"delta": ["burrows", "minmax"], "mfw": [20, 50]})


def test_samples_are_held_out_with_their_work(hard):
    counts, authors = hard
    samples = np.random.default_rng(0).poisson(np.repeat(counts, 2, axis=0))
    works = np.repeat([f"work {n}" for n in range(14)], 2)
    assert_equals_cross_val_predict(samples, np.repeat(authors, 2), {"mfw": 40}, groups=works)


def test_metric_params_reach_the_deltas_that_take_them(hard):
    params = {"weights": (0.02, 0.98)}
    assert_equals_cross_val_predict(*hard, {"delta": "jensen_shannon", "mfw": 70}, metric_params=params)
    mixed = pooled_predictions(*hard, delta=["burrows", "jensen_shannon"], mfw=70, metric_params=params)
    alone = pooled_predictions(*hard, delta="jensen_shannon", mfw=70, metric_params=params)
    assert mixed["predicted"].tolist()[14:] == alone["predicted"].tolist()


def test_raw_texts_are_counted_once_and_predict_as_a_pipeline_does(novels, monkeypatch):
    corpus = load_corpus(novels)
    texts = [text[:400] for text in corpus.texts]
    pipeline = make_pipeline(TokenCounter(), DeltaClassifier("cosine", mfw=50))
    expected = cross_val_predict(pipeline, texts, corpus.authors, cv=LeaveOneOut())
    calls, count = [], TokenCounter.fit_transform
    monkeypatch.setattr(TokenCounter, "fit_transform", lambda *given: calls.append(1) or count(*given))
    pooled = pooled_predictions(pd.Series(texts, corpus.names), corpus.authors, delta="cosine", mfw=[20, 50])
    assert pooled.query("mfw == 50")["predicted"].tolist() == expected.tolist()
    assert pooled["text"].tolist() == corpus.names * 2
    assert calls == [1]


@pytest.mark.parametrize("protocol", ["held_out", "paper"])
def test_a_text_is_never_its_own_neighbor(protocol):
    table = np.array([[0.1], [0.2], [0.3], [0.4]])
    results = evaluate_attribution(
        table, list("ABAB"), delta="burrows", mfw=1, profile="text", protocol=protocol
    )
    assert results[["protocol", "accuracy"]].to_numpy().tolist() == [[protocol, 0]]


@pytest.mark.parametrize("profile", ["author", "text"])
def test_the_papers_protocol_scales_once_and_keeps_the_tested_text_out_of_the_profiles(hard, profile):
    counts, authors = hard
    kept = np.argsort(-counts.sum(axis=0), kind="stable")[:25]
    z = zscore(counts[:, kept] / counts.sum(axis=1, keepdims=True), ddof=1)
    expected = []
    for row in range(14):
        known = pd.DataFrame(np.delete(z, row, axis=0), np.delete(authors, row))
        known = known.groupby(level=0).mean() if profile == "author" else known
        expected.append(known.index[cdist(z[[row]], known, "cosine").argmin()])
    pooled = pooled_predictions(*hard, delta="cosine", mfw=[25, 60], protocol="paper", profile=profile)
    assert pooled.query("mfw == 25")["predicted"].tolist() == expected


def test_the_papers_protocol_refuses_the_delta_that_would_learn_the_answer(hard):
    with pytest.raises(ValueError, match="whitened Delta learns from the authors"):
        evaluate_attribution(*hard, delta="whitened", mfw=20, protocol="paper")
    with pytest.warns(SkstyloWarning, match="Left out of the sweep: The whitened"):
        results = evaluate_attribution(*hard, delta=["whitened", "rotated"], mfw=20, protocol="paper")
    assert results["delta"].tolist() == ["rotated"]


def test_scores_and_confusion_come_from_the_pooled_predictions_of_unequal_classes():
    authors = np.repeat(["a", "b", "c"], [40, 6, 4])
    counts = np.random.default_rng(0).poisson(30 + 4 * np.repeat(np.eye(3, 6), [40, 6, 4], axis=0))
    model = DeltaClassifier("burrows", mfw=6, profile="text")
    predicted = cross_val_predict(model, counts, authors, cv=LeaveOneOut())
    options = {"delta": "burrows", "mfw": 6, "profile": "text"}
    scores = evaluate_attribution(counts, authors, **options).iloc[0]
    assert scores["accuracy"] == pytest.approx(accuracy_score(authors, predicted))
    assert scores["balanced_accuracy"] == pytest.approx(balanced_accuracy_score(authors, predicted))
    assert scores["balanced_accuracy"] < scores["accuracy"] - 0.1
    table = confusion_table(pooled_predictions(counts, authors, **options))
    assert table.to_numpy().tolist() == confusion_matrix(authors, predicted).tolist()
    assert list(table.index) == list(table.columns) == ["a", "b", "c"]


def test_any_rows_of_the_predictions_can_be_scored(hard):
    pooled = pooled_predictions(*hard, delta=["rank_turbulence", "burrows"], mfw=[5, 40], alpha=[2, 0])
    chosen = pooled.query("author != 'di'").sample(frac=1, random_state=0)
    scores = score_predictions(chosen).fillna({"alpha": -1})
    assert len(scores) == 6
    for row in scores.itertuples():
        own = chosen.fillna({"alpha": -1}).query("mfw == @row.mfw and alpha == @row.alpha")
        assert row.accuracy == pytest.approx(accuracy_score(own["author"], own["predicted"]))
        recalls = [(part["predicted"] == name).mean() for name, part in own.groupby("author")]
        assert row.balanced_accuracy == pytest.approx(np.mean(recalls))


def test_a_confusion_table_of_several_settings_is_refused_with_a_query_that_works(hard):
    pooled = pooled_predictions(*hard, delta=["burrows", "rank_turbulence"], mfw=[5, 9], alpha=[1, 2])
    with pytest.raises(ValueError, match="these predictions are of 6") as caught:
        confusion_table(pooled)
    assert confusion_table(pooled.query(str(caught.value).split('"')[1])).sum().sum() == 14
    with pytest.raises(ValueError, match="lack author, predicted"):
        confusion_table(score_predictions(pooled))
    with pytest.raises(ValueError, match="no predictions"):
        score_predictions(pooled[:0])


def three_sweeps(hard, n_jobs):
    grid = {"delta": ["cosine", "rotated"], "mfw": [10, 30], "n_jobs": n_jobs}
    return pd.concat(
        [
            pooled_predictions(*hard, cv=3, **grid),
            pooled_predictions(*hard, protocol="paper", profile="text", **grid),
            evaluate_clustering(*hard, init="random", **grid),
        ]
    )


@pytest.mark.parametrize("backend", ["threading", "loky"])
def test_the_result_does_not_depend_on_the_jobs(hard, backend):
    with joblib.parallel_config(backend=backend):
        parallel = three_sweeps(hard, 2)
    pd.testing.assert_frame_equal(parallel, three_sweeps(hard, 1), check_exact=True)


def test_the_result_is_the_same_under_dask(hard):
    distributed = pytest.importorskip("distributed")
    local = {"processes": False, "n_workers": 1, "threads_per_worker": 2, "dashboard_address": None}
    with distributed.Client(**local), joblib.parallel_config(backend="dask"):
        parallel = three_sweeps(hard, 2)
    pd.testing.assert_frame_equal(parallel, three_sweeps(hard, 1), check_exact=True)


def test_the_result_does_not_depend_on_sklearns_output_setting(hard):
    with config_context(transform_output="pandas"):
        framed = three_sweeps(hard, 1)
    pd.testing.assert_frame_equal(framed, three_sweeps(hard, 1))


def test_progress_reports_as_many_steps_as_it_announced(hard):
    seen = []

    def reporter(steps, description, total):
        steps = list(steps)
        seen.append((description, total, len(steps)))
        return steps

    with reporting(reporter):
        three_sweeps(hard, 1)
    outer = [step for step in seen if step[0] in ("Attributing", "Clustering")]
    assert outer == [("Attributing", 3, 3), ("Attributing", 4, 4), ("Clustering", 4, 4)]

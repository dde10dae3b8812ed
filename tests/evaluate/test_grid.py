import numpy as np
import pandas as pd
import pytest

from skstylo import RankTransformer, SkstyloWarning, ZScoreTransformer
from skstylo.evaluate import evaluate_attribution, evaluate_clustering

pytestmark = [
    pytest.mark.filterwarnings("error::skstylo.SkstyloWarning"),
    pytest.mark.parametrize("evaluate", [evaluate_attribution, evaluate_clustering]),
]


def test_each_distinct_setting_has_one_row_and_only_rank_turbulence_has_an_alpha(hard, evaluate):
    results = evaluate(
        *hard,
        delta=("burrows", "rank_turbulence", "burrows"),
        mfw=np.array([20, 10, 20]),
        alpha=iter([1, np.inf, 1.0]),
        scaling=["auto", "centered"],
    )
    expected = {
        "delta": ["burrows"] * 2 + ["rank_turbulence"] * 4,
        "mfw": [10, 20] * 3,
        "alpha": [np.nan, np.nan, 1, 1, np.inf, np.inf],
        "scaling": "centered",
    }
    pd.testing.assert_frame_equal(results.iloc[:, :4], pd.DataFrame(expected))
    assert list(results)[4:] == (
        ["ari"] if evaluate is evaluate_clustering else ["protocol", "accuracy", "balanced_accuracy"]
    )


def test_an_undefined_combination_is_left_out_with_a_note_or_refused_if_alone(hard, evaluate):
    with pytest.warns(
        SkstyloWarning, match="Left out.*jensen_shannon Delta is not defined on centered"
    ) as notes:
        results = evaluate(*hard, delta="jensen_shannon", mfw=9, scaling=["centered", "none"])
    assert results["scaling"].tolist() == ["none"]
    assert [note.filename for note in notes] == [__file__]
    with pytest.raises(ValueError, match="not defined on centered"):
        evaluate(*hard, delta="jensen_shannon", scaling="centered")


def test_an_mfw_beyond_the_vocabulary_is_listed_as_what_was_used(hard, evaluate):
    n_tokens = np.count_nonzero(hard[0].any(axis=0))
    with pytest.warns(SkstyloWarning, match=f"only {n_tokens} tokens.*mfw 100, 500 is"):
        results = evaluate(*hard, mfw=[500, 10, 100])
    assert results["mfw"].tolist() == [10, n_tokens]
    pd.testing.assert_frame_equal(evaluate(*hard, mfw=[None, 10]), results)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"delta": ["cosine", "burows"]}, "Did you mean 'burrows'"),
        ({"delta": []}, "delta is empty"),
        ({"mfw": [10, 0]}, "mfw must be a whole number"),
        ({"mfw": 2.5}, "mfw must be a whole number"),
        ({"alpha": [1, -1], "delta": "burrows"}, "alpha must be a number from 0"),
        ({"scaling": ["none", "z"]}, "scaling must be one of"),
        ({"culling": 30}, "culling is a share"),
        ({"metric_params": {"sqrt": True}}, "none of these Deltas takes"),
        ({"metric_params": {"alpha": 1}}, "Pass alpha= by itself"),
        ({"metric_params": {"base": 1}, "delta": ["burrows", "jensen_shannon"]}, "base must be above 1"),
    ],
)
def test_a_mistaken_setting_is_refused_and_not_left_out(hard, evaluate, options, message):
    with pytest.raises(ValueError, match=message):
        evaluate(*hard, **options)


@pytest.mark.parametrize(
    ("X", "y", "message"),
    [
        ([[1, 2]], ["a"], "only one author, a, with 1 text.*at least [34] texts"),
        ([[1, 2], [2, 1], [3, 1]], ["a"] * 3, "only one author, a, with 3 text.*at least [34] texts"),
        ([[1, 2], [2, 1]], ["a", "b"], "Each of the 2 authors has a single.*at least [34] texts"),
        ([[1, 2], [2, 1]], ["a"], "2 texts but 1 authors"),
        ([[1, 2], [2, 1], [3, 1]], ["a", None, "a"], "have no author"),
        ([[1, 2], [0, 0], [3, 1], [1, 1]], list("aabb"), "Row 1 counts no tokens"),
        ([[1, 2], [1, np.nan], [3, 1], [1, 1]], list("aabb"), "NaN"),
        ([[1, 2], [1, 3], [3, 1], [1, 1]], [0.5, 0.5, 0.7, 0.7], "continuous"),
        ("a text", ["a"], "one string"),
    ],
)
def test_a_corpus_that_cannot_be_scored_is_refused(evaluate, X, y, message):
    with pytest.raises(ValueError, match=message):
        evaluate(X, y, mfw=2)


def test_duplicates_are_named(hard, evaluate):
    table = pd.DataFrame(hard[0].copy(), [f"text{n}" for n in range(14)])
    table.loc["text9"] = table.loc["text2"]
    with pytest.warns(SkstyloWarning, match="duplicates.*text2 and text9"):
        evaluate(table, hard[1], mfw=20)


def test_a_table_that_is_not_in_frequency_order_is_noticed(hard, evaluate):
    with pytest.warns(SkstyloWarning, match="not in frequency order"):
        evaluate(hard[0] / hard[0].sum(axis=1, keepdims=True), hard[1], mfw=[20, None])


def test_one_scaling_serves_every_mfw_and_one_ranking_every_alpha(hard, evaluate, monkeypatch):
    calls = []
    for owner, name in [(ZScoreTransformer, "fit"), (RankTransformer, "transform")]:
        method = getattr(owner, name)
        monkeypatch.setattr(owner, name, lambda *given, m=method, n=name: calls.append(n) or m(*given))
    options = {"protocol": "paper", "profile": "text"} if evaluate is evaluate_attribution else {}
    evaluate(*hard, delta=["burrows", "rank_turbulence"], mfw=[10, 20, 30], alpha=[0, 1, 2, 5], **options)
    assert calls == ["fit", "transform", "transform", "transform"]

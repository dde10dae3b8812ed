import math
import pickle

import numpy as np
import pandas as pd
import pytest
from scipy import sparse
from scipy.spatial.distance import cosine
from sklearn import config_context
from sklearn.exceptions import NotFittedError

from skstylo.attribution import DeltaClassifier
from skstylo.delta import DELTAS, DeltaDistance
from skstylo.exceptions import SkstyloWarning
from skstylo.explain import ContributionExplainer
from skstylo.text import FrequencyVectorizer, TokenCounter

pytestmark = pytest.mark.filterwarnings("error::skstylo.exceptions.SkstyloWarning")


def fitted(corpus, delta="burrows", **options):
    return ContributionExplainer(delta, mfw=50, **options).fit(corpus.table, corpus.y)


def by_token(explanation):
    return explanation.to_frame().set_index("token").sort_index()


@pytest.mark.parametrize("delta", DELTAS)
def test_contributions_add_up_to_the_distances_of_the_other_estimators(corpus, delta):
    new = corpus.draw("abe", 1, np.random.default_rng(1))
    explainer = ContributionExplainer(delta, mfw=50).fit(corpus.X, corpus.y)
    to_authors = DeltaClassifier(delta, mfw=50).fit(corpus.X, corpus.y).author_distances(new)[0]
    between_texts = DeltaDistance(delta, mfw=50).fit_transform(corpus.X, corpus.y)
    for sides, expected in [
        ((new, "abe"), to_authors[0]),
        ((new, "zed"), to_authors[3]),
        ((2, 20), between_texts[2, 20]),
        (("zed", "bea"), explainer.pairwise_distances().loc["zed", "bea"]),
    ]:
        explanation = explainer.explain(*sides)
        offset = delta in ("cosine", "whitened")
        assert explanation.distance == pytest.approx(expected, rel=1e-11)
        assert offset + explanation.to_frame()["contribution"].sum() == pytest.approx(expected, rel=1e-10)

    why = explainer.explain_margin(new, "abe", "zed")
    frame = why.to_frame()
    assert why.distance == pytest.approx(to_authors[3] - to_authors[0], rel=1e-10)
    assert frame["contribution"].sum() == pytest.approx(why.distance, rel=1e-10)
    assert set(frame["side"][frame["contribution"] > 1e-9]) == {"abe"}
    assert set(frame["side"][frame["contribution"] < -1e-9]) == {"zed"}
    assert frame["contribution"].abs().is_monotonic_decreasing


def test_burrows_table_matches_a_plain_computation(corpus, by_hand):
    frequencies, z = by_hand(50)
    gap = z[corpus.y == "abe"].mean() - z[corpus.y == "zed"].mean()
    order = gap.abs().sort_values(ascending=False).index[:7]
    top = fitted(corpus).explain("abe", "zed").top(7)
    assert list(top) == ["token", "contribution", "side", "frequency_a", "frequency_b"]
    assert top["token"].tolist() == order.tolist()
    assert top["side"].tolist() == ["abe" if value > 0 else "zed" for value in gap[order]]
    np.testing.assert_allclose(top["contribution"], gap[order].abs() / 50)
    np.testing.assert_allclose(top["frequency_a"], frequencies[corpus.y == "abe"].mean()[order])
    np.testing.assert_allclose(top["frequency_b"], frequencies[corpus.y == "zed"].mean()[order])


def test_a_margin_is_the_difference_of_two_plain_computations(corpus, by_hand):
    frequencies, z = by_hand(50)
    text, near, far = z.loc["cal_0"], z[corpus.y == "abe"].mean(), z[corpus.y == "zed"].mean()
    why = fitted(corpus).explain_margin("cal_0", "abe", "zed", name="letter")
    frame = by_token(why)
    expected = ((text - far).abs() - (text - near).abs()) / 50
    np.testing.assert_allclose(frame["contribution"], expected[frame.index], atol=1e-15)
    np.testing.assert_allclose(frame["frequency_text"], frequencies.loc["cal_0", frame.index])
    assert (why.sides, why.title) == (("abe", "zed"), "letter: Burrows Delta")


@pytest.mark.parametrize("delta", [delta for delta in DELTAS if delta != "hoover"])
def test_swapping_the_sides_keeps_contributions_and_sides(corpus, delta):
    explainer = fitted(corpus, delta)
    forth, back = by_token(explainer.explain("abe", "zed")), by_token(explainer.explain("zed", "abe"))
    pd.testing.assert_frame_equal(forth[["contribution", "side"]], back[["contribution", "side"]], rtol=1e-10)
    assert forth["frequency_a"].equals(back["frequency_b"])


def test_jensen_shannon_of_oak_elm_against_elm_ash():
    counter = TokenCounter()
    X = counter.fit_transform(["oak elm", "elm ash"])
    explanation = (
        ContributionExplainer("jensen_shannon", scaling="none").fit(X, ["A", "B"], counter).explain("A", "B")
    )
    frame = by_token(explanation)
    assert explanation.distance == pytest.approx(0.5, abs=1e-7)
    assert frame["contribution"].to_dict() == pytest.approx({"ash": 0.25, "elm": 0, "oak": 0.25}, abs=1e-7)
    assert frame["side"].fillna("").to_dict() == {"ash": "B", "elm": "", "oak": "A"}


def test_under_rank_turbulence_a_token_belongs_to_the_side_that_ranks_it_higher():
    counts = pd.DataFrame([[5, 3, 2, 0], [3, 5, 0, 2]], columns=["oak", "elm", "ash", "yew"])
    frame = by_token(ContributionExplainer(scaling="none").fit(counts, ["A", "B"]).explain("A", "B"))
    assert frame["side"].to_dict() == {"oak": "A", "elm": "B", "ash": "A", "yew": "B"}


def test_cosine_tells_shared_habits_from_differences(corpus, by_hand):
    _, z = by_hand(50)
    a, b = z[corpus.y == "abe"].mean(), z[corpus.y == "zed"].mean()
    names = {(1, 1): "both above", (0, 0): "both below", (1, 0): "only a above", (0, 1): "only b above"}
    expected = {token: names[int(a[token] > 0), int(b[token] > 0)] for token in z}
    explanation = fitted(corpus, "cosine").explain("abe", "zed")
    assert by_token(explanation)["case"].to_dict() == expected
    assert len(set(expected.values())) == 4
    assert explanation.distance == pytest.approx(cosine(a, b))
    assert explanation.top(4)["token"].tolist() == (-a * b).nlargest(4).index.tolist()
    assert explanation.top(4, shared=True)["token"].tolist() == (a * b).nlargest(4).index.tolist()
    assert len(explanation.top(999, shared=True)) == (a * b > 0).sum()


def test_other_deltas_have_no_shared_habits(corpus):
    with pytest.raises(ValueError, match="cosine"):
        fitted(corpus).explain("abe", "zed").top(shared=True)


def test_ties_are_in_frequency_order_at_every_k():
    X = [[9, 8, 7, 6, 1, 1], [9, 8, 7, 6, 1, 1], [1, 1, 1, 1, 1, 1]]
    explanation = ContributionExplainer("burrows").fit(X).explain(0, 1)
    assert explanation.distance == 0
    assert explanation.to_frame()["side"].isna().all()
    for k in range(1, 8):
        assert explanation.top(k)["token"].tolist() == [f"x{column}" for column in range(min(k, 6))]


@pytest.mark.parametrize("k", [0, -3, 2.5, True])
def test_top_needs_a_count(corpus, k):
    with pytest.raises(ValueError, match="k must be a whole number"):
        fitted(corpus).explain("abe", "zed").top(k)


def test_standardizing_on_a_part_keeps_the_word_list_of_the_whole(corpus, by_hand):
    mask = np.isin(corpus.y, ["abe", "zed"])
    _, z = by_hand(50, mask)
    expected = (z[corpus.y == "abe"].mean() - z[corpus.y == "zed"].mean()).abs().mean()
    for part in (["abe", "zed"], mask, np.flatnonzero(mask), ["zed", *corpus.names[:6]]):
        explainer = ContributionExplainer("burrows", mfw=50).fit(corpus.table, corpus.y, standardize_on=part)
        assert explainer.explain("abe", "zed").distance == pytest.approx(expected)
    with pytest.raises(ValueError, match="at least 2 texts"):
        explainer.fit(corpus.table, corpus.y, standardize_on=["abe_0"])


@pytest.mark.parametrize(("delta", "largest"), [("cosine", 2), ("whitened", 2), ("rank_turbulence", 1)])
def test_a_distance_fixed_by_standardizing_on_the_sides_is_flagged(corpus, delta, largest):
    explainer = ContributionExplainer(delta).fit(corpus.table, corpus.y, standardize_on=["abe", "zed"])
    with pytest.warns(SkstyloWarning, match="mirrors"):
        assert explainer.explain("abe", "zed").distance == pytest.approx(largest, rel=0.05)
    with pytest.warns(SkstyloWarning, match="mirrors"):
        explainer.fit(corpus.X[:12], corpus.y[:12]).pairwise_distances()


def test_two_texts_alone_and_uncentered_cosine_are_flagged(corpus):
    with pytest.warns(SkstyloWarning, match="two texts"):
        ContributionExplainer("burrows").fit(corpus.X[:2]).explain(0, 1)
    with pytest.warns(SkstyloWarning, match="Without centering"):
        assert "case" not in fitted(corpus, "cosine", scaling="uncentered").explain("abe", "zed").top()


def test_pairwise_distances_run_from_row_to_column(corpus, by_hand):
    _, z = by_hand(50)
    d = z[corpus.y == "zed"].mean() - z[corpus.y == "abe"].mean()
    matrix = fitted(corpus, "hoover", n_jobs=2).pairwise_distances()
    assert list(matrix.index) == list(matrix) == ["abe", "bea", "cal", "zed"]
    assert matrix.loc["zed", "abe"] == pytest.approx((d[d >= 0].mean() + 1) ** 2 - d[d < 0].mean())
    with pytest.raises(ValueError, match="no authors"):
        ContributionExplainer().fit(corpus.X).pairwise_distances()


def test_alphas_give_what_a_new_fit_gives(corpus):
    explainer = fitted(corpus, "rank_turbulence", metric_params={"convention": "dodds"})
    panels = explainer.explain_alphas("abe", "zed", [1 / 12, 0.37, math.inf])
    assert list(panels) == ["α = 1/12", "α = 0.37", "α = ∞"]
    refitted = explainer.set_params(alpha=0.37).fit(corpus.table, corpus.y).explain("abe", "zed")
    pd.testing.assert_frame_equal(panels["α = 0.37"].to_frame(), refitted.to_frame())
    titles = list(explainer.explain_alphas("abe", "zed"))
    assert (titles[0], titles[-1]) == ("α = 1/12", "α = 5")
    with pytest.raises(ValueError, match="has no alpha"):
        fitted(corpus).explain_alphas("abe", "zed")


def test_tokens_come_from_an_array_a_counter_or_a_function():
    texts = ["oak oak oak elm", "elm elm oak ash", "ash oak elm oak"]
    counter, asked = TokenCounter(), []
    X = counter.fit_transform(texts)

    def name(columns):
        asked.extend(columns)
        return counter.token_names(columns)

    for feature_names in (counter.get_feature_names_out(), counter, name):
        explainer = ContributionExplainer(mfw=2).fit(X, feature_names=feature_names)
        assert explainer.tokens_.tolist() == ["oak", "elm"]
    assert 0 not in asked
    vectorizer = FrequencyVectorizer(2)
    assert explainer.fit(vectorizer.fit_transform(texts), None, vectorizer).tokens_.tolist() == ["oak", "elm"]


def test_names_of_other_columns_and_unseen_tokens_are_refused():
    counter = TokenCounter().fit(["oak elm"])
    X = counter.transform(["oak ash ash", "elm elm", "oak elm"])
    for feature_names in (counter, counter.token_names, counter.get_feature_names_out()):
        with pytest.raises(ValueError, match="<unseen>"):
            ContributionExplainer().fit(X, feature_names=feature_names)
    for feature_names in (["oak", "elm"], TokenCounter().fit(["a b c d"])):
        with pytest.raises(ValueError, match="each of the 3 columns"):
            ContributionExplainer().fit(X, feature_names=feature_names)


def test_containers_pickling_and_pandas_output_change_nothing(corpus):
    expected = fitted(corpus, "rank_turbulence").explain("abe", "zed").to_frame()
    for X in (sparse.csr_array(corpus.X), np.asfortranarray(corpus.X / corpus.X.sum(axis=1)[:, None])):
        columns = corpus.table.columns
        if not sparse.issparse(X):
            order = np.argsort(-corpus.X.sum(axis=0), kind="stable")
            X, columns = X[:, order], columns[order]
        with config_context(transform_output="pandas"):
            explainer = ContributionExplainer(mfw=50).fit(X, corpus.y, lambda kept, c=columns: c[kept])
            explanation = pickle.loads(pickle.dumps(explainer)).explain("abe", "zed")
        pd.testing.assert_frame_equal(
            pickle.loads(pickle.dumps(explanation)).to_frame(), expected, rtol=1e-12
        )


def test_an_unfitted_explainer_says_so():
    with pytest.raises(NotFittedError):
        ContributionExplainer().explain("abe", "zed")

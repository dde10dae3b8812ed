import itertools

import joblib
import numpy as np
import pandas as pd
import pytest
from scipy.spatial.distance import cosine

from skstylo.delta import DELTAS
from skstylo.exceptions import SkstyloWarning
from skstylo.explain import ContributionExplainer

pytestmark = pytest.mark.filterwarnings("error::skstylo.exceptions.SkstyloWarning")


def fitted(corpus, delta="burrows", mfw=50, **options):
    return ContributionExplainer(delta, mfw=mfw, **options).fit(corpus.X, corpus.y, corpus.table.columns)


@pytest.mark.parametrize("delta", DELTAS)
def test_other_word_lists_give_what_a_new_fit_gives(corpus, delta):
    new = corpus.draw("abe", 2, np.random.default_rng(1))

    def fit(mfw):
        explainer = ContributionExplainer(delta, mfw=mfw, culling=0.5)
        return explainer.fit(corpus.X, corpus.y, standardize_on=["abe", "bea", "zed"])

    own = set(fit(50).explain(new, "zed").top(8)["token"])
    for mfw, overlap, distance in fit(50).mfw_stability(new, "zed", [30, 70], k=8).itertuples(index=False):
        explanation = fit(mfw).explain(new, "zed")
        other = set(explanation.top(8)["token"])
        assert overlap == len(own & other) / len(own | other)
        assert distance == pytest.approx(explanation.distance)


def test_the_lengths_reported_are_those_used(corpus):
    assert fitted(corpus, mfw=60).mfw_stability("abe", "zed")["mfw"].tolist() == [56, 60, 64]
    assert fitted(corpus, mfw=1000).mfw_stability("abe", "zed")["mfw"].tolist() == [75, 80]


def test_an_overlap_of_all_tokens_is_flagged(corpus):
    with pytest.warns(SkstyloWarning, match="hold all 20 tokens"):
        fitted(corpus, mfw=20).mfw_stability("abe", "zed")


def test_removal_zeroes_the_top_tokens_in_both_profiles(corpus, by_hand):
    _, z = by_hand(50)
    a, b = z[corpus.y == "abe"].mean(), z[corpus.y == "zed"].mean()
    rest = z.columns.drop((-a * b).nlargest(5).index)
    before, after = cosine(a, b), cosine(a[rest], b[rest])
    expected = pd.DataFrame({"k": [0, 5], "distance": [before, after], "change": [0, after / before - 1]})
    pd.testing.assert_frame_equal(fitted(corpus, "cosine").removal("abe", "zed", 5), expected)
    burrows = fitted(corpus).removal("abe", "zed")
    assert burrows["k"].tolist() == [0, 10]
    assert burrows["distance"][1] == pytest.approx((a - b).abs().nsmallest(40).sum() / 50)
    with pytest.raises(ValueError, match="leaves none"):
        fitted(corpus).removal("abe", "zed", [50])


def test_the_bootstrap_approaches_the_enumeration_of_all_resamples(corpus, by_hand):
    z = by_hand(50)[1]
    sides = [0, 1, 2], [18, 19, 20]
    a, b = (z.to_numpy()[list(itertools.product(rows, repeat=3))].mean(axis=1) for rows in sides)
    gaps, own = (a[:, None] - b).reshape(-1, 50), a.mean(axis=0) - b.mean(axis=0)
    in_top = np.abs(gaps) >= np.sort(np.abs(gaps))[:, [-10]]
    common = in_top[:, np.argsort(-np.abs(own))[:10]].sum(axis=1)
    overlaps = common / (20 - common)
    with pytest.warns(SkstyloWarning, match="fewer than 5 texts"):
        frame = fitted(corpus).bootstrap(*sides, k=10, n_resamples=4000, confidence=0.8)
    frame = frame.set_index("token").loc[z.columns]
    np.testing.assert_allclose(frame["top_share"], in_top.mean(axis=0), atol=0.03)
    np.testing.assert_allclose(frame["jaccard_mean"], overlaps.mean(), atol=0.01)
    np.testing.assert_allclose(frame["jaccard_sd"], overlaps.std(), atol=0.01)
    toward_own_side = gaps * np.sign(own) / 50
    for end, share in (("low", 0.1), ("high", 0.9)):
        least, most = np.quantile(toward_own_side, [share - 0.025, share + 0.025], axis=0)
        assert frame[end].between(least - 1e-12, most + 1e-12).all()
    assert (frame["low"] < 0).any()


@pytest.mark.parametrize("delta", DELTAS)
def test_copies_of_one_text_leave_no_doubt(corpus, delta):
    rows = np.r_[[0] * 5, [18] * 5, 6:18]
    explainer = ContributionExplainer(delta, mfw=50).fit(corpus.X[rows], corpus.y[rows])
    frame = explainer.bootstrap("abe", "zed", k=5, n_resamples=5)
    for end in ("low", "high"):
        np.testing.assert_allclose(frame[end], frame["contribution"], atol=1e-12)
    assert frame["top_share"].tolist() == [1] * 5 + [0] * 45
    assert (frame["jaccard_mean"][0], frame["jaccard_sd"][0]) == (1, 0)


@pytest.mark.parametrize("delta", ["cosine", "whitened"])
def test_intervals_are_about_as_wide_as_the_spread_over_fresh_texts(corpus, delta):
    explainer, generator = fitted(corpus, delta, mfw=80), np.random.default_rng(2)
    frame = explainer.bootstrap("abe", "zed", n_resamples=300).head(15).set_index("token")
    fresh = [
        explainer.explain(*(corpus.draw(author, 6, generator) for author in ("abe", "zed"))).to_frame()
        for _ in range(60)
    ]
    spread = pd.concat(fresh).groupby("token")["contribution"].std()[frame.index]
    assert 0.75 < ((frame["high"] - frame["low"]) / (3.92 * spread)).median() < 1.4


def test_the_seed_alone_decides_the_bootstrap(corpus):
    explainer = fitted(corpus, "rank_turbulence")
    serial = explainer.bootstrap("abe", "zed", n_resamples=250)
    assert not serial.equals(explainer.bootstrap("abe", "zed", n_resamples=250, random_state=1))
    kept = ["token", "low", "high", "top_share", "jaccard_mean"]
    pd.testing.assert_frame_equal(explainer.bootstrap("zed", "abe", n_resamples=250)[kept], serial[kept])
    explainer.set_params(n_jobs=2)
    for backend in ("threading", "loky"):
        with joblib.parallel_config(backend):
            assert explainer.bootstrap("abe", "zed", n_resamples=250).equals(serial)


def test_the_bootstrap_runs_unchanged_under_dask(corpus):
    distributed = pytest.importorskip("distributed")
    serial = fitted(corpus).bootstrap("abe", "zed", n_resamples=250)
    client = distributed.Client(processes=False, n_workers=1, threads_per_worker=2, dashboard_address=None)
    with client, joblib.parallel_config("dask"):
        assert fitted(corpus, n_jobs=2).bootstrap("abe", "zed", n_resamples=250).equals(serial)


def test_an_author_with_one_text_is_told_what_the_bootstrap_needs(corpus):
    explainer = ContributionExplainer().fit(corpus.X[5:], corpus.y[5:])
    with pytest.raises(ValueError, match="at least 2 on each, but abe has only one"):
        explainer.bootstrap("abe", "zed")


@pytest.mark.parametrize("options", [{"confidence": 95}, {"n_resamples": 1}, {"k": 0}])
def test_bad_bootstrap_settings_are_refused(corpus, options):
    with pytest.raises(ValueError, match=f"^{next(iter(options))} "):
        fitted(corpus).bootstrap("abe", "zed", **options)


def test_the_bootstrap_draws_the_parts_of_a_work_together():
    """Cutting each work into equal parts adds no evidence, so it must not narrow the intervals."""
    counts, authors = np.random.default_rng(0).integers(5, 50, (10, 6)), np.repeat(["A", "Z"], 5)
    whole = ContributionExplainer("minmax").fit(counts, authors)
    parts = ContributionExplainer("minmax").fit(
        counts.repeat(3, 0), authors.repeat(3), groups=np.arange(30) // 3
    )
    expected, found = (
        each.bootstrap("A", "Z", k=2, n_resamples=50)[["low", "high"]] for each in (whole, parts)
    )
    np.testing.assert_allclose(found, expected, atol=1e-12)

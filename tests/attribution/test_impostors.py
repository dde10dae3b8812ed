import numpy as np
import pandas as pd
import pytest

from skstylo import DELTAS, ImpostorsVerifier


@pytest.mark.parametrize("delta", DELTAS)
def test_the_true_author_wins_nearly_every_round(delta, counts):
    X, y = counts
    scores = ImpostorsVerifier(delta, mfw=200, n_rounds=10).fit(X[1:], y[1:]).author_scores(X[:1])[0]
    assert scores[0] >= 0.9
    assert scores[1:].max() <= 0.4


def test_scores_depend_on_the_seed_and_on_nothing_else(counts):
    X, y = counts

    def fitted(**params):
        return ImpostorsVerifier(mfw=20, n_rounds=20, **params).fit(X[4:], y[4:])

    scores = fitted().author_scores(X[:3])
    assert (fitted(n_jobs=2).author_scores(X[:3]) == scores).all()
    assert (fitted().author_scores(X[2], authors=["eliot", "bronte"]) == scores[2, [3, 0]]).all()
    assert (fitted(random_state=1).author_scores(X[:3]) != scores).any()


def test_mistakes_are_told_what_to_do(counts):
    with pytest.raises(ValueError, match="token_share must be above 0"):
        ImpostorsVerifier(token_share=50).fit(*counts)
    with pytest.raises(ValueError, match="Did you mean 'eliot'"):
        ImpostorsVerifier().fit(*counts).author_scores(counts[0], authors=["elliot"])


@pytest.mark.parametrize(("delta", "name"), [("burrows", "delta"), ("cosine", "wurzburg")])
@pytest.mark.parametrize("text", ["galbraith_cuckoos", "coben_breaker"])
def test_scores_agree_with_r_stylos(delta, name, text, galbraith, data):
    published = pd.read_csv(data / "stylo/galbraith_imposters.csv").query(
        "test == @text and distance == @name"
    )
    known = galbraith.drop(text)
    verifier = ImpostorsVerifier(delta, mfw=None).fit(known, known.index.str.split("_").str[0])
    ours = verifier.author_scores(galbraith.loc[[text]], authors=published["candidate"].tolist())[0]
    # Both are shares of 100 random rounds: allow three standard errors of their difference.
    share = published["score"].to_numpy().clip(0.01, 0.99)
    assert (np.abs(ours - published["score"]) <= 3 * np.sqrt(2 * share * (1 - share) / 100)).all()

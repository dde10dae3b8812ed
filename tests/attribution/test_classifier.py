import numpy as np
import pytest
from scipy import stats
from sklearn.model_selection import GridSearchCV, LeaveOneOut, cross_val_predict, cross_val_score
from sklearn.neighbors import KNeighborsClassifier
from sklearn.pipeline import make_pipeline

from skstylo import (
    DELTAS,
    DeltaClassifier,
    MostFrequentWords,
    RankTransformer,
    SimplexTransformer,
    ZScoreTransformer,
    metrics,
)


def nearest_text(metric):
    return KNeighborsClassifier(1, metric=metric, algorithm="brute")


def on_a_line(*positions):
    """Frequency tables of one token."""
    return (np.c_[list(positions)] + 0.5) / 100


@pytest.mark.parametrize("delta", DELTAS)
@pytest.mark.parametrize("profile", ["author", "text"])
def test_every_delta_finds_the_made_up_authors(delta, profile, counts):
    assert cross_val_score(DeltaClassifier(delta, mfw=150, profile=profile), *counts, cv=4).min() == 1


def test_a_grid_search_from_parts_equals_the_ready_made_one(counts):
    parts = make_pipeline(
        MostFrequentWords(), ZScoreTransformer(), RankTransformer(), nearest_text(metrics.RankTurbulence())
    )
    # Few words, so that the scores differ between settings.
    grid = {"kneighborsclassifier__metric__alpha": [1 / 12, 2], "mostfrequentwords__mfw": [6, 17]}
    first = GridSearchCV(parts, grid, cv=LeaveOneOut(), n_jobs=2).fit(*counts).cv_results_
    grid = {"alpha": [1 / 12, 2], "mfw": [6, 17]}
    second = GridSearchCV(DeltaClassifier(profile="text"), grid, cv=LeaveOneOut()).fit(*counts).cv_results_
    assert first["mean_test_score"].tolist() == second["mean_test_score"].tolist()
    assert len(set(first["mean_test_score"])) > 1


@pytest.mark.parametrize(
    ("delta", "steps"),
    [
        ("burrows", [ZScoreTransformer(), nearest_text(metrics.Burrows())]),
        ("quadratic", [ZScoreTransformer(), nearest_text(metrics.Quadratic())]),
        ("cosine", [ZScoreTransformer(), nearest_text(metrics.Cosine())]),
        (
            "jensen_shannon",
            [ZScoreTransformer(center=False), SimplexTransformer(), nearest_text(metrics.JensenShannon())],
        ),
    ],
)
def test_leave_one_out_from_parts_equals_the_ready_made_one(delta, steps, counts):
    first = cross_val_predict(make_pipeline(MostFrequentWords(3), *steps), *counts, cv=LeaveOneOut())
    second = cross_val_predict(DeltaClassifier(delta, mfw=3, profile="text"), *counts, cv=LeaveOneOut())
    assert first.tolist() == second.tolist() != counts[1].tolist()


def test_nothing_is_learned_from_the_tested_text():
    classifier = DeltaClassifier("burrows", profile="text")
    assert cross_val_score(classifier, on_a_line(0, 1, 2, 3), list("ABAB"), cv=LeaveOneOut()).sum() == 0


def test_a_profile_is_averaged_before_it_is_ranked(counts):
    X, y = counts
    scores = stats.zscore(MostFrequentWords(80).fit_transform(X), ddof=1)
    text, profile = RankTransformer().fit_transform([scores[0], scores[y == "eliot"].mean(axis=0)])
    distances = DeltaClassifier(mfw=80).fit(X, y).author_distances(X[:1])
    assert distances[0, 4] == pytest.approx(metrics.rank_turbulence(text, profile), abs=1e-12)


@pytest.mark.parametrize(("n_neighbors", "winner"), [(1, "Zed"), (2, "Zed"), (3, "Abe")])
def test_the_vote_decides_and_a_tie_goes_to_the_nearest_text(n_neighbors, winner):
    classifier = DeltaClassifier("burrows", profile="text", n_neighbors=n_neighbors)
    classifier.fit(on_a_line(0.9, 0.1, 5), ["Abe", "Zed", "Abe"])
    assert classifier.predict(on_a_line(0)).tolist() == [winner]
    assert (classifier.decision_function(on_a_line(0)) > 0).tolist() == [winner == "Zed"]


def test_author_distances_reach_each_authors_nearest_text():
    classifier = DeltaClassifier("burrows", profile="text", scaling="none")
    classifier.fit(on_a_line(9, 1, 5, 3), ["b", "a", "b", "c"])
    np.testing.assert_allclose(classifier.author_distances(on_a_line(0)), [[0.01, 0.05, 0.03]])


def test_leave_one_out_on_one_text_per_author_says_what_is_needed():
    with pytest.raises(ValueError, match="2 or more texts by each"):
        cross_val_score(DeltaClassifier(), [[1, 2], [2, 1]], ["a", "b"], cv=LeaveOneOut())


@pytest.mark.parametrize(
    ("params", "message"),
    [
        ({"n_neighbors": 3}, 'needs profile="text"'),
        ({"n_neighbors": 21, "profile": "text"}, "20 known texts"),
        ({"profile": "texts"}, "Did you mean 'text'"),
    ],
)
def test_a_bad_vote_is_refused(params, message, counts):
    with pytest.raises(ValueError, match=message):
        DeltaClassifier(**params).fit(*counts)

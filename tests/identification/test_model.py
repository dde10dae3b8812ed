"""The weights and the probabilities, against their formulas and on texts whose authors are known."""

import numpy as np
import pytest
from made_up import AUTHORS, made_up_text
from scipy import special

from skstylo import AuthorIdentifier
from skstylo.identification._calibration import Calibration, Trials
from skstylo.identification._model import _whitened

pytestmark = pytest.mark.filterwarnings("ignore::skstylo.SkstyloWarning")


def test_the_dual_solution_is_that_of_the_whitened_delta():
    means, residuals = (np.random.default_rng(n).normal(size=(n, 60)).astype(np.float32) for n in (3, 20))
    scatter = residuals.T.astype(float) @ residuals
    ridge = 2 * scatter.diagonal().mean()
    expected = ridge * means @ np.linalg.inv(scatter + ridge * np.eye(60))
    np.testing.assert_allclose(_whitened(means, residuals), expected, atol=1e-5)


def test_an_author_of_few_texts_is_found_as_often_as_one_of_many():
    sizes = dict(zip(AUTHORS, (30, 8, 2), strict=False))
    pairs = [(author, f"known {n}") for author, size in sizes.items() for n in range(size)]
    model = AuthorIdentifier(calibrate=False).fit(
        [made_up_text(*pair, 400) for pair in pairs], [a for a, _ in pairs]
    )
    for author in sizes:
        assert np.mean(model.predict([made_up_text(author, str(n), 400) for n in range(20)]) == author) >= 0.9


def test_another_spelling_does_not_decide():
    def spelt(text, old):
        return text.replace("a", "æ").replace(".", "") if old else text

    authors = [author for author in AUTHORS for _ in "ab"]
    known = [spelt(made_up_text(author, str(n), 6000), author < "e") for n, author in enumerate(authors)]
    asked = [spelt(made_up_text(author, f"new {n}", 2000), author >= "e") for n, author in enumerate(authors)]
    assert AuthorIdentifier(calibrate=False).fit(known, authors).score(asked, authors) >= 0.8


def gaussian_trials(n, n_authors, lead):
    """Scores of unit spread, with the true author's higher by ``lead``. Every other text is an outsider's."""
    scores = np.random.default_rng(0).normal(size=(n, n_authors)).astype(np.float32)
    authors, outsiders = np.arange(n) // 2 % n_authors, np.arange(n) % 2 == 1
    scores[np.arange(n), authors] += np.where(outsiders, -np.inf, lead)
    return Trials(scores, authors, np.arange(n) // 2, np.zeros(n), np.zeros(n, dtype=int))


def test_calibration_finds_the_likelihood_ratio_of_gaussian_scores():
    # The log ratio of N(d, 1) to N(0, 1) at s is d·s − d²/2.
    found = Calibration.fit(gaussian_trials(8000, 20, lead=3), 4000, open_set=True)
    assert found.slopes[0] == pytest.approx(3, rel=0.06)
    assert found.levels[0] == pytest.approx(4.5, rel=0.08)


@pytest.mark.parametrize("outside", [0, 0.2, 0.9])
def test_probabilities_follow_bayes_rule(outside):
    calibration, scores = (
        Calibration(np.zeros(1), np.array([2.0]), np.array([1.0]), 10**9),
        np.array([[1.0, 0, -1]]),
    )
    odds = np.append((1 - outside) / 3 * np.exp(2 * scores), outside * np.e)
    found = calibration.probabilities(scores, np.zeros(1), outside, np.ones(3, bool))
    np.testing.assert_allclose(found[0], odds / odds.sum(), atol=1e-8)


def test_a_known_author_who_is_no_candidate_counts_as_someone_else():
    calibration, scores = Calibration(np.zeros(1), np.ones(1), np.zeros(1), 10**9), np.array([[0.0, 1, 9, 0]])
    found = calibration.probabilities(scores, np.zeros(1), 0.2, np.array([True, True, False, False]))
    # Each of the two other authors has a prior of 0.2, as outsiders have together.
    others = np.log((np.exp(9) + 1 + 1) / 3)
    np.testing.assert_allclose(
        found[0], special.softmax(np.log([0.4, 0.4, 0.2]) + np.r_[0, 1, others]), atol=1e-8
    )


@pytest.mark.parametrize("n_works", [4, 50])
def test_no_probability_passes_what_the_test_can_show(n_works):
    calibration = Calibration(np.zeros(1), np.ones(1), np.zeros(1), n_works)
    found = calibration.probabilities(
        np.array([[99.0, 0, 0], [-99, -99, -99]]), np.zeros(2), 0.2, np.ones(3, bool)
    )
    np.testing.assert_allclose(found.max(axis=1), (n_works + 1) / (n_works + 2))
    np.testing.assert_allclose(found.sum(axis=1), 1)

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from sklearn.model_selection import GroupKFold, KFold, ShuffleSplit

from skstylo import SkstyloWarning
from skstylo.evaluate import evaluate_attribution, pooled_predictions
from skstylo.evaluate._splits import make_splits

pytestmark = pytest.mark.filterwarnings("error::skstylo.SkstyloWarning")


@given(st.lists(st.integers(2, 9), min_size=2, max_size=6), st.integers(2, 12), st.integers(0, 99))
def test_folds_are_even_keep_works_whole_and_never_take_all_of_an_author(sizes, n_folds, seed):
    generator = np.random.default_rng(seed)
    works = generator.permutation(np.repeat(np.arange(sum(sizes)), generator.integers(1, 4, sum(sizes))))
    codes = np.repeat(np.arange(len(sizes)), sizes)[works]
    splits = make_splits(n_folds, np.arange(len(sizes)), codes, works, pd.RangeIndex(sum(sizes)), seed)
    assert len(splits) == min(n_folds, sum(sizes))
    assert sorted(np.concatenate([tested for _, tested in splits])) == list(range(len(works)))
    assert np.ptp([len(set(works[tested])) for _, tested in splits]) <= 1
    for known, tested in splits:
        assert len(known) + len(tested) == len(works)
        assert not set(works[known]) & set(works[tested])
        assert set(codes[known]) == set(codes)


def test_the_seed_decides_the_folds(hard):
    first, again, other = (pooled_predictions(*hard, mfw=30, cv=2, random_state=seed) for seed in (0, 0, 1))
    assert first.equals(again)
    assert not first.equals(other)


@pytest.fixture
def samples():
    """Each work has its own marker word, and the authors share nothing: only a leak can score."""
    works = np.repeat(np.arange(8), 3)
    counts = np.random.default_rng(0).poisson(50 + 500 * np.eye(8)[works])
    return counts, np.array(list("abcd"))[works // 2], works


@pytest.mark.parametrize("protocol", ["held_out", "paper"])
@pytest.mark.parametrize("cv", [None, 2, GroupKFold(8)])
def test_groups_stop_a_work_from_being_recognized_by_its_own_words(samples, cv, protocol):
    counts, authors, works = samples
    options = {"delta": "burrows", "mfw": 8, "profile": "text", "protocol": protocol}
    assert evaluate_attribution(counts, authors, **options)["accuracy"].item() == 1
    assert evaluate_attribution(counts, authors, groups=works, cv=cv, **options)["accuracy"].item() < 0.6


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"cv": KFold(3, shuffle=True, random_state=0)}, "on both sides of a split"),
        ({"cv": [(np.arange(24), np.arange(24))]}, "on both sides of a split"),
        ({"cv": ShuffleSplit(3, random_state=0)}, "every text exactly once"),
        ({"cv": 1}, "2 or more folds"),
        ({"cv": "loo"}, "cv must be None"),
        ({"groups": [1, 2]}, "one label for each of the 24 texts"),
        ({"groups": [None] + [1] * 23}, "no label for row 0"),
        ({"groups": np.arange(24) // 6}, "Each of the 4 authors has a single work"),
        ({"profile": "text", "n_neighbors": 22}, "from 1 to the 21 known texts"),
        ({"n_neighbors": 3}, 'needs profile="text"'),
        ({"protocol": "papers"}, "Did you mean 'paper'"),
    ],
)
def test_a_split_that_would_mislead_is_refused(samples, options, message):
    counts, authors, works = samples
    with pytest.raises(ValueError, match=message):
        evaluate_attribution(counts, authors, mfw=8, **{"groups": works, **options})


def test_an_author_with_one_work_is_named_and_counts_as_an_error():
    counts = [[9, 1], [8, 2], [2, 8], [1, 9], [5, 5]]
    with pytest.warns(
        SkstyloWarning, match="1 of the 5 texts cannot.*tested: Mo. Each author needs at least 2"
    ):
        results = evaluate_attribution(counts, ["Abe", "Abe", "Zed", "Zed", "Mo"], delta="burrows", mfw=2)
    assert results[["accuracy", "balanced_accuracy"]].iloc[0].tolist() == pytest.approx([4 / 5, 2 / 3])


def test_a_fold_with_one_candidate_is_refused():
    with pytest.raises(ValueError, match=r"by Zed held out, fewer than 2 authors.*at least 4 texts"):
        evaluate_attribution([[9, 1], [8, 2], [2, 8]], ["Abe", "Abe", "Zed"], mfw=2)

import numpy as np
import pandas as pd
import pytest
from scipy import sparse

from skstylo import MostFrequentWords, SkstyloWarning

COUNTS = pd.DataFrame({"a": [1, 1, 0], "b": [0, 0, 0], "c": [5, 0, 0], "d": [0, 1, 1], "e": [4, 2, 1]})


def kept(table, *args, **kwargs):
    return MostFrequentWords(*args, **kwargs).fit(table).get_feature_names_out().tolist()


def test_counts_keep_the_largest_totals_with_ties_by_position():
    assert kept(COUNTS, 3) == ["e", "c", "a"]
    assert kept(COUNTS, None) == kept(COUNTS, 99) == ["e", "c", "a", "d"]


@pytest.mark.parametrize("form", [np.array, sparse.csr_matrix, sparse.csc_array, lambda t: t.astype(float)])
def test_counts_are_divided_by_the_whole_row(form):
    assert MostFrequentWords(2).fit_transform(form(COUNTS)).tolist() == [[0.4, 0.5], [0.5, 0], [0.5, 0]]


def test_small_integer_types_do_not_overflow():
    counts = np.array([[200, 100], [200, 100]], np.uint8)
    for table in (counts, sparse.csr_matrix(counts)):
        assert MostFrequentWords(1).fit_transform(table).tolist() == [[2 / 3], [2 / 3]]


def test_culling_comes_before_the_choice():
    assert kept(COUNTS, 2, culling=0.6) == ["e", "a"]


def test_culling_keeps_a_token_at_exactly_the_share():
    table = pd.DataFrame({"all": [2] * 25, "some": [1] * 7 + [0] * 18})
    assert kept(table, culling=0.28) == ["all", "some"]


def test_frequencies_keep_their_order_and_values():
    table = [[4.5, 0, 5.5, 1.5], [4.5, 0, 4.5, 0.5]]
    assert MostFrequentWords(2).fit_transform(table).tolist() == [[4.5, 5.5], [4.5, 4.5]]


def test_frequencies_out_of_order_get_a_warning():
    with pytest.warns(SkstyloWarning, match="not in frequency order.*sort them"):
        MostFrequentWords(1).fit([[0.1, 0.9], [0.2, 0.8]])


def test_a_text_with_none_of_the_words_gets_a_warning():
    with pytest.warns(SkstyloWarning, match="none of the 1 most frequent"):
        MostFrequentWords(1).fit([[3, 1]]).transform([[0, 5]])


@pytest.mark.parametrize(
    ("fitted", "given", "message"),
    [
        ([[3, 1]], [[0.7, 0.3]], "fitted on counts.*Pass counts"),
        ([[0.7, 0.3]], [[3, 1]], "fitted on frequencies"),
        ([[5.5, 44.5]], [[0.055, 0.445]], "fitted on percentages.*Divide"),
        ([[0.055, 0.445]], [[5.5, 44.5]], "fitted on proportions.*Divide"),
        ([[3, 1]], [[1, 1], [0, 0]], "Row 1 counts no tokens"),
        ([[3, 1]], [[1, -1]], "before any scaling"),
        ([[3, 1]], [[1, np.nan]], "NaN. Write 0"),
        ([[3, 1]], sparse.csr_matrix([[1, np.inf]]), "infinity. Write 0"),
        ([[3, 1]], [[1, 1, 1]], "fitted counter's transform"),
        ([[3, 1]], ["a text"], r"TokenCounter\(\)"),
    ],
)
def test_a_bad_table_is_told_what_to_do(fitted, given, message):
    with pytest.raises(ValueError, match=message):
        MostFrequentWords().fit(fitted).transform(given)


def test_unseen_tokens_never_become_a_word():
    with pytest.raises(ValueError, match="fitted on other texts"):
        MostFrequentWords().fit(pd.DataFrame({"a": [1], "<unseen>": [9]}))


@pytest.mark.parametrize(
    ("params", "message"),
    [({"mfw": 0}, "1 or more"), ({"mfw": 2.5}, "whole"), ({"culling": 30}, "30% is 0.3")],
)
def test_bad_parameters_are_refused(params, message):
    with pytest.raises(ValueError, match=message):
        MostFrequentWords(**params).fit(COUNTS)

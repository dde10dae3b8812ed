import pandas as pd
import pytest

from skstylo.exceptions import InputError, SkstyloWarning
from skstylo.io import match_tables


def table(**columns):
    return pd.DataFrame({token: [value] for token, value in columns.items()})


def matched(known, unknown):
    return [list(frame.iloc[0].items()) for frame in match_tables(known, unknown)]


def test_counts_keep_their_totals():
    known, unknown = matched(table(a=1, b=2, c=3), table(z=4, b=5, a=1))
    assert known == [("a", 1), ("b", 2), ("c", 3), ("<unseen>", 0)]
    assert unknown == [("a", 1), ("b", 5), ("c", 0), ("<unseen>", 4)]


def test_unknown_counts_become_shares_of_all_their_tokens():
    assert matched(table(b=0.5, a=0.25), table(b=1, z=3))[1] == [("b", 0.25), ("a", 0)]


def test_known_counts_become_frequencies_in_word_list_order():
    known, unknown = matched(table(a=1, b=3, never=0), table(a=0.125, b=0.5))
    assert (known, unknown) == ([("b", 0.75), ("a", 0.25)], [("b", 0.5), ("a", 0.125)])


def test_percentages_meet_proportions_on_one_scale():
    assert matched(table(a=0.5), table(a=12.5))[1] == [("a", 0.125)]


def test_a_token_missing_from_a_whole_table_does_not_occur():
    assert matched(table(a=0.5, b=0.25), table(a=0.75, z=0.25))[1] == [("a", 0.75), ("b", 0)]


def test_a_token_missing_from_a_cut_table_is_left_out_with_a_warning():
    with pytest.warns(SkstyloWarning, match=r"from number 2 on \('b'\)"):
        known, unknown = matched(table(a=0.5, b=0.25, c=0.125), table(c=0.25, a=0.125))
    assert (known, unknown) == ([("a", 0.5), ("c", 0.125)], [("a", 0.125), ("c", 0.25)])


def test_counts_cut_to_frequent_tokens_are_not_filled_with_zeros():
    counts = {f"w{rank}": 100 - rank for rank in range(30)}
    with pytest.warns(SkstyloWarning, match="cut to a word list"):
        assert "rare" not in match_tables(table(**counts, rare=1), table(**counts))[1].columns


@pytest.mark.parametrize(
    ("unknown", "message"), [(table(z=1), "no token in common"), (table(a=float("nan")), "no gaps")]
)
def test_tables_that_cannot_be_compared_are_refused(unknown, message):
    with pytest.raises(InputError, match=message):
        match_tables(table(a=1), unknown)

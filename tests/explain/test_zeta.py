import pickle
from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

from skstylo.exceptions import SkstyloWarning
from skstylo.explain import zeta
from skstylo.text import FrequencyVectorizer, TokenCounter

groups = st.lists(st.lists(st.sampled_from("abcdefg"), min_size=3, max_size=20), min_size=1, max_size=3)


@pytest.mark.filterwarnings("ignore:With fewer than")
@given(groups, groups)
def test_zeta_is_the_difference_between_shares_of_segments(a, b):
    first, second = ([text[i : i + 3] for text in g for i in range(0, len(text) - 2, 3)] for g in (a, b))
    words = [word for segment in first + second for word in segment]

    def share(word, segments):
        return Fraction(sum(word in segment for segment in segments), len(segments))

    expected = {word: share(word, first) - share(word, second) for word in words}
    scores = zeta(map(" ".join, a), map(" ".join, b), size=3)
    frame = scores.to_frame()
    assert scores.n_segments == (len(first), len(second))
    assert frame["token"].tolist() == sorted(expected, key=lambda w: (-abs(expected[w]), -words.count(w), w))
    for row in frame.fillna("").itertuples():
        assert row.zeta == float(expected[row.token])
        assert (row.share_a, row.share_b) == (float(share(row.token, first)), float(share(row.token, second)))
        assert row.side == ("a" if row.zeta > 0 else "b" if row.zeta < 0 else "")


def test_segments_have_3000_words_by_default():
    with pytest.warns(SkstyloWarning, match=r"fewer than 10 segments a side \(a has 2, b has 1\)"):
        assert zeta(["oak " * 6000], ["elm " * 5999]).n_segments == (2, 1)


def test_a_counter_says_what_the_tokens_are_and_stays_unfitted():
    a, b = ["old oak " * 10], ["oak old " * 10]
    counter = TokenCounter(ngram_range=(2, 2))
    scores = pickle.loads(pickle.dumps(zeta(a, b, size=2, counter=counter)))
    assert scores.to_frame().set_index("token")["zeta"].to_dict() == {"old oak": 1, "oak old": -1}
    assert not hasattr(counter, "n_tokens_")
    listed = zeta(a, ["old elm " * 10], size=2, counter=FrequencyVectorizer(None, vocabulary=["elm"]))
    assert listed.to_frame().set_index("token")["zeta"].to_dict() == {"elm": -1}


def test_short_texts_are_named():
    a, b = ["oak " * 50, "elm elm"], ["ash " * 50]
    with pytest.warns(SkstyloWarning, match="'note'"):
        scores = zeta(a, b, size=5, names=["novel", "note", "epic"])
    assert scores.to_frame()["token"].tolist() == ["ash", "oak"]
    with pytest.raises(ValueError, match="No text of Zed fills a segment of 5 words: the longest has 2"):
        zeta(b, a[1:], size=5, sides=("Abe", "Zed"))


@pytest.mark.parametrize(
    ("a", "options", "message"),
    [("oak elm", {}, "single string"), ([], {}, "no texts"), (["oak"], {"size": 0}, "size must be")],
)
def test_bad_arguments_are_refused(a, options, message):
    with pytest.raises(ValueError, match=message):
        zeta(a, ["elm"], **options)


def test_segments_hold_shares_of_the_markers_and_a_questioned_text_changes_no_score():
    a, b = ["oak fir " * 9 + "oak elm"], ["elm", "ash elm " * 10]
    with pytest.warns(SkstyloWarning, match="b1"):
        scores = zeta(a, b, size=2, questioned=["oak ash new new"], names=["a1", "b1", "b2", "q"])
    assert scores.to_frame().equals(zeta(a, b[1:], size=2).to_frame())
    table = scores.segments()
    assert table.iloc[9].tolist() == ["a1", 10, "a", 0.5, 0.5]
    assert table.iloc[10].tolist() == ["b2", 1, "b", 0, 1]
    assert table.tail(2).drop(columns="side").to_numpy().tolist() == [["q", 1, 0.5, 0.5], ["q", 2, 0, 0]]
    assert table["side"].isna().sum() == 2
    assert scores.segments(1).iloc[9].tolist() == ["a1", 10, "a", 1, 0]


def test_sides_that_prefer_nothing_have_no_markers():
    with pytest.raises(ValueError, match="no markers"):
        zeta(["oak elm " * 10], ["elm oak " * 10], size=2).segments()

from string import ascii_lowercase

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from skstylo.exceptions import SkstyloWarning
from skstylo.text import FrequencyVectorizer, TokenCounter, _tally, sample_texts


def words(n):
    return " ".join(ascii_lowercase[:n])


def count_samples(texts, *arguments, **options):
    return TokenCounter().fit([words(26)]).transform_samples(texts, *arguments, **options)


both = pytest.mark.parametrize("cut", [sample_texts, count_samples])


@both
@pytest.mark.parametrize(
    ("length", "options", "starts"),
    [
        (11, {}, [0, 4]),
        (11, {"cover_end": True}, [0, 4, 7]),
        (8, {"cover_end": True}, [0, 4]),
        (11, {"method": "overlapping", "step": 3}, [0, 3, 6]),
        (11, {"method": "overlapping", "step": 3, "cover_end": True}, [0, 3, 6, 7]),
        (14, {"method": "even", "n_samples": 3}, [0, 5, 10]),
        (14, {"method": "even", "n_samples": 1}, [0]),
        (6, {"method": "even", "n_samples": 40}, [0, 1, 2]),
        (4, {"method": "even", "n_samples": 40}, [0]),
        (6, {"method": "random", "n_samples": 40}, [0, 1, 2]),
    ],
)
def test_where_samples_lie(cut, length, options, starts):
    samples = cut([words(length)], 4, **options)
    assert samples.starts.tolist() == starts
    assert samples.ends.tolist() == [start + 4 for start in starts]


@both
def test_random_samples_follow_the_seed_and_differ_between_texts(cut):
    first, again, other = (
        cut([words(26)] * 2, 2, method="random", n_samples=5, random_state=seed).starts.tolist()
        for seed in (0, 0, 1)
    )
    assert first == again != other
    assert first[:5] != first[5:]
    assert len(set(first[:5])) == 5


def test_passages_are_cut_from_the_text_as_written():
    samples = sample_texts(["“Oﬃce,\n CAFE\u0301!” said so\xadme one.", "a b"], 2)
    assert samples.X == ["Oﬃce,\n CAFE\u0301", "said so\xadme", "a b"]
    assert samples.groups.tolist() == [0, 0, 1]


def test_a_pattern_says_what_a_word_of_a_passage_is():
    counter = TokenCounter(token_pattern=r"[a-z']+")
    assert sample_texts(["\ufeffDon't ﬁght, Tom's oﬀ"], 2, counter=counter).X == ["Don't ﬁght", "Tom's oﬀ"]


@settings(max_examples=100)
@given(
    data=st.data(),
    size=st.integers(3, 8),
    analyzer=st.sampled_from(["word", "char"]),
    ngram_range=st.sampled_from([(1, 1), (1, 2), (3, 5)]),
    token_pattern=st.sampled_from([None, r"\w+|[,!]"]),
    how=st.sampled_from(
        [
            {"cover_end": True},
            {"method": "overlapping", "step": 2},
            {"method": "even", "n_samples": 3},
            {"method": "random", "n_samples": 3, "random_state": 0},
        ]
    ),
)
def test_a_row_counts_its_passage(plain, data, size, analyzer, ngram_range, token_pattern, how):
    texts = data.draw(st.lists(plain.prose, min_size=1, max_size=3))
    options = {"analyzer": analyzer, "ngram_range": ngram_range, "token_pattern": token_pattern}
    counter = TokenCounter(**options).fit(texts[:1])
    samples = counter.transform_samples(texts, size, short="keep", **how)
    passages = sample_texts(texts, size, short="keep", counter=counter, **how)
    rows = [plain.tokens(passage, **options) for passage in passages.X]
    tokens = counter.get_feature_names_out()[:-1]
    assert samples.X[:, :-1].toarray().tolist() == [[row[token] for token in tokens] for row in rows]
    assert samples.X.toarray().sum(axis=1).tolist() == [row.total() for row in rows]
    for field in "groups", "starts", "ends":
        np.testing.assert_array_equal(getattr(samples, field), getattr(passages, field))


def test_frequencies_are_over_all_tokens_of_the_sample():
    texts = ["a a a b a c d b"]
    assert FrequencyVectorizer(2).fit(texts).transform_samples(texts, 4).X.tolist() == [
        [0.75, 0.25],
        [0.25, 0.25],
    ]


def test_windows_counted_in_several_calls(monkeypatch):
    monkeypatch.setattr(_tally, "_UNITS_PER_CALL", 4)
    rows = count_samples(["a a b b a b"], 2, method="overlapping", step=1).X
    assert rows[:, :2].toarray().tolist() == [[2, 0], [1, 1], [0, 2], [1, 1], [1, 1]]


@both
def test_short_texts_are_named_with_their_lengths(cut):
    with pytest.raises(ValueError, match=r"5 words: text 'tiny' \(3 words\), text 'nil' \(0 words\)\. Use"):
        cut([words(3), words(12), words(12), ""], 5, names=["tiny", "b", "c", "nil"])


@both
def test_a_short_text_can_be_kept_whole(cut):
    samples = cut([words(3), words(12)], 5, short="keep")
    assert (samples.groups.tolist(), samples.ends.tolist()) == ([0, 1, 1], [3, 5, 10])
    with pytest.raises(ValueError, match=r"text 1 \(0 words\)"):
        cut([words(3), "…"], 5, short="keep")


@both
def test_a_short_text_can_be_skipped(cut):
    with pytest.warns(SkstyloWarning, match=r"text 0 \(3 words\), text 2 \(0 words\)"):
        assert cut([words(3), words(12), ""], 5, short="skip").groups.tolist() == [1, 1]
    with pytest.raises(ValueError, match="Use smaller samples"):
        cut([words(3)], 5, short="skip")


@pytest.mark.parametrize("analyzer", ["word", "char"])
def test_a_sample_too_short_for_an_ngram_is_refused(analyzer):
    counter = TokenCounter(analyzer=analyzer, ngram_range=(4, 5)).fit([words(9)])
    with pytest.raises(ValueError, match="word 0 of text 0 is too short for an n-gram of length 4"):
        counter.transform_samples([words(9)], 2)


@both
@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"size": 0}, "size must be"),
        ({"size": 2.5}, "size must be"),
        ({"method": "rolling"}, "method must be one of"),
        ({"short": "drop"}, "short must be one of"),
        ({"method": "overlapping"}, "step must be"),
        ({"method": "even"}, "n_samples must be"),
        ({"step": 1}, "pass method='overlapping'"),
        ({"n_samples": 2}, "'even' or 'random'"),
        ({"method": "even", "n_samples": 2, "cover_end": True}, "cover_end"),
    ],
)
def test_bad_options_say_what_to_do(cut, options, message):
    with pytest.raises(ValueError, match=message):
        cut([words(9)], **{"size": 2, **options})

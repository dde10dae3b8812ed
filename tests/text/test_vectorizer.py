from collections import Counter

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from skstylo.exceptions import SkstyloWarning
from skstylo.preprocessing import MostFrequentWords
from skstylo.text import FrequencyVectorizer, TokenCounter

pytestmark = pytest.mark.filterwarnings("error::skstylo.exceptions.SkstyloWarning")

options = st.fixed_dictionaries(
    {"analyzer": st.sampled_from(["word", "char"]), "ngram_range": st.sampled_from([(1, 1), (1, 2), (3, 5)])}
)
mfws = st.sampled_from([1, 3, 10, None])
cullings = st.sampled_from([0, 0.5, 1])


def word_list(texts, **options):
    return FrequencyVectorizer(**options).fit(texts).get_feature_names_out().tolist()


@pytest.mark.parametrize("texts", [["pear fig", "plum date"], ["plum date", "pear fig"]])
def test_ties_go_by_code_point_in_either_file_order(texts):
    assert word_list(texts, mfw=2) == ["date", "fig"]


@settings(max_examples=100)
@given(data=st.data(), options=options, mfw=mfws, culling=cullings)
def test_frequencies_are_counts_over_all_tokens(plain, data, options, mfw, culling):
    texts = data.draw(st.lists(plain.prose, min_size=1, max_size=4))
    rows = [plain.tokens(text, **options) for text in texts]
    totals = sum(rows, Counter())
    kept = [token for token in totals if sum(token in row for row in rows) >= culling * len(rows)]
    tokens = sorted(kept, key=lambda token: (-totals[token], token))[:mfw]
    expected = [[row[token] / row.total() for token in tokens] for row in rows]
    vectorizer = FrequencyVectorizer(mfw, culling=culling, **options)
    assert vectorizer.fit_transform(texts).tolist() == expected
    assert vectorizer.transform(texts).tolist() == expected
    assert vectorizer.get_feature_names_out().tolist() == tokens
    assert FrequencyVectorizer(vocabulary=tokens, **options).fit_transform(texts).tolist() == expected


@given(data=st.data(), options=options, mfw=mfws, culling=cullings)
def test_it_equals_the_counter_and_most_frequent_words_bit_for_bit(plain, data, options, mfw, culling):
    known, new = (data.draw(st.lists(plain.prose, min_size=1, max_size=3)) for _ in range(2))
    counter = TokenCounter(**options)
    selector = MostFrequentWords(mfw, culling=culling).fit(counter.fit_transform(known))
    vectorizer = FrequencyVectorizer(mfw, culling=culling, **options).fit(known)
    np.testing.assert_array_equal(vectorizer.transform(new), selector.transform(counter.transform(new)))


def test_a_vocabulary_is_used_whole_in_order_and_normalized():
    vectorizer = FrequencyVectorizer(1, vocabulary=["\ufeffThe", "CAFE\u0301\n", "ﬁg", "the"])
    assert vectorizer.fit_transform(["the fig, the café, etc"]).tolist() == [[0.4, 0.2, 0.2]]
    assert vectorizer.get_feature_names_out().tolist() == ["the", "café", "fig"]
    assert vectorizer.token_names([2]).tolist() == ["fig"]


def test_listed_tokens_that_never_occur_are_named():
    vectorizer = FrequencyVectorizer(vocabulary=["don't", "go", "Go"], lowercase=False)
    with pytest.warns(SkstyloWarning, match="2 of the 3.*\"don't\", 'Go'.*--keep-case"):
        assert vectorizer.fit_transform(["don't go"]).tolist() == [[0, 1 / 3, 0]]


def test_excluded_tokens_leave_the_list_but_count_towards_the_length():
    vectorizer = FrequencyVectorizer(1, exclude={"SHE", "absent"})
    assert vectorizer.fit_transform(["she she she ran ran off"]).tolist() == [[2 / 6]]
    assert word_list(["a b"], vocabulary=["b", "a"], exclude=["B"]) == ["a"]


def test_excluding_an_ngram_leaves_those_that_contain_it():
    assert word_list(["a b c"], ngram_range=(1, 2), exclude=["A  b", "c", "x a"]) == ["a", "b", "b c"]


def test_words_seen_once_fill_the_places_of_excluded_ones():
    assert word_list(["a a b b c d"], mfw=2, exclude=["a"]) == ["b", "c"]


def test_culling_counts_more_than_255_texts():
    assert word_list(["a"] * 256 + ["a b"], culling=1) == ["a"]


@pytest.mark.parametrize(
    ("options", "error", "message"),
    [
        ({"mfw": 0}, ValueError, "mfw"),
        ({"culling": 30}, ValueError, "30% is 0.3"),
        ({"culling": 1}, ValueError, "Lower culling"),
        ({"exclude": ["a", "b"]}, ValueError, "every token"),
        ({"exclude": "the"}, TypeError, "list of tokens"),
        ({"vocabulary": iter(["a"])}, TypeError, "list of tokens"),
        ({"vocabulary": {"a", "b"}}, TypeError, "order"),
        ({"vocabulary": []}, ValueError, "no token"),
        ({"vocabulary": ["a", ""]}, ValueError, "has 0 words"),
        ({"vocabulary": ["a b"]}, ValueError, "has 2 words.*--ngrams"),
        ({"vocabulary": ["a", np.nan]}, TypeError, "keep_default_na"),
        ({"vocabulary": ["a"], "ngram_range": (2, 3)}, ValueError, "has 1 word, .* 2 to 3"),
    ],
)
def test_bad_options_say_what_to_do(options, error, message):
    with pytest.raises(error, match=message):
        FrequencyVectorizer(**options).fit(["a", "b"])


def test_the_english_word_list_equals_that_of_r_stylo(data):
    texts = (file.read_text(encoding="utf-8") for file in (data / "refcor" / "English").glob("*.txt"))
    expected = (data / "stylo" / "refcor_english_mfw2000_wordlist_stylo.txt").read_text(encoding="utf-8")
    assert word_list(texts, mfw=2000) == expected.split()

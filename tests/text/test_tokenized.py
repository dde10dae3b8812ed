import pickle

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import sparse
from sklearn.model_selection import cross_val_score
from sklearn.naive_bayes import MultinomialNB
from sklearn.pipeline import make_pipeline

from skstylo.exceptions import SkstyloWarning
from skstylo.text import FrequencyVectorizer, TokenCounter, TokenizedTexts, tokenize

OPTIONS = [
    {},
    {"lowercase": False, "exclude": ["ab"]},
    {"ngram_range": (1, 3)},
    {"ngram_range": (2, 2), "token_pattern": r"\S+"},
    {"analyzer": "char"},
    {"analyzer": "char", "ngram_range": (2, 3), "replace": [("ab", "b b")]},
    {"lemmatize": str.upper},
]
CUTS = [
    {"size": 2},
    {"size": 3, "method": "overlapping", "step": 2, "cover_end": True},
    {"size": 2, "method": "random", "n_samples": 2, "random_state": 0},
    {"size": 12, "method": "even", "n_samples": 3, "short": "keep"},
]
TEXTS = ["The owl and the cat went to sea.", "The owl slept, the cat did not.", "A dog and a dog."]


def dense(rows):
    return rows.toarray() if sparse.issparse(rows) else rows


@pytest.mark.parametrize("make", [TokenCounter, FrequencyVectorizer])
@pytest.mark.parametrize("options", OPTIONS, ids=str)
@settings(max_examples=8, deadline=None, derandomize=True)
@given(data=st.data())
def test_tokenized_texts_count_as_their_strings_do(plain, make, options, data):
    texts = data.draw(st.lists(plain.prose, min_size=3, max_size=4))
    kept = tokenize(iter(texts), make(**options))
    ours, theirs = make(**options), make(**options)
    equal = np.testing.assert_array_equal
    equal(dense(ours.fit_transform(kept[1:])), dense(theirs.fit_transform(texts[1:])))
    equal(ours.get_feature_names_out(), theirs.get_feature_names_out())
    equal(dense(ours.transform(kept)), dense(theirs.transform(texts)))
    equal(ours.text_lengths(kept), theirs.text_lengths(texts))
    for cut in CUTS:
        a, b = ours.transform_samples(kept, **cut), theirs.transform_samples(texts, **cut)
        equal(dense(a.X), dense(b.X))
        equal([a.groups, a.starts, a.ends], [b.groups, b.starts, b.ends])
        assert a.X.dtype == b.X.dtype


@pytest.mark.parametrize("analyzer", ["word", "char"])
def test_texts_can_be_chosen_and_joined(analyzer):
    counter = TokenCounter(analyzer=analyzer).fit(TEXTS)
    first, second = tokenize(TEXTS, counter, names=["a", "b", "c"]), tokenize(["Sea, dog!"], counter, ["d"])
    joined = TokenizedTexts.concatenate([second, first[[2, 0]], first[np.array([False, True, False])]])
    assert joined.names == ["d", "c", "a", "b"]
    expected = counter.transform_samples(["Sea, dog!", TEXTS[2], TEXTS[0], TEXTS[1]], 2).X
    assert (expected != counter.transform_samples(joined, 2).X).nnz == 0


def test_tokenized_texts_go_through_cross_validation():
    model, y = make_pipeline(TokenCounter(), MultinomialNB()), [0, 1] * 2
    assert cross_val_score(model, tokenize(["a a b", "c d", "a b", "d d c"]), y, cv=2).tolist() == [1, 1]


@pytest.mark.parametrize("library", ["pickle", "skops.io"])
def test_fitted_counters_and_tokenized_texts_can_be_saved(library):
    vectorizer = FrequencyVectorizer(token_pattern=r"\w+", replace=[("/ow/", "u"), ("the cat", "it")])
    kept = tokenize(TEXTS, vectorizer)
    expected = vectorizer.fit(kept).transform(kept)
    module = pytest.importorskip(library)
    data = module.dumps((vectorizer, kept))
    options = {} if module is pickle else {"trusted": module.get_untrusted_types(data=data)}
    vectorizer, kept = module.loads(data, **options)
    np.testing.assert_array_equal(vectorizer.transform(kept), expected)
    np.testing.assert_array_equal(vectorizer.transform(TEXTS), expected)


@pytest.mark.parametrize(
    "options", [{"analyzer": "char"}, {"token_pattern": "contractions"}, {"replace": {"a": "b"}}], ids=str
)
def test_a_counter_that_reads_otherwise_refuses_them(options):
    with pytest.raises(ValueError, match=f"another {next(iter(options))}"):
        TokenCounter(**options).fit(tokenize(TEXTS))


def test_an_empty_text_is_named_when_it_is_counted():
    kept = tokenize(["an owl", "1812"], names=["fable", "year"])
    assert kept.lengths.tolist() == [2, 0]
    for work in (TokenCounter().fit, TokenCounter().fit(TEXTS).transform):
        with pytest.raises(ValueError, match="no words in text 'year'"):
            work(kept)


@pytest.mark.filterwarnings("error")
def test_warnings_are_given_once_when_the_texts_are_read():
    with pytest.warns(SkstyloWarning, match="mixed scripts"):
        kept = tokenize(["дoм сад"])
    TokenCounter().fit(kept).transform_samples(kept, 1)


def test_words_are_kept_whatever_is_counted():
    kept = tokenize(["The ſea, the Sea."], TokenCounter(analyzer="char", lowercase=False))
    counts, words = kept.word_counts()
    assert dict(zip(words, counts.toarray()[0], strict=True)) == {"the": 2, "sea": 2}
    words, (numbers,) = kept.word_sequences()
    assert [words[number] for number in numbers] == ["the", "sea", "the", "sea"]


def test_a_word_takes_about_two_bytes():
    text = " ".join(
        np.random.default_rng(0).choice([chr(0x430 + n % 30) * (1 + n // 30) for n in range(600)], 10**5)
    )
    assert len(pickle.dumps(tokenize([text]))) < 2.5 * 10**5

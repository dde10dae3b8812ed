import pickle
import weakref
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import sparse
from sklearn.exceptions import NotFittedError
from sklearn.feature_extraction.text import CountVectorizer

from skstylo.exceptions import SkstyloWarning
from skstylo.text import FrequencyVectorizer, TokenCounter, _counting

options = st.fixed_dictionaries(
    {
        "lowercase": st.booleans(),
        "analyzer": st.sampled_from(["word", "char"]),
        "ngram_range": st.sampled_from([(1, 1), (2, 2), (1, 3), (3, 5), (2, 4)]),
        "token_pattern": st.sampled_from([None, r"\w+|[,!]"]),
    }
)


def table(rows, tokens):
    """Counts under a list of tokens, and a last column for the rest."""
    listed = [[row[token] for token in tokens] for row in rows]
    return [[*counts, row.total() - sum(counts)] for counts, row in zip(listed, rows, strict=True)]


@settings(max_examples=150)
@given(data=st.data(), options=options)
def test_counts_and_their_order_equal_the_plain_ones(plain, data, options):
    known, new = (data.draw(st.lists(plain.prose, min_size=1, max_size=3)) for _ in range(2))
    new.append("x a b y a")
    rows = [plain.tokens(text, **options) for text in known]
    tokens = sorted(set().union(*rows))
    counter = TokenCounter(**options)
    assert counter.fit_transform(known).toarray().tolist() == table(rows, tokens)
    assert counter.get_feature_names_out().tolist() == [*tokens, "<unseen>"]
    assert counter.transform(new).toarray().tolist() == table(
        [plain.tokens(t, **options) for t in new], tokens
    )


@settings(max_examples=100)
@given(data=st.data(), lowercase=st.booleans())
@pytest.mark.filterwarnings("ignore:.*are counted as words")
def test_character_ngrams_of_any_text(plain, counted, data, lowercase):
    text = data.draw(plain.texts) + "z" + data.draw(plain.texts)
    options = {"analyzer": "char", "ngram_range": (1, 3), "lowercase": lowercase}
    assert list(counted(text, **options).items()) == sorted(plain.tokens(text, **options).items())


@pytest.mark.parametrize("analyzer", ["word", "char"])
def test_ngrams_equal_those_of_count_vectorizer(analyzer):
    texts = ["To be, or not to be: that is it.", "Not to be or not to be."]
    pattern = {"token_pattern": "[a-z]+"} if analyzer == "word" else {}
    theirs = CountVectorizer(analyzer=analyzer, ngram_range=(3, 5), **pattern)
    ours = TokenCounter(analyzer=analyzer, ngram_range=(3, 5))
    assert (ours.fit_transform(texts)[:, :-1] != theirs.fit_transform(texts)).nnz == 0
    assert ours.get_feature_names_out()[:-1].tolist() == theirs.get_feature_names_out().tolist()


def test_a_text_shorter_than_the_longest_ngram_is_counted(counted):
    assert counted("a b", ngram_range=(2, 5)) == {"a b": 1}
    assert TokenCounter(ngram_range=(2, 5)).fit(["a b"]).transform(["a b c"]).toarray().tolist() == [[1, 2]]


def test_words_that_hold_spaces_give_ngrams_distinct_names(counted):
    assert counted("a b,c,a,b c", token_pattern="[^,]+", ngram_range=(2, 2)) == {
        "a_b c": 1,
        "c a": 1,
        "a b_c": 1,
    }


def test_the_result_is_a_canonical_csr_matrix_of_integers():
    counter = TokenCounter()
    for counts in counter.fit_transform(["b B a"]), counter.transform(["z b y a"]):
        assert isinstance(counts, sparse.csr_matrix)
        assert counts.dtype == np.int64
        assert (np.diff(counts.indices) > 0).all()


def test_transform_in_several_batches(monkeypatch):
    monkeypatch.setattr(_counting, "_BATCH", 1)
    counts = TokenCounter().fit(["a b"]).transform(["b b", "c a"])
    assert counts.toarray().tolist() == [[0, 2, 0], [1, 0, 1]]


def test_some_columns_are_named():
    counter = TokenCounter(ngram_range=(1, 2)).fit(["b a b"])
    assert counter.token_names([3, -1, 0, 3]).tolist() == ["b a", "<unseen>", "a", "b a"]
    assert counter.token_names([False, True, False, False, False]).tolist() == ["a b"]
    assert counter.token_names([]).tolist() == []
    with pytest.raises(IndexError, match="no column 5"):
        counter.token_names([5])
    with pytest.raises(ValueError, match="column numbers"):
        counter.token_names([0.5])


def test_a_fitted_counter_holds_no_ngram_as_a_string():
    assert b"owl cat" not in pickle.dumps(TokenCounter(ngram_range=(2, 2)).fit(["owl cat"]))


@pytest.mark.parametrize("estimator", [TokenCounter(), FrequencyVectorizer(ngram_range=(1, 2))])
def test_texts_are_read_once_and_let_go(estimator):
    class Text(str):
        pass

    read, held = [], []

    class Lazy:
        def __len__(self):
            return 8

        def __getitem__(self, index):
            text = Text(f"word {'abcdefgh'[index]}")
            held.append(sum(reference() is not None for reference in read))
            read.append(weakref.ref(text))
            return text

    assert estimator.fit_transform(Lazy()).shape[0] == len(read) == 8
    assert max(held) <= 1


@pytest.mark.parametrize("container", [tuple, iter, np.array, pd.Series])
def test_any_iterable_of_strings_will_do(container):
    assert TokenCounter().fit_transform(container(["a b", "B"])).toarray().tolist() == [[1, 1, 0], [0, 1, 0]]


@pytest.mark.parametrize(
    ("texts", "error", "message"),
    [
        ("one text", ValueError, r"single string. Write \[text\]"),
        ([], ValueError, "no texts"),
        (None, TypeError, "load_corpus"),
        (["a", None], TypeError, "text 1 is of type NoneType"),
        ([b"a"], TypeError, "Decode"),
        ([["a", "b"]], TypeError, "join"),
        ([Path("a.txt")], TypeError, "load_corpus"),
        ({"name": "text"}, TypeError, "values"),
        ({"a", "b"}, TypeError, "no order"),
        (pd.DataFrame({"text": ["a"]}), TypeError, "column of texts"),
        (["a", ""], ValueError, "no words in text 1. Remove"),
        (["1812 ..."], ValueError, "no words in text 0"),
    ],
)
def test_what_is_not_a_list_of_texts_is_refused(texts, error, message):
    for method in TokenCounter().fit, TokenCounter().fit(["a"]).transform:
        with pytest.raises(error, match=message):
            method(texts)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"analyzer": "chars"}, "Did you mean 'char'"),
        ({"ngram_range": 3}, r"--ngrams.*\(3, 5\)"),
        ({"ngram_range": (3, 2)}, "ngram_range"),
        ({"ngram_range": (0, 2)}, "ngram_range"),
        ({"ngram_range": (3, 3)}, "text 'short': it has 2 words.*--ngrams"),
        ({"lowercase": "no"}, "True or False"),
        ({"lemmatize": "de"}, "function from a word"),
        ({"lemmatize": "ru", "analyzer": "char"}, "--lemmatize.*--chars"),
        ({"token_pattern": "["}, "not a valid"),
        ({"token_pattern": r"(\w)+"}, "captures a group"),
        ({"token_pattern": "[A-Z]+"}, "lower-cased"),
    ],
)
def test_bad_options_say_what_to_do(options, message):
    with pytest.raises(ValueError, match=message):
        TokenCounter(**options).fit(["Two words"], names=["short"])


@pytest.mark.parametrize("container", [list, iter])
@pytest.mark.parametrize("names", [["a"], ["a", "b", "c"]])
def test_names_must_match_the_texts(container, names):
    with pytest.raises(ValueError, match="one name for each text"):
        TokenCounter().fit(container(["x", "y"]), names=names)


def test_a_file_name_in_place_of_a_text_is_reported(tmp_path):
    (tmp_path / "a.txt").write_text("words")
    with pytest.warns(SkstyloWarning, match="name of a file"):
        TokenCounter().fit([str(tmp_path / "a.txt")])


def test_transform_needs_fit():
    with pytest.raises(NotFittedError):
        TokenCounter().transform(["a"])


def test_lengths_are_in_words_whatever_is_counted():
    counter = TokenCounter(analyzer="char", ngram_range=(3, 5))
    assert counter.text_lengths(["It's 5 o'clock", ""]).tolist() == [4, 0]
    assert TokenCounter(token_pattern=r"\S+").text_lengths(["It's 5 o'clock"]).tolist() == [3]


@pytest.mark.parametrize("language", ["French", "German"])
def test_a_real_novel_is_counted_as_the_plain_rule_says(plain, counted, data, language):
    file = min((data / "refcor" / language).glob("*.txt"), key=lambda file: file.stat().st_size)
    text = file.read_text(encoding="utf-8")
    assert counted(text, ngram_range=(1, 3)) == plain.tokens(text, ngram_range=(1, 3))

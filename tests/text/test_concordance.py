import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from skstylo.exceptions import SkstyloWarning
from skstylo.text import FrequencyVectorizer, TokenCounter, concordance


def test_lines_show_the_text_as_written():
    lines = concordance(
        ["No owls.", "\ufeffA ﬁne\n\n  day, FINE and ﬁnest"], "Fine", names=["x", "y"], width=7
    )
    assert lines.to_dict("list") == {
        "text": ["y", "y"],
        "position": [1, 3],
        "left": [" A ", "e day, "],
        "match": ["ﬁne", "FINE"],
        "right": [" day, F", " and ﬁn"],
    }
    assert lines.attrs == {"total": 2, "counts": [0, 2]}


@pytest.mark.parametrize(
    ("text", "token", "options", "matches"),
    [
        ("Owl owl", "Owl", {"lowercase": False}, ["Owl"]),
        ("Of, the\nend of\n the day", "of the", {"ngram_range": (1, 2)}, ["Of, the", "of the"]),
        ("Люди и челове\u0301к", "человек", {"lemmatize": "ru"}, ["Люди", "челове\u0301к"]),
        (
            "еще раз, ещё разу",
            "ещё раз",
            {"lemmatize": "ru", "ngram_range": (2, 2)},
            ["еще раз", "ещё разу"],
        ),
        ("oﬀ Don't", "don't", {"token_pattern": "[a-z']+"}, ["Don't"]),
        ("aAaa", "aa", {"analyzer": "char", "ngram_range": (2, 2)}, ["aA", "Aa", "aa"]),
        ("ﬁ E\u0301\n b", "é b", {"analyzer": "char", "ngram_range": (3, 3)}, ["E\u0301 b"]),
        ("oﬃce", "ic", {"analyzer": "char", "ngram_range": (2, 2)}, ["ﬃc"]),
    ],
)
def test_it_follows_the_counter(text, token, options, matches):
    for counter in TokenCounter(**options), FrequencyVectorizer(1, **options).fit([text]):
        assert concordance([text], token, counter=counter)["match"].tolist() == matches


@settings(max_examples=150)
@given(
    data=st.data(),
    lowercase=st.booleans(),
    analyzer=st.sampled_from(["word", "char"]),
    token_pattern=st.sampled_from([None, r"\p{L}+"]),
)
def test_it_finds_every_token_as_often_as_it_occurs(plain, data, lowercase, analyzer, token_pattern):
    # Where pyarrow is installed, pandas cannot hold a lone surrogate.
    text = data.draw(plain.texts).replace("\ud800", "") + " z"
    options = {"lowercase": lowercase, "analyzer": analyzer, "token_pattern": token_pattern}
    token, count = data.draw(
        st.sampled_from(sorted(plain.tokens(text, ngram_range=(1, 2), **options).items()))
    )
    lines = concordance([text], token, counter=TokenCounter(ngram_range=(1, 2), **options), width=99)
    assert len(lines) == lines.attrs["total"] == count
    for left, match, right in lines[["left", "match", "right"]].to_numpy():
        assert "".join((left + match + right).replace("\ufeff", "").split()) == "".join(
            text.replace("\ufeff", "").split()
        )


def test_an_inflected_form_points_to_its_lemma():
    with pytest.warns(SkstyloWarning, match="'котов' is counted as 'кот'"):
        assert concordance(["котов"], "котов", counter=TokenCounter(lemmatize="ru")).empty


def test_the_position_of_characters_is_in_words():
    lines = concordance(["!one two! three"], "!", counter=TokenCounter(analyzer="char"))
    assert lines["position"].tolist() == [0, 1]


def test_a_limit_is_spread_over_the_texts_and_through_each():
    lines = concordance(["a " * 100, "b", "a", "a " * 20], "a", limit=5)
    assert lines["text"].tolist() == [0, 0, 2, 3, 3]
    assert lines["position"].tolist() == [30, 70, 0, 6, 14]
    assert lines.attrs["total"] == 121


def test_a_limit_below_the_number_of_texts_does_not_favor_the_first():
    assert concordance(["a"] * 9, "a", limit=3)["text"].tolist() == [1, 4, 7]


@pytest.mark.parametrize(("token", "limit", "total"), [("dog", None, 0), ("owl", 0, 1)])
def test_no_lines_is_an_empty_table(token, limit, total):
    lines = concordance(["owl", ""], token, limit=limit)
    assert (lines.shape, lines.attrs["total"]) == ((0, 5), total)


@pytest.mark.parametrize(
    ("arguments", "error", "message"),
    [
        ({"token": "don't"}, ValueError, r"reads as \['don', 't'\]"),
        ({"token": "of the"}, ValueError, "has 2 words.*--ngrams"),
        ({"token": ""}, ValueError, "has 0 words"),
        ({"token": ["a"]}, TypeError, "one string"),
        ({"token": "a", "limit": -1}, ValueError, "limit"),
        ({"token": "a", "counter": "word"}, TypeError, "TokenCounter"),
    ],
)
def test_a_search_that_cannot_succeed_is_refused(arguments, error, message):
    with pytest.raises(error, match=message):
        concordance(["don't speak of the owl"], **arguments)

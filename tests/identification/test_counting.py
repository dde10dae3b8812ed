"""The compiled scanner and counters, against plain Python."""

from collections import Counter

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from skstylo import StyleVectorizer, TokenCounter
from skstylo.identification._reading import read
from skstylo.text import Replacements

pytestmark = pytest.mark.filterwarnings("ignore::skstylo.SkstyloWarning")


def tokens_of(text, features="standard"):
    tokens = read([text], None, features, Replacements(), None)
    return [tokens.forms[number] for number in tokens.numbers]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("“No,” he said; ‘yes’ «oui»", '" No , " he said ; " yes " " oui "'),
        ("don’t well-bred don't", "don ' t well - bred don ' t"),
        ("a -- b—c – d - e", "a — b — c — d — e"),
        ("so... so. . . so… so.", "so … so … so … so ."),
        ("in 1812, 3.5 or 1,000", "in 0 , 0 or 0"),
        ("_very_ *good*\n\n\tſo", "very good so"),
        ("他说：「好。」", '他 说 ： " 好 。 "'),
        ("col·legi हिन्दी", "col·legi हिन्दी"),
    ],
)
def test_what_only_a_printer_decides_is_leveled(text, expected):
    assert tokens_of(text) == expected.split()


def test_words_alone_have_no_marks_and_no_capitals():
    assert tokens_of("“Don't,” said İpek, 12 times.", "words") == ["don", "t", "said", "ipek", "times"]


@given(st.text("abéЖ ſ'’-.,1\n\u0301\u00ad“_", max_size=40))
def test_a_text_has_as_many_words_as_the_counters_find(text):
    text = "a " + text
    assert read([text], None, "typed", Replacements(), None).lengths == TokenCounter().text_lengths([text])


@pytest.mark.parametrize(("length", "sizes"), [(10, [10]), (1400, [1400]), (2600, [866, 867, 867])])
def test_a_text_is_cut_into_equal_parts(length, sizes):
    tokens = read(["word, " * length], None, "standard", Replacements(), None)
    parts = tokens.cut(1000)
    assert parts.words.tolist() == sizes
    assert (parts.ends - parts.starts).tolist() == [2 * size for size in sizes]


def grams(symbols, order, separator):
    return Counter(separator.join(symbols[at : at + order]) for at in range(len(symbols) - order + 1))


@given(st.lists(st.sampled_from(["the", "The", "of", "sea", ",", "."]), min_size=1, max_size=60))
def test_each_value_is_the_root_of_an_n_grams_uses_a_word(vectorizer, tokens):
    tokens = ["the", *tokens]
    low, letters = [token.lower() for token in tokens], "".join(token + "␣" for token in tokens)
    plain = {
        "tokens": grams(low, 1, " "),
        "pairs": grams(low, 2, " ") + grams(low, 3, " "),
        "letters": grams(letters, 3, "") + grams(letters, 4, "") + grams(letters.lower(), 5, ""),
    }
    text = " ".join(tokens).replace(". .", ". _ .").replace(". .", ". _ .")
    found = dict(zip(vectorizer.get_feature_names_out(), vectorizer.transform([text])[0], strict=True))
    n_words = sum(token.isalpha() for token in tokens)
    for family, counts in plain.items():
        names = [name for name in found if name.startswith(f"{family}: ")]
        expected = [np.sqrt(counts[name.partition(": ")[2]] / n_words) for name in names]
        assert len(names) > 4
        np.testing.assert_allclose([found[name] for name in names], expected, rtol=1e-6)


@pytest.fixture(scope="module")
def vectorizer():
    words = np.random.default_rng(0).choice(["the", "The", "of", "sea", ",", ". of"], (3, 200))
    return StyleVectorizer().fit([" ".join(row) for row in words])


def test_typing_sees_the_spacing_that_the_other_families_do_not():
    texts = ["Yes. It is, sir.", "Yes.  It is , sir."] * 2
    standard, typed = (StyleVectorizer(features).fit_transform(texts) for features in ("standard", "typed"))
    np.testing.assert_array_equal(standard[0], standard[1])
    assert (typed[0] != typed[1]).any()


def test_a_feature_of_one_work_is_not_kept():
    texts = ["so Emma said so", "so Emma went", "so Adam said"]
    apart = StyleVectorizer().fit(texts).get_feature_names_out().tolist()
    together = StyleVectorizer().fit(texts, groups=[0, 0, 1]).get_feature_names_out().tolist()
    assert ("tokens: emma" in apart, "tokens: adam" in apart) == (True, False)
    assert ("tokens: emma" in together, "tokens: said" in together) == (False, True)
    assert len(set(apart)) == len(apart)

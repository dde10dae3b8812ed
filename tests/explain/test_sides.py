import unicodedata

import numpy as np
import pandas as pd
import pytest
from scipy import sparse

from skstylo.exceptions import SkstyloWarning
from skstylo.explain import ContributionExplainer
from skstylo.explain._names import select

pytestmark = pytest.mark.filterwarnings("error::skstylo.exceptions.SkstyloWarning")


@pytest.fixture(scope="module")
def explainer(corpus):
    return ContributionExplainer("burrows", mfw=50).fit(corpus.X, corpus.y, names=corpus.names)


def test_every_way_to_give_a_text_or_a_group_agrees(corpus, explainer, by_hand):
    _, z = by_hand(50)
    row, zed = corpus.X[1], z[corpus.y == "zed"].mean()
    for text in ("abe_1", 1, np.int64(1), ["abe_1"], row, row.tolist(), row[None], sparse.csr_matrix(row)):
        assert explainer.explain(text, "zed").distance == pytest.approx((z.iloc[1] - zed).abs().mean())
    mask = pd.Series(np.isin(np.arange(24), [1, 7]), index=corpus.names)
    for group in (["abe_1", "bea_1"], (7, "abe_1"), {1, 7}, mask.tolist(), mask[::-1], corpus.X[[1, 7]]):
        expected = (z.iloc[[1, 7]].mean() - zed).abs().mean()
        assert explainer.explain(group, "zed").distance == pytest.approx(expected)


def test_sides_are_named(corpus, explainer):
    assert explainer.explain(1, corpus.y == "zed").sides == ("abe_1", "zed")
    assert explainer.explain([0, 1], [6, 7, 8]).sides == ("abe_0 + abe_1", "bea_0 and 2 more")
    assert explainer.explain(corpus.X[0], corpus.X[1]).sides == ("new text (a)", "new text (b)")
    assert set(explainer.explain(0, 1, sides=("early", "late")).top()["side"]) == {"early", "late"}
    with pytest.raises(ValueError, match="two different names"):
        explainer.explain(0, 1, sides=("same", "same"))


def test_a_dataframe_names_its_texts_and_new_rows(corpus):
    explainer = ContributionExplainer().fit(corpus.table.iloc[1:], corpus.y[1:])
    as_series, as_frame = (explainer.explain(corpus.table.iloc[key], "zed_1") for key in (0, [0]))
    assert as_series.sides == as_frame.sides == ("abe_0", "zed_1")
    assert as_series.distance == as_frame.distance
    with pytest.raises(ValueError, match="same order"):
        explainer.explain(corpus.table.iloc[0][::-1], "zed")


@pytest.mark.parametrize(
    ("side", "message"),
    [
        ("ZED", "Did you mean 'zed'"),
        ("abe_9", "'abe'"),
        ("qqq", "The authors are 'abe', 'bea', 'cal', 'zed'"),
        (24, "no row number from 0 to 23"),
        (-1, "no row number"),
        (None, "no author"),
        ([], "at least one text"),
        ([1, "abe_1"], "abe_1 twice"),
        (["abe", "bea"], "'abe' is an author"),
        ([True, False], "each of the 24 texts"),
        ([True] * 23 + [None], "only True and False"),
        (np.full(79, 0.5), "80 columns"),
        (np.ones((1, 79)), "79 features"),
        (np.full(80, 0.01), "fitted on counts"),
        ("word " * 100, "raw text"),
    ],
)
def test_a_side_that_means_nothing_is_refused(explainer, side, message):
    with pytest.raises(ValueError, match=message):
        explainer.explain(side, "zed")


def test_numbered_authors_are_not_taken_for_rows(corpus, explainer):
    y = np.repeat([0, 1, 2, 30], 6)
    numbered = ContributionExplainer("burrows", mfw=50).fit(corpus.X, y)
    with pytest.raises(ValueError, match=r"both an author and a text. Write \[1\]"):
        numbered.explain(1, 30)
    assert numbered.explain(y == 1, 30).distance == explainer.explain("bea", "zed").distance
    assert numbered.explain([1], 30).distance == explainer.explain("abe_1", "zed").distance
    assert numbered.explain_margin([0], 1, 30).distance == explainer.explain_margin(0, "bea", "zed").distance


def test_a_name_of_both_an_author_and_a_text_is_refused_unless_they_are_one(corpus):
    names, y = ["homer", "homer_2", "sappho", "twin", "twin"], ["homer", "homer", "sappho", None, None]
    explainer = ContributionExplainer().fit(corpus.X[:5], y, names=names)
    assert explainer.authors_.tolist() == ["homer", "sappho"]
    assert explainer.explain(["homer"], "sappho").distance == explainer.explain(0, 2).distance
    with pytest.raises(ValueError, match="both an author and a text"):
        explainer.explain("homer", "sappho")
    with pytest.raises(ValueError, match="2 texts are called 'twin'"):
        explainer.explain("twin", "sappho")


def test_numbers_that_could_be_rows_or_counts_are_refused(corpus):
    explainer = ContributionExplainer().fit(corpus.X[:, :3], corpus.y)
    with pytest.raises(ValueError, match="row numbers or a new text's counts"):
        explainer.explain([3, 1, 2], "zed")
    assert explainer.explain([[3, 1, 2]], "zed").sides[0] == "new text"


def test_a_text_against_its_own_author_is_flagged(explainer):
    with pytest.warns(SkstyloWarning, match="1 text in common"):
        explainer.explain("abe_0", "abe")
    with pytest.warns(SkstyloWarning, match="1 text in common"):
        explainer.explain_margin("abe_0", "abe", "zed")


def test_whitening_needs_every_author(corpus):
    with pytest.raises(ValueError, match="no author"):
        ContributionExplainer("whitened").fit(corpus.X, [None, *corpus.y[1:]])


NAMES = ["Толстой_Детство", "Толстой_Юность", "a(1),b_c", "=1+1_a", "Eliot", "Eliot_b", "ELIOT_c"]
AUTHORS = ["Толстой", "Толстой", "a(1),b", "=1+1", "Eliot", "Eliot", "ELIOT"]
METADATA = pd.DataFrame({"Year": [1852, 1857, 1852, None, None, None, None]}, index=NAMES)


@pytest.mark.parametrize(
    ("query", "name", "rows"),
    [
        (unicodedata.normalize("NFD", "толстой"), "Толстой", [0, 1]),
        ("толстой_юность", "Толстой_Юность", [1]),
        ("a(1),b", "a(1),b", [2]),
        ("=1+1", "=1+1", [3]),
        ("ELIOT", "ELIOT", [6]),
        ("author=Eliot", "Eliot", [4, 5]),
        ("text=Eliot", "Eliot", [4]),
        ("year=1852", "Year=1852", [0, 2]),
        ("Толстой, Eliot_b", "Толстой + Eliot_b", [0, 1, 5]),
    ],
)
def test_typed_names_find_their_texts(query, name, rows):
    found, mask = select(query, NAMES, AUTHORS, METADATA)
    assert (found, np.flatnonzero(mask).tolist()) == (name, rows)


@pytest.mark.parametrize(
    ("query", "message"),
    [
        ("Eliot", "author=Eliot or text=Eliot"),
        ("eliot", "author=Eliot or author=ELIOT"),
        ("Толстый", "Did you mean 'Толстой'"),
        ("Толстой,Elliot", "called 'Elliot'. The nearest names are 'Eliot', 'ELIOT'"),
        ("year=1853", "No text has the Year '1853'. Try '1852', '1857'"),
        ("genre=epic", "no column 'genre'"),
    ],
)
def test_typed_names_that_are_unknown_or_ambiguous_are_refused(query, message):
    with pytest.raises(ValueError, match=message):
        select(query, NAMES, AUTHORS, METADATA)

import pickle

import numpy as np
import pandas as pd
import pytest
from made_up import AUTHORS, made_up_text
from sklearn.model_selection import cross_val_score

from skstylo import (
    Attributor,
    DeltaClassifier,
    FrequencyVectorizer,
    SkstyloWarning,
    TokenCounter,
    load_corpus,
)
from skstylo.text import sample_texts


def works(authors, n_works=3, n_words=3000):
    pairs = [(author, str(n)) for author in authors for n in range(n_works)]
    return [made_up_text(*pair, n_words) for pair in pairs], [author for author, _ in pairs]


@pytest.fixture(scope="module")
def fitted():
    return Attributor(mfw=200).fit(*works(AUTHORS[:6]))


def test_known_authors_are_likely_and_strangers_are_not(fitted):
    authors = AUTHORS[:6] + [f"stranger{n}" for n in range(6)]
    result = fitted.attribute([made_up_text(author, "new", 1000) for author in authors], names=authors)
    table = result.table.set_index("text")
    assert table["author"][:6].tolist() == AUTHORS[:6]
    assert (table["verdict"][:6] == "likely").sum() >= 5
    assert (table["verdict"][6:] == "none").sum() >= 4
    assert "likely" not in table["verdict"][6:].tolist()
    assert "right for 100% of 1,000-word passages" in result.notes[0]
    nearest = np.sort(result.distances, axis=1)
    assert table["margin"].tolist() == pytest.approx(nearest[:, 1] - nearest[:, 0])


def test_authors_who_write_alike_get_no_credit():
    """If a tested work, or a sample of it, stayed among the known ones, it would find its own label."""
    texts = [made_up_text(f"author{n}", "only", 2000) for n in range(24)]
    result = Attributor(mfw=200).fit(texts, np.arange(24) % 6).attribute([made_up_text("x", "y", 500)])
    assert result.calibration["accuracy"].item() < 0.4
    assert result.calibration["likely_for_authors"].item() < 0.2


def test_the_known_texts_are_cut_to_match_each_question(fitted):
    texts = [made_up_text("austen", "new", n) for n in (480, 1050, 30_000)]
    result = fitted.attribute(texts)
    assert result.calibration[["words", "sample_size"]].to_numpy().tolist() == [
        [500, 500],
        [1000, 1000],
        [2800, 2000],
    ]
    assert result.table["words"].tolist() == [480, 1050, 30_000]
    for row, text in enumerate(texts):
        alone = fitted.attribute([text]).table.drop(columns="text")
        pd.testing.assert_frame_equal(
            alone, result.table.drop(columns="text")[row : row + 1].reset_index(drop=True)
        )


def test_a_long_text_by_a_stranger_is_not_likely_for_its_length_alone():
    attributor = Attributor(mfw=200).fit(*works(AUTHORS, 4, 500))
    strangers = [made_up_text(f"stranger{n}", "long", 20_000) for n in range(12)]
    assert (attributor.attribute(strangers).table["verdict"] == "likely").sum() <= 1


def test_whitening_learns_from_samples_and_the_word_list_from_works():
    texts, authors = works(AUTHORS[:3])
    question = [made_up_text("bronte", "new", 1000)]
    words = FrequencyVectorizer(100, culling=0.3).fit(texts)
    samples = sample_texts(texts, 1000, method="overlapping", step=500)
    classifier = DeltaClassifier("whitened").fit(
        words.transform(samples.X), np.array(authors)[samples.groups]
    )
    expected = classifier.author_distances(words.transform(question))
    np.testing.assert_allclose(Attributor(mfw=100).fit(texts, authors).author_distances(question), expected)


@pytest.mark.parametrize("delta", ["burrows", "cosine", "rank_turbulence"])
def test_a_classic_delta_gives_the_classifiers_distances(delta):
    texts, authors = works(AUTHORS[:3])
    counter, question = TokenCounter(), [made_up_text("bronte", "new", 700)]
    expected = DeltaClassifier(delta).fit(counter.fit_transform(texts), authors)
    ours = Attributor(delta).fit(texts, authors).author_distances(question)
    np.testing.assert_allclose(ours, expected.author_distances(counter.transform(question)), atol=1e-12)


@pytest.mark.parametrize(
    ("known", "n_words", "message"),
    [
        (works(AUTHORS[:3]), 1000, "only 3 known authors"),
        (works(AUTHORS, 1), 1000, "too few known texts"),
        (works(AUTHORS[:5]), 60, "Too few words to judge anon: it has 60"),
        (works(AUTHORS[:5], 3, 100), 1000, "most known texts have 100"),
    ],
)
def test_too_little_to_judge_is_said_plainly(known, n_words, message):
    with pytest.warns(SkstyloWarning, match=message):
        result = (
            Attributor(mfw=100)
            .fit(*known)
            .attribute([made_up_text("austen", "new", n_words)], names=["anon"])
        )
    assert result.table["verdict"].tolist() == ["uncertain"]
    assert message in result.notes[-1]


def test_copies_do_not_flatter_the_test():
    texts, authors = [made_up_text(f"author{n}", "only", 1000) for n in range(12)], [n % 6 for n in range(12)]
    question = [made_up_text("x", "y", 500)]
    expected = Attributor(mfw=200).fit(texts, authors).attribute(question).calibration
    with pytest.warns(SkstyloWarning, match="12 of the known texts repeat"):
        doubled = Attributor(mfw=200).fit(texts * 2, authors * 2).attribute(question).calibration
    pd.testing.assert_frame_equal(doubled, expected)


def test_a_known_text_gets_no_verdict(fitted):
    with pytest.warns(SkstyloWarning, match="compared with itself"):
        assert fitted.attribute([made_up_text("austen", "0", 3000)]).table["verdict"].item() == "uncertain"


def test_a_winner_with_one_work_is_named():
    texts, authors = works(AUTHORS[:5])
    with pytest.warns(SkstyloWarning, match="Only one work is known by austen"):
        Attributor(mfw=100).fit(texts[2:], authors[2:]).attribute([made_up_text("austen", "new", 1000)])


def test_a_table_gives_no_verdict_on_a_text_of_another_length():
    texts, authors = works(AUTHORS[:5])
    counter = TokenCounter()
    attributor = Attributor(mfw=100).fit(counter.fit_transform(texts), authors)
    with pytest.warns(SkstyloWarning, match="a table cannot be cut"):
        result = attributor.attribute(
            counter.transform([made_up_text("austen", "new", n) for n in (300, 3000)])
        )
    assert result.table["verdict"].tolist() == ["uncertain", "likely"]


def test_it_cross_validates_on_raw_texts_with_any_counter(novels):
    corpus = load_corpus(novels)
    attributor = Attributor(
        mfw=300, counter=TokenCounter(analyzer="char", ngram_range=(3, 4)), sample_size=1000
    )
    assert cross_val_score(attributor, corpus.texts, corpus.authors, cv=2).tolist() == [1, 1]


def test_it_pickles(fitted):
    question = [made_up_text("eliot", "new", 900)]
    assert pickle.loads(pickle.dumps(fitted)).predict(iter(question)).tolist() == ["eliot"]


@pytest.mark.parametrize(("given", "message"), [("a text", r"Write \[text\]"), ([[1, 2]], "fitted on texts")])
def test_a_question_in_the_wrong_form_is_refused(given, message, fitted):
    with pytest.raises(ValueError, match=message):
        fitted.predict(given)


def test_whitening_halves_the_errors_on_real_passages_and_spots_strangers(data):
    corpus = load_corpus(data / "refcor/French")
    authors = np.array(corpus.authors)
    strangers = np.isin(authors, np.unique(authors)[::4])
    tested = strangers | (np.arange(len(corpus)) % 3 == 0)
    known, cut = (
        corpus.subset(~tested),
        sample_texts(corpus.subset(tested).texts, 2000, method="even", n_samples=10),
    )
    truth, strange = authors[tested][cut.groups], strangers[tested][cut.groups]

    table = Attributor().fit(known.texts, known.authors).attribute(cut.X).table
    counter = TokenCounter()
    cosine = DeltaClassifier("cosine", mfw=2000, profile="text").fit(
        counter.fit_transform(known.texts), known.authors
    )
    cosine_errors = (cosine.predict(counter.transform(cut.X)) != truth)[~strange].mean()
    assert (table["author"] != truth)[~strange].mean() <= cosine_errors / 2
    assert (table["verdict"] == "likely")[~strange].mean() >= 0.6
    assert (table["verdict"] == "likely")[strange].mean() <= 0.15

import pickle
import re
import warnings

import numpy as np
import pandas as pd
import pytest
from made_up import AUTHORS, made_up_text
from sklearn.model_selection import cross_val_score

from skstylo import (
    Attributor,
    ContributionExplainer,
    DeltaClassifier,
    FrequencyVectorizer,
    MostFrequentWords,
    SkstyloWarning,
    TokenCounter,
    ZScoreTransformer,
    load_corpus,
)
from skstylo.delta import DeltaSpace, HeldOut
from skstylo.explain import why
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


@pytest.mark.parametrize("delta", ["whitened", "rotated", "cosine"])
@pytest.mark.parametrize("shape", [(12, 30), (40, 8), (3, 5)])
def test_the_short_cut_of_the_folds_gives_the_classifiers_distances(delta, shape):
    random = np.random.default_rng(0)
    known, tested, codes = random.random(shape), random.random((4, shape[1])), np.arange(shape[0]) % 3
    expected = DeltaClassifier(delta, mfw=None).fit(known, codes).author_distances(tested)
    np.testing.assert_allclose(
        DeltaSpace(delta).held_out_distances(known, codes, tested), expected, rtol=1e-11
    )


def test_a_second_question_of_the_same_length_and_its_reasons_fit_and_cut_nothing(fitted, monkeypatch):
    fitted.attribute([made_up_text("austen", "first", 1000)])
    for owner, method in (
        (ZScoreTransformer, "fit"),
        (MostFrequentWords, "fit"),
        (TokenCounter, "transform_samples"),
    ):
        monkeypatch.setattr(owner, method, None)
    question = [made_up_text("eliot", "second", 1050)]
    result = fitted.attribute(question).table
    assert result[["author", "verdict"]].to_numpy().tolist() == [["eliot", "likely"]]
    assert why(fitted, question)[0].to_frame()["contribution"].sum() == pytest.approx(result["margin"].item())


def test_the_parts_of_a_work_stay_on_one_side_of_the_test():
    """Each work has a style of its own, so only its other parts could give its label away."""
    texts = [made_up_text(f"work{n // 3}", str(n), 600) for n in range(36)]
    authors, groups, question = np.arange(36) // 6, np.arange(36) // 3, [made_up_text("x", "y", 500)]
    apart, together = (
        Attributor(mfw=200).fit(texts, authors, groups=g).attribute(question) for g in (None, groups)
    )
    assert apart.calibration["accuracy"].item() > 0.75
    assert together.calibration["accuracy"].item() < 0.45
    assert together.calibration["n_works"].item() == 12
    pd.testing.assert_frame_equal(apart.distances, together.distances)


def test_an_author_with_one_work_in_parts_has_one_work():
    texts, authors = works(AUTHORS[:5], 2, 1000)
    with pytest.warns(SkstyloWarning, match="Only one work is known by austen"):
        Attributor(mfw=100).fit(texts, authors, groups=[0, *range(9)]).attribute(
            [made_up_text("austen", "new", 900)]
        )


def test_groups_that_all_authors_share_leave_no_verdict_and_say_so():
    attributor = Attributor(mfw=100).fit(*works(AUTHORS[:5], 3, 1000), groups=[1850, 1860, 1870] * 5)
    with pytest.warns(SkstyloWarning, match="Too few works or authors could be left out"):
        result = attributor.attribute([made_up_text("austen", "new", 900)])
    assert result.table["verdict"].item() == "uncertain"


def test_another_delta_counts_nothing_again_and_leaves_the_first(fitted):
    question = [made_up_text("eliot", "new", 900)]
    before, other = fitted.author_distances(question), fitted.with_delta("burrows", mfw=50)
    expected = Attributor("burrows", mfw=50).fit(*works(AUTHORS[:6])).author_distances(question)
    np.testing.assert_array_equal(other.author_distances(question), expected)
    np.testing.assert_array_equal(fitted.author_distances(question), before)
    assert other.counter_ is fitted.counter_


def test_a_word_list_that_culling_has_emptied_is_named_once():
    texts, authors = works(AUTHORS[:5], 3, 60)
    with pytest.warns(SkstyloWarning, match=r"Culling has left only \d\d words") as said:
        result = Attributor().fit(texts, authors).attribute([made_up_text("austen", "new", 60)])
    assert sum("Culling" in str(each.message) for each in said) == 1
    assert any("Culling" in note for note in result.notes)
    with warnings.catch_warnings(action="error"):
        Attributor(culling=0).fit(texts, authors)
        Attributor(mfw=20).fit(texts, authors)


def test_texts_with_one_trouble_share_one_warning_that_names_them(fitted):
    texts = pd.Series([made_up_text("austen", "new", n) for n in (50, 70)], index=["ode", "sonnet"])
    with pytest.warns(SkstyloWarning) as said:
        fitted.attribute(texts)
    assert [str(each.message) for each in said] == [
        "Too few words to judge ode, sonnet: they have 50, 70, and a verdict takes 200."
    ]


def test_a_rival_takes_the_runner_ups_place_unless_the_text_is_theirs(fitted):
    texts = [made_up_text(author, "new", 1000) for author in ("eliot", "bronte")]
    result = fitted.attribute(texts)
    first, second = why(fitted, texts, rival="Bronte")
    assert (first.sides, second.sides) == (("eliot", "bronte"), ("bronte", result.table["runner_up"][1]))
    lead = result.distances["bronte"][0] - result.distances["eliot"][0]
    assert first.to_frame()["contribution"].sum() == pytest.approx(lead)
    with pytest.raises(ValueError, match=r"known authors, austen, .*; got 'Woolf'"):
        why(fitted, texts, rival="Woolf")


def test_why_gives_the_rates_that_explain_gives_and_says_how_its_others_differ(fitted):
    texts, authors = works(AUTHORS[:6])
    counter, reason = TokenCounter(), why(fitted, [made_up_text("eliot", "new", 1000)])[0]
    explainer = ContributionExplainer(mfw=None).fit(counter.fit_transform(texts), authors, counter)
    ours, theirs = (each.to_frame().set_index("token") for each in (reason, explainer.explain(*reason.sides)))
    for side in "ab":
        np.testing.assert_allclose(ours[f"whole_frequency_{side}"], theirs[f"frequency_{side}"][ours.index])
    assert "1,000-word samples" in reason.rates


def test_books_of_one_latin_poem_flatter_the_test_unless_they_are_grouped(data):
    known, unknown = (load_corpus(data / "hard/latin" / part) for part in ("known", "unknown"))
    poems = [name.split(".part")[0] for name in known.names]
    with warnings.catch_warnings(action="ignore"):
        apart, together = (
            Attributor(mfw=300)
            .fit(known.texts, known.authors, groups=groups)
            .attribute(unknown.texts[:1])
            .calibration
            for groups in (None, poems)
        )
    assert apart["n_works"].item() == 24
    # Only Seneca has a second work, so there is nothing to test.
    assert together["accuracy"].isna().item()


@pytest.mark.parametrize("odd_column", [None, "constant when known", "absent when known"])
def test_folds_that_share_their_scatter_give_the_classifiers_distances(odd_column):
    random = np.random.default_rng(0)
    rows, codes, words = random.random((60, 12)), np.arange(60) % 5, np.array([7, 0, 3, 11, 4, 5])
    known = (codes != 2) & (np.arange(60) % 7 != 0)
    if odd_column:
        rows[known, 3] = 0.3 * ("constant" in odd_column)
    fitted = DeltaClassifier("whitened", mfw=None).fit(rows[known][:, words], codes[known])
    found = HeldOut(DeltaSpace("whitened"), rows, codes).distances(known, words, rows[~known])
    np.testing.assert_allclose(found, fitted.author_distances(rows[~known][:, words]), rtol=1e-11)


def test_a_part_of_a_known_text_gets_no_verdict(fitted):
    with pytest.warns(
        SkstyloWarning, match="of excerpt is also in the known text no. 1 by austen. .* compared with itself"
    ):
        result = fitted.attribute([made_up_text("austen", "1", 3000)[2000:7000]], names=["excerpt"])
    assert result.table["verdict"].item() == "uncertain"


def test_a_spelling_that_only_the_nearest_author_shares_makes_nothing_likely():
    def spelled(text, old):
        return re.sub(r"(?i)\bof\b", "haue" if old else "have", text)

    texts, authors = works(AUTHORS[:6])
    asked = made_up_text("austen", "new", 1000)
    alike = Attributor(mfw=200).fit([spelled(text, True) for text in texts], authors)
    assert alike.attribute([spelled(asked, True)]).table["verdict"].item() == "likely"
    split = Attributor(mfw=200).fit([spelled(text, n < 3) for n, text in enumerate(texts)], authors)
    with pytest.warns(SkstyloWarning) as said:
        result = split.attribute([spelled(asked, True)], names=["anon"])
    assert result.table[["author", "verdict"]].to_numpy().tolist() == [["austen", "uncertain"]]
    assert "anon is spelt like austen" in str(said[-1].message)


def test_henry_viii_is_not_likely_shakespeares_for_its_edition(data):
    known, play = load_corpus(data / "hard/drama/known"), load_corpus(data / "hard/drama/henry-viii.xml")
    with pytest.warns(SkstyloWarning) as said:
        result = Attributor(mfw=500).fit(known.texts, known.authors).attribute(play.texts)
    assert result.table["verdict"].item() == "uncertain"
    assert any("have/haue" in str(each.message) for each in said)

import copy
import pickle

import numpy as np
import pandas as pd
import pytest
from made_up import AUTHORS, made_up_text
from sklearn.ensemble import VotingClassifier
from sklearn.linear_model import LogisticRegression
from sklearn.model_selection import GridSearchCV, cross_validate
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import StandardScaler

from skstylo import AuthorIdentifier, SkstyloWarning, StyleVectorizer, TokenCounter
from skstylo.evaluate import evaluate_identification

pytestmark = pytest.mark.filterwarnings("error::skstylo.SkstyloWarning")

NEW = [made_up_text(author, "new", 2000) for author in AUTHORS]


def test_known_authors_are_likely_and_outsiders_are_none(model):
    result = model.identify(NEW, names=AUTHORS)
    table = result.table
    assert ",".join(table) == "text,author,probability,runner_up,someone_else,verdict,typicality,words"
    assert table["author"].tolist()[:6] == AUTHORS[:6]
    assert table["verdict"].tolist() == ["likely"] * 6 + ["none"] * 2
    assert table["words"].tolist() == [2000] * 8
    assert table["probability"].max() <= 25 / 26
    np.testing.assert_allclose(result.probabilities.sum(axis=1).to_numpy() + table["someone_else"], 1)
    assert "imitation, another genre or another edition" in result.notes[-1]


def test_predicting_changes_nothing_and_no_text_depends_on_another(model):
    before = pickle.dumps(model)
    together, alone = model.identify(NEW).table, model.identify(NEW[:1]).table
    model.explain(NEW[0]), model.predict_proba(NEW)
    pd.testing.assert_frame_equal(together[:1], alone, rtol=1e-9)
    assert pickle.dumps(model) == before


def test_the_prior_can_change_after_fit(model):
    def someone_else(outside):
        return copy.copy(model).set_params(outside=outside).identify(NEW).table["someone_else"]

    assert (someone_else(0) == 0).all()
    assert (someone_else(0.1) < someone_else(0.6)).all()
    closed = copy.copy(model).set_params(outside=0).identify(NEW).probabilities
    np.testing.assert_allclose(closed, model.predict_proba(NEW))


def test_candidates_narrow_the_choice(model):
    with pytest.warns(SkstyloWarning, match=r"no candidate fits better.*text 1 \(bronte\)"):
        result = model.identify(NEW[:2], candidates=["austen", "eliot"])
    assert result.table["verdict"].tolist() == ["likely", "none"]
    assert result.probabilities.columns.tolist() == ["austen", "eliot"]
    alone = model.identify(NEW[:1], candidates="austen").table
    assert (alone["verdict"][0], alone["runner_up"][0]) == ("likely", None)


def test_a_candidate_who_is_not_known_is_refused_with_the_known_ones(model):
    with pytest.raises(ValueError, match=r"one of 'austen', .*got 'austin'. Did you mean 'austen'"):
        model.identify(NEW, candidates=["austin", "eliot"])


def test_a_mixture_is_less_typical_than_any_work_and_that_is_said(model):
    mixed = made_up_text("austen", "x", 1500) + "\n" + made_up_text("hardy", "x", 500)
    result = copy.copy(model).set_params(outside=0).identify([mixed], names=["pastiche"])
    assert result.table.loc[0, ["author", "typicality"]].tolist() == ["austen", 0]
    assert any("pastiche (austen, 4 works)" in note for note in result.notes)


def test_an_authors_own_works_are_typical_on_average(model):
    texts = [made_up_text(author, f"more {n}", 2000) for author in AUTHORS[:6] for n in range(5)]
    assert model.identify(texts).table["typicality"].mean() == pytest.approx(0.5, abs=0.2)


def test_under_four_authors_there_is_no_someone_else(known):
    result = AuthorIdentifier().fit(known[0][:12], known[1][:12]).identify(NEW[:3])
    assert result.table["someone_else"].isna().all()
    np.testing.assert_allclose(result.probabilities.sum(axis=1), 1)
    assert any("among the candidates alone" in note for note in result.notes)


def test_one_text_for_each_author_gives_a_ranking_and_no_probability(known):
    model = AuthorIdentifier().fit(known[0][::4], known[1][::4])
    with pytest.warns(SkstyloWarning, match="too few to test"):
        table = model.identify(NEW[:6]).table
    assert table["author"].tolist() == AUTHORS[:6]
    assert table["probability"].isna().all()
    assert set(table["verdict"]) == {"uncertain"}
    with pytest.raises(ValueError, match="two or more works"):
        model.predict_proba(NEW)


def test_parts_of_one_work_and_copies_do_not_test_each_other(known):
    assert AuthorIdentifier().fit(*known, groups=known[1]).n_works_.tolist() == [1] * 6
    with pytest.warns(SkstyloWarning, match="known texts are the same: text 0 and text 6"):
        model = AuthorIdentifier().fit(known[0][::4] * 2, known[1][::4] * 2)
    with pytest.raises(ValueError, match="too few to test"):
        model.predict_proba(NEW)


def test_without_calibration_the_answers_stay_and_there_are_no_probabilities(known, model):
    quick = AuthorIdentifier(calibrate=False).fit(*known)
    np.testing.assert_allclose(quick.decision_function(NEW), model.decision_function(NEW), atol=1e-6)
    assert not hasattr(quick, "predict_proba")
    with pytest.warns(SkstyloWarning, match="calibrate=False"):
        assert quick.identify(NEW).probabilities is None


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (lambda text: " ".join(text.split()[:10]), "Too few words to judge text 0"),
        (str.lower, r"no capitals in text 0.*--features words"),
        (str.upper, r"no small letters in text 0.*--features words"),
        (lambda text: text.replace(".", ""), r"no punctuation in text 0.*--features words"),
        (lambda text: "Это другой язык. " * 200, "another language"),
    ],
)
def test_a_text_that_is_not_comparable_gets_a_warning_and_no_verdict(model, change, message):
    with pytest.warns(SkstyloWarning, match=message):
        assert model.identify([change(NEW[0]), NEW[1]]).table["verdict"].tolist() == ["uncertain", "likely"]


def test_words_alone_are_not_moved_by_capitals_or_punctuation(known):
    table = AuthorIdentifier("words").fit(*known).identify([NEW[0], NEW[0].lower().replace(".", "")]).table
    assert table["probability"][0] == pytest.approx(table["probability"][1])


def test_part_of_a_known_text_gets_no_verdict(known, model):
    with pytest.warns(SkstyloWarning, match="also in the known text text 0"):
        assert model.identify([known[0][0][:5000]]).table["verdict"][0] == "uncertain"


def test_two_spellings_in_the_known_texts_are_named_when_predicting(known):
    texts = [
        text + (" I haue loue." if n % 2 else " I have love.") * 20 for n, text in enumerate(known[0][:8])
    ]
    with pytest.warns(SkstyloWarning, match="Two spellings split the texts"):
        AuthorIdentifier(calibrate=False).fit(texts, known[1][:8]).predict(NEW[:1])


def test_replacements_apply_to_known_and_questioned_texts(known):
    model = AuthorIdentifier(calibrate=False, replace=[("vpon", "upon")]).fit(*known)
    assert "upon" in NEW[0]
    plain, old = model.decision_function([NEW[0], NEW[0].replace("upon", "vpon")])
    np.testing.assert_allclose(plain, old)


@pytest.mark.parametrize(
    ("params", "texts", "authors", "message"),
    [
        ({}, ["a b", "b c"], "AA", "at least 2 authors"),
        ({}, ["a b", " 12. "], "AB", "no words in text 1"),
        ({}, ["aaa", "b"], "AB", "share nothing"),
        ({"features": "word"}, ["a", "a b"], "AB", "Did you mean 'words'"),
        ({"outside": 20}, ["a", "a b"], "AB", "from 0 to under 1; got 20"),
    ],
)
def test_what_cannot_be_learned_is_refused(params, texts, authors, message):
    with pytest.raises(ValueError, match=message):
        AuthorIdentifier(**params).fit(texts, list(authors))


def test_an_empty_questioned_text_is_refused_by_name(model):
    with pytest.raises(ValueError, match="no words in text 'blank'"):
        model.identify([NEW[0], ""], names=["full", "blank"])


def test_chinese_is_measured_in_characters():
    def chinese(author, title):
        words = made_up_text(author, title, 600).lower().replace(".", " 。").split()
        return "".join(w if w == "。" else chr(0x4E00 + int.from_bytes(w.encode()) % 4999) for w in words)

    authors = [author for author in AUTHORS[:3] for _ in "abc"]
    model = AuthorIdentifier().fit([chinese(author, str(n)) for n, author in enumerate(authors)], authors)
    table = model.identify([chinese("bronte", "new")]).table
    assert table.loc[0, ["author", "words"]].tolist() == ["bronte", 600]


def test_a_table_is_taken_as_the_words(known):
    counter = TokenCounter().fit(known[0])
    counts, asked = counter.transform(known[0]).toarray(), counter.transform(NEW[:6]).toarray()
    for scale in (lambda rows: rows, lambda rows: rows / rows.sum(axis=1, keepdims=True)):
        model = AuthorIdentifier().fit(scale(counts), known[1])
        assert model.identify(scale(asked)).table["author"].tolist() == AUTHORS[:6]
        with pytest.warns(SkstyloWarning, match="compared with itself"):
            assert model.identify(scale(counts[:1])).table["verdict"][0] == "uncertain"
    with pytest.raises(ValueError, match="fitted on a table, but got texts"):
        model.predict(NEW)


def test_it_is_scored_searched_and_combined_by_scikit_learn(known):
    texts, authors = [text[:2500] for text in known[0][:12]], known[1][:12]
    scores = cross_validate(AuthorIdentifier(), texts, authors, cv=2, scoring=["neg_log_loss", "roc_auc_ovr"])
    assert scores["test_neg_log_loss"].min() > np.log(1 / 3) + 0.3
    assert scores["test_roc_auc_ovr"].min() > 0.9
    grid = {"authoridentifier__features": ["standard", "words"]}
    assert (
        GridSearchCV(make_pipeline(AuthorIdentifier(calibrate=False)), grid, cv=2)
        .fit(texts, authors)
        .best_score_
        > 0.8
    )
    other = make_pipeline(StyleVectorizer(), StandardScaler(), LogisticRegression())
    voting = VotingClassifier([("ours", AuthorIdentifier()), ("other", other)], voting="soft")
    assert voting.fit(texts, authors).predict(NEW[:3]).tolist() == AUTHORS[:3]


def test_evaluation_keeps_a_work_on_one_side():
    # The labels are arbitrary, so only the other half of its own work can give a text away.
    texts = [made_up_text(author, title, 500) for author in AUTHORS for title in "ab"]
    works, labels = np.repeat(AUTHORS, 2), np.tile(list("XXYY"), 4)
    leaky, honest = (evaluate_identification(texts, labels, groups, cv=4) for groups in (None, works))
    assert np.mean(leaky["author"] == leaky["predicted"]) > 0.9
    assert np.mean(honest["author"] == honest["predicted"]) < 0.8


def test_evaluation_does_not_test_a_text_on_its_copy():
    texts, labels = [made_up_text(author, "a", 500) for author in AUTHORS] * 2, list("XY") * 8
    with pytest.warns(SkstyloWarning, match="known texts are the same"):
        table = evaluate_identification(texts, labels, cv=4)
    assert np.mean(table["author"] == table["predicted"]) < 0.8


def test_a_table_says_that_it_takes_no_replacements():
    with pytest.warns(SkstyloWarning, match="need the texts themselves"):
        AuthorIdentifier(replace={"a": "b"}).fit([[5, 1], [6, 1], [1, 5], [1, 7]], list("AABB"))


def test_evaluation_tests_passages(known):
    table = evaluate_identification(known[0][:8], known[1][:8], cv=2, sample_size=500)
    assert table.columns.tolist() == ["text", "start", "end", "author", "predicted"]
    assert set(table["end"] - table["start"]) == {500}
    assert (len(table), np.mean(table["author"] == table["predicted"]) > 0.9) == (80, True)

"""``identify``, and the identifier in the other commands. The expected values are the estimator's own."""

import copy
import io
import shutil

import pandas as pd
import pytest
from lxml import html
from made_up import made_up_text

from skstylo import AuthorIdentifier, load_corpus
from skstylo.datasets import load_federalist
from skstylo.study import Study

COLUMNS = ["text", "author", "probability", "runner_up", "someone_else", "verdict", "typicality", "words"]
LETTER = made_up_text("eliot", "letter", 1500) + "\n<script>alert(1)</script> upon the end."


def table(result):
    assert result.exit_code == 0, result.stderr
    return pd.read_csv(io.StringIO(result.stdout))


@pytest.fixture(scope="module")
def model(novels):
    corpus = load_corpus(novels)
    return AuthorIdentifier().fit(corpus.texts, corpus.authors, names=corpus.names)


@pytest.fixture
def here(model, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "letter.txt").write_text(LETTER, encoding="utf-8")
    model.save("model.skstylo")
    return tmp_path


def test_it_prints_the_estimators_answer_and_a_saved_model_needs_no_texts(run, novels, model, here):
    shutil.copytree(novels, "known")
    found = table(run("identify", "known", "letter.txt", "--save-model", "new.skstylo", "--format", "csv"))
    assert list(found.columns[:8]) == COLUMNS
    assert found["author"].tolist() == ["eliot"]
    assert found["probability"][0] == pytest.approx(model.identify([LETTER]).table["probability"][0])
    shutil.rmtree("known")
    pd.testing.assert_frame_equal(
        table(run("identify", "new.skstylo", "letter.txt", "--format", "csv")), found
    )


def test_candidates_and_the_prior_change_the_chance_of_someone_else(run, here):
    def ask(*options):
        return table(run("identify", "model.skstylo", "letter.txt", *options, "--format", "csv")).iloc[0]

    assert ask("--candidates", "Austen,bronte")["verdict"] == "none"
    assert ask("--outside", "0.05")["someone_else"] < ask("--outside", "0.95")["someone_else"]


def test_a_model_from_a_table_of_counts_reads_new_texts_as_the_table_itself_does(run, novels, here):
    run("count", novels, "--counts", "--output", "counts.csv")
    authors = table(run("identify", "counts.csv", "--save-model", "counts.skstylo", "--format", "csv"))
    assert "Rolling needs the texts themselves" in run("roll", "counts.skstylo", "letter.txt").stderr
    assert authors["works"].tolist() == [4] * 5
    saved, direct = (
        table(run("identify", known, "letter.txt", "--format", "csv"))
        for known in ("counts.skstylo", "counts.csv")
    )
    pd.testing.assert_frame_equal(saved, direct)


def test_why_lists_the_features_against_the_rival(run, here, model):
    options = ["identify", "model.skstylo", "letter.txt", "--rival", "austen", "--top", "3"]
    expected = model.explain(LETTER, "eliot", "austen").top(3)
    found = table(run(*options, "--format", "csv"))
    assert found["contribution"].tolist() == pytest.approx(expected["contribution"].tolist())
    assert "austen" in run(*options).stdout.split("\n\n", 1)[1]


@pytest.mark.parametrize(
    ("command", "shown"),
    [
        ("identify model.skstylo letter.txt --why", True),
        ("identify model.skstylo letter.txt", False),
        ("report KNOWN letter.txt --delta cosine --passages", True),
        ("report KNOWN letter.txt --delta cosine", False),
    ],
)
def test_a_page_holds_the_text_only_if_asked_and_then_as_text(run, novels, here, command, shown):
    result = run(*(novels if word == "KNOWN" else word for word in command.split()), "--output", "page.html")
    assert result.exit_code == 0, result.stderr
    page = html.fromstring((here / "page.html").read_text(encoding="utf-8"))
    assert page.findtext(".//h1") == "letter was likely written by eliot."
    assert (LETTER.splitlines()[5] in page.text_content()) == shown
    assert ("<script>alert(1)" in page.text_content()) == shown
    assert not page.xpath("//script[contains(., 'alert')]")


def test_rolling_finds_where_the_author_changes(run, here):
    (here / "both.txt").write_text(
        made_up_text("austen", "x", 3000) + "\n" + made_up_text("eliot", "x", 3000)
    )
    options = ["roll", "model.skstylo", "both.txt", "--identify", "--window", "1000", "--format", "csv"]
    stretches = table(run(*options, "--stretches", "--plot", "roll.svg"))
    assert stretches["author"].tolist() == ["austen", "eliot"]
    assert stretches["start"][1] == pytest.approx(3000, abs=300)
    first = table(run(*options)).iloc[0]
    assert first["probability"] == first["probability_of_austen"] > first["probability_of_eliot"]


def test_evaluating_scores_the_predictions_that_it_lists(run, novels):
    options = ["evaluate", novels, "--identify", "--folds", "2", "--sample-size", "100", "--format", "csv"]
    listed = table(run(*options, "--predictions"))
    right = (listed["author"] == listed["predicted"]).mean()
    assert 0.4 < right < 1
    assert table(run(*options))["accuracy"].tolist() == pytest.approx([right])


def test_a_study_fits_once_whatever_the_prior_and_the_question(novels, here, monkeypatch):
    study = Study(novels, "letter.txt")
    first = study.identify()
    monkeypatch.setattr(AuthorIdentifier, "fit", lambda *a, **k: pytest.fail("fitted again"))
    study.identify(outside=0.9, why=True), study.roll(identify=True, window=500), study.report("cosine")
    assert study.evidence(rival="Bronte").rival == "bronte"
    pd.testing.assert_frame_equal(study.identify().table, first.table)


def test_the_demo_opens_with_no_warning_and_sets_madison_against_hamilton(run):
    result = run("demo", "--why", "--top", "1")
    assert "Warning" not in result.stderr
    assert "Jay" not in result.stdout
    assert result.stdout.count("why Madison and not Hamilton") == 12
    printed = table(run("demo", "--format", "csv"))
    assert list(printed.columns[-2:]) == ["words", "probability"]
    papers = load_federalist()
    known = [author in ("Hamilton", "Jay", "Madison") for author in papers.authors]
    model = AuthorIdentifier().fit(papers.table[known], papers.subset(known).authors)
    expected = model.predict_proba(papers.table.loc[printed["text"]])[:, 2]
    assert printed["probability"].tolist() == pytest.approx(expected, abs=1e-4)


@pytest.mark.parametrize(
    ("command", "words"),
    [
        ("identify KNOWN letter.txt --features word", "Did you mean 'words'"),
        ("identify KNOWN letter.txt --outside 20", "such as 0.2"),
        ("identify KNOWN letter.txt --candidates austen,elliot", "Did you mean 'eliot'"),
        ("identify KNOWN --why", "No text is in question"),
        ("identify KNOWN --save-model model.zip", "model.skstylo"),
        ("identify KNOWN --save-model model.skstylo", "--force"),
        ("identify model.skstylo letter.txt --features words", "Give the known texts"),
        ("identify model.skstylo letter.txt --works work", "--works"),
        ("attribute model.skstylo letter.txt", "holds no texts"),
        ("roll KNOWN letter.txt --identify --mfw 100 --chars", "cannot apply: analyzer, mfw"),
        ("roll KNOWN letter.txt --features words", "Add --identify"),
        ("evaluate KNOWN --identify --delta cosine", "cannot apply: delta"),
        ("evaluate KNOWN --identify --plot scores.png", "Add --confusion"),
        ("report KNOWN --passages", "only to texts in question"),
    ],
)
def test_a_mistake_names_its_remedy(run, novels, here, command, words):
    result = run(*(novels if word == "KNOWN" else word for word in command.split()))
    assert result.exit_code == 2
    assert words in result.stderr


def test_a_model_whose_authors_are_numbers_serves_the_command(run, novels, here):
    corpus = load_corpus(novels)
    codes = pd.factorize(pd.Series(corpus.authors), sort=True)[0]
    AuthorIdentifier(calibrate=False).fit(corpus.texts, codes).save("numbers.skstylo")
    asked = run("identify", "numbers.skstylo", "letter.txt", "--rival", 0)
    assert f"{codes[corpus.authors.index('eliot')]} leads 0 by" in asked.stdout


def test_a_study_keeps_the_model_as_it_was_given(model, here):
    own = copy.copy(model)
    study = Study(own, "letter.txt")
    own.set_params(calibrate=False).fit(["a b a", "b a b"], ["x", "y"])
    assert study.identify().table["author"].tolist() == ["eliot"]

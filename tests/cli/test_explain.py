import io
import shlex

import numpy as np
import pandas as pd
import pytest
from made_up import made_up_text

from skstylo import ContributionExplainer, TokenCounter, load_corpus
from skstylo.io import read_settings


def table(result):
    assert result.exit_code == 0, result.stderr
    return pd.read_csv(io.StringIO(result.stdout), keep_default_na=False, na_values=[""])


@pytest.fixture(scope="module")
def library(novels):
    """The counter, and a way to fit the explainer that the command should match."""
    corpus, counter = load_corpus(novels), TokenCounter()
    X = counter.fit_transform(corpus.texts)

    def fit(*delta, **options):
        return ContributionExplainer(*delta).fit(X, corpus.authors, counter, names=corpus.names, **options)

    return counter, fit


def same(frame, expected):
    pd.testing.assert_frame_equal(frame, expected, check_dtype=False, rtol=1e-12)


def test_csv_is_the_top_thirty_and_nothing_else(run, novels, library):
    result = run("explain", novels, "Dickens", "ELIOT", "--format", "csv")
    assert result.stdout.startswith("token,contribution,side,")
    expected = library[1]().explain("dickens", "eliot")
    same(table(result), expected.top(30))
    assert f"distance {expected.distance:#.4g}" in result.stderr


def test_sides_may_be_texts_groups_or_a_new_file(run, novels, library, tmp_path):
    counter, fit = library
    text = made_up_text("eliot", "new", 2000) + " unheard"
    (tmp_path / "letter.txt").write_text(text, encoding="utf-8")
    for typed, side, name in [
        ("austen_one", "austen_one", "austen_one"),
        (novels / "austen_one.txt", "austen_one", "austen_one"),
        ("austen_one,bronte_two", ["austen_one", "bronte_two"], "austen_one + bronte_two"),
        (tmp_path / "letter.txt", counter.transform([text]), "letter"),
    ]:
        result = run("explain", novels, typed, "eliot", "--delta", "burrows", "--top", 5, "--format", "csv")
        same(table(result), fit("burrows").explain(side, "eliot", sides=(name, "eliot")).top(5))


def test_standardizing_on_the_sides_alone(run, novels, library):
    expected = library[1]("burrows", standardize_on=["dickens", "eliot"]).explain("dickens", "eliot").top()
    for part in ("sides", "eliot,dickens"):
        options = "--delta", "burrows", "--standardize-on", part, "--format", "csv"
        same(table(run("explain", novels, "dickens", "eliot", *options)), expected)


def test_shared_habits(run, novels, library):
    result = run("explain", novels, "dickens", "eliot", "--delta", "cosine", "--shared", "--format", "csv")
    same(table(result), library[1]("cosine").explain("dickens", "eliot").top(shared=True))


@pytest.mark.filterwarnings("ignore:With fewer than")
def test_stability_is_saved_with_its_seed_and_figures(run, novels, library, tmp_path):
    options = "--stability", "--seed", 7, "--top", 10, "--output", tmp_path / "out.csv"
    result = run("explain", novels, "dickens", "eliot", *options, "--plot", tmp_path / "out.svg")
    explainer = library[1]()
    assert (result.exit_code, result.stdout) == (0, "")
    expected = explainer.bootstrap("dickens", "eliot", k=10, random_state=7).head(10)
    same(pd.read_csv(tmp_path / "out.csv", encoding="utf-8-sig"), expected)
    settings = read_settings(tmp_path / "out.csv")
    assert settings["seed"] == 7
    same(pd.DataFrame(settings["results"][0]["removal"]), explainer.removal("dickens", "eliot"))
    same(pd.DataFrame(settings["results"][0]["mfw"]), explainer.mfw_stability("dickens", "eliot", k=10))
    assert "95% bootstrap" in (tmp_path / "out.svg").read_text(encoding="utf-8")


def test_one_text_still_gets_the_checks_that_it_can(run, novels):
    result = run("explain", novels, "dickens_one", "eliot", "--stability")
    assert result.exit_code == 0
    assert "at least 2 on each, but dickens_one has only one" in result.stderr
    assert "under other word lists" in result.stdout
    assert "without the top k" in result.stdout
    assert "top_share" not in result.stdout


def test_several_deltas_and_alphas_make_one_table_and_one_picture(run, novels, library, tmp_path):
    options = "--delta", "rank_turbulence,cosine", "--alpha", "1/12,5", "--top", 4, "--format", "csv"
    frame = table(run("explain", novels, "dickens", "eliot", *options, "--plot", tmp_path / "all.svg"))
    assert frame["delta"].tolist() == ["rank_turbulence"] * 8 + ["cosine"] * 4
    np.testing.assert_allclose(frame["alpha"], np.repeat([1 / 12, 5, np.nan], 4))
    expected = library[1]().explain_alphas("dickens", "eliot")["α = 5"].top(4)
    same(frame.iloc[4:8, :5].reset_index(drop=True), expected)
    picture = (tmp_path / "all.svg").read_text(encoding="utf-8")
    assert all(title in picture for title in ("α = 1/12", "α = 5", "Cosine Delta"))


def test_the_suggested_context_command_runs(run, novels):
    result = run("explain", novels, "dickens", "eliot", "--chars", "--ngrams", 2, "--keep-case")
    assert "␣" in result.stdout
    command = shlex.split(result.stderr.partition("in the texts: skstylo ")[2])
    assert set(table(run(*command, "--format", "csv"))["side"]) == {"dickens", "eliot"}


def test_a_table_of_counts_gives_what_its_texts_give(run, novels, tmp_path):
    run("count", novels, "--counts", "--output", tmp_path / "counts.csv")
    results = [
        run("explain", x, "dickens", "eliot", "--format", "csv") for x in (tmp_path / "counts.csv", novels)
    ]
    same(*map(table, results))
    assert "skstylo context" not in results[0].stderr


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["dikens", "eliot"], "Did you mean 'dickens'?"),
        (["eliot", "Eliot"], "the same texts"),
        (["austen", "eliot", "--shared"], "--delta cosine"),
        (["austen", "eliot", "--delta", "burrows", "--alpha", "1,2"], "would change nothing"),
        (["austen", "eliot", "--delta", "burrows,cosin"], "Did you mean 'cosine'?"),
        (["austen", "eliot", "--plot", "chart.bmp"], ".png"),
    ],
)
def test_mistakes_exit_with_a_remedy(run, novels, arguments, message):
    result = run("explain", novels, *arguments)
    assert (result.exit_code, result.stdout) == (2, "")
    assert message in result.stderr

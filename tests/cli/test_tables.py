"""``count`` and ``distances``, and the options that all commands share."""

import io

import numpy as np
import pandas as pd
import pytest
from scipy.spatial.distance import cdist


def matrix(result):
    assert result.exit_code == 0, result.stderr
    return pd.read_csv(io.StringIO(result.stdout), index_col=0, keep_default_na=False)


@pytest.fixture
def tiny(tmp_path):
    folder = tmp_path / "tiny"
    folder.mkdir()
    texts = {"[red]_a": "The text, the end", "<b>x_a": "the null", "Гоголь_Нос": "the text text text"}
    for name, text in texts.items():
        (folder / f"{name}.txt").write_text(text, encoding="utf-8")
    return folder


def test_count_gives_frequencies_over_all_tokens(run, tiny):
    assert run("count", tiny, "--mfw", 2, "--format", "csv").stdout.splitlines() == [
        "text,text,the",
        "<b>x_a,0.0,0.5",
        "[red]_a,0.25,0.5",
        "Гоголь_Нос,0.75,0.25",
    ]


def test_counting_options_change_the_tokens(run, tiny):
    assert "The" in matrix(run("count", tiny, "--keep-case", "--counts", "--format", "csv"))
    assert matrix(run("count", tiny, "--ngrams", 2, "--counts", "--format", "csv"))["text text"].sum() == 2
    assert (
        matrix(run("count", tiny, "--chars", "--ngrams", "1-2", "--counts", "--format", "csv"))["xt"].sum()
        == 4
    )


def test_the_terminal_shows_names_as_typed(run, tiny):
    shown = run("distances", tiny).stdout
    assert [line.split()[0] for line in shown.splitlines()[2:]] == ["<b>x_a", "[red]_a", "Гоголь_Нос"]


def test_metric_params_and_scaling_reach_the_delta(run, tiny):
    options = [
        "--scaling",
        "none",
        "--metric-param",
        "base=e",
        "--metric-param",
        "sqrt=true",
        "--format",
        "csv",
    ]
    rows = np.array([[0, 1, 0, 1], [1, 0, 1, 2], [0, 0, 3, 1]])
    ours = matrix(run("distances", tiny, "--delta", "Jensen-Shannon", *options))
    np.testing.assert_allclose(ours, cdist(rows, rows, "jensenshannon"), atol=1e-7)


@pytest.mark.parametrize("name", ["saved.csv", "saved.tsv", "saved.json", "saved.xlsx", "saved.txt"])
@pytest.mark.parametrize("what", ["--counts", "--mfw=300"])
@pytest.mark.parametrize("delta", ["whitened", "eder_simple"])
def test_what_count_saves_gives_the_same_distances(name, what, delta, run, novels, tmp_path):
    assert run("count", novels, what, "--output", tmp_path / name).exit_code == 0
    options = ["--delta", delta, "--mfw", 250, "--format", "csv"]
    ours, expected = (matrix(run("distances", source, *options)) for source in (tmp_path / name, novels))
    pd.testing.assert_frame_equal(ours, expected, rtol=1e-12)


def test_a_saved_word_list_gives_the_same_distances(run, novels, tmp_path):
    run("count", novels, "--mfw", 40, "--save-wordlist", tmp_path / "words.txt")
    ours = matrix(run("distances", novels, "--wordlist", tmp_path / "words.txt", "--format", "csv"))
    pd.testing.assert_frame_equal(ours, matrix(run("distances", novels, "--mfw", 40, "--format", "csv")))


@pytest.mark.parametrize(
    ("delta", "name"), [("burrows", "delta"), ("eder_simple", "simple"), ("minmax", "minmax")]
)
def test_stylos_table_gives_stylos_distances(delta, name, run, data):
    ours = matrix(
        run("distances", data / "stylo/galbraith.csv", "--delta", delta, "--mfw", 100, "--format", "csv")
    )
    expected = pd.read_csv(data / f"stylo/galbraith_mfw100_{name}.csv", index_col=0)
    # A table is loaded as proportions, and stylo takes the square roots of percentages.
    np.testing.assert_allclose(ours * (10 if name == "simple" else 1), expected, rtol=0, atol=1e-10)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (["--delta", "burows"], "Did you mean 'burrows'"),
        (["--alpha", "-1"], "from 0 to infinity"),
        (["--alpha", "a third"], "such as 0.5, 1/3 or inf"),
        (["--mfw", "0"], "1 or more"),
        (["--culling", "30"], "0.3"),
        (["--ngrams", "5-3"], "as 2 or 3-5"),
        (["--jobs", "0"], "-1 for all"),
        (["--format", "xml"], "'csv'"),
        (["--lemmatize", "fr"], "ru"),
        (["--wordlist", "nowhere.txt"], "nowhere.txt"),
    ],
)
def test_a_mistake_exits_with_2_and_a_remedy(options, message, run, tiny):
    result = run("distances", tiny, *options)
    assert (result.exit_code, result.stdout) == (2, "")
    assert message in result.stderr


def test_counting_options_are_refused_for_a_table(run, novels, tmp_path):
    run("count", novels, "--output", tmp_path / "saved.csv")
    assert "--keep-case cannot apply" in run("distances", tmp_path / "saved.csv", "--keep-case").stderr

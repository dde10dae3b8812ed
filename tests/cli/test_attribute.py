import io
import json
import shutil

import pandas as pd
import pytest
from made_up import made_up_text

from skstylo import DELTAS, Attributor, TokenCounter, load_corpus
from skstylo.datasets import load_federalist

COLUMNS = ["text", "author", "distance", "runner_up", "margin", "verdict"]


def table(result):
    assert result.exit_code == 0, result.stderr
    return pd.read_csv(io.StringIO(result.stdout), keep_default_na=False)


@pytest.fixture
def anon(tmp_path):
    path = tmp_path / "anon_1.txt"
    path.write_text(made_up_text("eliot", "new", 2000))
    return path


def test_the_demo_gives_every_disputed_paper_to_madison(run):
    result = table(run("demo", "--format", "csv"))
    assert list(result.columns[:6]) == COLUMNS
    assert result["author"].tolist() == ["Madison"] * 12


def test_the_demo_saves_its_papers_as_tables_and_replaces_none(run, tmp_path):
    assert run("demo", "--save-tables", tmp_path / "new").exit_code == 0
    papers = load_federalist().table
    for name, size in (("known", 70), ("disputed", 12), ("joint", 3)):
        saved = load_corpus(tmp_path / f"new/{name}.csv").table
        assert len(saved) == size
        assert saved.sum(axis=1).tolist() == papers.loc[saved.index].sum(axis=1).tolist()
    assert "--force" in run("demo", "--save-tables", tmp_path / "new").stderr


def test_the_texts_of_the_disputed_papers_go_to_madison_too(run, data, tmp_path):
    shutil.copytree(data / "federalist", tmp_path / "known", ignore=shutil.ignore_patterns("Disp*", "Joint*"))
    result = table(
        run("attribute", tmp_path / "known", *(data / "federalist").glob("Disp*"), "--format", "csv")
    )
    assert result["author"].tolist() == ["Madison"] * 12


def test_the_bundled_counts_are_those_of_the_texts(data):
    corpus, bundled = load_corpus(data / "federalist"), load_federalist()
    counts = TokenCounter().set_output(transform="pandas").fit_transform(corpus.texts).iloc[:, :-1]
    assert (bundled.names, bundled.authors) == (corpus.names, corpus.authors)
    assert list(bundled.table.columns) == list(counts.columns)
    assert (bundled.table.to_numpy() == counts.to_numpy()).all()


@pytest.mark.parametrize("delta", DELTAS)
def test_it_prints_the_librarys_result_in_full(delta, run, novels, anon):
    corpus = load_corpus(novels)
    expected = (
        Attributor(delta, mfw=100).fit(corpus.texts, corpus.authors).author_distances([anon.read_text()])
    )
    result = table(run("attribute", novels, anon, "--delta", delta, "--mfw", 100, "--format", "csv"))
    assert result.loc[0, ["text", "author", "distance"]].tolist() == [
        "anon_1",
        "eliot",
        pytest.approx(expected.min(), rel=1e-14),
    ]


def test_an_unlabeled_text_is_not_scored_but_a_labeled_one_is(run, novels, anon):
    assert "own label" not in run("attribute", novels, anon).stderr
    assert "own label for 1 of 1" in run("attribute", novels, anon.rename(anon.with_stem("eliot_new"))).stderr


@pytest.mark.parametrize("delta", ["whitened", "rank_turbulence"])
def test_why_sums_to_the_margin(delta, run, novels, anon):
    result = table(
        run("attribute", novels, anon, "--delta", delta, "--why", "--top", 9999, "--format", "csv")
    )
    assert list(result.columns[:6]) == COLUMNS
    assert result["contribution"].sum() == pytest.approx(result["margin"][0], abs=1e-12)
    assert set(result["side"][result["contribution"] > 1e-9]) == {"eliot"}
    assert "anon_1: why eliot and not" in run("attribute", novels, anon, "--delta", delta, "--why").stdout


def test_saved_counts_stand_in_for_either_side(run, novels, anon, tmp_path):
    options = ["--delta", "burrows", "--mfw", 300, "--format", "csv"]
    expected = table(run("attribute", novels, anon, *options))
    for source, name in ((novels, "known.csv"), (anon, "anon.csv")):
        run("count", source, "--counts", "--output", tmp_path / name)
    for known, unknown in (("known.csv", "anon.csv"), ("known.csv", anon), (novels, "anon.csv")):
        result = table(run("attribute", tmp_path / known, tmp_path / unknown, *options))
        pd.testing.assert_frame_equal(result[COLUMNS[:5]], expected[COLUMNS[:5]], rtol=1e-12)


def test_a_questioned_text_among_the_known_ones_gets_a_warning(run, novels, tmp_path):
    shutil.copy(novels / "eliot_one.txt", tmp_path / "anon.txt")
    assert "known texts: anon (as eliot_one)" in run("attribute", novels, tmp_path / "anon.txt").stderr


def test_a_saved_result_carries_its_settings_and_is_not_overwritten(run, novels, anon, tmp_path):
    path = tmp_path / "result.json"
    assert run("attribute", novels, anon, "--output", path).exit_code == 0
    settings = json.loads(path.read_text())["settings"]
    assert (settings["delta"], settings["mfw"], settings["culling"]) == ("whitened", 2000, 0.3)
    again = run("attribute", novels, anon, "--mfw", 50, "--output", path)
    assert (again.exit_code, "--force" in again.stderr) == (2, True)
    assert json.loads(path.read_text())["settings"] == settings


def test_verify_lists_the_true_author_first(run, novels, anon):
    result = table(run("verify", novels, anon, "--rounds", 10, "--format", "csv"))
    assert list(result.columns) == ["text", "author", "score"]
    assert result.iloc[0].tolist() == ["anon_1", "eliot", 1]
    one = table(run("verify", novels, anon, "--rounds", 10, "--author", "eliot", "--format", "csv"))
    assert one.to_numpy().tolist() == [["anon_1", "eliot", 1]]


def test_roll_gives_windows_stretches_and_a_picture(run, novels, tmp_path):
    text, picture = tmp_path / "$5_a$.txt", tmp_path / "roll.svg"
    text.write_text(made_up_text("austen", "new", 3000) + " " + made_up_text("eliot", "new", 3000))
    options = ["--window", 1000, "--step", 250, "--format", "csv"]
    windows = table(run("roll", novels, text, *options, "--plot", picture))
    assert list(windows.columns[:3]) == ["start", "end", "author"]
    assert (windows["distance"] == windows.filter(like="distance_to_").min(axis=1)).all()
    assert "<!-- $5_a$ -->" in picture.read_text()
    assert table(run("roll", novels, text, *options, "--stretches"))["author"].tolist() == ["austen", "eliot"]

"""The options that many commands share."""

import io
import json
import re

import pandas as pd
import pytest
from lxml import etree
from made_up import made_up_text
from PIL import Image

from skstylo.cli._app import COMMANDS
from skstylo.cli._parsing import parse_names


def table(result):
    assert result.exit_code == 0, result.stderr
    return pd.read_csv(io.StringIO(result.stdout), keep_default_na=False)


def drawn(path):
    """The strings in a picture, which matplotlib keeps as comments."""
    return [comment.text.strip() for comment in etree.parse(path).xpath("//comment()")]


@pytest.fixture
def here(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "disputed.txt").write_text(made_up_text("eliot", "new", 2000), encoding="utf-8")
    return tmp_path


@pytest.mark.parametrize("command", ["", *COMMANDS])
def test_help_shows_no_python_types(run, command):
    shown = run(*command.split(), "--help").stdout
    assert "Usage:" in shown
    assert not re.search(r"[<{}>]|None|INTEGER|BOOLEAN", shown)


def test_a_disputed_file_joins_a_folder_without_an_author(run, novels, here):
    found = table(run("cluster", novels, "disputed.txt", "--format", "csv")).set_index("text")
    assert found.loc["disputed", ["author", "cluster"]].tolist() == ["", found.loc["eliot_one", "cluster"]]
    assert run("explain", novels, "disputed", "eliot", "--add", "disputed.txt").exit_code == 0


def test_saved_samples_read_back_with_their_authors(run, novels, here):
    run("count", novels, "--sample-size", 1500, "--counts", "--output", "samples.csv")
    direct = table(run("cluster", novels, "--sample-size", 1500, "--format", "csv"))
    assert direct["text"].tolist()[:3] == ["austen_four_1", "austen_four_2", "austen_one_1"]
    pd.testing.assert_frame_equal(table(run("cluster", "samples.csv", "--format", "csv")), direct)


def test_a_pattern_a_stop_list_and_replacements_choose_the_tokens(run, here):
    (here / "a_1.txt").write_text("I haue it, don't I? Have the a.b, the", encoding="utf-8")
    (here / "stop.txt").write_text("the\n", encoding="utf-8")
    (here / "new.txt").write_text("haue\thave\ni.\tno\n", encoding="utf-8")
    options = ["--token-pattern", "contractions", "--exclude", "stop.txt", "--replace", "new.txt"]
    row = table(run("count", "a_1.txt", *options, "--format", "csv")).iloc[0, 1:]
    assert row.to_dict() == pytest.approx(
        {"have": 2 / 8, "i": 2 / 8, "a": 1 / 8, "b": 1 / 8, "don't": 1 / 8, "it": 1 / 8}
    )


def test_a_table_of_texts_is_tested_by_any_column(run, here):
    rows = [
        (f"{a}{n}", a, "FM"[a > "c"], "a note", made_up_text(a, str(n), 400))
        for a in "abde"
        for n in range(3)
    ]
    pd.DataFrame(rows, columns=["id", "author", "gender", "about", "words"]).to_csv("rows.csv", index=False)
    options = [
        "--text-column",
        "words",
        "--labels",
        "gender",
        "--works",
        "author",
        "--predictions",
        "--mfw",
        50,
    ]
    result = run("evaluate", "rows.csv", *options, "--format", "csv")
    assert table(result)["author"].tolist() == ["F"] * 6 + ["M"] * 6
    assert "12 texts in 4 works" in result.stderr


def test_a_file_is_split_and_rolled_by_its_chapters(run, novels, here):
    chapters = [
        f"# Chapter {n}\n\n{made_up_text(a, 'x', 2000)}\n\n" for n, a in enumerate(["austen", "eliot"], 1)
    ]
    (here / "book.md").write_text("".join(chapters), encoding="utf-8")
    assert len(table(run("count", "book.md", "--split", "division", "--format", "csv"))) == 2
    options = [
        "--window",
        800,
        "--step",
        200,
        "--delta",
        "cosine",
        "--plot",
        "roll.svg",
        "--highlight",
        "Eliot",
    ]
    _, _, first, second = run("roll", novels, "book.md", *options).stdout.splitlines()
    assert ("austen" in first, "Chapter 1" in first, "eliot" in second, "Chapter 2" in second) == (True,) * 4
    assert "Chapter 2" in drawn("roll.svg")


def test_lemmas_come_from_conllu(run, here):
    lines = [f"{n}\t{form}\tgo\tVERB\t_\t_\t0\troot\t_\t_\n" for n, form in enumerate(["went", "goes"], 1)]
    (here / "a_1.conllu").write_text("".join(lines) + "\n", encoding="utf-8")
    assert list(table(run("count", "a_1.conllu", "--lemmatize", "conllu", "--format", "csv"))) == [
        "text",
        "go",
    ]


def test_a_rival_changes_the_comparison_and_not_the_answer(run, novels, here):
    usual = table(run("attribute", novels, "disputed.txt", "--delta", "eder", "--format", "csv"))
    rival = next(name for name in ("austen", "bronte") if name != usual["runner_up"][0])
    found = table(
        run("attribute", novels, "disputed.txt", "--delta", "eder", "--rival", rival, "--format", "csv")
    )
    assert set(found["side"]) <= {"eliot", rival}
    pd.testing.assert_frame_equal(found[usual.columns].head(1), usual)


def test_the_picture_takes_its_options(run, novels, here):
    run("cluster", novels, "--mfw", 70, "--plot", "a.svg", "--title", "Five hands", "--label-by", "title")
    assert {"Five hands", "four"} <= set(drawn("a.svg"))
    assert any("70" in line and "Delta" in line for line in drawn("a.svg"))
    run("cluster", novels, "--plot", "b.svg", "--no-caption")
    assert not any("Delta" in line for line in drawn("b.svg"))
    run("network", novels, "--mfw", 50, "--plot", "c.png", "--size", "4x3", "--greyscale")
    picture = Image.open("c.png").convert("HSV")
    assert (picture.size, picture.getextrema()[1]) == ((1200, 900), (0, 0))


def test_principal_components_and_zetas_segments_are_drawn(run, novels, here):
    run("cluster", novels, "--plot", "pca.svg", "--plot-kind", "pca", "--pca", "covariance", "--loadings", 3)
    assert len(etree.parse("pca.svg").xpath("//*[@class='token']")) <= 3
    assert "covariance" in " ".join(drawn("pca.svg"))
    options = [
        "--sample-size",
        500,
        "--plot",
        "z.svg",
        "--plot-kind",
        "segments",
        "--questioned",
        "disputed.txt",
    ]
    assert run("zeta", novels, "austen", "eliot", *options).exit_code == 0
    assert "disputed" in " ".join(drawn("z.svg"))


def test_a_table_of_percentages_gets_a_note_under_eders_simple_delta(run, novels, here):
    (100 * table(run("count", novels, "--format", "csv")).set_index("text")).to_csv("percent.csv")
    assert "ten times" in run("distances", "percent.csv", "--delta", "eder_simple").stderr
    assert "ten times" not in run("distances", "percent.csv", "--delta", "eder").stderr


def test_saved_settings_hold_the_replacements_themselves(run, novels, here):
    (here / "new.txt").write_text("upon\ton\n", encoding="utf-8")
    settings = json.loads(run("distances", novels, "--replace", "new.txt", "--format", "json").stdout)[
        "settings"
    ]
    assert settings["replace"] == [["upon", "on"]]


def test_a_name_with_a_comma_stays_whole():
    known = ["Fletcher, John", "Shakespeare", None]
    assert parse_names(["fletcher, john,Shakespeare", "Kyd"], known) == [
        "Fletcher, John",
        "Shakespeare",
        "Kyd",
    ]


def test_a_text_in_question_has_no_author_whatever_its_file_says(run, novels, here):
    (here / "disputed.txt").rename("austen_disputed.txt")
    found = table(run("cluster", novels, "--questioned", "austen_disputed.txt", "--format", "csv"))
    assert found.iloc[-1, :2].tolist() == ["austen_disputed", ""]


@pytest.fixture(scope="module")
def editions(tmp_path_factory):
    """Austen's texts spell haue, and the others have. The text in question is half of one of Eliot's."""
    folder = tmp_path_factory.mktemp("editions")
    (folder / "known").mkdir()
    for author in ("austen", "dickens", "eliot"):
        for title in ("one", "two"):
            old = " haue loue giue" if author == "austen" else " have love give"
            text = made_up_text(author, title, 2000).replace(" have ", " ") + old * 30
            (folder / f"known/{author}_{title}.txt").write_text(text, encoding="utf-8")
    (folder / "part.txt").write_text(text[: len(text) // 2], encoding="utf-8")
    return folder


@pytest.mark.parametrize(
    "command",
    [
        "attribute known part.txt --delta cosine",
        "verify known part.txt --rounds 2",
        "roll known part.txt --delta cosine --window 500",
        "cluster known part.txt",
        "consensus known part.txt --mfw 20,30",
        "network known --questioned part.txt --mfw 20",
        "distances known part.txt",
        "count known part.txt",
        "evaluate known",
        "evaluate known --identify --folds 2",
        "identify known",
        "explain known austen eliot",
        "zeta known austen eliot --sample-size 200",
        "context known the",
    ],
)
def test_every_command_warns_once_of_spellings_and_of_a_known_passage(run, editions, monkeypatch, command):
    monkeypatch.chdir(editions)
    said = run(*command.split()).stderr
    assert said.count("Two spellings split") == 1
    assert "haue" in said
    assert said.count("is also in the known text eliot_two") == ("part.txt" in command)


def test_advice_that_a_table_or_a_model_cannot_follow_says_what_it_takes(run, editions, here):
    made = run("count", editions / "known", "--counts", "--output", "counts.csv")
    assert "--replace" in made.stderr
    assert "cannot apply" not in made.stderr
    assert "cannot apply to a table" in run("distances", "counts.csv").stderr
    run("identify", editions / "known", "--save-model", "m.skstylo")
    assert "cannot apply to a saved model" in run("identify", "m.skstylo", "disputed.txt").stderr


def test_identify_gives_no_advice_on_counting_chinese(run, here):
    for name, phrase in {
        "a_1": "天地玄黄宇宙洪荒",
        "a_2": "天地日月盈昃辰宿",
        "b_1": "寒来暑往天地秋收",
    }.items():
        (here / "known").mkdir(exist_ok=True)
        (here / f"known/{name}.txt").write_text(f"{phrase}的一是了。" * 60, encoding="utf-8")
    assert "--chars" in run("count", "known").stderr
    learned = run("identify", "known")
    assert learned.exit_code == 0
    assert "--chars" not in learned.stderr


def test_a_report_names_the_lemmas_and_what_a_stop_list_does_to_rates(run, here):
    (here / "a_1.conllu").write_text("1\tCats\tcat\t_\t_\t_\t_\t_\t_\t_\n\n", encoding="utf-8")
    (here / "stop.txt").write_text("the\n", encoding="utf-8")
    run("report", "a_1.conllu", "--lemmatize", "conllu", "--exclude", "stop.txt")
    page = (here / "report.html").read_text(encoding="utf-8")
    assert "we counted lemmas" in page
    assert "1 token out of the word list and of each text’s total" in page

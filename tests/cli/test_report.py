import io
import shlex
import shutil
import subprocess
import sys

import pandas as pd
import pytest
from lxml import html
from made_up import made_up_text


@pytest.fixture
def folder(novels, tmp_path, monkeypatch):
    shutil.copytree(novels, tmp_path / "my novels")
    (tmp_path / "anon.txt").write_text(made_up_text("eliot", "anon", 1000), encoding="utf-8")
    (tmp_path / "words.txt").write_text("the\nof\nupon\nwhile\nher\nhis\n", encoding="utf-8")
    monkeypatch.chdir(tmp_path)
    return tmp_path


def read(path):
    return html.fromstring(path.read_text(encoding="utf-8"))


def assert_same_attributions(page, printed):
    expected = pd.read_csv(io.StringIO(printed.stdout))
    rows = [[cell.text_content() for cell in row] for row in page.xpath("//*[@id='verdicts']/tbody/tr")]
    shown = pd.DataFrame(rows, columns=["text", "author", "distance", "runner_up", "margin", "verdict"])
    for column in ("text", "author", "runner_up", "verdict"):
        assert shown[column].tolist() == expected[column].tolist()
    for column in ("distance", "margin"):
        assert shown[column].astype(float).tolist() == pytest.approx(expected[column].tolist(), abs=5e-4)


@pytest.mark.parametrize(
    "options",
    [
        "",
        "--delta jensen-shannon --metric-param sqrt=true --mfw 80 --keep-case --ngrams 2 --sample-size 500",
        "--delta burrows --wordlist words.txt --culling 0.5",
    ],
)
def test_it_agrees_with_attribute_and_its_command_repeats_it(run, folder, options):
    arguments = [folder / "my novels", folder / "anon.txt", *options.split()]
    result = run("report", *arguments)
    assert (result.exit_code, result.stdout) == (0, "")
    assert result.stderr.endswith("Saved report.html\n")
    first = folder / "report.html"
    assert_same_attributions(read(first), run("attribute", *arguments, "--format", "csv"))
    assert folder.name not in first.read_text(encoding="utf-8")

    program, *repeated = shlex.split(read(first).get_element_by_id("command").text)
    assert (program, run(*repeated, "--output", "again.html").exit_code) == ("skstylo", 0)
    assert (folder / "again.html").read_bytes() == first.read_bytes()


def test_files_of_one_name_keep_their_folders_in_the_command(run, folder):
    for name in ("first", "second"):
        (folder / name).mkdir()
        (folder / name / "anon.txt").write_text(made_up_text("eliot", name, 500), encoding="utf-8")
    run("report", "my novels", folder / "first/anon.txt", folder / "second/anon.txt", "--delta", "eder")
    command = read(folder / "report.html").get_element_by_id("command").text
    assert command == "skstylo report 'my novels' first/anon.txt second/anon.txt --delta eder"


def test_an_existing_file_is_refused_before_the_corpus_is_read(run, folder):
    (folder / "report.html").write_text("mine")
    result = run("report", "no such folder")
    assert (result.exit_code, (folder / "report.html").read_text()) == (2, "mine")
    assert "already exists" in result.stderr
    assert run("report", "my novels", "--delta", "eder", "--force").exit_code == 0
    assert read(folder / "report.html").findtext(".//h1").endswith("the right author for all 20 known texts.")


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ("report table.csv --output report.pdf", "End the name in .html"),
        ("report table.csv anon.txt --sample-size half", "--sample-size takes"),
        ("report table.csv anon.txt --sample-size 500", "A table cannot be cut"),
        ("report table.csv --chars", "--chars cannot apply"),
        ("demo --output report.html --format csv", "no --format"),
    ],
)
def test_mistakes_exit_with_status_2(run, folder, arguments, words):
    run("count", "my novels", "--counts", "--output", "table.csv")
    result = run(*arguments.split())
    assert result.exit_code == 2
    assert words in result.stderr
    assert not list(folder.glob("report.*"))


def test_the_demo_writes_a_report_on_the_federalist_papers(run, tmp_path):
    options = ["--mfw", "100"]
    assert run("demo", *options, "--output", tmp_path / "demo.html").exit_code == 0
    page = read(tmp_path / "demo.html")
    assert_same_attributions(page, run("demo", *options, "--format", "csv"))
    assert page.xpath("//*[@id='identified']//td[@data-label='Author']/text()") == ["Madison"] * 12
    assert "only if a candidate wrote the text" in page.get_element_by_id("answer").text_content()
    assert "Mosteller" in page.get_element_by_id("methods").text_content()
    assert "datasets" not in page.text_content()


def test_the_command_modules_import_nothing_heavy():
    code = "import sys, skstylo.cli.commands.demo; print({'jinja2', 'numpy', 'pandas'} & set(sys.modules))"
    assert subprocess.run([sys.executable, "-c", code], capture_output=True, text=True).stdout == "set()\n"

"""Every example in the manual runs, on made-up novels. ``docs/refresh.py`` checks the output shown."""

import re
import shlex
import shutil
from pathlib import Path

import matplotlib.pyplot as plt
import numpy as np
import pytest
from made_up import made_up_text

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def examples(page):
    """Its Python blocks, and the skstylo commands in its shell blocks."""
    for language, code in re.findall(r"^```(python|sh)\n(.*?)^```", page.read_text("utf-8"), re.M | re.S):
        if language == "python":
            yield code
        else:
            commands = (shlex.split(line, comments=True) for line in code.replace("\\\n", " ").splitlines())
            yield from (words[1:] for words in commands if words[:1] == ["skstylo"])


@pytest.mark.parametrize("page", [page for page in PAGES if any(examples(page))], ids=lambda page: page.name)
@pytest.mark.filterwarnings("ignore::skstylo.SkstyloWarning")
def test_the_examples_run(page, novels, tmp_path, monkeypatch, run):
    shutil.copytree(novels, tmp_path / "novels")
    (tmp_path / "unknown").mkdir()
    (tmp_path / "unknown/anon_1.txt").write_text(made_up_text("eliot", "new", 3000))
    monkeypatch.chdir(tmp_path)
    names = {}
    for example in examples(page):
        if isinstance(example, str):
            exec(compile(example, str(page), "exec"), names)
        else:
            result = run(*example)
            assert result.exit_code == 0, (example, result.stderr)
        plt.close("all")


def test_the_case_study_writes_up_what_its_commands_print():
    page = (ROOT / "docs/case-study.md").read_text("utf-8")
    paragraph = " ".join(re.findall(r"^> (.*)", page, re.M))
    identified, attributed = (
        re.findall(r"^Disputed_(\d+) +(\w+) +(\S+)", page.split(f"$ skstylo {command}")[1], re.M)[:12]
        for command in ("identify", "attribute")
    )
    assert [author for _, author, _ in identified] == ["Madison"] * 12
    lowest = min(chance for *_, chance in identified)
    assert f"a probability of at least {lowest[:4]}." in paragraph
    (dissent,) = (number for number, author, _ in attributed if author != "Madison")
    assert f"all but No. {dissent}" in paragraph
    confusion = np.array(re.findall(r"^(?:Hamilton|Jay|Madison) +(\d+) +(\d+) +(\d+)$", page, re.M), int)
    assert f"attributed {confusion.trace()} of the 70" in paragraph
    assert f"gave {confusion[0, 2] or 'none'} of Hamilton's 51 to Madison" in paragraph
    for rates in re.findall(r"^upon .* (\S+) +(\S+)$", page, re.M):
        assert all(f" {rate} times" in paragraph for rate in rates)


def test_the_headline_figures_are_those_of_the_page_on_accuracy():
    headline = re.findall(r"\| 0\.(\d{3})", PAGES[0].read_text("utf-8"))
    measured = re.findall(r"\b0\.\d{3}|\b\d\d\.\d\b", (ROOT / "docs/accuracy.md").read_text("utf-8"))
    assert headline
    assert set(headline) <= {figure.replace(".", "")[-3:] for figure in measured}


def test_the_readme_links_to_every_page_and_to_nothing_that_is_missing():
    linked = set(re.findall(r"\]\((docs/[^)#]+)", PAGES[0].read_text("utf-8")))
    assert {f"docs/{page.name}" for page in PAGES[1:]} - linked == {"docs/index.md"}
    assert [link for link in linked if not (ROOT / link).exists()] == []

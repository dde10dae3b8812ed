"""Every example in the manual runs, on made-up novels."""

import re
import shlex
import shutil
from pathlib import Path

import matplotlib.pyplot as plt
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


def test_the_readme_links_to_every_page_and_to_nothing_that_is_missing():
    linked = set(re.findall(r"\]\((docs/[^)#]+)", PAGES[0].read_text("utf-8")))
    assert {f"docs/{page.name}" for page in PAGES[1:]} - linked == {"docs/index.md"}
    assert [link for link in linked if not (ROOT / link).exists()] == []

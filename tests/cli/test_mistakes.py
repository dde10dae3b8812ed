import ast
import re
from pathlib import Path

import pytest

import skstylo
from skstylo.cli._app import make_app
from skstylo.cli._terminal import say


@pytest.mark.parametrize(
    ("message", "shown"),
    [
        ("Replace it with --force (force=True).", "Replace it with --force."),
        ("--sample-size (sample_size=) applies", "--sample-size applies"),
        ("--labels metadata (labels=) or --metadata (metadata=).", "--labels metadata or --metadata."),
        ("pass --works work (groups=).", "pass --works work."),
        (
            "Set mfw=None (--mfw all) or give replace (--replace) a file",
            "Set --mfw all or give --replace a file",
        ),
        ("10 shown (--limit).", "10 shown (--limit)."),
        ("Skipped notes (labels=).txt", "Skipped notes (labels=).txt"),
        ("Pass --force for a (x=).txt", "Pass --force for a (x=).txt"),
    ],
)
def test_only_the_python_name_of_a_flag_is_left_out(capsys, message, shown):
    say(message)
    assert capsys.readouterr().err == shown + "\n"


@pytest.mark.parametrize(
    ("typed", "advice"),
    [
        ("Степь", 'Did you mean "Степь.txt"?'),
        ("Степь.docx", 'Did you mean "Степь.txt"?'),
        ("Стеь.txt", 'Did you mean "Степь.txt"?'),
        ("спорный", 'Did you mean "спорный рассказ.txt"? Put a name with spaces in quotes.'),
        ("nowhere/at all", "Check the spelling"),
        ("—why", "two plain hyphens: --why"),
    ],
)
def test_a_missing_path_gets_advice(run, novels, tmp_path, monkeypatch, typed, advice):
    monkeypatch.chdir(tmp_path)
    for name in ("Степь.txt", "спорный рассказ.txt"):
        (tmp_path / name).touch()
    result = run("attribute", novels, typed)
    assert result.exit_code == 2
    assert advice in result.stderr


def test_a_picture_as_output_points_to_plot(run, novels, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    result = run("cluster", novels, "--output", "tree.png")
    assert result.exit_code == 2
    assert "--plot tree.png" in result.stderr


def test_every_flag_in_a_message_is_one_that_a_command_has():
    commands = make_app().commands.values()
    flags = {flag for command in commands for p in command.params for flag in p.opts + p.secondary_opts}
    named = {
        flag
        for file in Path(skstylo.__file__).parent.rglob("*.py")
        for node in ast.walk(ast.parse(file.read_text("utf-8")))
        if isinstance(node, ast.Constant) and isinstance(node.value, str)
        for flag in re.findall(r"(?<![^ ])\(?(--[a-z][a-z-]+[a-z])", node.value)
    }
    of_other_programs, examples = {"--to", "--xinclude"}, {"--flag", "--help", "--version"}
    assert "--replace" in named
    assert named - flags - of_other_programs - examples == set()

import csv
import io
import shlex

import pytest


@pytest.fixture
def folder(tmp_path):
    texts = {"abe_1": "An owl! The OWL flew.", "abe_2": "No bird here.", "zed_1": "Owls and one owl."}
    for name, text in {**texts, "Чехов_1": "За домами был дом."}.items():
        (tmp_path / f"{name}.txt").write_text(text, encoding="utf-8")
    return tmp_path


def rows(result):
    assert result.exit_code == 0, result.stderr
    return list(csv.reader(io.StringIO(result.stdout)))


def test_lines_come_side_by_side_with_their_counts(run, folder):
    result = run("context", folder, "owl", "ZED", "abe", "--width", 4, "--format", "csv")
    assert rows(result) == [
        ["side", "text", "position", "left", "match", "right"],
        ["zed", "zed_1", "3", "one ", "owl", "."],
        ["abe", "abe_1", "1", "An ", "owl", "! Th"],
        ["abe", "abe_1", "3", "The ", "OWL", " fle"],
    ]
    assert "abe: 2 times, in 1 of 2 texts." in result.stderr


def test_a_limit_says_what_it_hides(run, folder):
    limited, whole = (run("context", folder, "owl", "--limit", n, "--format", "csv") for n in (1, "all"))
    assert (len(rows(limited)), len(rows(whole))) == (2, 4)
    assert "3 times, in 2 of 4 texts; 1 shown" in limited.stderr


@pytest.mark.parametrize(
    ("arguments", "matches"),
    [
        (["дом", "чехов", "--lemmatize", "ru"], ["домами", "дом"]),
        (["␣ow", "--chars", "--ngrams", 3, "--keep-case"], [" ow", " ow"]),
        (["the owl", "--ngrams", 2], ["The OWL"]),
        (["hawk", "abe", "zed"], []),
    ],
)
def test_tokens_are_found_as_they_are_counted(run, folder, arguments, matches):
    assert [row[4] for row in rows(run("context", folder, *arguments, "--format", "csv"))[1:]] == matches


@pytest.mark.parametrize(
    ("arguments", "message"),
    [(["owl", "abbe"], "'abe'"), (["the owl"], "--ngrams"), (["owl", "--limit", "few"], "--limit")],
)
def test_mistakes_exit_with_a_remedy(run, folder, arguments, message):
    result = run("context", folder, *arguments)
    assert result.exit_code == 2
    assert message in result.stderr


def test_the_hint_of_explain_keeps_a_new_text_as_a_side(run, novels, tmp_path):
    new = tmp_path / "new text.txt"
    new.write_text((novels / "eliot_one.txt").read_text(encoding="utf-8")[:9000], encoding="utf-8")
    hint = run("explain", novels, new, "dickens").stderr.partition("in the texts: skstylo ")[2]
    assert "new text: " in run(*shlex.split(hint)).stderr
    word = new.read_text(encoding="utf-8").split()[0]
    assert rows(run("context", novels, word, new, "--format", "csv"))[1][:2] == ["new text"] * 2


@pytest.mark.parametrize(("written", "typed"), [("ещё", "еще"), ("еще", "ещё")])
def test_the_other_spelling_of_yo_is_suggested(run, tmp_path, written, typed):
    (tmp_path / "a_1.txt").write_text(f"Он {written} спал.", encoding="utf-8")
    assert f"Try '{written}'" in run("context", tmp_path, typed).stderr


@pytest.mark.parametrize("token", ["может быть", "что-то"])
def test_two_words_are_found_with_the_flag_that_the_error_gives(run, tmp_path, token):
    (tmp_path / "a_1.txt").write_text("Там, может быть, что-то есть.", encoding="utf-8")
    assert "--ngrams 2" in run("context", tmp_path, token).stderr
    assert "--ngrams 2" in run("context", tmp_path, token, "--lemmatize", "ru").stderr
    assert rows(run("context", tmp_path, token, "--ngrams", 2, "--format", "csv"))[1][4] == token

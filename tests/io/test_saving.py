import csv
import json
import os
from pathlib import Path

import numpy as np
import openpyxl
import pandas as pd
import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

from skstylo import __version__
from skstylo.exceptions import InputError, SkstyloWarning
from skstylo.io import (
    check_writable,
    format_table,
    load_corpus,
    match_tables,
    read_settings,
    read_wordlist,
    save_bytes,
    save_table,
    write_wordlist,
)
from skstylo.text import FrequencyVectorizer

SUFFIXES = ["csv", "tsv", "json", "xlsx", "txt"]
NAMES = ["=1+1_a", "<b>x_a", "$5_a$", "[red]_a", "a(1),b_c", "001", "x.txt"]
TOKENS = [
    *(
        "text",
        "null",
        "nan",
        "NA",
        "true",
        " th",
        "th ",
        "th",
        "  ",
        '"a',
        'a"',
        "'=",
        "=a",
        "-a",
        "#N/A",
        "1",
    ),
    *("a\\", "\\n", "a\nb", "\r", "\t", "a;b", "\x01", "_x0041_", "x005F_", "total", "author", "year", "кот"),
]


def result(names, tokens, values):
    frame = pd.DataFrame(values, columns=tokens)
    frame.insert(0, "text", names, allow_duplicates=True)
    return frame


def assert_reads_back(path, names, tokens, values):
    authors = {name: f"Writer {number}" for number, name in enumerate(names[1:])}
    save_table(result(names, tokens, values), path, settings={"authors": authors, "mfw": 7}, force=True)
    corpus = load_corpus(path)
    assert (corpus.names, list(corpus.table.columns)) == (names, tokens)
    assert corpus.authors == [None, *authors.values()]
    assert corpus.table.to_numpy().tolist() == values.tolist()
    assert corpus.table.to_numpy().dtype == values.dtype
    assert read_settings(path) == {
        "authors": authors,
        "mfw": 7,
        "skstylo_version": __version__,
        "format_version": 1,
    }


@pytest.mark.parametrize("suffix", SUFFIXES)
@pytest.mark.parametrize("divisor", [None, 30_011])
def test_awkward_names_and_tokens_read_back_exactly(tmp_path, suffix, divisor):
    counts = np.random.default_rng(0).integers(0, 1000, (len(NAMES), len(TOKENS)))
    assert_reads_back(tmp_path / f"t.{suffix}", NAMES, TOKENS, counts / divisor if divisor else counts)


@pytest.fixture(scope="module")
def scratch(tmp_path_factory):
    return tmp_path_factory.mktemp("saved")


LABELS = st.lists(
    st.text("aя1.,;'\" =-\\#_\n\t", min_size=1, max_size=3), min_size=1, max_size=4, unique=True
)


@settings(max_examples=150)
@example(names=[" "], tokens=["1", ";"], suffix="txt", divisor=None)
@given(names=LABELS, tokens=LABELS, suffix=st.sampled_from(SUFFIXES), divisor=st.sampled_from([None, 997]))
def test_any_saved_table_reads_back_exactly(scratch, names, tokens, suffix, divisor):
    counts = np.arange(1, 1 + len(names) * len(tokens)).reshape(len(names), -1)
    assert_reads_back(scratch / f"t.{suffix}", names, tokens, counts / divisor if divisor else counts)


def test_a_table_too_wide_for_excel_is_turned(tmp_path):
    tokens = [f"w{number}" for number in range(16_384)]
    assert_reads_back(tmp_path / "t.xlsx", ["a"], tokens, np.arange(16_384)[None])


def test_csv_from_standard_output_reads_back_without_its_settings(write):
    tokens = [" th", "the", "he ", "-a ", "'=a"]
    corpus = load_corpus(write("t.csv", format_table(result(["=A_1"], tokens, [[1, 2, 3, 4, 5]]), "csv")))
    assert (corpus.names, list(corpus.table.columns)) == (["=A_1"], tokens)


def test_names_never_become_formulas(tmp_path):
    frame = result(NAMES, ["=x"], -np.ones((len(NAMES), 1)))
    save_table(frame, tmp_path / "t.xlsx")
    cells = [row[0] for row in openpyxl.load_workbook(tmp_path / "t.xlsx").worksheets[0].iter_rows(min_row=2)]
    assert [(cell.value, cell.data_type) for cell in cells] == [(name, "s") for name in NAMES]
    rows = list(csv.reader(format_table(frame, "csv").splitlines()))
    assert rows == [["text", "'=x"], ["'=1+1_a", "-1.0"], *([name, "-1.0"] for name in NAMES[1:])]


def test_mixed_columns_and_gaps_are_written_plainly():
    frame = pd.DataFrame({"author": ["Lee", None], "n": [1, 2], "x": [np.inf, np.nan], "ok": [True, False]})
    assert format_table(frame, "csv") == "author,n,x,ok\nLee,1,inf,True\n,2,,False\n"
    assert json.loads(format_table(frame, "json"))["data"] == [
        ["Lee", 1, "inf", True],
        [None, 2, None, False],
    ]


def test_distances_are_written_as_stylo_writes_them():
    frame = result(["a", "b"], ["a", "b"], [[0, 0.25], [0.5, 0]])
    assert format_table(frame, "stylo") == '"a" "b"\n"a" 0.0 0.25\n"b" 0.5 0.0\n'


@pytest.mark.parametrize("suffix", SUFFIXES)
def test_files_of_format_1_still_open(suffix):
    path = Path(__file__).parent / "saved" / "v1" / f"frequencies.{suffix}"
    corpus = load_corpus(path)
    assert corpus.table.to_dict("index") == {
        "=one": {"text": 0.5, " th": 1 / 3, "null": 0.0},
        "два": {"text": 0.25, " th": 0.1, "null": 1e-7},
    }
    assert corpus.authors == ["Lee", "Roe"]
    assert read_settings(path)["mfw"] == 3


def test_a_word_list_of_format_1_still_opens():
    assert read_wordlist(Path(__file__).parent / "saved" / "v1" / "wordlist.txt") == ["text", " th", "null"]


@pytest.mark.parametrize("suffix", SUFFIXES)
def test_another_result_is_not_taken_for_a_corpus(tmp_path, suffix):
    path = tmp_path / f"t.{suffix}"
    save_table(result(["a", "b"], ["cluster"], [[1], [2]]), path, settings={"command": "cluster"})
    with pytest.raises(InputError, match="not a table of tokens"):
        load_corpus(path)


def test_a_newer_format_is_refused(write):
    path = write(
        "t.json", '{"settings": {"format_version": 2}, "columns": ["text", "a"], "data": [["x", 1]]}'
    )
    with pytest.raises(InputError, match="Upgrade skstylo"):
        load_corpus(path)


def test_an_edited_table_keeps_its_authors_but_its_settings_are_doubted(tmp_path):
    path = tmp_path / "t.csv"
    save_table(result(["x", "y"], ["the"], [[1], [2]]), path, settings={"authors": {"x": "Lee", "y": "Roe"}})
    path.write_text("text,x\nthe,1\nof,2\n")
    assert load_corpus(path).authors == ["Lee"]
    with pytest.warns(SkstyloWarning, match="has changed"):
        read_settings(path)


def test_nothing_is_overwritten_without_force(tmp_path):
    path, frame = tmp_path / "t.csv", result(["a"], ["the"], [[1]])
    save_table(frame, path, settings={"mfw": 1})
    with pytest.raises(InputError, match="--force"):
        save_table(frame, path, settings={"mfw": 2})
    assert read_settings(path)["mfw"] == 1
    save_table(frame, path, settings={"mfw": 2}, force=True)
    assert read_settings(path)["mfw"] == 2
    path.unlink()
    with pytest.raises(InputError, match=r"t\.csv\.skstylo\.json already exists"):
        check_writable(path)


def test_a_failed_write_leaves_the_old_file_and_no_litter(write, tmp_path, monkeypatch):
    def full(descriptor):
        raise OSError(28, "No space left on device")

    path = write("t.bin", b"old")
    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(InputError, match="No space left"):
        save_bytes(b"new", path, force=True)
    assert {file.name: file.read_bytes() for file in tmp_path.iterdir()} == {"t.bin": b"old"}


def test_any_word_list_reads_back_exactly(tmp_path):
    write_wordlist(TOKENS, tmp_path / "w.txt")
    assert read_wordlist(tmp_path / "w.txt") == TOKENS


def test_a_word_list_may_be_untidy_but_not_a_table(write):
    assert read_wordlist(write("w.txt", '# c\r\n\r\n the \r\n"of"\r\nthe\r\nof the'.encode("utf-16"))) == [
        "the",
        "of",
        "of the",
    ]
    with pytest.raises(InputError, match=r"line 1 .* several columns"):
        read_wordlist(write("w.txt", "the,120\nof,80\n"))


# Release 0.1 saved old_spelling.* from these, when it still counted ſ, tatweel and ʼ as letters of their own.
OLD_SPELLING = ["ſo ſhe ſaid so, and ſo فـي في мʼясо don’t", "so she said and and في ﻓﻲ м’ясо"]


def test_a_table_in_the_first_releases_spelling_opens_whole_and_matches_its_texts(run, write):
    path = Path(__file__).parent / "saved" / "v1" / "old_spelling.csv"
    table = load_corpus(path).table
    assert table.loc["Lee_Old", ["so", "ſo", "فـي", "мʼясо"]].tolist() == [1, 2, 1, 1]
    expected = {"and": 1, "don": 1, "said": 1, "she": 1, "so": 3, "t": 1, "м": 1, "ясо": 1, "في": 2}
    matched, _ = match_tables(table, pd.DataFrame([expected]))
    assert matched.loc["Lee_Old"].to_dict() == expected | {"<unseen>": 0}
    result = run("attribute", path, write("q.txt", OLD_SPELLING[0]), "--delta", "burrows", "--format", "csv")
    (answer,) = csv.DictReader(result.stdout.splitlines())
    assert (answer["author"], float(answer["distance"])) == ("Lee", pytest.approx(0, abs=1e-12))


def test_a_word_list_in_the_first_releases_spelling_still_finds_every_word():
    words = read_wordlist(Path(__file__).parent / "saved" / "v1" / "old_spelling.txt")
    assert (len(words), words[:3]) == (15, ["and", "so", "ſo"])
    shares = FrequencyVectorizer(None, vocabulary=words).fit_transform(OLD_SPELLING)
    np.testing.assert_allclose(shares.sum(axis=1), 1)

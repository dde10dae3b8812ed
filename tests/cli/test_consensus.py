import re

import pandas as pd
import pytest

from skstylo.cli._parsing import parse_mfw_list
from skstylo.io import read_settings

MFW = ["--mfw", "100-500:100"]


def test_the_tree_is_printed_saved_and_drawn(run, novels, tmp_path):
    result = run("consensus", novels, *MFW, "--newick", tmp_path / "a.nwk", "--plot", tmp_path / "a.svg")
    assert sorted(re.findall("'(.*?)'", result.stdout)) == sorted(path.stem for path in novels.iterdir())
    assert result.stdout.endswith(");\n")
    assert "<!-- 100 -->" in (tmp_path / "a.svg").read_text(encoding="utf-8")
    assert read_settings(tmp_path / "a.nwk")["mfw"] == [100, 200, 300, 400, 500]
    assert run("consensus", novels, *MFW, "--output", tmp_path / "b.nwk").stdout == ""
    assert {(tmp_path / name).read_text(encoding="utf-8") for name in ("a.nwk", "b.nwk")} == {result.stdout}


def test_a_table_lists_the_groups(run, novels, tmp_path):
    assert run("consensus", novels, *MFW, "--min-support", 1, "--output", tmp_path / "a.csv").exit_code == 0
    table = pd.read_csv(tmp_path / "a.csv")
    assert list(table.columns) == ["support", "n_texts", "texts"]
    assert set(table.support) == {1}
    assert {path.stem for path in novels.glob("eliot_*")} in [set(t.split("; ")) for t in table.texts]


@pytest.mark.parametrize(
    ("options", "status", "message"),
    [
        ([], 0, "only 600 tokens"),
        (["--mfw", "100"], 0, "one tree"),
        (["--delta", "whitened", *MFW], 0, "flatter"),
        (["--min-support", 70], 2, "70% is 0.7"),
        (["--mfw", "100-500"], 2, "start-stop:step"),
        (["--delta", "burows"], 2, "Did you mean 'burrows'"),
    ],
)
def test_warnings_and_errors(run, novels, options, status, message):
    result = run("consensus", novels, *options)
    assert result.exit_code == status
    assert message in result.stderr


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("100", [100]),
        ("500, 100,100", [100, 500]),
        ("100-300:100", [100, 200, 300]),
        ("100–350:100,50", [50, 100, 200, 300]),
    ],
)
def test_lists_and_ranges_of_mfw(text, expected):
    assert parse_mfw_list(text) == expected


@pytest.mark.parametrize(
    "text", ["", "0", "-5", "1.5", "100,", "1,000", "all", "300-100:100", "1-9:0", "1-99999999999:1"]
)
def test_a_bad_list_of_mfw_is_refused(text):
    with pytest.raises(ValueError, match="--mfw"):
        parse_mfw_list(text)

"""A Delta is one class and one row: nothing else has to hear of it."""

import io

import numpy as np
import pandas as pd
import pytest
from made_up import made_up_text
from scipy.spatial.distance import cdist
from scipy.stats import zscore

from skstylo import FrequencyVectorizer, load_corpus
from skstylo.delta import RECIPES, Recipe, Reference
from skstylo.metrics import Metric


class Squared(Metric):
    def _terms(self, a, b):
        return (a - b) ** 2

    def _tile(self, A, B, upper):
        return ((A[:, None] - B[None]) ** 2).sum(axis=2)


@pytest.fixture
def typed(run, novels, tmp_path, monkeypatch):
    source = Reference("Pythagoras", 1901, "Pythagoras", "On squares.", "Elements", "1–47")
    monkeypatch.setitem(
        RECIPES, "squared", Recipe(Squared, "squared Delta", "their squared differences", (source,))
    )
    monkeypatch.chdir(tmp_path)
    (tmp_path / "anon.txt").write_text(made_up_text("eliot", "anon", 2000), encoding="utf-8")

    def type_in(command):
        name, *rest = command.split()
        result = run(name, novels, *rest, "--delta", "squared", "--mfw", 60)
        assert result.exit_code == 0, result.stderr
        return result.stdout

    return type_in


def test_its_distances_are_those_of_its_formula(typed, novels):
    scores = zscore(FrequencyVectorizer(60).fit_transform(load_corpus(novels).texts), ddof=1)
    printed = pd.read_csv(io.StringIO(typed("distances --format csv")), index_col=0)
    np.testing.assert_allclose(printed, cdist(scores, scores, "sqeuclidean"), atol=1e-9)


@pytest.mark.parametrize(
    ("command", "shown"),
    [
        ("attribute anon.txt --why", "why eliot"),
        ("verify anon.txt --rounds 2", "eliot"),
        ("roll anon.txt --window 1000", "eliot"),
        ("explain austen eliot --plot shift.svg", "quared Delta"),
        ("cluster --plot tree.svg", "eliot_one"),
        ("consensus", "eliot_one"),
        ("network", "eliot_one"),
        ("evaluate", "squared"),
    ],
)
def test_every_command_takes_it(typed, command, shown):
    assert shown in typed(command)


def test_the_report_names_defines_and_cites_it(typed, tmp_path):
    typed("report anon.txt")
    page = (tmp_path / "report.html").read_text(encoding="utf-8")
    assert 'class="gap"' not in page
    for words in ("Squared Delta, mfw 60", "by their squared differences (Pythagoras 1901)", "On squares."):
        assert words in page

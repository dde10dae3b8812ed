"""The identifier on real texts. benchmarks/accuracy.py has the larger benchmarks."""

import subprocess
import sys
from pathlib import Path

import pytest

from skstylo import AuthorIdentifier, SkstyloWarning, load_corpus


def test_the_twelve_disputed_papers_go_to_madison(data):
    papers = load_corpus(data / "federalist")
    known = papers.subset([author in ("Hamilton", "Jay", "Madison") for author in papers.authors])
    disputed = papers.subset([author == "Disputed" for author in papers.authors])
    model = AuthorIdentifier().fit(known.texts, known.authors)
    table = model.identify(disputed.texts).table
    assert table[["author", "verdict"]].values.tolist() == [["Madison", "likely"]] * 12
    # Mosteller and Wallace's best markers: No. 51 lacks the first, and has the second.
    features = model.explain(disputed.texts[2], "Madison", "Hamilton").to_frame()
    words = features[(features["family"] == "tokens") & (features["side"] == "Madison")]
    assert {"upon", "whilst"} <= set(words["feature"][:20])


def test_henry_viii_is_not_called_likely_across_two_spellings(data):
    known, play = load_corpus(data / "hard/drama/known"), load_corpus(data / "hard/drama/henry-viii.xml")
    with pytest.warns(SkstyloWarning, match="have/haue|haue/have"):
        table = AuthorIdentifier().fit(known.texts, known.authors).identify(play.texts).table
    assert table["verdict"][0] != "likely"


def test_pan_2018_reaches_its_target(data):
    script = Path(__file__).parents[2] / "benchmarks/accuracy.py"
    command = [sys.executable, script, "--pan", data / "short/pan18", "--no-baseline"]
    assert float(subprocess.check_output(command, text=True).split()[-1]) >= 0.75

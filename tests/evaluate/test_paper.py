"""Some of the points that Pronin and Kazartsev published, and the script that compares them all."""

import json
import runpy
import sys
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from skstylo import TokenCounter, load_corpus
from skstylo.evaluate import evaluate_attribution, evaluate_clustering

SCRIPT = Path(__file__).parents[2] / "benchmarks/reproduce_paper.py"
FILES = {"none": "freq", "uncentered": "uncentered_zscore", "centered": "zscore"}
KEYS = {
    "burrows": "l1",
    "quadratic": "l2",
    "cosine": "cosine",
    "jensen_shannon": "jensen_shannon",
    "rank_turbulence": "rankturbulence",
}

pytestmark = pytest.mark.filterwarnings("ignore::skstylo.SkstyloWarning")


@pytest.fixture(scope="module")
def script():
    with pytest.MonkeyPatch.context() as patch:
        patch.syspath_prepend(SCRIPT.parent)
        return runpy.run_path(str(SCRIPT))


@pytest.fixture(scope="module")
def clone(script, data, tmp_path_factory):
    """The inputs, laid out as in the authors' repository."""
    folder = tmp_path_factory.mktemp("clone")
    (folder / "data").symlink_to(data / "sociolit")
    (folder / "results").symlink_to(data / "published")
    return script["Inputs"]([folder], 1)


def published(data, scaling, name):
    return json.loads((data / f"published/{FILES[scaling]}_unigram_{name}.json").read_text())


@pytest.mark.parametrize(("language", "code"), [("English", "EN"), ("French", "FR")])
def test_clustering_the_raw_novels_gives_the_published_points(data, language, code):
    corpus = load_corpus(data / "refcor" / language)
    results = evaluate_clustering(
        TokenCounter(lowercase=False).fit_transform(corpus.texts),
        corpus.authors,
        delta=list(KEYS),
        mfw=[10, 32, 108, 356, 1172, 3856],
        alpha=[1 / 12, 1, 5],
        scaling=list(FILES),
        init="heuristic",
        metric_params={"sqrt": True},
    )
    expected = [
        published(data, row.scaling, code)[KEYS[row.delta]][str(row.mfw)]
        if np.isnan(row.alpha)
        else published(data, row.scaling, f"rtd_alphas_{code}")[str(row.alpha)][str(row.mfw)]
        for row in results.itertuples()
    ]
    gaps = (results["ari"] - expected).abs()
    assert len(gaps) == 120
    assert (gaps <= 1e-6).mean() >= 0.8
    assert gaps.mean() < 0.01


def test_russian_attribution_follows_the_published_curves(data, clone):
    corpus = clone.russian
    options = {"alpha": 1, "protocol": "paper", "profile": "text", "n_neighbors": 4}
    results = evaluate_attribution(corpus.table, corpus.authors, delta=list(KEYS), mfw=[573, 1172], **options)
    expected = [
        published(data, row.scaling, "RU")[str((KEYS[row.delta], "balanced_accuracy"))][str(row.mfw)]
        for row in results.itertuples()
    ]
    assert (results["balanced_accuracy"] - expected).abs().mean() <= 0.03
    for _, rows in results.groupby("mfw"):
        assert set(rows.nlargest(2, "balanced_accuracy")["delta"]) == {"cosine", "rank_turbulence"}


def test_the_script_reproduces_appendix_c(script, clone, tmp_path):
    report = script["Report"](tmp_path)
    script["PARTS"]["tables"](clone, report)
    assert report.failures == []
    table = pd.read_csv(tmp_path / "tables.csv").query("case == '0 removed'")
    assert table["ours"].tolist() == pytest.approx([0.429, 0.816, 0.0569, 0.2225], rel=0.02)


def test_the_script_reads_every_published_point_from_the_layout_of_a_clone(clone):
    assert [len(clone.published(name)) for name in ("English", "German", "French", "Russian")] == [
        1320
    ] * 3 + [420]


def test_the_script_says_what_each_part_lacks_and_fails(script, tmp_path, monkeypatch, capsys):
    (tmp_path / "data").mkdir()
    (tmp_path / "data/TfMatrixRU.json").write_text("version https://git-lfs.github.com/spec/v1\n")
    monkeypatch.setattr(sys, "argv", [SCRIPT.name, str(tmp_path), "--output", str(tmp_path / "out")])
    assert script["main"]() == 1
    printed = capsys.readouterr().out
    assert "is a Git LFS pointer. Run git lfs pull" in printed
    assert "english was not run: there is no freq_unigram_EN.json" in printed

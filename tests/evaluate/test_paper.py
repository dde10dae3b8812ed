"""Some of the points that Pronin and Kazartsev published, and the script that compares them all."""

import json
import runpy
import sys
from pathlib import Path

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
import pytest
from matplotlib.colors import to_hex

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
def inputs(script, data):
    return script["Inputs"]([data / "sociolit"], 1)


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


def test_russian_attribution_follows_the_published_curves(data, inputs):
    corpus = inputs.russian
    options = {"alpha": 1, "protocol": "paper", "profile": "text", "n_neighbors": 4}
    results = evaluate_attribution(corpus.table, corpus.authors, delta=list(KEYS), mfw=[573, 1172], **options)
    expected = [
        published(data, row.scaling, "RU")[str((KEYS[row.delta], "balanced_accuracy"))][str(row.mfw)]
        for row in results.itertuples()
    ]
    assert (results["balanced_accuracy"] - expected).abs().mean() <= 0.03
    for _, rows in results.groupby("mfw"):
        assert set(rows.nlargest(2, "balanced_accuracy")["delta"]) == {"cosine", "rank_turbulence"}


def test_the_script_reproduces_appendix_c(script, inputs, tmp_path):
    report = script["Report"](tmp_path)
    script["PARTS"]["tables"](inputs, report)
    assert report.failures == []
    table = pd.read_csv(tmp_path / "tables.csv").query("case == '0 removed'")
    assert table["ours"].tolist() == pytest.approx([0.429, 0.816, 0.0569, 0.2225], rel=0.02)


def test_overlaps_far_from_tables_c1_to_c4_fail(script, inputs, tmp_path, monkeypatch):
    monkeypatch.setattr(script["tables"], "_NEIGHBORING", (2000, 4000))
    report = script["Report"](tmp_path)
    script["PARTS"]["tables"](inputs, report)
    assert [failure.partition(":")[0] for failure in report.failures] == ["Tables C1 to C4"]


def test_figure_6_has_every_published_token_that_the_table_has(script, inputs, tmp_path, monkeypatch):
    report, figures = script["Report"](tmp_path), {}
    monkeypatch.setattr(report, "save_figure", lambda panels, name, **_: figures.update({name: panels}))
    script["PARTS"]["words"](inputs, report)
    plt.close("all")
    assert report.failures == []
    assert {name: panels.shape for name, panels in figures.items()} == {
        "figure_6": (2, 2),
        "figure_b1": (2, 5),
    }
    for panel in figures["figure_6"].flat:
        bars = [bar for bar in panel.patches if bar.get_width()]
        assert len(bars) == 30
        assert {(bar.get_width() < 0, to_hex(bar.get_facecolor())) for bar in bars} == {
            (True, "#d55e00"),
            (False, "#0072b2"),
        }
        # Dostoevsky's word in every published panel.
        assert next(text for text in panel.texts if text.get_text() == "давеча").xy[0] < 0


@pytest.mark.parametrize("n_lemmas", [10_000, 100])
def test_figure_6_fails_on_a_shorter_word_list_or_table(script, inputs, tmp_path, n_lemmas):
    report, table = script["Report"](tmp_path), inputs.russian.table.iloc[:, :n_lemmas]
    charts = script["shifts"].four_deltas(table, inputs.russian.authors, mfw=min(3000, n_lemmas))
    del charts["Rank turbulence, α = 1"]  # Its tokens are common ones.
    script["shifts"].check_tokens(charts, table.columns, report)
    assert len(report.failures) == 3


def test_an_authors_own_works_do_not_count_as_neighbors_in_time(script):
    places, nan = np.array([0, 1, 5, 7]), np.nan
    gaps = np.array([[nan, nan, 10, 90], [nan, nan, 20, 80], [10, 20, nan, nan], [90, 80, nan, nan]])
    # The nearest works by the other author are 10, 20, 20 and 80 years away.
    assert script["maps"].years_to_nearest(np.abs(places[:, None] - places), gaps) == 20


def test_the_script_reads_every_published_point_from_the_layout_of_a_clone(script, data, tmp_path):
    (tmp_path / "results").symlink_to(data / "published")
    clone = script["Inputs"]([tmp_path], 1)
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

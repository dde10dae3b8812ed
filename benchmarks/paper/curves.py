"""Figures 2, 3 and 5: scores against mfw."""

import time
from collections.abc import Callable
from typing import Any

import numpy as np
import pandas as pd

from paper.inputs import DELTAS, LANGUAGES, MIDDLE, SCALINGS, SETTING, Inputs, MissingInput
from paper.report import Report
from skstylo import plot
from skstylo.evaluate import evaluate_attribution, evaluate_clustering

_CORPORA = [*LANGUAGES, "Russian"]
TITLES = {"none": "frequencies", "uncentered": "uncentered z-scores", "centered": "z-scores"}
_NOVELS = 75
_VOTE = {"profile": "text", "n_neighbors": 4}


def clustering(inputs: Inputs, report: Report, language: str) -> None:
    """Every published adjusted Rand index of one language, from its raw novels."""
    published, (counts, authors) = inputs.published(language), inputs.novels(language)
    points = _beside(
        published,
        evaluate_clustering,
        counts,
        authors,
        init="heuristic",
        metric_params={"sqrt": True},
        n_jobs=inputs.n_jobs,
    )
    report.show(f"{language}, {len(authors)} novels: adjusted Rand index", _agreement(points), digits=4)
    report.save_table(points, language.lower())
    if len(authors) != _NOVELS:
        print(f"The paper has {_NOVELS} novels, so these points are not expected to be equal.")
        return
    gaps = (points["ours"] - points["published"]).abs()
    report.check((gaps <= 1e-6).mean() >= 0.8, f"{language}: at least 80% of the points are equal to 1e-6")
    report.check(gaps.mean() < 0.01, f"{language}: the mean gap is under 0.01")


def attribution(inputs: Inputs, report: Report) -> None:
    """Every published balanced accuracy of the Russian corpus."""
    published, corpus = inputs.published("Russian"), inputs.russian
    points = _beside(
        published,
        evaluate_attribution,
        corpus.table,
        corpus.authors,
        protocol="paper",
        n_jobs=inputs.n_jobs,
        **_VOTE,
    )
    report.show(f"Russian, {len(corpus)} works: balanced accuracy", _agreement(points), digits=4)
    report.save_table(points, "russian")
    report.check(
        (points["ours"] - points["published"]).abs().mean() <= 0.03, "Russian: within 0.03 on average"
    )

    middle = points[points["mfw"].between(*MIDDLE)]
    leading = middle["delta"].isin(["cosine", "rank_turbulence"]) & (middle["scaling"] == "centered")
    lead = middle[leading].groupby("mfw")["ours"].min() - middle[~leading].groupby("mfw")["ours"].max()
    report.check(
        (lead > 0).all(),
        f"Russian: Cosine and rank turbulence on z-scores lead every other curve at each mfw from "
        f"{MIDDLE[0]} to {MIDDLE[1]} (least lead {lead.min():.3f})",
    )


def leave_one_out(inputs: Inputs, report: Report) -> None:
    """What it changes that the tested text shapes the word list and the z-scores."""
    corpus = inputs.russian
    options = {"delta": ["burrows", "cosine", "rank_turbulence"], "mfw": 1000, "alpha": 1}
    scores = {
        protocol: evaluate_attribution(
            corpus.table, corpus.authors, protocol=protocol, **options, **_VOTE
        ).set_index("delta")["balanced_accuracy"]
        for protocol in ("paper", "held_out")
    }
    report.show("Russian: balanced accuracy at 1,000 lemmas", pd.DataFrame(scores).reset_index())


def figures(inputs: Inputs, report: Report) -> None:
    """Our curves over the published ones."""
    import matplotlib.pyplot as plt

    for number, points in saved_points(report).groupby("figure"):
        score = "balanced_accuracy" if number == 5 else "ari"
        corpora = points["corpus"].unique()
        figure, panels = plt.subplots(
            len(corpora),
            len(SCALINGS),
            figsize=(13, 1 + 3.2 * len(corpora)),
            sharex=True,
            sharey=True,
            squeeze=False,
            layout="constrained",
        )
        for row, corpus in zip(panels, corpora, strict=True):
            for ax, scaling in zip(row, SCALINGS, strict=True):
                shown = points[(points["corpus"] == corpus) & (points["scaling"] == scaling)]
                plot.score_curves(
                    shown[SETTING].assign(**{score: shown["published"]}), legend=False, caption=False, ax=ax
                )
                for line in ax.lines:
                    line.set(linewidth=4.5, alpha=0.22, marker="", label="_published")
                plot.score_curves(
                    shown[SETTING].assign(**{score: shown["ours"]}), legend=False, caption=False, ax=ax
                )
                ax.set(title=f"{corpus}, {TITLES[scaling]}", ylim=(-0.02, 1.03))
                ax.label_outer()
        handles, labels = panels[0, 0].get_legend_handles_labels()
        labels = [label.removesuffix(", unscaled") for label in labels]
        labels = [label.removeprefix("rank_turbulence, ") for label in labels] if number == 3 else labels
        figure.legend(handles, labels, loc="outside lower center", ncols=len(labels), frameon=False)
        figure.suptitle(f"Figure {number}. Thin lines: skstylo. Wide, pale lines: the published values.")
        report.save_figure(panels, f"figure_{number}")


def _beside(
    published: pd.DataFrame, evaluate: Callable[..., pd.DataFrame], *data: Any, **options: Any
) -> pd.DataFrame:
    """The published points with our score for each, from one sweep."""
    start = time.process_time()
    results = evaluate(
        *data,
        delta=list(DELTAS),
        mfw=published["mfw"].unique(),
        alpha=published["alpha"].dropna().unique(),
        scaling=list(SCALINGS),
        **options,
    )
    print(f"The sweep of {len(results):,} settings took {time.process_time() - start:.1f} s of CPU time.")
    ours = results[SETTING].assign(ours=results["ari" if "ari" in results else "balanced_accuracy"])
    points = published.merge(ours, on=SETTING, how="left", validate="many_to_one")
    if points["ours"].isna().any():
        raise MissingInput(f"the corpus has fewer than the paper's {published['mfw'].max():,} tokens.")
    return points


def _agreement(points: pd.DataFrame) -> pd.DataFrame:
    """Our mean score beside the published one, for each Delta and scaling and for all points."""
    rows = []
    for key, part in [*points.groupby(["scaling", "delta"], sort=False), (("all", "all"), points)]:
        gaps = (part["ours"] - part["published"]).abs()
        means = part[["published", "ours"]].mean()
        rows.append([*key, len(part), *means, np.mean(gaps <= 1e-6), gaps.mean(), gaps.max()])
    columns = ["scaling", "delta", "points", "published", "ours", "share equal", "mean gap", "largest gap"]
    return pd.DataFrame(rows, columns=columns)


def saved_points(report: Report) -> pd.DataFrame:
    """The points that the languages' parts wrote, with the corpus of each."""
    paths = {corpus: report.folder / f"{corpus.lower()}.csv" for corpus in _CORPORA}
    frames = [pd.read_csv(path).assign(corpus=corpus) for corpus, path in paths.items() if path.exists()]
    if not frames:
        raise MissingInput(f"{report.folder} holds no scores. Run the part of a language first.")
    print(f"From the scores in {report.folder}: {', '.join(frame['corpus'][0] for frame in frames)}.")
    return pd.concat(frames, ignore_index=True)

"""Figures 2, 3 and 5: scores against mfw, and what follows from them."""

import time
import warnings
from collections.abc import Callable
from typing import Any

import numpy as np
import pandas as pd

from paper.inputs import DELTAS, LANGUAGES, SCALINGS, SETTING, Inputs, MissingInput
from paper.report import Report
from skstylo import TokenCounter, plot
from skstylo.evaluate import evaluate_attribution, evaluate_clustering

_CORPORA = [*LANGUAGES, "Russian"]
_TITLES = {"none": "frequencies", "uncentered": "uncentered z-scores", "centered": "z-scores"}
_NOVELS = 75
_MIDDLE = (500, 2000)


def clustering(inputs: Inputs, report: Report, language: str) -> None:
    """Every published adjusted Rand index of one language, from its raw novels."""
    published, corpus = inputs.published(language), inputs.novels(language)
    counts = TokenCounter(lowercase=False, n_jobs=inputs.n_jobs).fit_transform(corpus.texts)
    points = _beside(
        published,
        evaluate_clustering,
        counts,
        corpus.authors,
        init="heuristic",
        metric_params={"sqrt": True},
        n_jobs=inputs.n_jobs,
    )
    report.show(f"{language}, {len(corpus)} novels: adjusted Rand index", _agreement(points), digits=4)
    report.save_table(points, language.lower())
    if len(corpus) != _NOVELS:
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
        profile="text",
        n_neighbors=4,
        n_jobs=inputs.n_jobs,
    )
    report.show(f"Russian, {len(corpus)} works: balanced accuracy", _agreement(points), digits=4)
    report.save_table(points, "russian")
    report.check(
        (points["ours"] - points["published"]).abs().mean() <= 0.03, "Russian: within 0.03 on average"
    )

    middle = points[points["mfw"].between(*_MIDDLE)]
    leading = middle["delta"].isin(["cosine", "rank_turbulence"]) & (middle["scaling"] == "centered")
    lead = middle[leading].groupby("mfw")["ours"].min() - middle[~leading].groupby("mfw")["ours"].max()
    report.check(
        (lead > 0).all(),
        f"Russian: Cosine and rank turbulence on z-scores lead every other curve at each mfw from "
        f"{_MIDDLE[0]} to {_MIDDLE[1]} (least lead {lead.min():.3f})",
    )


def figures(inputs: Inputs, report: Report) -> None:
    """Our curves over the published ones."""
    import matplotlib.pyplot as plt

    for number, points in _saved_points(report).groupby("figure"):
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
                plot.score_curves(shown[SETTING].assign(**{score: shown["published"]}), legend=False, ax=ax)
                for line in ax.lines:
                    line.set(linewidth=4.5, alpha=0.22, marker="", label="_published")
                plot.score_curves(shown[SETTING].assign(**{score: shown["ours"]}), legend=False, ax=ax)
                ax.set(title=f"{corpus}, {_TITLES[scaling]}", ylim=(-0.02, 1.03))
                ax.label_outer()
        handles, labels = panels[0, 0].get_legend_handles_labels()
        labels = [label.removesuffix(", unscaled") for label in labels]
        labels = [label.removeprefix("rank_turbulence, ") for label in labels] if number == 3 else labels
        figure.legend(handles, labels, loc="outside lower center", ncols=len(labels), frameon=False)
        figure.suptitle(f"Figure {number}. Thin lines: skstylo. Wide, pale lines: the published values.")
        report.save_figure(panels, f"figure_{number}")


def conclusions(inputs: Inputs, report: Report) -> None:
    """The comparisons between Deltas that the paper's abstract makes, and the effect of alpha."""
    points = _saved_points(report)
    by_delta, by_alpha = points[points["figure"] != 3], points[points["figure"] == 3]
    for first, second, scaling in [
        ("jensen_shannon", "burrows", "uncentered"),
        ("jensen_shannon", "burrows", "none"),
        ("rank_turbulence", "cosine", "centered"),
    ]:
        rows = []
        for source in ("published", "ours"):
            scores = by_delta[by_delta["scaling"] == scaling].pivot(
                index=["corpus", "mfw"], columns="delta", values=source
            )
            leads = (scores[first] - scores[second]).round(6)
            for corpus, lead in [*leads.groupby("corpus"), ("all", leads)]:
                middle = lead[pd.Series(lead.index.get_level_values("mfw")).between(*_MIDDLE).to_numpy()]
                tally = [(lead < 0).sum(), (lead == 0).sum(), (lead > 0).sum()]
                rows.append([source, corpus, *tally, lead.mean(), middle.mean()])
        columns = ["source", "corpus", "below", "equal", "above", "mean lead", "lead at 500-2000"]
        report.show(f"{first} against {second}, {_TITLES[scaling]}", pd.DataFrame(rows, columns=columns))

    if len(by_alpha):
        middle = by_alpha[by_alpha["mfw"].between(*_MIDDLE)]
        means = middle.pivot_table(["published", "ours"], "alpha", "scaling").swaplevel(axis=1)
        report.show("Mean adjusted Rand index at mfw 500-2000", means.sort_index(axis=1).reset_index())


def _beside(
    published: pd.DataFrame, evaluate: Callable[..., pd.DataFrame], *data: Any, **options: Any
) -> pd.DataFrame:
    """The published points with our score for each, from one sweep."""
    start = time.process_time()
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Left out of the sweep: The jensen_shannon")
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


def _saved_points(report: Report) -> pd.DataFrame:
    paths = {corpus: report.folder / f"{corpus.lower()}.csv" for corpus in _CORPORA}
    frames = [pd.read_csv(path).assign(corpus=corpus) for corpus, path in paths.items() if path.exists()]
    if not frames:
        raise MissingInput(f"{report.folder} holds no scores. Run the part of a language first.")
    print(f"From the scores in {report.folder}: {', '.join(frame['corpus'][0] for frame in frames)}.")
    return pd.concat(frames, ignore_index=True)

"""Figure 4: the Russian works on a map, by year."""

import numpy as np
import pandas as pd
from numpy.typing import NDArray
from scipy.spatial.distance import cdist
from scipy.stats import spearmanr

from paper.inputs import Inputs
from paper.report import Report
from skstylo import DeltaDistance, plot
from skstylo.cluster import embed

# The figure names no mfw. This is the one that Appendix A gives for all experiments.
_MFW = 10_000


def figure_4(inputs: Inputs, report: Report) -> None:
    """UMAP under three Deltas, and how closely the distances and each map follow the years."""
    import matplotlib.pyplot as plt

    corpus = inputs.russian
    years = corpus.metadata["year"].to_numpy(dtype=float)
    authors = np.array(corpus.authors)
    # An author's works are near in style and in time alike, so only other authors' works count.
    gaps = np.where(authors[:, None] == authors, np.nan, np.abs(years[:, None] - years))
    figure, panels = plt.subplots(1, 3, figsize=(15, 3.8), layout="constrained")
    rows = []
    for ax, delta in zip(panels, ("burrows", "quadratic", "cosine"), strict=True):
        distances = DeltaDistance(delta, mfw=_MFW, n_jobs=inputs.n_jobs).fit_transform(corpus.table)
        points = embed(distances, method="umap", random_state=0)
        plot.text_map(
            points, color_by=pd.Series(years, name="Year"), key=ax is panels[-1], caption=False, ax=ax
        )
        ax.set_title(f"{delta.capitalize()} Delta")
        nearest = [years_to_nearest(apart, gaps) for apart in (distances, cdist(points, points))]
        rows.append((delta, np.nanmedian(gaps), *nearest, abs(spearmanr(points[:, 0], years).statistic)))
    figure.suptitle(f"Figure 4. {len(corpus)} Russian works by year: UMAP of {_MFW:,} lemmas.")
    report.show(
        "Median years to a work by another author, and Spearman's rho of the year with the longer axis",
        pd.DataFrame(rows, columns=["delta", "any work", "nearest by Delta", "nearest on the map", "rho"]),
        digits=2,
    )
    report.save_figure(panels, "figure_4", mfw=_MFW, seed=0)


def years_to_nearest(distances: NDArray, gaps: NDArray) -> float:
    """The median gap between a work and its nearest, among the works whose gap from it is not NaN."""
    nearest = np.where(np.isnan(gaps), np.inf, distances).argmin(axis=1)
    return float(np.median(gaps[np.arange(len(gaps)), nearest]))

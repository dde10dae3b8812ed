"""Figure 4: the Russian works on a map, by year."""

import numpy as np
import pandas as pd
from scipy.stats import spearmanr

from paper.inputs import Inputs
from paper.report import Report
from skstylo import DeltaDistance, plot
from skstylo.cluster import embed

_MFW = 3000


def figure_4(inputs: Inputs, report: Report) -> None:
    """UMAP under three Deltas, and how closely each map follows the years."""
    import matplotlib.pyplot as plt

    corpus = inputs.russian
    years = pd.to_numeric(corpus.metadata["year"], errors="coerce").astype(float)
    dated = years.notna().to_numpy()
    figure, panels = plt.subplots(1, 3, figsize=(16, 3.8), layout="constrained")
    rows = []
    for ax, delta in zip(panels, ("burrows", "quadratic", "cosine"), strict=True):
        distances = DeltaDistance(delta, mfw=_MFW, n_jobs=inputs.n_jobs).fit_transform(corpus.table)
        points = embed(distances, method="umap", random_state=0)
        plot.text_map(points, color_by=years, ax=ax)
        ax.set_title(f"{delta.capitalize()} Delta")
        rows.append((delta, np.abs(spearmanr(points[dated, 0], years[dated]).statistic)))
    figure.suptitle(f"Figure 4. {len(corpus)} Russian works by year: UMAP of {_MFW:,} lemmas.")
    columns = ["delta", "rank correlation"]
    report.show(
        "The year and the map's longer axis (no published value)", pd.DataFrame(rows, columns=columns)
    )
    report.save_figure(panels, "figure_4", mfw=_MFW, seed=0)

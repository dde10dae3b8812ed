"""
Burrows's Delta by hand
=======================

Rates, z-scores and their mean difference, on five words and in plain pandas. ``DeltaClassifier`` gives the
same distances.
"""

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd

from skstylo import DeltaClassifier
from skstylo.datasets import load_federalist

papers = load_federalist()
y = np.array(papers.authors)
known = np.isin(y, ["Hamilton", "Madison"])
rates = papers.table[["the", "to", "by", "on", "upon"]].div(papers.table.sum(axis=1), axis=0) * 10_000

rows = rates[known].groupby(y[known]).mean()
rows.loc["No. 51"] = rates.loc["Disputed_51"]
mean, deviation = rates[known].mean(), rates[known].std()
z = (rows - mean) / deviation
delta = (z.iloc[:2] - z.loc["No. 51"]).abs().mean(axis=1)

summary = pd.DataFrame({"mean": mean, "deviation": deviation}).T
print("Uses in 10,000 words", pd.concat([rows, summary]).round(1), sep="\n")
print("\nZ-scores", z.round(2), sep="\n")
print("\nDelta from No. 51", delta.round(2).to_string(), sep="\n")

model = DeltaClassifier("burrows").fit(rates[known] / 10_000, y[known])
assert np.allclose(model.author_distances(rates.loc[["Disputed_51"]] / 10_000), delta)

_, ax = plt.subplots(figsize=(6.4, 3.4), layout="constrained")
z.T.plot.bar(ax=ax, rot=0, ylabel="Z-score", color=["#0072b2", "#009e73", "#e69f00"])
ax.axhline(0, color="black", linewidth=0.8)
plt.show()

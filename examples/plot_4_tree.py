"""
A tree of texts
===============

The tree is built without the authors, who only color it. It takes the first five papers of each, and the
three that Hamilton and Madison wrote together.
"""

import matplotlib.pyplot as plt
import pandas as pd

from skstylo import DeltaDistance, plot
from skstylo.cluster import linkage_tree
from skstylo.datasets import load_federalist

papers = load_federalist()
authors = pd.Series(papers.authors)
some = papers.subset((authors.groupby(authors).cumcount() < 5) & (authors != "Disputed"))

delta = DeltaDistance("cosine", mfw=300)
tree = linkage_tree(delta.fit_transform(some.table), some.names)
plot.dendrogram(tree, color_by=some.authors, settings=delta)
plt.show()

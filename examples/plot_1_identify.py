"""
Who wrote the disputed papers?
==============================

``AuthorIdentifier`` learns from the known papers, tests itself on them, and gives each candidate a
probability. It takes a list of strings as it takes this table.
"""

import matplotlib.pyplot as plt
import numpy as np

from skstylo import AuthorIdentifier
from skstylo.datasets import load_federalist

papers = load_federalist()
X, y = papers.table, np.array(papers.authors)
known, disputed = np.isin(y, ["Hamilton", "Jay", "Madison"]), y == "Disputed"

model = AuthorIdentifier().fit(X[known], y[known])
answer = model.identify(X[disputed])
print(answer.table[["text", "author", "probability", "verdict"]].round(3))

_, ax = plt.subplots(layout="constrained")
answer.probabilities[::-1].plot.barh(stacked=True, ax=ax, xlim=(0, 1), xlabel="Probability", ylabel="")
ax.legend(ncols=3, loc="lower center", bbox_to_anchor=(0.5, 1), frameon=False)
plt.show()

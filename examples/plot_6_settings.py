"""
Which Delta, and how many words?
================================

Each known paper is left out in turn, and attributed from the others. Hamilton wrote 51 of the 70, so the
score is balanced: each author counts the same. One of Jay's five papers moves it by 0.07.
"""

import matplotlib.pyplot as plt

from skstylo import plot
from skstylo.datasets import load_federalist
from skstylo.evaluate import evaluate_attribution

papers = load_federalist()
known = papers.subset([author in ("Hamilton", "Jay", "Madison") for author in papers.authors])

scores = evaluate_attribution(
    known.table, known.authors, delta=["burrows", "cosine", "whitened"], mfw=[10, 20, 50, 100, 200, 500]
)
plot.score_curves(scores, "balanced_accuracy")
plt.show()

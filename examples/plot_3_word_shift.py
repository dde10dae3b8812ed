"""
The words between two authors
=============================

A distance is a sum over words. The whiskers show how each word's part moves when the papers are resampled.
"""

import matplotlib.pyplot as plt

from skstylo import ContributionExplainer, plot
from skstylo.datasets import load_federalist

papers = load_federalist()
explainer = ContributionExplainer("burrows", mfw=300).fit(papers.table, papers.authors)
explanation = explainer.explain("Hamilton", "Madison")
print(explanation.top(5))

plot.word_shift(explanation, top=15, intervals=explainer.bootstrap("Hamilton", "Madison"))
plt.show()

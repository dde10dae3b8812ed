"""
A pipeline with any classifier
==============================

The word list and the z-scores are steps, so each fold learns its own. The inner search chooses the number of
words, and the outer folds score that choice on papers that it has not seen.
"""

import matplotlib.pyplot as plt
from sklearn.linear_model import LogisticRegression
from sklearn.metrics import ConfusionMatrixDisplay
from sklearn.model_selection import GridSearchCV, cross_val_predict
from sklearn.pipeline import make_pipeline

from skstylo import MostFrequentWords, ZScoreTransformer
from skstylo.datasets import load_federalist

papers = load_federalist()
known = papers.subset([author in ("Hamilton", "Jay", "Madison") for author in papers.authors])

steps = make_pipeline(MostFrequentWords(), ZScoreTransformer(), LogisticRegression(class_weight="balanced"))
search = GridSearchCV(steps, {"mostfrequentwords__mfw": [50, 200]}, scoring="balanced_accuracy", cv=3)
predicted = cross_val_predict(search, known.table.to_numpy(), known.authors, cv=5)

ConfusionMatrixDisplay.from_predictions(known.authors, predicted, cmap="Blues", colorbar=False)
plt.show()

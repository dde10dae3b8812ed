"""The usual strong baseline of the field: a linear SVM on character n-grams."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray
from sklearn.calibration import CalibratedClassifierCV
from sklearn.feature_extraction.text import TfidfTransformer
from sklearn.svm import LinearSVC

from skstylo import TokenCounter

NAME = "character n-gram SVM"
UNKNOWN = "<UNK>"
_MOST_GRAMS, _PART, _PARTS_A_WORK = 50_000, 1000, 120


class CharacterSVM:
    """Sublinear tf-idf of the commonest 3- and 4-grams as typed. Long works are cut as ours cuts them."""

    def __init__(self, texts: Sequence[str], authors: Sequence[str]) -> None:
        self._counter = TokenCounter(analyzer="char", ngram_range=(3, 4), lowercase=False, n_jobs=-1)
        counts, self._authors = self._counter.fit_transform(texts), np.array(authors)
        spread = np.asarray((counts[:, :-1] > 0).sum(axis=0)).ravel()
        totals = np.asarray(counts[:, :-1].sum(axis=0)).ravel() * (spread > 1)
        self._columns = np.argsort(-totals, kind="stable")[: min(_MOST_GRAMS, np.count_nonzero(totals))]
        if np.median(self._counter.text_lengths(texts)) > 10 * _PART:
            cut = self._counter.transform_samples(
                texts, _PART, method="even", n_samples=_PARTS_A_WORK, short="keep"
            )
            counts, self._authors = cut.X, self._authors[cut.groups]
        self._tfidf = TfidfTransformer(sublinear_tf=True)
        self._rows = self._tfidf.fit_transform(counts[:, self._columns])
        self._model = LinearSVC(random_state=0, tol=1e-2).fit(self._rows, self._authors)

    def predict(self, texts: Sequence[str], open_set: bool = False) -> NDArray:
        """In an open set, a text is unknown if the best two are within 0.1, as in PAN 2019's baseline."""
        rows = self._tfidf.transform(self._counter.transform(texts)[:, self._columns])
        if not open_set:
            return self._model.predict(rows)
        calibrated = CalibratedClassifierCV(self._model, cv=3).fit(self._rows, self._authors)
        probabilities = calibrated.predict_proba(rows)
        second, first = np.sort(probabilities, axis=1)[:, -2:].T
        return np.where(first - second < 0.1, UNKNOWN, calibrated.classes_[probabilities.argmax(axis=1)])

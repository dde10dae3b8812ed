"""The estimator that says who wrote a text, and how sure that is."""

import os
from collections.abc import Iterable
from dataclasses import replace
from numbers import Real
from typing import Any, Self

import numpy as np
import pandas as pd
from numpy.typing import NDArray
from scipy import sparse
from sklearn.base import BaseEstimator
from sklearn.utils.metaestimators import available_if
from sklearn.utils.validation import check_is_fitted

from skstylo._shared.checks import check_choice
from skstylo._shared.inputs import holds_texts, text_names
from skstylo._shared.notes import collecting, muted, warn
from skstylo._shared.phrases import some
from skstylo._shared.tables import holds_counts, row_sums
from skstylo._shared.unseen import UnseenCheck
from skstylo._shared.validation import (
    CountsClassifier,
    Floats,
    Indices,
    Table,
    check_candidates,
    check_groups,
    check_table,
    sklearn_shape,
)
from skstylo._shared.validation import Labels as LabelsLike
from skstylo.identification._asked import Asked
from skstylo.identification._calibration import verdicts_of
from skstylo.identification._cautions import TextChecks, labels_of
from skstylo.identification._evidence import Evidence
from skstylo.identification._explaining import explain_row, explain_text
from skstylo.identification._families import FEATURE_SETS, FeatureSet
from skstylo.identification._learning import Labels, Learned, learn_table, learn_texts
from skstylo.identification._reading import read
from skstylo.identification._results import Identification, describe
from skstylo.identification._saving import load_model, save_model
from skstylo.identification._space import Rows
from skstylo.text import Replace, Replacements

_NO_TEST = (
    "The known texts are too few to test the method, so there are no probabilities. It takes two or more "
    "works by each of two authors, or by one of at least four."
)


class AuthorIdentifier(CountsClassifier, BaseEstimator):
    """Say who wrote a text, with a probability. It takes raw texts, and needs no settings.

    This is what ``skstylo identify`` runs: a whitened Delta on words, marks, short phrases and letters, which
    ``fit`` tests on the known texts. A table of counts or frequencies is taken as the words alone, with its
    rows whole. A text's result never depends on what else is asked.

    Parameters
    ----------
    features : {"standard", "typed", "words"}, default="standard"
        ``"typed"`` adds spacing and the shapes of marks, for texts that their authors typed themselves.
        ``"words"`` ignores marks and capitals, for texts that an editor punctuated.
    outside : float, default=0.2
        The chance, before a text is read, that none of the candidates wrote it. It can be changed after
        ``fit``.
    calibrate : bool, default=True
        False skips the test on the known texts, as for a grid search, and gives no probabilities.
    replace : pairs, dict or path, default=None
        Replacements that are made before counting, as for :class:`~skstylo.TokenCounter`.
    n_jobs : int, default=None
        How many cores to use, as in joblib.

    Attributes
    ----------
    classes_ : ndarray of shape (n_authors,)
    n_works_ : ndarray of shape (n_authors,)
        How many works are known by each author.
    n_features_ : int
        How many features the model keeps.
    replace_ : list of pairs, or None for a table

    Examples
    --------
    >>> from skstylo.datasets import load_federalist
    >>> papers = load_federalist()
    >>> known = [author in ("Hamilton", "Jay", "Madison") for author in papers.authors]
    >>> model = AuthorIdentifier().fit(papers.table[known], papers.subset(known).authors)
    >>> model.identify(papers.table.loc[["Disputed_51"]]).table[["text", "author", "verdict"]]
              text   author verdict
    0  Disputed_51  Madison  likely
    """

    def __init__(
        self,
        features: FeatureSet = "standard",
        *,
        outside: float = 0.2,
        calibrate: bool = True,
        replace: "Replace | None" = None,
        n_jobs: int | None = None,
    ) -> None:
        self.features = features
        self.outside = outside
        self.calibrate = calibrate
        self.replace = replace
        self.n_jobs = n_jobs

    def fit(
        self,
        X: Iterable[str] | Table,
        y: LabelsLike,
        groups: LabelsLike | None = None,
        names: Iterable[Any] | None = None,
    ) -> Self:
        """Learn from the known texts ``X``, whole and one to a row, and their authors ``y``.

        Texts with the same label in ``groups`` are parts of one work, and stay on one side of the test.
        Messages call the texts by ``names``.
        """
        check_choice(self.features, "features", FEATURE_SETS)
        outside, replacements = self._outside(), Replacements(self.replace)
        tested = outside if self.calibrate else None
        for stale in ("n_features_in_", "feature_names_in_", "_learned"):
            self.__dict__.pop(stale, None)
        if holds_texts(X):
            tokens = read(X, names, self.features, replacements, self.n_jobs)
            classes, codes, labels = self._labels(y, groups, tokens.counts, tokens.names)
            learned = learn_texts(tokens, labels, self.features, replacements, tested, self.n_jobs)
            assert learned.counting is not None
            checks = TextChecks.fit(tokens, classes[codes], learned.counting.features.common)
            return self._keep(classes, replace(learned, checks=checks))
        if replacements or self.features == "typed":
            warn("A table is taken as the words alone. Replacements and typing need the texts themselves.")
        rows, called = self._read_table(X, names, reset=True)
        classes, _, labels = self._labels(y, groups, rows.counts, called)
        return self._keep(classes, learn_table(rows, labels, tested, self.n_jobs))

    def predict(self, X: Iterable[str] | Table) -> NDArray:
        """The best candidate for each text. :meth:`identify` says whether to believe it."""
        best = self._read_plainly(X).scores.argmax(axis=1)
        return self.classes_[best]

    def decision_function(self, X: Iterable[str] | Table) -> Floats:
        """Each author's score; with two authors one value a text, positive for ``classes_[1]``."""
        return sklearn_shape(self._read_plainly(X).scores)

    @available_if(lambda self: self.calibrate)
    def predict_proba(self, X: Iterable[str] | Table) -> Floats:
        """The probability of each of ``classes_``, if one of them wrote the text."""
        asked = self._read_plainly(X)
        if (test := self._learned.test) is None:
            raise ValueError(f"{_NO_TEST} Add works, and fit with calibrate=True.")
        everyone = np.ones(len(self.classes_), dtype=bool)
        return test.calibration.probabilities(asked.scores, asked.steps, 0, everyone)[:, :-1]

    def identify(
        self,
        X: Iterable[str] | Table,
        names: Iterable[Any] | None = None,
        candidates: Iterable[Any] | None = None,
    ) -> Identification:
        """The best candidate for each text, with a probability and a verdict.

        Parameters
        ----------
        X : iterable of str, or table
            The questioned texts, in the form that ``fit`` was given.
        names : sequence of str, optional
            What to call them. By default a pandas index, or their positions.
        candidates : sequence of authors, optional
            Who may have written them. The other known authors then count as someone else.

        Returns
        -------
        Identification
        """
        check_is_fitted(self)
        learned, outside, chosen = self._learned, self._outside(), self._chosen(candidates)
        with collecting(forward=True) as said:
            asked = self._read(X, names)
            scores, steps = asked.scores, asked.steps
            ranking = np.flatnonzero(chosen)[np.argsort(-scores[:, chosen], axis=1, kind="stable")[:, :2]]
            unjudged, doubted = asked.review(self.classes_, ranking)
            if learned.test is None:
                warn(_NO_TEST if self.calibrate else "With calibrate=False there are no probabilities.")
        best, test, missing = ranking[:, 0], learned.test, np.full(len(scores), np.nan)
        table = pd.DataFrame({"text": asked.names, "author": self.classes_[best], "probability": missing})
        table["runner_up"] = self.classes_[ranking[:, 1]] if chosen.sum() > 1 else None
        words = pd.array([None] * len(table) if asked.words is None else asked.words, "Int64")
        table = table.assign(someone_else=missing, verdict="uncertain", typicality=missing, words=words)
        axes = {"index": asked.names, "columns": self.classes_[chosen]}
        by_author, notes = pd.DataFrame(scores[:, chosen], **axes), said.warnings
        if test is None:
            return Identification(table, None, by_author, pd.DataFrame(), notes)
        found = test.calibration.probabilities(scores, steps, outside, chosen)
        verdicts = verdicts_of(found)
        verdicts[unjudged | (doubted & (verdicts == "likely"))] = "uncertain"
        table["probability"], table["verdict"] = found[:, :-1].max(axis=1), verdicts
        table["someone_else"] = missing if test.calibration.levels is None else found[:, -1]
        table["typicality"] = test.typicality(asked.rows, asked.texts, steps, best)
        in_words = learned.usual_words is not None
        notes[:0] = describe(test, table, steps, learned.n_works[best], in_words)
        tried = test.table if in_words else test.table.assign(words=pd.NA)
        return Identification(table, pd.DataFrame(found[:, :-1], **axes), by_author, tried, notes)

    def explain(self, text: str | Table, author: Any = None, rival: Any = None, name: Any = None) -> Evidence:
        """Split the margin between two authors over the features and the sentences of one text.

        Parameters
        ----------
        text : str, or a table of one row
        author, rival : optional
            By default the best candidate, and the best of the others.
        name : str, optional
            What to call the text.

        Returns
        -------
        Evidence
        """
        check_is_fitted(self)
        one = text.to_frame().T if isinstance(text, pd.Series) and not holds_texts(text) else text
        if self._learned.counting is not None and not isinstance(text, str):
            raise TypeError(
                f"explain takes one text, as a string; got a {type(text).__name__}. Pass texts[0]."
            )
        with muted():
            asked = self._read([text] if isinstance(text, str) else one, None if name is None else [name])
        if len(asked.names) != 1:
            raise ValueError(f"explain takes one text, but the table has {len(asked.names)} rows. Pass one.")
        given = [
            None if who is None else self._code(who, role)
            for who, role in ((author, "author"), (rival, "rival"))
        ]
        ranking = [code for code in np.argsort(-asked.scores[0], kind="stable").tolist() if code not in given]
        first, second = (ranking.pop(0) if code is None else code for code in given)
        if first == second:
            raise ValueError(f"The author and the rival are both {author!r}. Name another rival.")
        called = asked.names[0] if asked.names != [0] else "the text"
        sides = self._learned, (first, second), self.classes_[[first, second]].tolist(), str(called)
        if asked.tokens is not None:
            return explain_text(*sides, asked.rows, asked.tokens, text)
        return explain_row(*sides, asked.rows, getattr(self, "feature_names_in_", None))

    def save(self, path: str | os.PathLike[str], force: bool = False) -> None:
        """Save the fitted model as one file, which holds no passage. ``force`` replaces an existing file."""
        check_is_fitted(self)
        columns = getattr(self, "feature_names_in_", getattr(self, "n_features_in_", None))
        params = {"outside": self._outside(), "calibrate": bool(self.calibrate)}
        save_model(self._learned, self.classes_, params, columns, path, force)

    @classmethod
    def load(cls, path: str | os.PathLike[str]) -> Self:
        """Open a saved model. This runs no code from the file."""
        learned, classes, params, columns = load_model(path)
        model = cls(**params)
        if isinstance(columns, list):
            model.feature_names_in_, columns = np.array(columns, dtype=object), len(columns)
        if columns is not None:
            model.n_features_in_ = columns
        return model._keep(classes, learned)

    def _keep(self, classes: NDArray, learned: Learned) -> Self:
        self.classes_, self.n_works_, self.n_features_ = (
            classes,
            learned.n_works,
            len(learned.model.space.columns),
        )
        self.replace_ = None if learned.counting is None else list(learned.counting.replace.pairs)
        self._learned = learned
        return self

    def _outside(self) -> float:
        if isinstance(self.outside, bool) or not (
            isinstance(self.outside, Real) and 0 <= float(self.outside) < 1
        ):
            raise ValueError(f"outside (--outside) is a chance, from 0 to under 1; got {self.outside!r}.")
        return float(self.outside)

    def _labels(self, y: Any, groups: Any, counts: Any, names: list[Any]) -> tuple[NDArray, Indices, Labels]:
        classes, codes = check_candidates(y, len(names), type(self).__name__)
        return classes, codes, Labels.of(codes, check_groups(groups, len(names))[0], counts, labels_of(names))

    def _code(self, author: Any, role: str) -> int:
        """An author's place in ``classes_``. The command line names even a number by a string."""
        known = list(map(str, self.classes_.tolist()))
        if author in self.classes_.tolist():
            return self.classes_.tolist().index(author)
        check_choice(str(author), role, known)
        return known.index(str(author))

    def _chosen(self, candidates: Iterable[Any] | None) -> NDArray[np.bool_]:
        if candidates is None:
            return np.ones(len(self.classes_), dtype=bool)
        listed = [candidates] if isinstance(candidates, str) else candidates
        codes = [self._code(author, "Each candidate") for author in listed]
        chosen, test = np.isin(np.arange(len(self.classes_)), codes), self._learned.test
        is_open = test is not None and test.calibration.levels is not None and self._outside() > 0
        if chosen.sum() < 2 - is_open:
            raise ValueError(
                "Name at least two candidates. One is enough only where someone else may be the author, "
                "which takes four known authors and an outside (--outside) above 0."
            )
        return chosen

    def _read(self, X: Any, names: Iterable[Any] | None = None) -> Asked:
        check_is_fitted(self)
        on_texts = self._learned.counting is not None
        if holds_texts(X) != on_texts:
            fitted, given = ("texts", "a table") if on_texts else ("a table", "texts")
            raise ValueError(
                f"AuthorIdentifier was fitted on {fitted}, but got {given}. Pass {fitted} both times."
            )
        if on_texts:
            return Asked.of_texts(self._learned, X, names, self.n_jobs)
        return Asked.of_table(self._learned, *self._read_table(X, names, reset=False))

    def _read_plainly(self, X: Any) -> Asked:
        """For the methods that give no verdict, and look no further than the spellings of the known texts."""
        asked = self._read(X)
        if self._learned.checks is not None:
            self._learned.checks.editions.warn()
        return asked

    def _read_table(self, X: Table, names: Iterable[Any] | None, reset: bool) -> tuple[Rows, list[Any]]:
        table = check_table(self, X, reset=reset)
        called, sums, are_counts = text_names(names, X, table.shape[0]), row_sums(table), holds_counts(table)
        if len(empty := np.flatnonzero(sums == 0)):
            listed = some(labels_of([called[row] for row in empty]))
            if are_counts:
                raise ValueError(f"There are no words in {listed}: the row is all zeros. Leave it out.")
            warn(f"None of the table's tokens occurs in {listed}, so the scores say nothing of style.")
        if reset:
            self._unseen = UnseenCheck(table) if are_counts else None
        elif are_counts and (check := getattr(self, "_unseen", None)):
            check.warn(sums)
        return Rows(
            sparse.csr_matrix(table, dtype=np.float64), np.where(sums > 0, sums, 1), are_counts
        ), called

    def __sklearn_is_fitted__(self) -> bool:
        return hasattr(self, "_learned")

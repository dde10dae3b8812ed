"""Checks on tables, authors and vectors, with messages that say what to do instead.

Some messages keep scikit-learn's own phrases, which its estimator checks and its users' code look for.
"""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any, TypeAlias

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike, NDArray
from scipy import sparse
from sklearn.base import BaseEstimator, ClassifierMixin
from sklearn.utils import Tags
from sklearn.utils.multiclass import check_classification_targets
from sklearn.utils.validation import column_or_1d, validate_data

from skstylo._shared.inputs import refuse_texts
from skstylo._shared.phrases import brief
from skstylo._shared.rounding import in_double_precision
from skstylo._shared.wordlist import UNSEEN

Floats: TypeAlias = NDArray[np.float64]
Indices: TypeAlias = NDArray[np.intp]
Labels: TypeAlias = ArrayLike | Iterable[Any]
"""An author or a work for each text."""
Table: TypeAlias = Any
"""Counts or frequencies, a row per text and a column per token: an array, a sparse matrix or a DataFrame."""

ROUNDING = 1e-12
"""Values that differ by less than this share of their size differ by rounding alone."""


class CountsClassifier(ClassifierMixin):
    """A classifier that takes tables of counts or frequencies."""

    def __sklearn_tags__(self) -> Tags:
        tags = super().__sklearn_tags__()
        tags.input_tags.sparse = tags.input_tags.positive_only = True
        # scikit-learn scores classifiers on blobs of two features, which are too few words to show a style.
        tags.classifier_tags.poor_score = True
        return tags


def check_table(estimator: BaseEstimator, X: Table, *, reset: bool) -> Table:
    """Counts or frequencies as an array or a CSR matrix."""
    X = _validated(estimator, X, reset, accept_sparse="csr", dtype="numeric")
    if sparse.issparse(X) and not X.has_canonical_format:
        X = X.copy()
        X.sum_duplicates()
    if stored_values(X).min(initial=0) < 0:
        raise ValueError(
            f"Negative values in data passed to {type(estimator).__name__}, which takes counts or "
            f"frequencies; got {X.min():.3g}. Pass the table as it was before any scaling."
        )
    if reset:
        check_no_unseen(X, getattr(estimator, "feature_names_in_", ()))
    return X


def check_no_unseen(X: Table, tokens: Sequence[str] | NDArray) -> None:
    """Refuse to learn from the column of unseen tokens, which would pass for one very frequent word."""
    if len(tokens) and tokens[-1] == UNSEEN and X[:, [-1]].sum() > 0:
        raise ValueError(
            f"The column {UNSEEN!r} holds counts, so the counter was fitted on other texts. "
            "Count the texts that you fit on with fit_transform."
        )


def check_vectors(estimator: BaseEstimator, X: ArrayLike, *, reset: bool) -> Floats:
    """Dense rows in C order, so that sums do not depend on how the input lay in memory."""
    if sparse.issparse(X):
        name = type(estimator).__name__
        raise TypeError(
            f"{name} takes dense frequencies, not sparse counts. Put MostFrequentWords() before it."
        )
    return _validated(estimator, X, reset, dtype=[np.float64, np.float32], order="C")


def check_authors(y: Labels | None, n_texts: int, who: str) -> tuple[NDArray, Indices]:
    """The sorted distinct authors, and each text's position among them."""
    if y is None:
        raise ValueError(f"{who} requires y to be passed, but the target y is None. Pass each text's author.")
    y = listed_labels(y)
    labels = y if type(y) is np.ndarray and y.ndim == 1 else column_or_1d(y, warn=True)
    if len(labels) != n_texts:
        raise ValueError(f"There are {n_texts} texts but {len(labels)} authors in y. Give one for each text.")
    missing = np.flatnonzero(pd.isna(np.asarray(y, dtype=object)).ravel())
    if len(missing):
        raise ValueError(
            f"Input y contains NaN or None: {len(missing)} of the texts have no author, the first in row "
            f"{missing[0]}. Label them, or leave them out of fit."
        )
    return np.unique(labels, return_inverse=True)


def check_classes(y: Labels | None, n_texts: int, who: str) -> tuple[NDArray, Indices]:
    """Like :func:`check_authors`, where measurements cannot stand for authors."""
    authors, codes = check_authors(y, n_texts, who)
    # The distinct labels stand in for y: scikit-learn takes many authors of few texts for a regression.
    check_classification_targets(np.repeat(authors, 3))
    return authors, codes


def check_candidates(y: Labels | None, n_texts: int, who: str) -> tuple[NDArray, Indices]:
    """Like :func:`check_classes`, where there must be a choice between authors."""
    authors, codes = check_classes(y, n_texts, who)
    if len(authors) < 2:
        raise ValueError(
            f"{who} needs texts by at least 2 authors, but got {n_texts} of one class, "
            f"{brief(authors[0])!r}. Add another author; to cross-validate, give 2 or more texts by each."
        )
    return authors, codes


def check_groups(groups: Labels | None, n_texts: int) -> tuple[Indices, NDArray]:
    """Each row's work as a number, and the works' labels. Without groups, each row is a work."""
    if groups is None:
        return np.arange(n_texts), np.arange(n_texts)
    labels = np.asarray(listed_labels(groups), dtype=object)
    if labels.shape != (n_texts,):
        raise ValueError(f"groups needs one label for each of the {n_texts} texts; got shape {labels.shape}.")
    works, distinct = pd.factorize(labels)
    if works.min() < 0:
        raise ValueError(f"groups has no label for row {works.argmin()}. Name the work of every text.")
    return works, distinct


def listed_labels(labels: Any) -> Any:
    """NumPy takes a generator or a dict's view for one object."""
    if isinstance(labels, Mapping | set | frozenset):
        raise ValueError(
            f"Authors and works go in a list, in the order of the texts; got a {type(labels).__name__}."
        )
    is_plain = (
        isinstance(labels, Sequence) or hasattr(labels, "__array__") or not isinstance(labels, Iterable)
    )
    return labels if is_plain else list(labels)


def stored_values(X: Table) -> NDArray:
    """The values of an array, or those that a sparse matrix stores."""
    return X.data if sparse.issparse(X) else X


def _validated(estimator: BaseEstimator, X: Any, reset: bool, **options: Any) -> Any:
    name = type(estimator).__name__
    refuse_texts(X, name)
    # scikit-learn's conversion sets warning filters, which threads share, so what is in order goes without.
    is_dense = type(X) is np.ndarray and X.flags.c_contiguous
    is_plain = is_dense or (
        "accept_sparse" in options and getattr(X, "format", "") == "csr" and sparse.issparse(X)
    )
    if (
        is_plain
        and X.ndim == 2
        and 0 not in X.shape
        and (X.dtype == np.float64 or (X.dtype == np.int64 and not is_dense))
    ):
        options = {"skip_check_array": True}
    try:
        X = validate_data(estimator, X, reset=reset, ensure_all_finite=False, **options)
    except ValueError as error:
        if "features, but" not in str(error):
            raise
        raise ValueError(
            f"{error} Count new texts with the fitted counter's transform, so that the columns match."
        ) from None
    values = stored_values(X)
    if values.size and not np.isfinite([values.min(), values.max()]).all():
        found = "NaN" if np.isnan(values.max()) else "infinity"
        raise ValueError(
            f"{name} needs finite numbers, but X contains {found}. Write 0 for a token that does not occur "
            "in a text, as with DataFrame.fillna(0)."
        )
    if X.dtype == np.float32:
        return in_double_precision(X)
    return X


def on_arrays(transformer: Any) -> Any:
    """An inner transformer that returns arrays, whatever ``sklearn.set_config`` asks of the outer ones."""
    return transformer.set_output(transform="default")


def sklearn_shape(scores: Floats) -> Floats:
    """Scores as ``decision_function`` gives them: for two authors, how far the second is ahead."""
    return scores[:, 1] - scores[:, 0] if scores.shape[1] == 2 else scores

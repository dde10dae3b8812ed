"""How often the identifier names the right author of texts that it has not seen."""

from collections.abc import Iterable
from contextlib import nullcontext
from typing import Any

import numpy as np
import pandas as pd
from scipy import sparse

from skstylo._shared.copies import join_copies, row_keys, text_key
from skstylo._shared.folds import FOLDS
from skstylo._shared.inputs import as_texts, text_names
from skstylo._shared.notes import collecting, muted
from skstylo._shared.progress import track
from skstylo._shared.validation import Labels, Table, check_authors, check_groups
from skstylo.evaluate._splits import make_splits
from skstylo.identification import AuthorIdentifier, FeatureSet
from skstylo.text import Replace, TokenCounter, sample_texts

_SAMPLES_A_TEXT = 10


def evaluate_identification(
    X: Iterable[str] | Table,
    y: Labels,
    groups: Labels | None = None,
    names: Iterable[Any] | None = None,
    *,
    features: FeatureSet = "standard",
    replace: "Replace | None" = None,
    cv: Any = FOLDS,
    sample_size: int | None = None,
    random_state: Any = 0,
    n_jobs: int | None = None,
) -> pd.DataFrame:
    """Identify every text by a model that learned from other works alone.

    Parameters
    ----------
    X, y, groups, names
        As for :meth:`skstylo.AuthorIdentifier.fit`.
    features, replace, n_jobs
        As for :class:`~skstylo.AuthorIdentifier`.
    cv : int, splitter or None, default=10
        The folds. None leaves out one work at a time.
    sample_size : int, optional
        Test up to ten evenly spaced passages of this many words from each text, and not the whole.
    random_state : int, default=0
        The seed by which works are dealt into folds.

    Returns
    -------
    DataFrame
        The columns are ``text``, a passage's ``start`` and ``end``, ``author`` and ``predicted``.

    Examples
    --------
    >>> from skstylo.datasets import load_federalist
    >>> papers = load_federalist()
    >>> known = [author in ("Hamilton", "Jay", "Madison") for author in papers.authors]
    >>> tested = evaluate_identification(papers.table[known], papers.subset(known).authors, cv=5)
    >>> bool((tested["author"] == tested["predicted"]).mean() > 0.9)
    True
    """
    texts = as_texts(X)
    given: Any = X if texts is None else list(texts)
    if texts is None and sample_size is not None:
        raise ValueError(
            "A table cannot be cut into passages. Leave out sample_size (--sample-size), or give texts."
        )
    n_texts = np.shape(given)[0] if texts is None else len(texts)
    called = np.array(text_names(names, X, n_texts), dtype=object)
    authors, codes = check_authors(y, n_texts, "evaluate_identification")
    works, labels = check_groups(groups, n_texts)
    keys = row_keys(sparse.csr_matrix(_take(given, slice(None)))) if texts is None else map(text_key, given)
    joined = join_copies(works, keys, called)
    labels, works = labels[works[np.unique(joined, return_index=True)[1]]], joined
    splits = make_splits(cv, authors, codes, works, labels, random_state, groups)
    asked, sources, places = given, np.arange(n_texts), {}
    model = AuthorIdentifier(features, calibrate=False, replace=replace, n_jobs=n_jobs)
    frames: list[pd.Series] = []
    with collecting(forward=True):
        if sample_size is not None:
            counter = TokenCounter(analyzer="char", replace=replace)
            cut = sample_texts(
                given, sample_size, method="even", n_samples=_SAMPLES_A_TEXT, short="keep", counter=counter
            )
            asked, sources, places = cut.X, cut.groups, {"start": cut.starts, "end": cut.ends}
        table = pd.DataFrame({"text": called[sources], **places, "author": authors[codes[sources]]})
        for known, tested in track(splits, "Testing", len(splits)):
            model.fit(_take(given, known), codes[known], works[known], called[known])
            rows = np.flatnonzero(np.isin(sources, tested))
            with muted() if frames else nullcontext():  # Each fold would name the same spellings anew.
                frames.append(pd.Series(authors[model.predict(_take(asked, rows))], rows))
    return table.assign(predicted=pd.concat(frames))


def _take(X: Any, rows: Any) -> Any:
    if isinstance(X, list) and isinstance(X[0], str):
        return [X[row] for row in rows]
    return sparse.csr_matrix(X)[rows] if sparse.issparse(X) else np.asarray(X)[rows]

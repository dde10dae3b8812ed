"""Clustering by k-medoids over a grid of settings."""

from typing import Any

import numpy as np
import pandas as pd
from sklearn.base import clone

from skstylo._shared.notes import collecting
from skstylo._shared.parallel import run_tasks
from skstylo._shared.validation import Floats, Indices, Labels, Table, check_classes, check_groups
from skstylo.cluster import Init, KMedoids
from skstylo.delta import DeltaName, Scaling
from skstylo.evaluate._grid import (
    OneOrMany,
    Setting,
    SettingsGrid,
    count_batches,
    scaled_batches,
    settings_frame,
)
from skstylo.evaluate._table import CorpusTable

_NEEDED = "Evaluating clustering needs at least 3 texts, by 2 or more authors, one of whom has 2."


def evaluate_clustering(
    X: Table,
    y: Labels,
    *,
    delta: OneOrMany[DeltaName] = "rank_turbulence",
    mfw: OneOrMany[int | None] = 1000,
    alpha: OneOrMany[float] = 1 / 3,
    scaling: OneOrMany[Scaling] = "auto",
    culling: float = 0.0,
    metric_params: dict[str, Any] | None = None,
    n_clusters: int | None = None,
    init: Init = "build",
    random_state: int | None = 0,
    n_jobs: int | None = None,
    groups: Labels | None = None,
) -> pd.DataFrame:
    """How well the clusters match the authors under each combination of settings.

    The texts are clustered by :class:`~skstylo.KMedoids` (PAM) on their Delta distances. The score is the
    adjusted Rand index: 1 if the clusters are the authors, and 0 on average for random clusters.

    Parameters
    ----------
    X, y, delta, mfw, alpha, scaling, culling, metric_params, n_jobs
        As for :func:`evaluate_attribution`. The whitened Delta learns from the authors, so it is left out.
    n_clusters : int, optional
        By default the number of authors.
    init : str, default="build"
        How ``KMedoids`` starts. Pronin and Kazartsev (2026) use ``"heuristic"``.
    random_state : int or None, default=0
        The seed, if ``init`` is a random one. Every setting gets the same seed.
    groups : array-like of shape (n_texts,), optional
        The work that each row is a part of. Its parts are joined, since they cluster whoever wrote them.

    Returns
    -------
    DataFrame
        A row for each setting, with the columns ``delta``, ``mfw``, ``alpha`` (NaN for a Delta without one),
        ``scaling`` and ``ari``.

    Examples
    --------
    >>> counts, authors = [[9, 1], [8, 2], [2, 8], [1, 9]], ["Abe", "Abe", "Zed", "Zed"]
    >>> evaluate_clustering(counts, authors, delta=["burrows", "minmax"], mfw=2)
         delta  mfw  alpha   scaling  ari
    0  burrows    2    NaN  centered  1.0
    1   minmax    2    NaN      none  1.0
    """
    grid = SettingsGrid(delta, mfw, alpha, scaling, culling, metric_params, "clustering")
    table = CorpusTable(X, culling, n_jobs)
    authors, codes = check_classes(y, table.n_texts, "Evaluating clustering")
    if groups is not None:
        works, labels = check_groups(groups, table.n_texts)
        # Each author's share of a work is a text of its own.
        _, firsts, texts = np.unique(works * len(authors) + codes, return_index=True, return_inverse=True)
        table.join_rows(texts, labels[works[firsts]])
        codes = codes[firsts]
    if len(authors) < 2:
        raise ValueError(f"There is only one author, {authors[0]}, with {len(codes)} text(s). {_NEEDED}")
    if len(authors) == len(codes):
        raise ValueError(f"Each of the {len(authors)} authors has a single text. {_NEEDED}")
    n_clusters = len(authors) if n_clusters is None else n_clusters
    if not (isinstance(n_clusters, int | np.integer) and 2 <= n_clusters < len(codes)):
        raise ValueError(
            f"n_clusters must be a whole number from 2 to {len(codes) - 1}, fewer than the {len(codes)} "
            f"texts; got {n_clusters!r}. Any other number scores 0 whatever the distances are."
        )
    table.warn_of_duplicates(
        np.arange(len(codes)), table.names, "Copies cluster together under any setting. Keep one of each."
    )

    settings = grid.settings(table.n_tokens)
    model = KMedoids(n_clusters, metric="precomputed", init=init, random_state=random_state)
    batches = scaled_batches(settings, table.frequencies(setting.mfw for setting in settings))
    tasks = (({i: settings[i] for i in batch}, scaled, codes, model) for batch, scaled, _ in batches)
    scores: dict[int, float] = {}
    total = count_batches(settings)
    with collecting(forward=True):
        for result in run_tasks(_cluster_batch, tasks, n_jobs=n_jobs, description="Clustering", total=total):
            scores |= result
    return settings_frame(settings).assign(ari=[scores[i] for i in range(len(settings))])


def _cluster_batch(
    batch: dict[int, Setting], scaled: Floats, codes: Indices, model: KMedoids
) -> dict[int, float]:
    model = clone(model)
    spaces = {position: setting.space() for position, setting in batch.items()}
    vectors = next(iter(spaces.values())).prepare(scaled)
    return {
        position: _adjusted_rand(codes, model.fit_predict(space.distances(vectors)))
        for position, space in spaces.items()
    }


def _adjusted_rand(codes: Indices, labels: Indices) -> float:
    """The adjusted Rand index. scikit-learn's spends longer on its checks than PAM does on 75 texts."""

    def pairs_within(groups: Indices) -> int:
        sizes = np.unique(groups, return_counts=True)[1]
        return int(sizes @ (sizes - 1)) // 2

    both, first, second = map(pairs_within, (codes * len(labels) + labels, codes, labels))
    pairs = len(codes) * (len(codes) - 1) // 2
    return 2 * (both * pairs - first * second) / ((first + second) * pairs - 2 * first * second)

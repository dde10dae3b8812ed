"""Two claims about rank turbulence that no figure tests: its bound, and the worth of underused words."""

from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray
from sklearn.metrics import adjusted_rand_score, balanced_accuracy_score

from paper.inputs import LANGUAGES, MIDDLE, Inputs
from paper.report import Report
from skstylo import DeltaDistance, KMedoids, MostFrequentWords, RankTransformer, ZScoreTransformer
from skstylo.metrics import RankTurbulence, pairwise_distances

_ALPHAS = (1 / 12, 1, 5)
_SHORTEST_LIST = 10


def bound(inputs: Inputs, report: Report) -> None:
    """The largest distance between two Russian works, on the paper's shortest word list."""
    table = inputs.russian.table
    rows = []
    for alpha in _ALPHAS:
        distances = DeltaDistance("rank_turbulence", mfw=_SHORTEST_LIST, alpha=alpha).fit_transform(table)
        pairs = distances[np.triu_indices_from(distances, 1)]
        rows.append((alpha, len(pairs), (pairs > 1 + 1e-9).sum(), pairs.max()))
    report.show(
        f"Rank turbulence between the Russian works, on the z-scores of {_SHORTEST_LIST} lemmas",
        pd.DataFrame(rows, columns=["alpha", "pairs", "above 1", "largest"]),
    )


def underused(inputs: Inputs, report: Report) -> None:
    """Rank the words that a text uses more than average, as the paper does, and then those it uses less."""
    corpora = {language: inputs.novels(language) for language in LANGUAGES}
    corpora["Russian"] = inputs.russian.table, inputs.russian.authors
    rows = []
    for name, (table, authors) in corpora.items():
        for mfw in (MIDDLE[0], 1000, MIDDLE[1]):
            z = ZScoreTransformer().fit_transform(MostFrequentWords(mfw).fit_transform(table))
            for words, sign in (("overused", 1), ("underused", -1)):
                ranks = RankTransformer().fit_transform(sign * z)
                distances = pairwise_distances(ranks, metric=RankTurbulence(alpha=1), n_jobs=inputs.n_jobs)
                rows.append((name, mfw, words, *_scores(distances, authors)))
    scores = pd.DataFrame(rows, columns=["corpus", "mfw", "words", "ari", "balanced_accuracy"])
    report.save_table(scores, "underused")
    means = scores.pivot_table(["ari", "balanced_accuracy"], "corpus", "words").reset_index()
    report.show(
        "Rank turbulence at α = 1 on one side of the z-scores: means at mfw 500, 1000 and 2000", means
    )


def _scores(distances: NDArray, authors: Any) -> tuple[float, float]:
    """How well the clusters, and each text's nearest other text, give the authors."""
    authors = np.array(authors)
    clusters = KMedoids(len(set(authors)), metric="precomputed", init="heuristic").fit_predict(distances)
    nearest = np.where(np.eye(len(authors), dtype=bool), np.inf, distances).argmin(axis=1)
    return adjusted_rand_score(authors, clusters), balanced_accuracy_score(authors, authors[nearest])

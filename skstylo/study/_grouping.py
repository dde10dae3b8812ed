"""What groups with what? Texts in question join the corpus here, as texts without an author."""

from collections.abc import Iterable
from functools import partial
from typing import TYPE_CHECKING, Any, Literal, Unpack

import pandas as pd

from skstylo._shared.checks import as_list, check_choice, check_count
from skstylo._shared.notes import naming, warn
from skstylo._shared.phrases import plural
from skstylo._shared.validation import Floats, on_arrays
from skstylo.delta import RECIPES, DeltaDistance, DeltaName
from skstylo.preprocessing import MostFrequentWords
from skstylo.study._base import StudyBase, question
from skstylo.study._counts import Counts
from skstylo.study._deltas import DeltaOptions, SweepOptions
from skstylo.study._groups import ClusterResult, ComponentsResult, ConsensusResult, NetworkResult
from skstylo.study._result import Result, by_text

if TYPE_CHECKING:
    from skstylo.cluster import Linkage


class Grouping(StudyBase):
    """The methods that compare all the texts, or their consecutive samples of ``sample_size`` words."""

    @question
    def distances(
        self,
        delta: DeltaName = "rank_turbulence",
        *,
        sample_size: int | None = None,
        **options: Unpack[DeltaOptions],
    ) -> Result:
        """Measure the distance between every two texts, as :class:`~skstylo.DeltaDistance` does.

        Here and in the other methods that compare all texts, ``sample_size`` first cuts them into consecutive
        samples of that many words, named ``Title_1``, ``Title_2`` and so on.
        """
        params = self._delta(delta, options)
        matrix, rows, used = self._distances(params, sample_size)
        names = rows.index.tolist()
        return Result(by_text(names, matrix, names), self._settings("distances", **used))

    @question
    def cluster(
        self,
        delta: DeltaName = "rank_turbulence",
        *,
        n_clusters: int | None = None,
        linkage: "Linkage" = "ward",
        sample_size: int | None = None,
        **options: Unpack[DeltaOptions],
    ) -> ClusterResult:
        """Split the texts by k-medoids into ``n_clusters``, by default as many as there are authors.

        The result also gives a tree by ``linkage``, a map and a heat map of the same distances.
        """
        from skstylo import cluster

        params = self._delta(delta, options)
        check_choice(linkage, "--linkage (linkage=)", cluster.LINKAGES)
        rows = self._samples(sample_size)[1]
        cluster.check_enough(len(rows), 2, "Clustering")
        n_clusters = _n_clusters(rows["author"], n_clusters)
        matrix, rows, used = self._distances(params, sample_size)
        cluster.warn_if_flattered(delta)
        names = rows.index.tolist()
        cluster.warn_of_duplicates(matrix, names)
        model = cluster.KMedoids(n_clusters, metric="precomputed", max_iter=300 + 10 * n_clusters).fit(matrix)
        medoids = model.medoid_indices_[model.labels_]
        columns = {
            "text": names,
            "author": pd.Series(rows["author"].tolist(), dtype=object),
            "cluster": pd.factorize(model.labels_)[0] + 1,
            "medoid": [names[medoid] for medoid in medoids],
            "distance": matrix[range(len(medoids)), medoids],
        }
        table = pd.DataFrame(columns)
        return ClusterResult(
            table,
            self._settings("cluster", **used, n_clusters=n_clusters, linkage=linkage),
            rows.assign(cluster=pd.Categorical(table["cluster"])),
            pd.DataFrame(matrix, index=names, columns=names, copy=True),
            partial(
                self.principal_components, params["mfw"], culling=params["culling"], sample_size=sample_size
            ),
            notes=_agreement(table, sample_size, self.known.groups or []),
        )

    @question
    def consensus(
        self,
        delta: DeltaName = "rank_turbulence",
        *,
        mfw: Iterable[int] = range(100, 1001, 100),
        linkage: "Linkage" = "ward",
        min_support: float = 0.5,
        sample_size: int | None = None,
        **options: Unpack[SweepOptions],
    ) -> ConsensusResult:
        """Find the groups that survive changes of ``mfw``, as :func:`skstylo.cluster.consensus_tree` does."""
        from skstylo.cluster import consensus_tree

        params: dict[str, Any] = self._delta(delta, options) | {"mfw": as_list(mfw)}
        counts, rows = self._pooled(sample_size)
        with naming(rows.index):
            tree = consensus_tree(
                counts.X,
                rows.index,
                y=self._labels_for(delta, rows),
                method=linkage,
                min_support=min_support,
                n_jobs=self.n_jobs,
                **params,
            )
        assert tree.support is not None
        groups = [
            (s, len(names), "; ".join(names)) for s, names in zip(tree.support, tree.groups, strict=True)
        ]
        table = pd.DataFrame(groups[:-1], columns=["support", "n_texts", "texts"])
        settings = self._settings(
            "consensus", **params, linkage=linkage, min_support=min_support, sample_size=sample_size
        )
        return ConsensusResult(table, settings, rows, tree)

    @question
    def network(
        self,
        delta: DeltaName = "rank_turbulence",
        *,
        mfw: Iterable[int] = range(100, 1001, 100),
        sample_size: int | None = None,
        **options: Unpack[SweepOptions],
    ) -> NetworkResult:
        """Link each text to its nearest neighbors, as :func:`skstylo.cluster.neighbor_network` does."""
        from skstylo.cluster import neighbor_network

        params: dict[str, Any] = self._delta(delta, options) | {"mfw": as_list(mfw)}
        counts, rows = self._pooled(sample_size)
        labels = self._labels_for(delta, rows)
        with naming(rows.index):
            links = neighbor_network(counts.X, rows.index, y=labels, n_jobs=self.n_jobs, **params)
        settings = self._settings("network", **params, sample_size=sample_size)
        return NetworkResult(links.edges, settings, rows, links)

    @question
    def principal_components(
        self,
        mfw: int | None = 1000,
        *,
        culling: float = 0.0,
        matrix: Literal["correlation", "covariance"] = "correlation",
        n_components: int = 2,
        sample_size: int | None = None,
    ) -> ComponentsResult:
        """Place the texts and the tokens as :func:`skstylo.cluster.principal_components` does."""
        from skstylo.cluster import principal_components

        counts, rows = self._pooled(sample_size)
        params: dict[str, Any] = {"mfw": mfw, "culling": culling, "matrix": matrix}
        params["n_components"] = n_components
        with naming(rows.index):
            found = principal_components(counts.X, rows.index, tokens=counts.counter, **params)
        table = by_text(rows.index.tolist(), found.scores.to_numpy(), list(found.scores.columns))
        settings = self._settings("principal_components", **params, sample_size=sample_size)
        return ComponentsResult(table, settings, rows, found)

    def _pooled(self, sample_size: int | None) -> tuple[Counts, pd.DataFrame]:
        """Rows from which one word list can be learned for all the texts."""
        counts, rows = self._samples(sample_size)
        if self.unknown is None or not self._is_table:
            return counts, rows
        # Tables that were counted apart share only the tokens of the known one.
        words = on_arrays(MostFrequentWords(None)).fit(counts.rows(self._own))
        table = pd.DataFrame(words.transform(counts.X), rows.index, counts.token_names(words.columns_))
        return Counts(table, None), rows

    def _labels_for(self, delta: DeltaName, rows: pd.DataFrame) -> list[str] | None:
        """The ``y`` for ``fit``: the authors if this Delta learns from them, and otherwise None."""
        if not RECIPES[delta].needs_authors:
            return None
        self.corpus.require_authors()
        if self.unknown is not None:
            raise ValueError(
                f"The {delta} Delta learns from the authors, so it cannot place the texts in question among "
                "the others. Use another Delta, such as cosine."
            )
        return rows["author"].tolist()

    def _distances(
        self, params: dict[str, Any], sample_size: int | None
    ) -> tuple[Floats, pd.DataFrame, dict[str, Any]]:
        """The matrix, what is known of its rows, and the settings as they were used."""

        def measure() -> tuple[Floats, pd.DataFrame, dict[str, Any]]:
            counts, rows = self._pooled(sample_size)
            model = on_arrays(DeltaDistance(**params, n_jobs=self.n_jobs))
            with naming(rows.index):
                matrix = model.fit_transform(counts.X, self._labels_for(params["delta"], rows))
            return matrix, rows, params | {"sample_size": sample_size, "n_tokens": len(model.words_.columns_)}

        return self._once("distances", (params, sample_size), measure)


def _n_clusters(labels: pd.Series, asked: int | None) -> int:
    if asked is not None:
        check_count(asked, "n_clusters")
        if asked > len(labels):
            raise ValueError(f"--clusters {asked} is more than the {len(labels)} texts. Ask for fewer.")
        return asked
    authors = set(labels.dropna())
    if len(authors) < 2:
        found = f"{authors.pop()} is the only author" if authors else "no text has an author"
        raise ValueError(
            f"By default there are as many clusters as authors, but {found}. Say how many, as --clusters 2 "
            "(n_clusters=)."
        )
    if len(authors) == len(labels):
        warn("Each text has its own author, and so its own cluster. Ask for fewer with --clusters.")
    return len(authors)


def _agreement(table: pd.DataFrame, sample_size: int | None, works: list[str]) -> list[str]:
    from sklearn.metrics import adjusted_rand_score

    known = table.dropna(subset="author")
    if known.empty:
        return []
    # With one author, or one text each, the index is 0 or 1 whatever the texts are like.
    if not 1 < known["author"].nunique() < len(known):
        return ["No adjusted Rand index: it needs two authors or more, and several texts by one of them."]
    score = adjusted_rand_score(known["author"].factorize()[0], known["cluster"])
    rows = plural(len(known), "text" if sample_size is None else "sample")
    figure = f": {score:.3f} over all {rows}"
    if len(known) < len(table):
        figure = f", over the {rows} that have one: {score:.3f}"
    said = f"Adjusted Rand index (ARI) against the authors{figure} (1 is a perfect match, 0 chance)"
    if sample_size is None and len(set(works)) == len(works):
        return [said]
    parts = "Parts of one work" if sample_size is None else "Samples of one text"
    return [said, f"{parts} cluster together by its topic too, which raises it."]

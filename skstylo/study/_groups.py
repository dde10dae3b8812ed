"""The results that place all the texts, and their pictures."""

import os
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import TYPE_CHECKING, Any, Literal

import pandas as pd

from skstylo._shared.checks import check_choice
from skstylo.io import save_with_settings
from skstylo.study._result import Result

if TYPE_CHECKING:
    from skstylo.cluster import Network, PrincipalComponents, Tree


@dataclass(frozen=True, eq=False, repr=False)
class Placed(Result):
    """``texts`` has the metadata of each text or sample, in the order of the result.

    ``plot`` takes the keywords of :mod:`skstylo.plot`, but ``color_by`` and ``label_by`` name its columns.
    """

    texts: pd.DataFrame

    def _marks(
        self, color_by: str | None = None, label_by: str | None = None, **options: Any
    ) -> dict[str, Any]:
        """The keywords of a picture."""
        nameless = self.texts["author"].isna()
        colors = None if color_by is None and nameless.all() else self._column(color_by or "author", "color")
        marks = {"settings": self.settings, "color_by": colors}
        if not nameless.all():
            marks["questioned"] = nameless.tolist()
        if label_by is not None:
            marks["labels"] = self._column(label_by, "label").tolist()
        if self.settings["sample_size"] is not None:
            marks["works"] = self.texts["text"].tolist()
        return marks | options

    def _column(self, name: str, use: str) -> pd.Series:
        option = f"--{use}-by"
        check_choice(name, option, list(map(str, self.texts.columns)))
        values = self.texts.rename(columns=str)[name].reset_index(drop=True)
        if values.isna().all():
            raise ValueError(f"No text has a value for {option} {name}. Give the values in --metadata FILE.")
        if use == "color" and name not in ("author", "text", "cluster") and values.dtype.kind == "O":
            numbers = pd.to_numeric(values, errors="coerce")
            return numbers if numbers.count() == values.count() else values
        return values


class _HasTree:
    def save_tree(self: Any, path: str | os.PathLike[str], *, force: bool = False) -> None:
        """Save the tree in Newick format, with its settings beside it."""
        # The settings go into a file beside it, since Newick's comments trip many readers.
        content = (self.tree.to_newick() + "\n").encode("utf-8", "backslashreplace")
        save_with_settings(content, path, settings=self.settings, format="newick", force=force)


@dataclass(frozen=True, eq=False, repr=False)
class ClusterResult(Placed, _HasTree):
    """The result of :meth:`Study.cluster`.

    Attributes
    ----------
    texts : DataFrame
        The metadata of each text or sample, and its ``cluster``.
    distances : DataFrame
    """

    distances: pd.DataFrame
    # Finds the principal components of the same word list, by correlation or covariance.
    _components: Callable[..., "ComponentsResult"]

    @cached_property
    def tree(self) -> "Tree":
        """The tree of the same distances. It is built apart from the clusters, and can disagree with them."""
        from skstylo.cluster import linkage_tree

        return linkage_tree(self.distances, method=self.settings["linkage"])

    def plot(
        self,
        kind: Literal["tree", "mds", "umap", "heatmap", "pca"] = "tree",
        *,
        random_state: int = 0,
        **options: Any,
    ) -> Any:
        """Draw the tree, a map, the heat map, or the principal components of the same word list.

        It takes the keywords of :mod:`skstylo.plot`. ``color_by`` and ``label_by`` name columns of ``texts``.
        ``"pca"`` also takes ``matrix`` and ``top``.
        """
        from skstylo import plot
        from skstylo.cluster import embed

        check_choice(kind, "kind", ("tree", "mds", "umap", "heatmap", "pca"))
        if kind == "pca":
            found = self._components(matrix=options.pop("matrix", "correlation"))
            return replace(found, texts=self.texts).plot(**options)
        marks, names, matrix = self._marks(**options), list(self.texts.index), self.distances.to_numpy()
        if kind == "tree":
            return plot.dendrogram(self.tree, **marks)
        if kind == "heatmap":
            return plot.heatmap(matrix, names, order=self.tree.order, **marks)
        return plot.text_map(embed(matrix, method=kind, random_state=random_state), names=names, **marks)


@dataclass(frozen=True, eq=False, repr=False)
class ConsensusResult(Placed, _HasTree):
    """The result of :meth:`Study.consensus`: the ``tree``, and a row of ``table`` for each of its groups."""

    tree: "Tree"

    def plot(self, **options: Any) -> Any:
        """Draw the tree. The keywords are those of :meth:`ClusterResult.plot`."""
        from skstylo.plot import dendrogram

        return dendrogram(self.tree, **self._marks(**options))


@dataclass(frozen=True, eq=False, repr=False)
class NetworkResult(Placed):
    """The result of :meth:`Study.network`: the ``network``, and a row of ``table`` for each edge."""

    network: "Network"

    def plot(self, **options: Any) -> Any:
        """Draw the network. The keywords are those of :meth:`ClusterResult.plot`."""
        from skstylo.plot import network

        return network(self.network, **self._marks(**options))


@dataclass(frozen=True, eq=False, repr=False)
class ComponentsResult(Placed):
    """The result of :meth:`Study.principal_components`: the ``components``, and the texts' scores."""

    components: "PrincipalComponents"

    def plot(self, **options: Any) -> Any:
        """Draw texts and tokens as :func:`skstylo.plot.biplot` does. ``color_by`` names a column."""
        from skstylo.plot import biplot

        return biplot(self.components, **self._marks(**options))

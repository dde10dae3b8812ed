"""The network that links each text to its nearest neighbors."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from skstylo._shared.validation import Floats, Labels, Table
from skstylo.cluster._layout import force_layout
from skstylo.cluster._pam import nearest
from skstylo.cluster._sweep import DEFAULT_MFW, DistancesByMfw
from skstylo.delta import DeltaName, Scaling

_SCORES = (3, 2, 1)


@dataclass(frozen=True, eq=False, repr=False)
class Network:
    """Texts and the weighted links between them, as :func:`neighbor_network` gives them.

    Attributes
    ----------
    names : tuple of str
        The texts, in the order of the input's rows.
    edges : DataFrame
        A row for each linked pair, with the columns that Gephi expects: ``Source``, ``Target``, ``Weight``
        and ``Type``, which is always ``undirected``.
    settings : dict
        The Delta's parameters.

    Examples
    --------
    >>> network = neighbor_network([[1, 9], [2, 8], [6, 4]], delta="burrows", mfw=[2])
    >>> network.names, network.coordinates.shape
    (('0', '1', '2'), (3, 2))
    """

    names: tuple[str, ...]
    edges: pd.DataFrame
    settings: dict[str, Any] = field(default_factory=dict)

    def __repr__(self) -> str:
        return f"<Network of {len(self.names)} texts and {len(self.edges)} edges>"

    @cached_property
    def coordinates(self) -> Floats:
        """A place in the plane for each text, the same on every run. It serves to draw, not to measure."""
        return force_layout(
            len(self.names), self.edge_ends(), self.edges["Weight"].to_numpy(dtype=np.float64)
        )

    def edge_ends(self) -> NDArray[np.intp]:
        """The positions in ``names`` of each edge's two texts."""
        position = {name: i for i, name in enumerate(self.names)}
        ends = [position[name] for name in self.edges[["Source", "Target"]].to_numpy().ravel()]
        return np.array(ends, dtype=np.intp).reshape(-1, 2)


def neighbor_network(
    X: Table,
    names: Iterable[str] | None = None,
    *,
    y: Labels | None = None,
    delta: DeltaName = "rank_turbulence",
    mfw: Iterable[int] = DEFAULT_MFW,
    alpha: float = 1 / 3,
    culling: float = 0.0,
    scaling: Scaling = "auto",
    metric_params: dict[str, Any] | None = None,
    n_jobs: int | None = None,
) -> Network:
    """Link each text to its three nearest neighbors, at each length of the word list.

    A text gives its nearest neighbor 3 points, the next 2 and the third 1. An edge's weight is the sum of
    what its two texts give each other, over all the word lists. Of equally near texts, the earlier row comes
    first. With an asymmetric Delta, such as Hoover's, a text's neighbors are the nearest *from* it.

    Parameters
    ----------
    X, names, y, delta, mfw, alpha, culling, scaling, metric_params, n_jobs
        As for :func:`consensus_tree`.

    Returns
    -------
    Network

    References
    ----------
    M. Eder, *Visualization in stylometry: cluster analysis using networks*, Digital Scholarship in the
    Humanities, 2017.

    Examples
    --------
    >>> neighbor_network([[1, 9], [2, 8], [6, 4]], ["a", "b", "c"], delta="burrows", mfw=[2]).edges
      Source Target  Weight        Type
    0      a      b       6  undirected
    1      a      c       4  undirected
    2      b      c       5  undirected
    """
    params = {"alpha": alpha, "culling": culling, "scaling": scaling, "metric_params": metric_params}
    sweep = DistancesByMfw(X, names, y, mfw, "A network", delta=delta, n_jobs=n_jobs, **params)
    texts = np.arange(len(sweep.names))
    weights: Counter[tuple[int, int]] = Counter()
    for distances in sweep:
        np.fill_diagonal(distances, np.inf)
        for score in _SCORES[: len(texts) - 1]:
            neighbors = nearest(distances)
            distances[texts, neighbors] = np.inf
            for text, neighbor in enumerate(neighbors.tolist()):
                weights[min(text, neighbor), max(text, neighbor)] += score
    rows = [(sweep.names[a], sweep.names[b], n, "undirected") for (a, b), n in sorted(weights.items())]
    return Network(
        sweep.names, pd.DataFrame(rows, columns=["Source", "Target", "Weight", "Type"]), sweep.settings
    )

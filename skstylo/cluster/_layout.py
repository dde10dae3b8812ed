"""Places for a network's nodes: edges pull, all nodes push, and a weak pull inward holds the parts."""

import numpy as np
from numpy.typing import NDArray
from scipy import sparse
from scipy.sparse.csgraph import shortest_path

from skstylo._shared.jit import compiled
from skstylo._shared.progress import track
from skstylo._shared.validation import Floats
from skstylo.cluster._embed import classical_scaling, upright

_ROUNDS = 500
_PULL = 3.0
_GRAVITY = 0.25


def force_layout(n_nodes: int, ends: NDArray[np.intp], weights: Floats) -> Floats:
    """Coordinates of shape (n_nodes, 2). Nothing is random."""
    strengths = weights / weights.max(initial=0)
    graph = sparse.csr_matrix((1 / np.sqrt(strengths), (ends[:, 0], ends[:, 1])), shape=(n_nodes, n_nodes))
    paths = shortest_path(graph, directed=False)
    apart = np.isinf(paths)
    paths[apart] = 1 + paths[~apart].max()
    # Starting from a map of the paths' lengths keeps the forces from having to untangle the network.
    places = classical_scaling(paths)
    radius = np.sqrt(n_nodes / _GRAVITY)
    places *= radius / np.abs(places).max()
    # A sunflower's spiral parts the nodes that the map puts on one spot.
    turns = np.arange(n_nodes) * np.pi * (3 - np.sqrt(5))
    places += 0.1 * np.column_stack([np.cos(turns), np.sin(turns)])
    x, y = places.T.copy()
    for step in track(np.geomspace(radius / 5, 0.01, _ROUNDS), "Laying out the network", _ROUNDS):
        _move(x, y, ends, _PULL * strengths**1.5, step)
    return upright(np.column_stack([x, y]))


@compiled
def _move(x: Floats, y: Floats, ends: NDArray[np.intp], strengths: Floats, step: float) -> None:
    """Move each node along the force on it, by at most ``step``."""
    along_x, along_y = -_GRAVITY * x, -_GRAVITY * y
    for other in range(len(x)):
        other_x, other_y = x[other], y[other]
        for node in range(len(x)):
            dx, dy = x[node] - other_x, y[node] - other_y
            push = 1 / (dx * dx + dy * dy + 1e-9)
            along_x[node] += dx * push
            along_y[node] += dy * push
    for edge in range(len(ends)):
        a, b = ends[edge, 0], ends[edge, 1]
        dx, dy = (x[a] - x[b]) * strengths[edge], (y[a] - y[b]) * strengths[edge]
        along_x[a] -= dx
        along_y[a] -= dy
        along_x[b] += dx
        along_y[b] += dy
    for node in range(len(x)):
        share = step / (1 + np.sqrt(along_x[node] ** 2 + along_y[node] ** 2))
        x[node] += along_x[node] * share
        y[node] += along_y[node] * share

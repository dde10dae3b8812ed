"""Maps: a point in the plane for each text."""

import warnings
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike
from scipy.linalg import eigh
from scipy.sparse.linalg import eigsh

from skstylo._shared.checks import check_choice, import_extra
from skstylo._shared.jit import compiled
from skstylo._shared.notes import note
from skstylo._shared.progress import track
from skstylo._shared.validation import Floats
from skstylo.cluster._matrix import check_distances, symmetrized

# The fewest texts that each method can place.
_METHODS = {"mds": 2, "umap": 4}
_MOST_ROUNDS = 1000
_SETTLED = 1e-6


def embed(
    distances: ArrayLike, *, method: Literal["mds", "umap"] = "mds", random_state: int | None = 0
) -> Floats:
    """Place the texts in a plane, so that near texts lie near each other.

    Two dimensions cannot hold the distances between many texts: take figures from the matrix, not the map.

    Parameters
    ----------
    distances : array-like of shape (n_texts, n_texts)
        As :class:`~skstylo.DeltaDistance` gives them. If the two directions differ, as Hoover's do, their
        mean is used, with a warning.
    method : {"mds", "umap"}, default="mds"
        ``"mds"`` is metric multidimensional scaling: it starts from classical scaling, and lowers the sum of
        the squared errors of all the distances (SMACOF). Its coordinates are in the distances' units, and
        a note tells the error that remains. ``"umap"`` keeps each text's 15 neighbors and
        gives up the longer distances; it needs the ``umap`` extra.
    random_state : int or None, default=0
        The seed of UMAP. MDS needs none.

    Returns
    -------
    ndarray of shape (n_texts, 2)
        Centered, and turned so that the first axis is the longer.

    Examples
    --------
    >>> points = embed([[0, 3, 4], [3, 0, 5], [4, 5, 0]])
    >>> float(np.linalg.norm(points[1] - points[2]).round(6))
    5.0
    """
    check_choice(method, "method", _METHODS)
    matrix = check_distances(distances, least=_METHODS[method], purpose=f"A map by {method.upper()}")
    matrix = symmetrized(matrix)
    if not matrix.any():
        raise ValueError("All the texts are at distance 0, so there is nothing to map. Use different texts.")
    return upright(_mds(matrix) if method == "mds" else _umap(matrix, random_state))


def classical_scaling(matrix: Floats) -> Floats:
    """Torgerson's scaling of symmetric distances, in two dimensions."""
    n_texts = len(matrix)
    products = matrix**2
    products -= products.mean(axis=0)
    products -= products.mean(axis=1, keepdims=True)
    products /= -2
    if n_texts <= 1000:
        values, vectors = eigh(products, driver="evd")
    else:
        values, vectors = eigsh(products, 2, which="LA", v0=np.cos(np.arange(n_texts)))
    return upright(vectors[:, -2:] * np.sqrt(np.maximum(values[-2:], 0)))


def upright(points: Floats) -> Floats:
    """The points centered and on their principal axes, with the first clearly placed point left and up."""
    points = points - points.mean(axis=0)
    points = points @ np.linalg.eigh(points.T @ points)[1][:, ::-1]
    first = (np.abs(points) >= 1e-3 * np.abs(points).max(axis=0)).argmax(axis=0)
    return points * np.where(points[first, [0, 1]] * [-1, 1] < 0, -1, 1)


def _mds(matrix: Floats) -> Floats:
    # scikit-learn's SMACOF stops by a rule that changes between its releases, and the map changes with it.
    points = classical_scaling(matrix).T.copy()
    total, before = float(np.vdot(matrix, matrix)), np.inf
    for _ in track(range(_MOST_ROUNDS), "Drawing the map"):
        moved, stress = _majorize(matrix, points[0], points[1])
        if before - stress <= _SETTLED * stress + 1e-24 * total:
            break
        points, before = moved, stress
    note(f"The map's distances are off by {np.sqrt(stress / total):.0%} (stress).")
    return points.T


@compiled(fastmath={"reassoc"})
def _majorize(matrix: Floats, x: Floats, y: Floats) -> tuple[Floats, float]:
    """Guttman's transform of the points, and the sum of their squared errors before it."""
    n_texts = len(matrix)
    moved, stress = np.empty((2, n_texts)), 0.0
    for i in range(n_texts):
        sum_x = sum_y = errors = 0.0
        for j in range(n_texts):
            dx, dy = x[i] - x[j], y[i] - y[j]
            length = np.sqrt(dx * dx + dy * dy)
            ratio = matrix[i, j] / length if length > 0 else 0.0
            sum_x += ratio * dx
            sum_y += ratio * dy
            errors += (length - matrix[i, j]) ** 2
        moved[0, i], moved[1, i] = sum_x / n_texts, sum_y / n_texts
        stress += errors
    return moved, stress


def _umap(matrix: Floats, random_state: int | None) -> Floats:
    with warnings.catch_warnings():
        # These concern features that are not used here.
        warnings.filterwarnings("ignore", "Tensorflow not installed")
        warnings.filterwarnings("ignore", "using precomputed metric")
        warnings.filterwarnings("ignore", ".*compatibility_layout", FutureWarning)
        umap = import_extra("umap", "umap")
        note("Running UMAP, which first compiles itself. This can take a minute.")
        neighbors = min(15, len(matrix) - 1)
        model = umap.UMAP(neighbors, metric="precomputed", random_state=random_state, n_jobs=1)
        # UMAP works in float32 with absolute tolerances, which tiny distances would fall beneath.
        return np.asarray(model.fit_transform(matrix / matrix.max()), dtype=np.float64)

"""Trees of texts, and their making by linkage."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any, Literal, TypeAlias, get_args

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy.cluster import hierarchy
from scipy.spatial.distance import squareform

from skstylo._shared.checks import check_choice
from skstylo._shared.validation import Floats
from skstylo.cluster._matrix import check_distances, check_names, symmetrized, warn_of_duplicates

Linkage: TypeAlias = Literal["ward", "ward_d", "average", "complete", "single"]
LINKAGES: tuple[Linkage, ...] = get_args(Linkage)


@dataclass(frozen=True, eq=False, repr=False)
class Tree:
    """Texts in nested groups, as :func:`linkage_tree` and :func:`consensus_tree` give them.

    Nodes are numbered as in SciPy: the ``n`` texts from 0, and group ``i`` as ``n + i``. A group comes after
    its children, so the last one is the root.

    Attributes
    ----------
    names : tuple of str
        The texts, in the order of the input's rows.
    children : tuple of tuple of int
        The nodes that each group joins. In a consensus tree there can be more than two.
    heights : ndarray of shape (n_groups,)
        The height of each group. In a consensus tree it only counts the levels beneath the group.
    method : str
        The linkage.
    support : ndarray of shape (n_groups,), or None
        In a consensus tree, the share of the trees that hold each group.
    linkage : ndarray of shape (n_texts - 1, 4), or None
        SciPy's linkage matrix, for ``fcluster`` and the like. A consensus tree has none.
    settings : dict
        In a consensus tree, the Delta's parameters.

    Examples
    --------
    >>> tree = linkage_tree([[0, 4, 1], [4, 0, 5], [1, 5, 0]], ["a", "b", "c"], method="average")
    >>> tree.groups, tree.order.tolist()
    ([('a', 'c'), ('a', 'c', 'b')], [0, 2, 1])
    """

    names: tuple[str, ...]
    children: tuple[tuple[int, ...], ...]
    heights: Floats
    method: str
    # Callers know which kind of tree they hold, so a type checker need not make them test for None.
    support: Floats | Any = None
    linkage: Floats | Any = None
    settings: dict[str, Any] = field(default_factory=dict)

    def __repr__(self) -> str:
        kind = "Tree" if self.support is None else "Consensus tree"
        return f"<{kind} of {len(self.names)} texts in {len(self.children)} groups, {self.method} linkage>"

    @property
    def order(self) -> NDArray[np.intp]:
        """The texts' positions in ``names``, in the order of the leaves."""
        n_texts = len(self.names)
        leaves, waiting = [], [n_texts + len(self.children) - 1]
        while waiting:
            node = waiting.pop()
            if node < n_texts:
                leaves.append(node)
            else:
                waiting += reversed(self.children[node - n_texts])
        return np.array(leaves, dtype=np.intp)

    @property
    def groups(self) -> list[tuple[str, ...]]:
        """The names of the texts in each group."""
        members: list[tuple[str, ...]] = [(name,) for name in self.names]
        for children in self.children:
            members.append(tuple(name for child in children for name in members[child]))
        return members[len(self.names) :]

    def to_newick(self) -> str:
        """The tree in Newick format, which FigTree, iTOL and R's ape read.

        Every name is quoted, since a bare underscore would be read as a space. A branch is as long as the
        difference in height between its ends. A consensus tree has no lengths, and its groups are labeled
        with their support.

        Examples
        --------
        >>> distances = [[0, 1, 4], [1, 0, 5], [4, 5, 0]]
        >>> print(linkage_tree(distances, ["a_1", "a_2", "O'Neill"], method="average").to_newick())
        (('a_1':1.0,'a_2':1.0):3.5,'O''Neill':4.5);
        """
        n_texts = len(self.names)
        heights = [0.0] * n_texts + self.heights.tolist()
        written = {i: "'" + name.replace("'", "''") + "'" for i, name in enumerate(self.names)}
        for node, children in enumerate(self.children, n_texts):
            parts = [written.pop(child) for child in children]
            label = ""
            if self.support is None:
                parts = [f"{p}:{heights[node] - heights[c]!r}" for p, c in zip(parts, children, strict=True)]
            elif written:
                label = repr(float(self.support[node - n_texts]))
            written[node] = f"({','.join(parts)}){label}"
        return written.popitem()[1] + ";"


def linkage_tree(
    distances: ArrayLike, names: Iterable[str] | None = None, *, method: Linkage = "ward"
) -> Tree:
    """Join the two nearest groups of texts, again and again, into one tree.

    Parameters
    ----------
    distances : array-like of shape (n_texts, n_texts)
        As :class:`~skstylo.DeltaDistance` gives them. If the two directions differ, as Hoover's do, their
        mean is used, with a warning.
    names : iterable of str, optional
        By default a DataFrame's index, or the rows' numbers.
    method : {"ward", "ward_d", "average", "complete", "single"}, default="ward"
        ``"ward"`` is Ward's rule on the squared distances: SciPy's ``ward`` and R's ``ward.D2``.
        ``"ward_d"`` is the same rule on the distances as they are: R's ``ward.D``, which stylo uses. Their
        heights are costs of merging and not distances. With the other three, a height is the mean, the
        largest or the smallest distance between the two groups' texts.

    Returns
    -------
    Tree
        Of two branches, the one with the earlier row comes first.

    Examples
    --------
    >>> linkage_tree([[0, 1, 4], [1, 0, 5], [4, 5, 0]], method="average").heights
    array([1. , 4.5])
    """
    check_choice(method, "method", LINKAGES)
    matrix = symmetrized(check_distances(distances, least=2, purpose="A tree"))
    names = check_names(names, distances, len(matrix))
    warn_of_duplicates(matrix, names)
    linkage = link(matrix, method)
    children = earliest_first(linkage[:, :2].astype(int).tolist(), len(names))
    return Tree(names, children, linkage[:, 2].copy(), method, linkage=linkage)


def link(matrix: Floats, method: str) -> Floats:
    """SciPy's linkage matrix for checked, symmetric distances."""
    pairs = squareform(matrix, checks=False)
    if method != "ward_d":
        return hierarchy.linkage(pairs, method)
    # SciPy squares what it is given, and reports the roots of the costs.
    linkage = hierarchy.linkage(np.sqrt(pairs), "ward")
    linkage[:, 2] **= 2
    return linkage


def earliest_first(groups: Iterable[Iterable[int]], n_texts: int) -> tuple[tuple[int, ...], ...]:
    """Each group's children in the order of their first rows, so that like trees are drawn alike."""
    earliest, ordered = list(range(n_texts)), []
    for children in groups:
        ordered.append(tuple(sorted(children, key=earliest.__getitem__)))
        earliest.append(earliest[ordered[-1][0]])
    return tuple(ordered)

"""The groups on which most trees agree."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import replace
from numbers import Real
from typing import Any

import numpy as np

from skstylo._shared.checks import check_choice
from skstylo._shared.notes import collecting, warn
from skstylo._shared.validation import Floats, Labels, Table
from skstylo.cluster._matrix import symmetrized
from skstylo.cluster._sweep import DEFAULT_MFW, DistancesByMfw
from skstylo.cluster._tree import LINKAGES, Linkage, Tree, earliest_first, link
from skstylo.delta import DeltaName, Scaling


def consensus_tree(
    X: Table,
    names: Iterable[str] | None = None,
    *,
    y: Labels | None = None,
    delta: DeltaName = "rank_turbulence",
    mfw: Iterable[int] = DEFAULT_MFW,
    method: Linkage = "ward",
    min_support: float = 0.5,
    alpha: float = 1 / 3,
    culling: float = 0.0,
    scaling: Scaling = "auto",
    metric_params: dict[str, Any] | None = None,
    n_jobs: int | None = None,
) -> Tree:
    """Build a tree at each length of the word list, and keep the groups that most of them hold.

    A group's support is the share of the trees in which exactly its texts form a branch. The word lists
    overlap, so support measures stability and is not a probability.

    Parameters
    ----------
    X : array-like, sparse matrix or DataFrame of shape (n_texts, n_tokens)
        Counts or frequencies.
    names : iterable of str, optional
        By default a DataFrame's index, or the rows' numbers.
    y : array-like of shape (n_texts,), optional
        The authors. Only the whitened Delta uses them, and it then flatters them.
    delta : str, default="rank_turbulence"
    mfw : iterable of int, default=range(100, 1001, 100)
        Lengths beyond the number of tokens all give one word list, which counts once.
    method : str, default="ward"
        The linkage; see :func:`linkage_tree`.
    min_support : float, default=0.5
        The least support that a group needs, from 0.5 to 1. Exactly half is never enough, since two groups
        that contradict each other can both have it.
    alpha, culling, scaling, metric_params, n_jobs
        As for :class:`~skstylo.DeltaDistance`.

    Returns
    -------
    Tree

    Examples
    --------
    >>> counts = [[50, 30, 9, 8], [52, 29, 9, 7], [30, 45, 20, 3], [31, 44, 21, 2]]
    >>> tree = consensus_tree(counts, ["a1", "a2", "b1", "b2"], delta="burrows", mfw=[2, 3, 4])
    >>> print(tree.to_newick())
    (('a1','a2')1.0,('b1','b2')1.0);
    """
    check_choice(method, "method", LINKAGES)
    check_min_support(min_support)
    params = {"alpha": alpha, "culling": culling, "scaling": scaling, "metric_params": metric_params}
    sweep = DistancesByMfw(X, names, y, mfw, "A consensus tree", delta=delta, n_jobs=n_jobs, **params)
    if len(sweep.mfw) == 1:
        warn(
            "A consensus of one tree gives every group full support, which says nothing. Give several "
            "values of mfw, none above the number of tokens."
        )
    with collecting(forward=True):
        linkages = [link(symmetrized(distances), method) for distances in sweep]
    return replace(majority_rule(linkages, sweep.names, method, min_support), settings=sweep.settings)


def check_min_support(min_support: object) -> None:
    """Refuse a support at which groups could contradict each other, or that none can reach."""
    if not isinstance(min_support, Real) or not 0.5 <= float(min_support) <= 1:
        raise ValueError(f"min_support is a share from 0.5 to 1, so 70% is 0.7; got {min_support!r}.")


def majority_rule(linkages: list[Floats], names: tuple[str, ...], method: str, min_support: float) -> Tree:
    """The tree of the groups that enough of these linkages hold."""
    n_texts, n_trees = len(names), len(linkages)
    # A set of texts is an integer with a bit for each of them.
    votes: Counter[int] = Counter()
    for linkage in linkages:
        sets = [1 << text for text in range(n_texts)]
        for left, right in linkage[:, :2].astype(int).tolist():
            sets.append(sets[left] | sets[right])
        votes.update(sets[n_texts:])
    kept = [group for group, n in votes.items() if 2 * n > n_trees and n / n_trees >= min_support - 1e-12]
    kept.sort(key=lambda group: (group.bit_count(), group))

    # Any two majorities share a tree, so two kept groups are either nested or apart.
    tops = {text: 1 << text for text in range(n_texts)}
    children, levels = [], [0] * n_texts
    for node, group in enumerate(kept, n_texts):
        inside = [top for top, texts in tops.items() if texts & group]
        for top in inside:
            del tops[top]
        tops[node] = group
        children.append(inside)
        levels.append(1 + max(levels[top] for top in inside))
    support = np.array([votes[group] / n_trees for group in kept])
    return Tree(names, earliest_first(children, n_texts), np.array(levels[n_texts:], float), method, support)

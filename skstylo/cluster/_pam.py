"""The search for medoids. Throughout, ``distances[i, m]`` is what text ``i`` costs under the medoid ``m``."""

import numpy as np
from numpy.typing import NDArray

from skstylo._shared.jit import compiled
from skstylo._shared.validation import Floats, Indices
from skstylo.cluster._matrix import TIE


def most_central(distances: Floats, n_clusters: int) -> Indices:
    """The texts with the least total distance, the most central first."""
    totals = distances.sum(axis=0)
    medoids = np.empty(n_clusters, dtype=np.intp)
    for cluster in range(n_clusters):
        medoids[cluster] = _first_least(totals)
        totals[medoids[cluster]] = np.inf
    return medoids


def build(distances: Floats, n_clusters: int) -> Indices:
    """PAM's BUILD: start from the most central text, and add whichever lowers the cost most."""
    medoids = np.repeat(most_central(distances, 1), n_clusters)
    ledger = _Ledger(distances, n_clusters)
    for size in range(1, n_clusters):
        ledger.update(medoids[:size], losses=False)
        changes = ledger.gains[:size].sum(axis=0)
        changes[medoids[:size]] = np.inf
        # The last of equal candidates, as in scikit-learn-extra.
        medoids[size] = np.flatnonzero(changes <= changes.min() + ledger.tolerance)[-1]
    return medoids


def spread_out(distances: Floats, n_clusters: int, random: np.random.RandomState) -> Indices:
    """Greedy k-means++ seeding (Arthur and Vassilvitskii, 2007): the best of a few far-off draws."""
    medoids = [random.randint(len(distances))]
    squares = distances[:, medoids[0]] ** 2
    while len(medoids) < n_clusters:
        if squares.any():
            draws = random.choice(len(squares), 2 + int(np.log(n_clusters)), p=squares / squares.sum())
        else:
            draws = np.setdiff1d(np.arange(len(squares)), medoids)[:1]
        trials = np.minimum(distances[:, draws] ** 2, squares[:, None])
        best = _first_least(trials.sum(axis=0))
        medoids.append(draws[best])
        squares = trials[:, best]
    return np.array(medoids, dtype=np.intp)


def swap(distances: Floats, medoids: Indices, max_iter: int) -> tuple[int, bool]:
    """PAM's SWAP, in place. Gives the number of rounds, and whether no swap could still lower the cost.

    A round is a call of its own into compiled code, so Ctrl-C takes effect between two rounds.
    """
    ledger = _Ledger(distances, len(medoids))
    for done in range(max_iter + 1):
        ledger.update(medoids, losses=True)
        cluster, text = _best_swap(ledger.gains, ledger.losses, medoids, ledger.tolerance)
        if cluster < 0:
            return min(done + 1, max_iter), True
        if done < max_iter:
            medoids[cluster] = text
    return max_iter, False


def alternate(distances: Floats, medoids: Indices, max_iter: int) -> tuple[int, bool]:
    """Assign the texts and move each medoid to its cluster's center, in turn. Returns as ``swap`` does."""
    for done in range(max_iter):
        labels, before = assign(distances, medoids), medoids.copy()
        for cluster, medoid in enumerate(before):
            members = np.flatnonzero(labels == cluster)
            totals = distances[np.ix_(members, members)].sum(axis=0)
            if totals.min() < totals[members == medoid][0] * (1 - TIE):
                medoids[cluster] = members[_first_least(totals)]
        if np.array_equal(medoids, before):
            return done + 1, True
    return max_iter, False


def assign(distances: Floats, medoids: Indices) -> Indices:
    """Each text's cluster. A medoid stays in its own even beside a copy of itself, so none is empty."""
    labels = nearest(distances[:, medoids])
    labels[medoids] = np.arange(len(medoids))
    return labels


def nearest(to_medoids: Floats) -> Indices:
    """The first column of each row that is the least, up to rounding."""
    least = to_medoids.min(axis=1, keepdims=True)
    return (to_medoids <= least + TIE * np.abs(least)).argmax(axis=1)


def _first_least(values: Floats) -> int:
    return int(nearest(values[None])[0])


class _Ledger:
    """What each cluster's texts would gain from each new medoid, and lose if it replaced their own.

    Splitting a swap's cost in this way prices all swaps in one pass over the matrix (FastPAM1: Schubert and
    Rousseeuw, 2019). Keeping the sums by cluster means that a round reads only the rows of the clusters that
    the last swap touched, and that no rounding is carried from one round to the next.
    """

    def __init__(self, distances: Floats, n_clusters: int) -> None:
        n_texts = len(distances)
        self.distances = distances
        self.gains, self.losses = np.zeros((2, n_clusters, n_texts))
        self.tolerance = 0.0
        self._labels = np.zeros(n_texts, dtype=np.intp)
        self._first, self._second = np.full((2, n_texts), -1.0)

    def update(self, medoids: Indices, *, losses: bool) -> None:
        """Bring the sums up to date for these medoids."""
        state = self._labels, self._first, self._second
        stale = _reassign(self.distances, medoids, *state, losses)
        _sum_changes(self.distances, stale, *state, self.gains, self.losses)
        self.tolerance = TIE * self._first.sum()


@compiled
def _reassign(
    distances: Floats, medoids: Indices, labels: Indices, first: Floats, second: Floats, losses: bool
) -> NDArray[np.bool_]:
    """Note each text's two nearest medoids, and mark the clusters in which anything changed."""
    stale = np.zeros(len(medoids), dtype=np.bool_)
    for text in range(len(distances)):
        label, best, next_best = 0, np.inf, np.inf
        for cluster in range(len(medoids)):
            distance = distances[text, medoids[cluster]]
            if distance < best:
                label, best, next_best = cluster, distance, best
            elif distance < next_best:
                next_best = distance
        if label != labels[text] or best != first[text] or (losses and next_best != second[text]):
            stale[label] = stale[labels[text]] = True
        labels[text], first[text], second[text] = label, best, next_best
    return stale


@compiled
def _sum_changes(
    distances: Floats,
    stale: NDArray[np.bool_],
    labels: Indices,
    first: Floats,
    second: Floats,
    gains: Floats,
    losses: Floats,
) -> None:
    for cluster in range(len(stale)):
        if stale[cluster]:
            for candidate in range(len(distances)):
                gains[cluster, candidate] = losses[cluster, candidate] = 0.0
    for text in range(len(distances)):
        cluster = labels[text]
        if stale[cluster]:
            row, gain, loss = distances[text], gains[cluster], losses[cluster]
            now, fallback = first[text], second[text] - first[text]
            for candidate in range(len(row)):
                change = row[candidate] - now
                gain[candidate] += min(change, 0.0)
                loss[candidate] += min(max(change, 0.0), fallback)


@compiled
def _best_swap(gains: Floats, losses: Floats, medoids: Indices, tolerance: float) -> tuple[int, int]:
    """The cluster and its new medoid, or -1 twice. Of equal swaps: the first text, then the first cluster."""
    n_clusters, n_texts = gains.shape
    gain, loss = np.zeros(n_texts), np.full(n_texts, np.inf)
    for cluster in range(n_clusters):
        for text in range(n_texts):
            gain[text] += gains[cluster, text]
            loss[text] = min(loss[text], losses[cluster, text])
    for medoid in medoids:
        gain[medoid] = np.inf
    best = np.inf
    for text in range(n_texts):
        best = min(best, gain[text] + loss[text])
    if best < -2 * tolerance:
        for text in range(n_texts):
            if gain[text] + loss[text] <= best + tolerance:
                for cluster in range(n_clusters):
                    if gain[text] + losses[cluster, text] <= best + tolerance:
                        return cluster, text
    return -1, -1

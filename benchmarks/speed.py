"""Distance kernels, neighbors and the paper's clustering grid, each as a ratio to a peer in the same run.

Usage: python benchmarks/speed.py FOLDER

FOLDER holds the 75 English novels of cophi-wue/refcor. Run it on an idle machine.
"""

import argparse
import time
import warnings
from collections.abc import Callable
from functools import partial

import numpy as np
from numpy.typing import NDArray
from scipy.spatial.distance import pdist
from sklearn.neighbors import KNeighborsClassifier
from threadpoolctl import threadpool_limits

from skstylo import MostFrequentWords, RankTransformer, TokenCounter, ZScoreTransformer, load_corpus
from skstylo.evaluate import evaluate_clustering
from skstylo.metrics import Burrows, JensenShannon, RankTurbulence, pairwise_distances

PAPER_MFW = np.geomspace(10, 10_000, 30).astype(int)
PAPER_ALPHAS = [1 / 12, 1 / 6, 1 / 4, 1 / 3, 5 / 12, 1 / 2, 2 / 3, 1, 2, 5]


def rank_row(row: NDArray) -> NDArray:
    """Average ranks of the positive values, largest first, in plain NumPy."""
    rounding = 1e-12 * np.abs(row).max()
    columns = np.flatnonzero(row > rounding)
    columns = columns[np.argsort(-row[columns])]
    edges = np.flatnonzero(np.diff(row[columns], prepend=np.inf, append=-np.inf) < -rounding)
    ranks = np.zeros(len(row))
    ranks[columns] = np.repeat((edges[:-1] + edges[1:] + 1) / 2, np.diff(edges))
    return ranks


def pair_by_pair(a: NDArray, b: NDArray, alpha: float) -> float:
    """The baseline: rank turbulence that ranks both rows for every pair, as the paper's notebook does."""

    def total(r: NDArray, s: NDArray | float) -> float:
        return float((np.abs(r**-alpha - s**-alpha) ** (1 / (alpha + 1))).sum())

    r, s = rank_row(a), rank_row(b)
    own_r, own_s = r[r > 0], s[s > 0]
    far_r, far_s = len(own_r) + len(own_s) / 2, len(own_s) + len(own_r) / 2
    if not far_r:
        return 0.0
    either = (r > 0) | (s > 0)
    r, s = r[either], s[either]
    normalizer = total(own_r, far_r) + total(own_s, far_s)
    return total(np.where(r > 0, r, far_r), np.where(s > 0, s, far_s)) / (normalizer or 1)


def seconds(work: Callable[[], object], repeats: int = 5) -> float:
    """The best wall-clock time of some runs."""
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    return min(times)


def baseline_matrix(rows: NDArray, alpha: float, n_sampled: int) -> float:
    """The time of a whole matrix pair by pair, scaled up from a sample of its pairs."""
    pairs = np.random.default_rng(0).choice(len(rows), (n_sampled, 2))
    sample = seconds(lambda: [pair_by_pair(rows[i], rows[j], alpha) for i, j in pairs], 3)
    return sample / n_sampled * len(rows) * (len(rows) - 1) / 2


def report(job: str, peer: str, theirs: float, ours: float, target: float) -> None:
    mark = "" if theirs / ours >= target else " (missed)"
    print(
        f"| {job} | {peer} | {theirs:.3g} s | {ours:.3g} s | {theirs / ours:.3g}× | {target}×{mark} |",
        flush=True,
    )


def turbulence_matrix(scores: NDArray, alpha: float, n_jobs: int = 1) -> NDArray:
    ranks = RankTransformer().fit_transform(scores)
    return pairwise_distances(ranks, metric=RankTurbulence(alpha), n_jobs=n_jobs)


def matrices(frequencies: NDArray, scores: NDArray) -> None:
    for name, alpha, target in (("1", 1, 80), ("1/3", 1 / 3, 50), ("1/12", 1 / 12, 50), ("5", 5, 50)):
        expected = [pair_by_pair(scores[0], row, alpha) for row in scores]
        np.testing.assert_allclose(turbulence_matrix(scores, alpha)[0], expected, rtol=0, atol=1e-12)
        theirs, ours = (
            baseline_matrix(scores, alpha, 2000),
            seconds(partial(turbulence_matrix, scores, alpha)),
        )
        report(f"Rank-turbulence matrix, alpha {name}", "pair by pair", theirs, ours, target)
    for job, rows, metric, name, target in (
        ("Jensen-Shannon matrix", frequencies, JensenShannon(), "jensenshannon", 12),
        ("Burrows matrix", scores, Burrows(), "cityblock", 3),
    ):
        ours = seconds(partial(pairwise_distances, rows, metric=metric))
        report(job, f"SciPy `pdist`, `{name}`", seconds(partial(pdist, rows, name), 3), ours, target)


def threads(frequencies: NDArray, scores: NDArray) -> None:
    """At 400 texts, and for the quickest kernel at four times as many, where it runs long enough to share."""
    for job, rows, metric in (
        ("rank turbulence", RankTransformer().fit_transform(scores), RankTurbulence()),
        ("Jensen-Shannon", frequencies, JensenShannon()),
        ("Burrows", scores, Burrows()),
        ("Burrows, 1,600 texts", np.tile(scores, (4, 1)), Burrows()),
    ):
        one, two = (seconds(partial(pairwise_distances, rows, metric=metric, n_jobs=n), 7) for n in (1, 2))
        report(f"Two threads, {job}", "one thread", one, two, 1.7)


def neighbors(scores: NDArray) -> None:
    ranks, labels = RankTransformer().fit_transform(scores), np.arange(350) % 25
    times = []
    for metric in (partial(pair_by_pair, alpha=1 / 3), RankTurbulence()):
        fitted = KNeighborsClassifier(1, metric=metric, algorithm="brute").fit(ranks[:350], labels)
        times.append(seconds(partial(fitted.predict, ranks[380:]), 3))
    report("`KNeighborsClassifier(metric=RankTurbulence())`", "pair by pair", *times, 15)


def grid(counts: object, authors: list[str]) -> None:
    """Our whole grid, with PAM and four more Deltas, against the baseline's rank turbulence alone."""
    theirs = 0.0
    for mfw in PAPER_MFW:
        plain = MostFrequentWords(int(mfw)).fit_transform(counts)
        scaled = [ZScoreTransformer(center=center).fit_transform(plain) for center in (True, False)]
        theirs += sum(baseline_matrix(rows, alpha, 10) for rows in (plain, *scaled) for alpha in PAPER_ALPHAS)
    sweep = partial(
        evaluate_clustering,
        counts,
        authors,
        delta=["burrows", "quadratic", "cosine", "jensen_shannon", "rank_turbulence"],
        mfw=PAPER_MFW.tolist(),
        alpha=PAPER_ALPHAS,
        scaling=["none", "uncentered", "centered"],
        init="heuristic",
    )
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Left out of the sweep")  # Jensen-Shannon on centered scores.
        report("The paper's clustering grid", "pair by pair", theirs, seconds(sweep, 2), 30)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("folder")
    corpus, counter = load_corpus(parser.parse_args().folder), TokenCounter()
    counts = counter.fit_transform(corpus.texts)
    samples = counter.transform_samples(corpus.texts, 20_000).X
    frequencies = MostFrequentWords(2000).fit_transform(
        samples[np.linspace(0, samples.shape[0] - 1, 400, dtype=int)]
    )
    scores = ZScoreTransformer().fit_transform(frequencies)

    print("| Job | Against | Theirs | Ours | Ratio | Target |\n|---|---|--:|--:|--:|--:|")
    with threadpool_limits(1):
        matrices(frequencies, scores)
        threads(frequencies, scores)
        neighbors(scores)
        grid(counts, corpus.require_authors())


if __name__ == "__main__":
    main()

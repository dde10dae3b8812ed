"""Time and memory of distances and predictions at the usual size and at ten times that.

Usage: python benchmarks/scale.py

The rows are random frequencies of 2,000 words. Memory is the peak of Python's and NumPy's allocations, the
input included. benchmarks/counting.py does the same for counting.
"""

import time
import tracemalloc
from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

from skstylo import DeltaClassifier, DeltaDistance

USUAL = 635


def table(n_texts: int) -> NDArray:
    return np.random.default_rng(0).gamma(4, 0.02 / np.arange(1, 2001), (n_texts, 2000))


def measure(job: str, work: Callable[[NDArray], NDArray], power: int) -> None:
    """Print a row for a job whose work grows with the number of texts to this power."""
    work(table(10))
    times = []
    for n_texts in (USUAL, USUAL, 10 * USUAL):
        rows = table(n_texts)
        start = time.perf_counter()
        work(rows)
        times.append(time.perf_counter() - start)
    tracemalloc.start()
    size = rows.nbytes + work(rows).nbytes
    peak = rows.nbytes + tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    usual = min(times[:2])
    print(
        f"| {job} | {usual:.2f} s | {times[2]:.1f} s | {times[2] / usual:.0f}× | {10**power}× "
        f"| {peak / 2**20:,.0f} MiB | {peak / size:.2f}× |",
        flush=True,
    )


def main() -> None:
    print(
        "| Job | 635 texts | 6,350 texts | Time grows | Work grows | Peak memory | Over input plus result |"
    )
    print("|---|--:|--:|--:|--:|--:|--:|")
    for delta in ("burrows", "cosine", "jensen_shannon", "rank_turbulence"):
        measure(f"`{delta}` matrix", DeltaDistance(delta, mfw=2000).fit_transform, 2)
    classifier = DeltaClassifier(mfw=2000, profile="text").fit(table(USUAL), np.arange(USUAL) % 89)
    measure("Prediction from 635 known texts", classifier.predict, 1)


if __name__ == "__main__":
    main()

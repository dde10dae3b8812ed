"""Time and memory of counting a folder of UTF-8 .txt files.

    python benchmarks/counting.py FOLDER

Times are CPU seconds on one thread. Each memory figure comes from a process of its own, which reads one file
at a time.
"""

import argparse
import multiprocessing
import sys
import time
from collections.abc import Callable, Iterator
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from typing import Any

import numpy as np
import psutil
from sklearn.feature_extraction.text import CountVectorizer

from skstylo.text import FrequencyVectorizer, TokenCounter

# The standard library's nearest pattern to a run of letters. The script checks that the counts agree.
LETTERS = r"[^\W\d_]+"

JOBS = {
    "words": (TokenCounter(), 1),
    "words, the folder ten times": (TokenCounter(), 10),
    "word 3-5-grams, all counts": (TokenCounter(ngram_range=(3, 5)), 1),
    "word 3-5-grams, 2,000 most frequent": (FrequencyVectorizer(2000, ngram_range=(3, 5)), 1),
    "character 3-5-grams, all counts": (TokenCounter(analyzer="char", ngram_range=(3, 5)), 1),
}


def read(files: list[Path]) -> Iterator[str]:
    """The texts, one at a time."""
    return (file.read_text(encoding="utf-8-sig") for file in files)


def timed(work: Callable[[], Any], repeats: int = 1) -> tuple[float, Any]:
    """The least CPU time of some runs, and the result."""
    times = []
    for _ in range(repeats):
        start = time.process_time()
        result = work()
        times.append(time.process_time() - start)
    return min(times), result


def peak_mib() -> float:
    """The most memory that this process has held."""
    if sys.platform == "win32":
        return psutil.Process().memory_info().peak_wset / 2**20
    import resource

    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)


def run_job(name: str, files: list[Path]) -> str:
    """Do one job, and describe it as a row of the table."""
    counter, copies = JOBS[name]
    TokenCounter().fit(["Load the kernel"])
    before = peak_mib()
    seconds, _ = timed(lambda: counter.fit_transform(read(files * copies)))
    peak = peak_mib()
    return f"| {name} | {counter.n_tokens_:,} | {seconds:.2f} | {peak:,.0f} | {peak - before:,.0f} |"


def compare(files: list[Path], repeats: int) -> None:
    """Print the ratio to CountVectorizer, and the time of counting samples."""
    texts = list(read(files))
    ours, theirs = TokenCounter().fit(["Load the kernel"]), CountVectorizer(token_pattern=LETTERS)
    our_time, our_counts = timed(lambda: ours.fit_transform(texts), repeats)
    their_time, their_counts = timed(lambda: theirs.fit_transform(texts), repeats)
    _, left, right = np.intersect1d(
        ours.get_feature_names_out(), theirs.get_feature_names_out(), return_indices=True
    )
    agreed = our_counts[:, left].minimum(their_counts[:, right]).sum()
    print(f"{len(texts)} texts, {our_counts.sum():,} words, of which both tools count {agreed:,} alike")
    print(f"TokenCounter {our_time:.2f} s, CountVectorizer {their_time:.2f} s: {their_time / our_time:.1f}×")

    whole_time, _ = timed(lambda: ours.transform(texts), repeats)
    options = {"method": "even", "n_samples": 40, "short": "keep"}
    sample_time, _ = timed(lambda: ours.transform_samples(texts, 2000, **options), max(repeats, 2))
    print(f"transform {whole_time:.2f} s; 40 samples of 2,000 words from each text {sample_time:.2f} s")


def main() -> None:
    """Run everything on the folder named on the command line."""
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("folder", type=Path, help="a folder of UTF-8 .txt files")
    parser.add_argument(
        "--repeats", type=int, default=3, help="runs of each timing, of which the best counts"
    )
    arguments = parser.parse_args()
    files = sorted(arguments.folder.glob("*.txt"))
    if not files:
        parser.error(f"{arguments.folder} holds no .txt files")

    # A child's peak starts from its parent's size, so these jobs come before the parent reads the texts.
    print("| Job | Tokens | CPU s | Peak MiB | Above start-up, MiB |\n|---|--:|--:|--:|--:|")
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn"), max_tasks_per_child=1) as pool:
        for name in JOBS:
            print(pool.submit(run_job, name, files).result(), flush=True)
    print()
    compare(files, arguments.repeats)


if __name__ == "__main__":
    main()

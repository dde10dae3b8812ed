"""The identifier's time and memory at the size of Reuters C50, and at ten times that.

Usage: python benchmarks/many_authors.py

Each made-up author has 50 texts of 500 words. A tenth as many texts are then identified. Each size runs in a
process of its own, on an idle machine under Linux or macOS.
"""

import resource
import subprocess
import sys
import time

import numpy as np

from skstylo import AuthorIdentifier

WORDS, TEXT_LENGTH = 30_000, 500


def made_up(n_authors: int, n_texts: int, seed: int) -> tuple[list[str], list[int]]:
    """Words and marks drawn from Zipf's law, bent by each author's habits."""
    spelling = np.random.default_rng(0)
    letters = spelling.choice(list("eeeettaaooiinnsshrrdlcumwfgypb"), (WORDS, 9))
    words = ["".join(row[: 2 + len(str(rank)) + rank % 3]) for rank, row in enumerate(letters)]
    tokens = np.array([",", ".", *words[2:200], *map(str.title, words[200:400]), *words[400:]], dtype=object)
    texts = []
    for author in range(n_authors):
        weights = np.exp(np.random.default_rng(author).normal(0, 0.45, WORDS)) / np.arange(3, WORDS + 3)
        shape = n_texts, TEXT_LENGTH
        texts += map(
            " ".join, np.random.default_rng([seed, author]).choice(tokens, shape, p=weights / weights.sum())
        )
    return texts, np.repeat(range(n_authors), n_texts).tolist()


def measure(n_authors: int) -> None:
    known, (asked, truth) = made_up(n_authors, 50, 1), made_up(n_authors, 5, 2)
    AuthorIdentifier().fit(*made_up(4, 3, 1)).identify(asked[:2])  # Compiles the kernels.
    start = time.perf_counter()
    table = AuthorIdentifier(n_jobs=-1).fit(*known).identify(asked).table
    seconds, peak = time.perf_counter() - start, resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    print(seconds, peak * (1 if sys.platform == "darwin" else 1024) / 1e9, np.mean(table["author"] == truth))


def main() -> None:
    print("| Authors | Known texts | Time | Grows | Peak memory | Accuracy |\n|--:|--:|--:|--:|--:|--:|")
    times = []
    for n_authors in (50, 500):
        printed = subprocess.check_output([sys.executable, __file__, str(n_authors)])
        seconds, gigabytes, accuracy = map(float, printed.split())
        times.append(seconds)
        print(
            f"| {n_authors} | {50 * n_authors:,} | {seconds:.0f} s | {seconds / times[0]:.1f}× "
            f"| {gigabytes:.1f} GB | {accuracy:.2f} |",
            flush=True,
        )


if __name__ == "__main__":
    measure(int(sys.argv[1])) if sys.argv[1:] else main()

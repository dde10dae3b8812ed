"""Where the verdicts of ``attribute`` are at their weakest: few known authors, and works that come in parts.

Usage: python benchmarks/verdicts.py DATA

DATA holds refcor/French and hard/latin/known.
"""

import argparse
import warnings
from pathlib import Path

import numpy as np

from skstylo import Attributor, SkstyloWarning, load_corpus
from skstylo.evaluate import evaluate_attribution

N_DRAWS = 10


def few_authors(folder: Path) -> None:
    """Some authors are drawn as the known ones, and all the other authors' texts are questioned."""
    corpus, random = load_corpus(folder), np.random.default_rng(0)
    texts, authors = np.array([text[:60_000] for text in corpus.texts], object), np.array(corpus.authors)
    print("| Known authors | Outsiders who get `likely` | In the worst draw |\n|--:|--:|--:|")
    for n_authors in (5, 10):
        shares = []
        for _ in range(N_DRAWS):
            known = np.isin(authors, random.choice(np.unique(authors), n_authors, replace=False))
            table = Attributor().fit(texts[known], authors[known]).attribute(texts[~known]).table
            shares.append((table["verdict"] == "likely").mean())
        print(f"| {n_authors} | {np.mean(shares):.0%} | {max(shares):.0%} |", flush=True)


def works_in_parts(folder: Path) -> None:
    """Leave one file out, and then one work."""
    corpus = load_corpus(folder)
    for unit, groups in (("file", None), ("work", [name.split(".part")[0] for name in corpus.names])):
        scores = evaluate_attribution(corpus.texts, corpus.authors, delta="whitened", groups=groups)
        print(f"Latin verse, a {unit} left out at a time: {scores['accuracy'].item():.0%} right")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("data", type=Path)
    data = parser.parse_args().data
    warnings.simplefilter("ignore", SkstyloWarning)
    few_authors(data / "refcor/French")
    works_in_parts(data / "hard/latin/known")

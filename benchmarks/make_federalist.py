"""Count the Federalist Papers for ``skstylo.datasets.load_federalist``.

Usage: python benchmarks/make_federalist.py FOLDER

FOLDER holds Project Gutenberg's e-text no. 1404 cut into the 85 papers, without their bylines, in files named
as ``Madison_10.txt``.
"""

import sys
from pathlib import Path

import pandas as pd

from skstylo import TokenCounter, load_corpus
from skstylo.io import format_table, save_bytes

TARGET = Path(__file__).parents[1] / "skstylo" / "datasets" / "federalist.csv"


def main(folder: str) -> None:
    corpus, counter = load_corpus(folder), TokenCounter()
    counts = counter.fit_transform(corpus.texts).toarray()[:, :-1]
    table = pd.DataFrame(counts, columns=counter.get_feature_names_out()[:-1])
    table.insert(0, "text", corpus.names, allow_duplicates=True)
    save_bytes(format_table(table, "csv").encode(), TARGET, force=True)


if __name__ == "__main__":
    main(*sys.argv[1:])

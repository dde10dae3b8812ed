"""How the novels are split into known and tested ones, the same way for every method."""

from collections.abc import Iterator

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from skstylo import Corpus
from skstylo.text import sample_texts

LANGUAGES = ("English", "French", "German")
Score = tuple[str, str, float]
"""A row, a column and the figure in that cell."""


def held_out(authors: NDArray, fold: int) -> NDArray[np.bool_]:
    """Each author's novel number ``fold``, where the author has that many."""
    return (pd.Series(authors).groupby(authors).cumcount() == fold).to_numpy()


def passages_of(corpus: Corpus, tested: NDArray[np.bool_], length: int) -> tuple[list[str], NDArray]:
    """Ten evenly spaced passages of each tested novel, and their authors."""
    novels = corpus.subset(tested)
    cut = sample_texts(novels.texts, length, method="even", n_samples=10)
    return cut.X, np.array(novels.authors)[cut.groups]


def without_a_quarter(authors: NDArray) -> Iterator[NDArray[np.bool_]]:
    """Four folds, each testing a quarter of the authors and one novel of every other author."""
    for fold in range(4):
        yield np.isin(authors, np.unique(authors)[fold::4]) | held_out(authors, fold % 3)

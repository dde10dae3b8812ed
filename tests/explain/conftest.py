from types import SimpleNamespace

import numpy as np
import pandas as pd
import pytest


@pytest.fixture(scope="session")
def corpus():
    """Counts of 80 tokens in six texts by each of four authors, and a way to draw more."""
    generator = np.random.default_rng(0)
    authors = ["abe", "bea", "cal", "zed"]
    habits = {author: generator.normal(0, 0.3, 80) for author in authors}

    def draw(author, n_texts, generator):
        weights = np.exp(habits[author] + generator.normal(0, 0.2, (n_texts, 80))) / np.arange(3, 83)
        return np.array([generator.multinomial(generator.integers(1500, 2500), w / w.sum()) for w in weights])

    y = np.repeat(authors, 6)
    names = [f"{author}_{number}" for author in authors for number in range(6)]
    X = np.vstack([draw(author, 6, generator) for author in authors])
    table = pd.DataFrame(X, index=names, columns=[f"w{column}" for column in range(80)])
    return SimpleNamespace(X=X, y=y, names=names, table=table, draw=draw)


@pytest.fixture(scope="session")
def by_hand(corpus):
    """The frequencies and z-scores of the most frequent tokens, with pandas alone."""

    def compute(mfw, rows=slice(None)):
        kept = corpus.table.sum().sort_values(ascending=False, kind="stable").index[:mfw]
        frequencies = corpus.table.div(corpus.table.sum(axis=1), axis=0)[kept]
        return frequencies, (frequencies - frequencies[rows].mean()) / frequencies[rows].std()

    return compute

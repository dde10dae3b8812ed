from collections import Counter

import numpy as np
import pandas as pd
import pytest
from scipy.spatial.distance import cdist, pdist
from scipy.stats import zscore

from skstylo import SkstyloWarning, metrics
from skstylo.cluster import neighbor_network

TABLE = np.random.default_rng(1).uniform(0.01, 0.02, (10, 40))


def weights(edges):
    return {frozenset([a, b]): weight for a, b, weight, _ in edges.itertuples(index=False)}


@pytest.mark.parametrize(("delta", "metric"), [("burrows", "cityblock"), ("hoover", metrics.hoover)])
def test_the_three_nearest_from_each_text_score_3_2_1(delta, metric):
    expected = Counter()
    for mfw in (20, 30, 40):
        scores = zscore(TABLE[:, :mfw], ddof=1)
        for text, row in enumerate(cdist(scores, scores, metric)):
            for points, neighbor in zip((3, 2, 1), row.argsort()[1:], strict=False):
                expected[frozenset([str(text), str(neighbor)])] += points
    edges = neighbor_network(TABLE, delta=delta, mfw=[20, 30, 40]).edges
    assert weights(edges) == expected
    assert len(edges) == len(expected)


def test_the_edges_of_a_run_of_r_stylo(data):
    run = data / "stylo" / "run"
    table = pd.read_csv(run / "table_with_frequencies.txt", sep=" ", keep_default_na=False).T
    theirs = pd.read_csv(run / "EDGES.csv")
    ours = neighbor_network(table, delta="burrows", mfw=[200]).edges
    assert list(ours.columns) == list(theirs.columns)
    assert weights(ours) == weights(theirs)


def test_a_duplicate_is_a_neighbor_and_no_text_is_its_own():
    with pytest.warns(SkstyloWarning, match="0 and 10"):
        edges = neighbor_network(np.vstack([TABLE, TABLE[0]]), mfw=[40]).edges
    assert weights(edges)[frozenset(["0", "10"])] == 6
    assert (edges.Source != edges.Target).all()


def test_the_layout_repeats_and_keeps_unlinked_authors_apart(counted_novels):
    X, names, authors = counted_novels
    first, second = (neighbor_network(X, names, mfw=[300, 400]) for _ in range(2))
    assert len(first.edges) == 5 * 6
    assert np.array_equal(first.coordinates, second.coordinates)
    apart, same = pdist(first.coordinates), pdist(pd.factorize(np.array(authors))[0][:, None]) == 0
    assert apart.max() / 100 < apart[same].min() <= apart[same].max() < apart[~same].min()


def test_two_texts_are_too_few():
    with pytest.raises(ValueError, match="A network needs at least 3 texts"):
        neighbor_network(TABLE[:2])

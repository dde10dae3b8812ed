import itertools
import re

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.cluster import hierarchy
from scipy.spatial.distance import cdist

from skstylo import SkstyloWarning
from skstylo.cluster import linkage_tree

THREE = [[0, 1, 4], [1, 0, 5], [4, 5, 0]]
POINTS = np.random.default_rng(0).normal(size=(12, 5))
DISTANCES = cdist(POINTS, POINTS, "cityblock")


@pytest.mark.parametrize(
    ("method", "height"),
    [
        ("average", 4.5),
        ("single", 4),
        ("complete", 5),
        ("ward_d", (2 * 4 + 2 * 5 - 1) / 3),
        ("ward", ((2 * 16 + 2 * 25 - 1) / 3) ** 0.5),
    ],
)
def test_the_heights_of_three_texts(method, height):
    assert linkage_tree(THREE, method=method).heights == pytest.approx([1, height])


def test_ward_d_is_the_lance_williams_rule_on_unsquared_distances():
    groups = {frozenset([str(i)]) for i in range(12)}
    apart = {frozenset([a, b]): DISTANCES[int(*a), int(*b)] for a, b in itertools.combinations(groups, 2)}
    expected = {}
    while len(groups) > 1:
        a, b = min(itertools.combinations(groups, 2), key=lambda pair: apart[frozenset(pair)])
        expected[a | b] = apart[frozenset([a, b])]
        groups -= {a, b}
        for c in groups:
            both = len(a | c) * apart[frozenset([a, c])] + len(b | c) * apart[frozenset([b, c])]
            apart[frozenset([a | b, c])] = (both - len(c) * expected[a | b]) / len(a | b | c)
        groups.add(a | b)
    tree = linkage_tree(DISTANCES, method="ward_d")
    assert dict(zip(map(frozenset, tree.groups), tree.heights, strict=True)) == pytest.approx(expected)


def test_scipy_takes_the_linkage_and_every_group_is_a_stretch_of_the_order():
    tree = linkage_tree(DISTANCES)
    assert hierarchy.is_valid_linkage(tree.linkage)
    assert sorted(tree.order) == list(range(12))
    leaves = " " + " ".join(map(str, tree.order)) + " "
    assert all(f" {' '.join(group)} " in leaves for group in tree.groups)


def test_newick_quotes_names():
    tree = linkage_tree(THREE, ["a(1),b_c", "O'Neill", "Гоголь [1842]; x:y"], method="average")
    assert tree.to_newick() == "(('a(1),b_c':1.0,'O''Neill':1.0):3.5,'Гоголь [1842]; x:y':4.5);"


@given(st.lists(st.text("a_'(),:; []"), min_size=3, max_size=3, unique=True))
def test_any_name_can_be_read_back_from_newick(names):
    quoted = re.findall(r"'((?:[^']|'')*)'", linkage_tree(THREE, names).to_newick())
    assert [name.replace("''", "'") for name in quoted] == names


def test_a_chain_deeper_than_the_recursion_limit():
    places = np.arange(1200.0) ** 2
    tree = linkage_tree(np.abs(places[:, None] - places), method="single")
    assert tree.to_newick().startswith("(" * 1199 + "'0'")
    assert tree.order.tolist() == list(range(1200))


def test_a_frame_names_its_texts():
    assert linkage_tree(pd.DataFrame(THREE, index=list("xyz"), columns=list("xyz"))).names == ("x", "y", "z")


def test_two_directions_are_averaged_and_that_is_said():
    with pytest.warns(SkstyloWarning, match="mean of the two"):
        assert linkage_tree([[0, 1], [3, 0]]).heights.tolist() == [2]


def test_duplicates_are_named():
    with pytest.warns(SkstyloWarning, match="a and c"):
        linkage_tree([[0, 1, 0], [1, 0, 1], [0, 1, 0]], ["a", "b", "c"])


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"distances": [[0]]}, "at least 2 texts"),
        ({"distances": [1, 4, 5]}, "must be square"),
        ({"distances": [[0, np.nan], [1, 0]]}, "NaN"),
        ({"names": ["a", "b"]}, "3 texts but 2 names"),
        ({"names": ["a", "b", "a"]}, "2 texts are named 'a'"),
        ({"method": "centroid"}, "'ward', 'ward_d'"),
    ],
)
def test_bad_input_is_refused(arguments, message):
    with pytest.raises(ValueError, match=message):
        linkage_tree(**{"distances": THREE, **arguments})

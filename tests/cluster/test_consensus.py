from collections import Counter

import numpy as np
import pytest
from scipy.cluster import hierarchy
from scipy.spatial.distance import pdist
from scipy.stats import zscore

from skstylo import SkstyloWarning
from skstylo.cluster import consensus_tree

TABLE = np.random.default_rng(1).uniform(0.01, 0.02, (14, 40))
LENGTHS = range(22, 41, 2)


def supports(tree):
    return dict(zip(map(frozenset, tree.groups), tree.support, strict=True))


@pytest.mark.parametrize(("min_support", "least_votes"), [(0.5, 6), (0.7, 7), (1, 10)])
def test_the_groups_are_those_of_most_of_scipys_trees(min_support, least_votes):
    votes = Counter()
    for mfw in LENGTHS:
        linkage = hierarchy.ward(pdist(zscore(TABLE[:, :mfw]), "cityblock"))
        nodes = hierarchy.to_tree(linkage, rd=True)[1][len(TABLE) :]
        votes.update(frozenset(map(str, node.pre_order())) for node in nodes)
    tree = consensus_tree(TABLE, delta="burrows", mfw=LENGTHS, min_support=min_support)
    assert supports(tree) == {group: n / 10 for group, n in votes.items() if n >= least_votes}
    assert sorted(tree.order) == list(range(14))
    assert tree.linkage is None


def test_half_of_the_trees_are_no_majority():
    # The first word pairs a with b; with the second word, b is nearer to c.
    table = [[0.5, 0.1], [0.6, 0.4], [0.8, 0.4]]
    tree = consensus_tree(table, "a b c".split(), delta="burrows", mfw=[1, 2])  # noqa: SIM905
    assert tree.to_newick() == "('a','b','c');"


def test_each_made_up_author_is_a_group_with_full_support(counted_novels):
    X, names, authors = counted_novels
    found = supports(consensus_tree(X, names, mfw=range(100, 501, 100)))
    assert all(found[frozenset(n for n in names if n.startswith(author))] == 1 for author in authors)


def test_the_longest_word_list_votes_once():
    with pytest.warns(SkstyloWarning, match="only 40 tokens.*10 of the 13"):
        padded = consensus_tree(TABLE, mfw=[*LENGTHS, 50, 60, 70, 22])
    assert supports(padded) == supports(consensus_tree(TABLE, mfw=LENGTHS))


def test_one_tree_is_no_consensus():
    with pytest.warns(SkstyloWarning, match="one tree"):
        consensus_tree(TABLE, mfw=30)


def test_the_whitened_delta_needs_the_authors_and_flatters_them():
    with pytest.raises(ValueError, match="author"):
        consensus_tree(TABLE, delta="whitened", mfw=[30, 40])
    with pytest.warns(SkstyloWarning, match="flatter"):
        consensus_tree(TABLE, y=list("ab") * 7, delta="whitened", mfw=[30, 40])


def test_hoovers_two_directions_are_said_to_be_averaged():
    with pytest.warns(SkstyloWarning, match="mean of the two"):
        consensus_tree(TABLE, delta="hoover", mfw=[30, 40])


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"X": TABLE[:2]}, "at least 3 texts"),
        ({"mfw": []}, "whole numbers"),
        ({"mfw": None}, "whole numbers"),
        ({"mfw": "100"}, "whole numbers"),
        ({"mfw": range(0, 30, 10)}, "1 or more"),
        ({"min_support": 70}, "70% is 0.7"),
        ({"min_support": 0.3}, "from 0.5 to 1"),
        ({"delta": "burows"}, "Did you mean 'burrows'"),
    ],
)
def test_bad_input_is_refused(arguments, message):
    with pytest.raises(ValueError, match=message):
        consensus_tree(**{"X": TABLE, "mfw": LENGTHS, **arguments})

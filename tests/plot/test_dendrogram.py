import itertools

import numpy as np
import pytest
from matplotlib.figure import Figure
from scipy.spatial.distance import cdist

from skstylo import plot
from skstylo.cluster import Tree, linkage_tree

THREE = [[0, 4, 1], [4, 0, 5], [1, 5, 0]]


def tree_of(n_authors, each):
    places = (np.arange(n_authors)[:, None] * 100 + np.arange(each)).reshape(-1, 1)
    authors = np.repeat([f"author{i}" for i in range(n_authors)], each)
    return linkage_tree(cdist(places, places), [f"{a}_{i}" for i, a in enumerate(authors)]), authors


def assert_rows_are_legible(ax):
    ax.figure.draw_without_rendering()
    labels = ax.get_yticklabels()
    rows = ax.transData.transform([(0, y) for y in ax.get_yticks()])[:, 1] * 72 / ax.figure.dpi
    assert np.abs(np.diff(rows)).min() >= labels[0].get_size() >= 6


def test_branches_join_the_named_texts_at_their_heights():
    ax = plot.dendrogram(linkage_tree(THREE, ["a", "b", "c"], method="average"))
    row = {label.get_text(): y for label, y in zip(ax.get_yticklabels(), ax.get_yticks(), strict=True)}
    joins = {(a[0], a[1], b[1]) for a, b in ax.collections[0].get_segments() if a[0] == b[0]}
    assert joins == {(1, row["a"], row["c"]), (4.5, (row["a"] + row["c"]) / 2, row["b"])}
    assert "Mean distance" in ax.get_xlabel()


def test_support_is_never_rounded_up_and_the_root_has_none():
    children, support = ((0, 1), (2, 3), (5, 6, 4)), np.array([0.999, 0.58, 1])
    ax = plot.dendrogram(Tree(tuple("abcde"), children, np.array([1.0, 1, 2]), "ward", support))
    assert [(text.get_text(), text.xy) for text in ax.texts] == [("99", (1, 0.5)), ("58", (1, 2.5))]


@pytest.mark.parametrize(("n_authors", "each"), [(25, 3), (23, 7)])
def test_every_name_has_room(n_authors, each):
    tree, authors = tree_of(n_authors, each)
    ax = plot.dendrogram(tree, color_by=authors)
    assert len(ax.get_yticklabels()) == n_authors * each
    assert_rows_are_legible(ax)


def test_short_axes_name_authors_in_place_of_texts():
    tree, authors = tree_of(89, 7)
    ax = plot.dendrogram(tree, color_by=authors, ax=Figure((6, 11)).subplots())
    named = {y: label.get_text() for y, label in zip(ax.get_yticks(), ax.get_yticklabels(), strict=True)}
    assert named == {row: authors[tree.order[row]] for row in range(3, 89 * 7, 7)}
    assert_rows_are_legible(ax)


def test_neighboring_authors_never_share_a_color():
    # With seven colors, the first, the eighth and the fifteenth author would.
    authors = [f"{i:02}" for i in sorted(range(21), key=lambda i: i % 7)]
    places = np.arange(21.0)[:, None]
    ax = plot.dendrogram(linkage_tree(cdist(places, places)), color_by=authors)
    colors = {c.get_offsets()[0, 1]: tuple(c.get_facecolor()[0]) for c in ax.collections[1:]}
    assert all(colors[a] != colors[b] for a, b in itertools.pairwise(range(21)))


def test_a_matrix_is_not_a_tree():
    with pytest.raises(ValueError, match="linkage_tree"):
        plot.dendrogram(np.array(THREE))


def test_samples_without_room_are_named_by_work_and_a_lone_questioned_one_is_kept():
    tree, authors = tree_of(10, 30)
    works, authors = [f"work {i // 15}" for i in range(300)], authors.astype(object)
    works[20], authors[20] = "disputed", None
    ax = plot.dendrogram(tree, color_by=authors, works=works, size=(6, 9))
    named = {label.get_text(): label for label in ax.get_yticklabels()}
    assert named["disputed"].get_weight() == "bold"
    assert named["work 4"].get_position()[1] == 67
    assert_rows_are_legible(ax)


@pytest.mark.filterwarnings("ignore:There are 45 categories")
def test_neighbors_differ_even_when_the_symbols_run_out():
    # In gray there are 39 symbols, so the first and the fortieth author would have the same.
    authors = [f"{i:02}" for i in sorted(range(45), key=lambda i: i % 39)]
    places = np.arange(45.0)[:, None]
    ax = plot.dendrogram(linkage_tree(cdist(places, places)), color_by=authors, grayscale=True)
    looks = {
        c.get_offsets()[0, 1]: (c.get_facecolor().tolist(), c.get_paths()[0].vertices.tolist())
        for c in ax.collections[1:]
    }
    assert all(looks[a] != looks[b] for a, b in itertools.pairwise(range(45)))


def test_in_a_narrow_figure_the_legend_goes_beneath_and_leaves_the_tree_its_width():
    names = [f"a rather long title, part {number}" for number in range(8)]
    tree = linkage_tree(abs(np.arange(8.0) - np.arange(8)[:, None]), names)
    ax = plot.dendrogram(tree, color_by=["Fletcher, John", "Shakespeare, William"] * 4, size=(4.5, 5))
    ax.figure.draw_without_rendering()
    legend = ax.get_legend().get_window_extent()
    assert 0 < legend.y0 < legend.y1 < ax.xaxis.label.get_window_extent().y0
    assert ax.bbox.width > 0.45 * ax.figure.bbox.width

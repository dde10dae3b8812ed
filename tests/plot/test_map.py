import itertools

import numpy as np
import pandas as pd
import pytest

from skstylo import plot
from skstylo.cluster import Network


def clumps(n_authors, each):
    random = np.random.default_rng(0)
    points = np.repeat(random.uniform(0, 1, (n_authors, 2)), each, axis=0)
    authors = np.repeat([f"Автор{i}" for i in range(n_authors)], each)
    return (
        points + random.normal(0, 0.015, points.shape),
        [f"{a}_{i}" for i, a in enumerate(authors)],
        authors,
    )


@pytest.mark.parametrize(("n_authors", "each"), [(25, 3), (89, 7)])
def test_labels_belong_to_their_points_and_cover_nothing(n_authors, each):
    points, names, authors = clumps(n_authors, each)
    ax = plot.text_map(points, names=names, color_by=authors)
    ax.figure.draw_without_rendering()
    labels = [text for text in ax.texts if text.get_text()]
    wanted = names if each == 3 else authors
    assert sorted(label.get_text() for label in labels) == sorted(set(wanted))
    assert all(wanted[(points == label.xy).all(axis=1).argmax()] == label.get_text() for label in labels)
    boxes = [label.get_window_extent().padded(-0.5) for label in labels]
    assert not any(a.overlaps(b) for a, b in itertools.combinations(boxes, 2))
    assert not any(box.count_contains(ax.transData.transform(points)) for box in boxes)


def test_both_axes_have_one_scale():
    ax = plot.text_map([[0, 0], [10, 1]])
    ax.figure.draw_without_rendering()
    across, up = np.diff(ax.transData.transform([[0, 0], [1, 1]]), axis=0)[0]
    assert across == pytest.approx(up, rel=0.01)


def test_names_without_room_are_owned_up_to():
    ax = plot.text_map([[0, 0]] * 79 + [[1, 1]], names=[f"a long name, number {i}" for i in range(80)])
    shown = [text.get_text() for text in ax.texts if text.get_text()]
    assert shown[-1] == f"No room for {80 - len(shown[:-1])} of the 80 names"


def test_an_edge_joins_its_texts_and_is_as_thick_as_it_is_heavy():
    edges = pd.DataFrame({"Source": ["c", "a"], "Target": ["a", "b"], "Weight": [6, 1], "Type": "undirected"})
    network = Network(("a", "b", "c"), edges)
    lines = plot.network(network).collections[0]
    assert np.array_equal(lines.get_segments(), network.coordinates[[[0, 1], [2, 0]]])
    assert lines.get_linewidths()[0] < lines.get_linewidths()[1]


@pytest.mark.parametrize("coordinates", [np.zeros((3, 3)), [[0, np.nan]], []])
def test_bad_coordinates_are_refused(coordinates):
    with pytest.raises(ValueError, match="two finite coordinates"):
        plot.text_map(coordinates)

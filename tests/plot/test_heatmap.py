import numpy as np
import pytest
from scipy.spatial.distance import cdist

from skstylo import plot


def test_cells_follow_their_names_and_an_asymmetric_matrix_is_not_mirrored():
    ax = plot.heatmap([[0, 1, 2], [3, 0, 4], [5, 6, 0]], ["a", "b", "c"], order=[2, 0, 1])
    assert ax.images[0].get_array().tolist() == [[None, 5, 6], [2, None, 1], [4, 3, None]]
    for labels in (ax.get_xticklabels(), ax.get_yticklabels()):
        assert [label.get_text() for label in labels] == ["c", "a", "b"]
    assert (ax.get_ylabel(), ax.get_xlabel()) == ("From", "To")


def test_a_duplicate_does_not_flatten_the_scale_and_the_bar_shows_it():
    points = np.random.default_rng(0).normal(size=(75, 200))
    points[1] = points[0]
    image = plot.heatmap(cdist(points, points)).images[0]
    assert image.norm.vmin > 15
    assert image.colorbar.extend == "both"


def test_many_texts_are_named_by_author():
    points = np.random.default_rng(0).normal(size=(89 * 7, 3))
    authors = np.repeat([f"author{i}" for i in range(89)], 7)
    ax = plot.heatmap(cdist(points, points), [f"{a}_{i}" for i, a in enumerate(authors)], color_by=authors)
    assert [label.get_text() for label in ax.get_yticklabels()] == authors[::7].tolist()
    assert ax.get_yticks().tolist() == list(range(3, 89 * 7, 7))


@pytest.mark.parametrize("order", [[0, 0, 1], [0, 1], [0.0, 1.0, 2.0], ["a", "b", "c"]])
def test_an_order_must_hold_every_row_once(order):
    with pytest.raises(ValueError, match="each number from 0 to 2 once"):
        plot.heatmap(1 - np.eye(3), order=order)

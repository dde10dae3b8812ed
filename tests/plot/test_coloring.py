"""What ``color_by`` and names do, in all four pictures of groups."""

import io
from xml.etree import ElementTree

import matplotlib
import numpy as np
import pandas as pd
import pytest
from matplotlib.figure import Figure

from skstylo import SkstyloWarning, plot
from skstylo.cluster import linkage_tree, neighbor_network

NAMES = ["$5_a$", "_x", "<b>x_a", "Гоголь_Нос"]
POINTS = np.array([[0, 0], [1, 0], [2, 1], [3, 3]])
DISTANCES = np.abs(POINTS[:, None] - POINTS).sum(axis=2)
PICTURES = {
    "tree": lambda **options: plot.dendrogram(linkage_tree(DISTANCES, NAMES), **options),
    "map": lambda **options: plot.text_map(POINTS, names=NAMES, **options),
    "heatmap": lambda **options: plot.heatmap(DISTANCES, NAMES, **options),
    "network": lambda **options: plot.network(
        neighbor_network(POINTS + np.array([1, 6]), NAMES, delta="burrows", mfw=[2]), **options
    ),
}


def words_in(ax):
    svg = io.BytesIO()
    with matplotlib.rc_context({"svg.fonttype": "none"}):
        ax.figure.savefig(svg, format="svg")
    return {text.text for text in ElementTree.fromstring(svg.getvalue()).iterfind(".//{*}text")}


@pytest.mark.filterwarnings("error::UserWarning")  # A missing glyph is one.
@pytest.mark.parametrize("picture", PICTURES)
def test_names_and_categories_appear_as_typed(picture):
    ax = PICTURES[picture](color_by=pd.Series(["$p$", "_q", None, "Ж"], name="$g$"))
    assert words_in(ax) >= {*NAMES, "$p$", "_q", "Ж", "$g$", "not given"}


@pytest.mark.parametrize("picture", PICTURES)
def test_years_get_a_color_bar_in_whole_years_on_the_given_axes(picture):
    ax = Figure((7, 5), layout="constrained").subplots()
    assert PICTURES[picture](color_by=pd.Series([1850, None, 1851, 1852], name="year"), ax=ax) is ax
    assert words_in(ax) >= {"year", "1850", "1851", "1852", "not given"}


@pytest.mark.parametrize("kind", [dict, pd.Series])
def test_named_values_are_matched_by_name(kind):
    missing, known = PICTURES["map"](color_by=kind({NAMES[3]: 30, NAMES[0]: 5, NAMES[1]: 10})).collections
    assert missing.get_offsets().tolist() == [[2, 1]]
    assert known.get_offsets().tolist() == [[0, 0], [1, 0], [3, 3]]
    assert known.get_array().tolist() == [5, 10, 30]


def test_dates_are_drawn_as_years():
    dates = pd.to_datetime(["1850-01-01", "1860-07-02", None, "1900-01-01"])
    assert PICTURES["map"](color_by=dates).collections[1].get_array().tolist() == [1850, 1860.5, 1900]


def test_categorical_numbers_keep_their_order_in_a_legend():
    legend = PICTURES["map"](color_by=pd.Categorical([10, 2, 2, 1])).get_legend()
    assert [text.get_text() for text in legend.get_texts()] == ["1", "2", "10"]


def test_each_of_89_authors_has_a_symbol_of_its_own():
    places = np.arange(89.0) ** 1.5
    authors = [f"a{i}" for i in np.random.default_rng(0).permutation(89)]
    ax = plot.dendrogram(linkage_tree(np.abs(places[:, None] - places)), color_by=authors)
    assert len({(key.get_color(), key.get_marker()) for key in ax.get_legend().legend_handles}) == 89


def test_more_categories_than_symbols_are_said():
    with pytest.warns(SkstyloWarning, match="symbols repeat"):
        plot.text_map(np.arange(200).reshape(100, 2), color_by=list(map(str, range(100))))


@pytest.mark.parametrize(
    ("color_by", "message"),
    [("year", "a value for each text"), (["a", "b"], "4 texts but 2 values"), ({"z": 1}, "texts' names")],
)
def test_bad_values_are_refused(color_by, message):
    with pytest.raises(ValueError, match=message):
        PICTURES["map"](color_by=color_by)

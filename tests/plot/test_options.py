"""What the options do, in every picture."""

import io
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from urllib.parse import unquote
from xml.etree import ElementTree

import matplotlib
import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
import pytest
from matplotlib.figure import Figure
from matplotlib.text import Text
from PIL import Image

from skstylo import Attributor, DeltaDistance, plot
from skstylo.attribution import roll
from skstylo.cluster import linkage_tree, neighbor_network, principal_components
from skstylo.explain import ContributionExplainer, zeta

pytestmark = pytest.mark.filterwarnings("error::UserWarning")

NAMES, AUTHORS = ["oak", "elm", "ash", "yew"], ["Abe", "Abe", "Zed", None]
TOKENS = ["the", 'a "<b>', "--ё"]
X = np.array([[6, 3, 1], [5, 3, 2], [2, 7, 1], [1, 7, 3]])
D = np.abs(X[:, None] - X).sum(axis=2)
KNOWN = ["a a b " * 9, "a a a b " * 9, "a b b " * 9, "a b b b " * 9]


def shift():
    return ContributionExplainer("minmax").fit(X, feature_names=TOKENS).explain(0, 3)


def rolled():
    attributor = Attributor("burrows").fit(KNOWN, ["Abe", "Abe", "Zed", "Zed"])
    return roll(attributor, "a a b " * 10 + "a b b " * 20, window=15, step=3)


OF_TEXTS = {
    "tree": lambda **o: plot.dendrogram(linkage_tree(D, NAMES), color_by=AUTHORS, **o),
    "map": lambda **o: plot.text_map(X[:, :2], names=NAMES, color_by=AUTHORS, **o),
    "heatmap": lambda **o: plot.heatmap(D, NAMES, color_by=AUTHORS, **o),
    "network": lambda **o: plot.network(
        neighbor_network(X, NAMES, delta="burrows", mfw=[3]), color_by=AUTHORS, **o
    ),
    "biplot": lambda **o: plot.biplot(principal_components(X, NAMES, tokens=TOKENS), color_by=AUTHORS, **o),
}
PICTURES = OF_TEXTS | {
    "shift": lambda **o: plot.word_shift(shift(), **o),
    "shifts": lambda **o: plot.word_shifts({"one": shift(), "two": shift()}, **o)[0],
    "segments": lambda **o: plot.zeta_segments(zeta(["oak elm " * 10], ["ash elm " * 10], size=2), **o),
    "rolling": lambda **o: plot.rolling(rolled(), divisions={"One": 0, "Two": 40}, **o),
    "curves": lambda **o: plot.score_curves(pd.DataFrame({"mfw": [1, 2], "ari": [0.2, 0.9]}), **o),
    "confusion": lambda **o: plot.confusion(pd.DataFrame([[2, 1], [0, 2]], NAMES[:2], NAMES[:2]), **o),
}


def lettering(ax):
    ax.figure.draw_without_rendering()
    return {
        text.get_text(): text for text in ax.figure.findobj(Text) if text.get_text() and text.get_visible()
    }


def caption(ax):
    return " ".join(
        " ".join(text.get_text() for text in ax.figure.findobj(lambda it: it.get_gid() == "caption")).split()
    )


@pytest.mark.parametrize("picture", PICTURES)
def test_every_picture_obeys_the_options_and_leaves_pyplot_alone(picture):
    before = dict(matplotlib.rcParams)
    options = {"title": "$\\oops$", "caption": "$_^$ " * 40, "font": "dejavu serif", "grayscale": True}
    ax = PICTURES[picture](size="12.7x10.16cm", pyplot=False, **options)
    pixels = np.asarray(Image.open(io.BytesIO(plot.render(ax, "png"))).convert("RGB"))
    assert pixels.shape == (1200, 1500, 3)
    assert (pixels == pixels[:, :, :1]).all()
    # Nothing is cut off at an edge.
    assert min(pixels[[0, -1]].min(), pixels[:, [0, -1]].min()) == 255
    texts = lettering(ax)
    assert "$\\oops$" in texts
    assert caption(ax) == options["caption"].strip()
    assert {text.get_fontname() for text in texts.values()} == {"DejaVu Serif"}
    assert (plt.get_fignums(), dict(matplotlib.rcParams)) == ([], before)


@pytest.mark.parametrize("picture", OF_TEXTS)
def test_labels_replace_names_and_a_text_without_an_author_stands_out(picture):
    ax = OF_TEXTS[picture](labels={"oak": 1850.0, "yew": "Yew\nTree"})
    texts = lettering(ax)
    assert "oak" not in texts
    assert [texts[name].get_weight() for name in ("1850", "elm", "Yew Tree")] == ["normal", "normal", "bold"]
    (star,) = (symbols for symbols in ax.collections if symbols.get_zorder() > 3)
    assert len(star.get_offsets()) == 1
    assert "Stars mark texts with no author." in caption(ax)


@pytest.mark.parametrize("questioned", [["elm"], "elm", [False, True, False, False], {"elm": True}])
def test_the_questioned_texts_can_be_named(questioned):
    texts = lettering(OF_TEXTS["tree"](questioned=questioned))
    assert [name for name in NAMES if texts[name].get_weight() == "bold"] == ["elm"]


@pytest.mark.parametrize(
    ("settings", "words"),
    [
        (
            {"delta": "rank_turbulence", "alpha": 1 / 3, "mfw": 1000, "culling": 0.25, "unit": "words"},
            "(α = 1/3); the 1,000 most frequent words; culling keeps those in at least 25% of the texts.",
        ),
        (DeltaDistance("cosine", mfw=500).fit(X), "Cosine Delta; the 3 most frequent tokens; no culling."),
        ({"mfw": range(100, 501, 100)}, "The 100 to 500 most frequent tokens, in 5 lists."),
        ({"mfw": None, "sample_size": 2000}, "All tokens; samples of 2,000 words."),
    ],
)
def test_the_caption_states_the_settings(settings, words):
    assert words in caption(OF_TEXTS["tree"](settings=settings))


def test_a_caption_can_be_turned_off_and_stands_clear_of_the_users_axes():
    assert caption(OF_TEXTS["biplot"](caption=False)) == ""
    ax = OF_TEXTS["heatmap"](caption="Mine", title="Top", ax=Figure().subplots())
    texts = lettering(ax)
    assert texts["Mine"].get_window_extent().y1 < ax.get_xticklabels()[0].get_window_extent().y0
    assert ax.get_title() == "Top"


@pytest.mark.parametrize("picture", ["shift", "biplot"])
def test_tokens_can_be_found_in_svg(picture):
    svg = ElementTree.fromstring(plot.render(PICTURES[picture](), "svg"))
    assert sorted(unquote(g.get("data-token")) for g in svg.iterfind(".//*[@class='token']")) == sorted(
        TOKENS
    )


def test_threads_draw_what_one_would():
    def draw(font):
        return plot.render(OF_TEXTS["tree"](font=font, pyplot=False, size=(3, 2.5), caption=False), "png")

    fonts = ["serif", "monospace"] * 2
    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(draw, fonts)) == [draw(font) for font in fonts[:2]] * 2


def test_drawing_without_pyplot_never_imports_it():
    script = (
        "import sys; from skstylo import plot\n"
        "plot.render(plot.heatmap([[0, 1], [1, 0]], pyplot=False)); print('matplotlib.pyplot' in sys.modules)"
    )
    assert subprocess.check_output([sys.executable, "-c", script], text=True).strip() == "False"


@pytest.mark.parametrize(
    ("options", "message"),
    [
        *(
            ({"size": size}, "Write it as 6x4")
            for size in ("big", "1200x800", (6,), 6, (6, np.nan), "1.2.3x4")
        ),
        ({"size": "6x2", "caption": "word " * 300}, "leave no room"),
        ({"size": "2x4"}, "needs a width of"),
        ({"size": "6x4", "ax": Figure().subplots()}, "Leave out one"),
        ({"font": "DejaVu Serf"}, "such as DejaVu Serif"),
        ({"font": "missing.ttf"}, "Cannot read .* as a font"),
        ({"labels": "title"}, "a value for each text"),
        ({"labels": ["a"]}, "4 texts but 1 values in labels"),
        ({"questioned": ["fir"]}, "no text has that name"),
        ({"grayscale": "no"}, "True or False"),
        ({"settings": "cosine"}, "must be a dict"),
        ({"greyscale": True}, "Did you mean grayscale"),
    ],
)
def test_bad_options_name_the_remedy(options, message):
    with pytest.raises((ValueError, TypeError), match=message):
        OF_TEXTS["heatmap"](**options)

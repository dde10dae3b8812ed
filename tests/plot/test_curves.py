import io

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
import pytest

from skstylo import DELTAS, plot


def sweep(*curves, mfw=(1000, 10, 100), score="ari"):
    rows = [(delta, n, alpha, scaling, n / 2000) for delta, alpha, scaling in curves for n in mfw]
    return pd.DataFrame(rows, columns=["delta", "mfw", "alpha", "scaling", score])


def legend(ax):
    return [text.get_text() for text in ax.get_legend().get_texts()]


BURROWS, COSINE = ("burrows", np.nan, "centered"), ("cosine", np.nan, "centered")


def test_each_setting_is_a_line_through_its_scores_in_the_order_of_mfw():
    given = plt.subplots()[1]
    results = sweep(BURROWS, ("rank_turbulence", 1 / 12, "centered"), ("minmax", np.nan, "none"))
    assert plot.score_curves(results, ax=given) is given
    assert legend(given) == ["burrows", "rank_turbulence, α = 1/12", "minmax"]
    assert given.lines[1].get_xydata().tolist() == [[10, 0.005], [100, 0.05], [1000, 0.5]]
    assert (given.get_ylabel(), given.get_xscale()) == ("Adjusted Rand index", "log")


def test_a_scaling_that_is_not_the_deltas_own_is_named():
    assert legend(plot.score_curves(sweep(BURROWS, ("burrows", np.nan, "none")))) == [
        "burrows, centered",
        "burrows, unscaled",
    ]
    assert legend(plot.score_curves(sweep(("burrows", np.nan, "uncentered")))) == ["burrows, uncentered"]


def test_the_papers_protocol_is_named_on_the_axis_or_in_the_legend():
    results = sweep(BURROWS, score="accuracy").assign(balanced_accuracy=0.25, protocol="paper")
    ax = plot.score_curves(results)
    assert ax.get_ylabel() == "Balanced accuracy (paper's protocol)"
    assert ax.lines[0].get_ydata().tolist() == [0.25] * 3
    ax = plot.score_curves(pd.concat([results, results.assign(protocol="held_out")]), "accuracy")
    assert (ax.get_ylabel(), legend(ax)) == ("Accuracy", ["burrows, paper", "burrows, held_out"])


def test_a_delta_looks_the_same_in_every_picture():
    alone, second = (
        plot.score_curves(sweep(COSINE)).lines[0],
        plot.score_curves(sweep(BURROWS, COSINE)).lines[1],
    )
    assert (alone.get_color(), alone.get_marker()) == (second.get_color(), second.get_marker())


@pytest.mark.parametrize(
    "curves",
    [
        [(name, np.nan, scaling) for name in DELTAS for scaling in ("none", "uncentered")],
        [("rank_turbulence", alpha, "centered") for alpha in (0, 0.1, 1 / 3, 1, 2, 5, np.inf)],
        [BURROWS, *[("rank_turbulence", alpha, "centered") for alpha in range(10)]],
    ],
)
def test_no_two_lines_look_alike(curves):
    lines = plot.score_curves(sweep(*curves)).lines
    assert len({(str(n.get_color()), n.get_marker(), n.get_linestyle()) for n in lines}) == len(curves)


def test_added_labels_tell_lines_apart_and_are_shown_as_typed():
    results = pd.concat([sweep(BURROWS).assign(corpus=name) for name in ("$5_^a$", "_b")])
    ax = plot.score_curves(results)
    ax.figure.savefig(io.BytesIO())
    assert legend(ax) == ["burrows, $5_^a$", "burrows, _b"]


def test_a_single_mfw_is_a_visible_point_on_its_own_tick():
    ax = plot.score_curves(sweep(BURROWS, mfw=[500]), legend=False)
    assert (ax.get_xticks().tolist(), ax.lines[0].get_marker(), ax.get_legend()) == ([500], "o", None)


@pytest.mark.parametrize(
    ("results", "score", "message"),
    [
        (pd.concat([sweep(BURROWS)] * 2), None, "two scores at one mfw"),
        (sweep(BURROWS), "accuracy", r"these results have \['ari'\]"),
        (sweep(BURROWS)[:0], None, "needs rows"),
        ([1, 2], None, "needs rows"),
    ],
)
def test_results_that_make_no_curves_are_refused(results, score, message):
    with pytest.raises(ValueError, match=message):
        plot.score_curves(results, score)


def test_a_confusion_picture_has_true_authors_as_rows_and_shades_by_their_share():
    names = ["$5_^a$", "Zed"]
    ax = plot.confusion(pd.DataFrame([[3, 1], [0, 10]], names, names))
    ax.figure.savefig(io.BytesIO())
    assert {text.get_position(): text.get_text() for text in ax.texts} == {
        (0, 0): "3",
        (1, 0): "1",
        (1, 1): "10",
    }
    assert ax.images[0].get_array().tolist() == [[0.75, 0.25], [0, 1]]
    assert [label.get_text() for label in ax.get_yticklabels()] == names
    with pytest.raises(ValueError, match="same authors as rows and as columns"):
        plot.confusion(sweep(BURROWS))

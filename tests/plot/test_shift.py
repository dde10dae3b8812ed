import itertools

import matplotlib.pyplot as plt
import numpy as np
import pytest
from made_up import AUTHORS, made_up_text

from skstylo import plot
from skstylo.explain import ContributionExplainer, zeta
from skstylo.text import TokenCounter

# A missing glyph is only a warning.
pytestmark = pytest.mark.filterwarnings("error::UserWarning")


@pytest.fixture(scope="module")
def explainers():
    counter, y = TokenCounter(), np.repeat(AUTHORS[:4], 5)
    X = counter.fit_transform([made_up_text(author, str(i), 1000) for i, author in enumerate(y)])
    deltas = ("burrows", "cosine", "jensen_shannon", "rank_turbulence")
    return {delta: ContributionExplainer(delta, mfw=200).fit(X, y, counter) for delta in deltas}


def widths(ax):
    return [bar.get_width() for bar in ax.patches]


def texts(ax):
    return [text.get_text() for text in ax.texts]


def test_each_token_stands_by_a_bar_in_the_direction_and_color_of_its_side(explainers):
    explanation = explainers["burrows"].explain("austen", "bronte")
    given = plt.subplots()[1]
    assert plot.word_shift(explanation, top=12, ax=given) is given
    top, labels = explanation.top(12), {text.get_text(): text for text in given.texts}
    assert (
        widths(given) == np.where(top["side"] == "austen", -top["contribution"], top["contribution"]).tolist()
    )
    assert given.yaxis_inverted()
    for bar, token, side in zip(given.patches, top["token"], top["side"], strict=True):
        assert labels[token].xy == pytest.approx((bar.get_width(), bar.get_center()[1]))
        assert bar.get_facecolor() == plt.matplotlib.colors.to_rgba(labels[side].get_color())
    assert (labels["austen"].get_ha(), labels["bronte"].get_ha()) == ("right", "left")
    assert labels["austen"].get_color() != labels["bronte"].get_color()


def test_shared_habits_are_gray_and_have_their_own_heading(explainers):
    explanation = explainers["cosine"].explain("austen", "bronte")
    ax, shared = plot.word_shift(explanation, top=12), explanation.top(4, shared=True)
    assert [len(set(bar.get_facecolor()[:3])) == 1 for bar in ax.patches] == [False] * 12 + [True] * 4
    assert (
        widths(ax)[12:] == (shared["contribution"] * np.where(shared["case"] == "both above", -1, 1)).tolist()
    )
    assert "Shared habits, which lower the distance" in texts(ax)


def test_whiskers_span_the_intervals_outward(explainers):
    explainer = explainers["cosine"]
    explanation = explainer.explain("austen", "bronte")
    intervals = explainer.bootstrap("austen", "bronte", n_resamples=50, confidence=0.9)
    ax = plot.word_shift(explanation, top=3, intervals=intervals)
    rows = intervals.iloc[[0, 1, 2, -1]].itertuples()
    for segment, width, row in zip(ax.collections[-1].get_segments(), widths(ax), rows, strict=True):
        scale = width / row.contribution
        assert segment[:, 0].tolist() == pytest.approx(sorted([row.low * scale, row.high * scale]))
    assert "90% bootstrap" in ax.get_xlabel()
    for wrong in (
        explainer.bootstrap("austen", "collins", n_resamples=2),
        intervals.head(1),
        explanation.top(),
    ):
        with pytest.raises(ValueError, match="not those of the tokens drawn"):
            plot.word_shift(explanation, intervals=wrong)


def test_no_lettering_collides_or_leaves_a_figure_of_several_deltas(explainers):
    sides = "A name that is long enough to need more than one line", "Достоевский"
    charts = {
        name: explainer.explain("austen", "bronte", sides=sides) for name, explainer in explainers.items()
    }
    axes = plot.word_shifts(charts, top=15)
    assert [ax.get_title() for ax in axes] == list(explainers)
    figure = axes[0].figure
    figure.canvas.draw()
    lettering = []
    for ax in axes:
        ticks = [tick for tick in ax.get_xticklabels() if abs(tick.get_position()[0]) <= ax.get_xlim()[1]]
        assert len(ticks) >= 3
        lettering += [*ax.texts, *ticks, ax.title, ax.xaxis.label]
    boxes = [text.get_window_extent().padded(-1) for text in lettering]
    assert not any(a.overlaps(b) for a, b in itertools.combinations(boxes, 2))
    assert all(figure.bbox.contains(*corner) for box in boxes for corner in (box.min, box.max))


def test_alpha_panels_go_on_the_given_axes(explainers):
    panels = explainers["rank_turbulence"].explain_alphas("austen", "bronte")
    axes = plt.subplots(2, 3)[1]
    assert plot.word_shifts(panels, top=3, ax=axes) is axes
    assert [ax.get_title() for ax in axes.flat] == list(panels)
    with pytest.raises(ValueError, match="each of the 6 charts"):
        plot.word_shifts(panels, ax=axes[0])
    with pytest.raises(ValueError, match="among the titles"):
        plot.word_shifts(panels, intervals={"other": None})


@pytest.mark.parametrize("suffix", ["png", "svg", "pdf"])
def test_names_and_tokens_are_shown_as_typed_in_any_script(tmp_path, suffix):
    tokens = [" th", "e ", " ", "$\\oops$", "ещё", "λόγος", "\u0301a", "a\x07"]
    X = [[9, 1, 8, 2, 7, 3, 6, 4], [1, 9, 2, 8, 3, 7, 4, 6]]
    explanation = ContributionExplainer("minmax").fit(X, ["$5_a$", "_Σ"], tokens).explain("$5_a$", "_Σ")
    (ax,) = plot.word_shifts({"$\\oops$": explanation})
    assert {"␣th", "e␣", "␣", "$\\oops$", "ещё", "λόγος", "◌\u0301a", "a\\x07", "$5_a$", "_Σ"} <= set(
        texts(ax)
    )
    plot.save(ax, tmp_path / f"shift.{suffix}")
    assert (tmp_path / f"shift.{suffix}").stat().st_size > 1000


def test_zeta_and_margins_use_the_same_chart(explainers):
    ax = plot.word_shift(zeta(["oak elm " * 10], ["ash elm " * 5 + "elm elm " * 5], size=2))
    assert widths(ax) == [-1, 0.5]
    why = explainers["cosine"].explain_margin(19, "austen", "bronte")
    ax = plot.word_shift(why, top=10)
    assert widths(ax) == (-why.top(10)["contribution"]).tolist()
    assert "margin" in ax.get_xlabel()


def test_equal_sides_give_a_note_and_a_table_is_refused(explainers):
    explanation = explainers["burrows"].explain("austen", "austen")
    assert "No token separates the two." in texts(plot.word_shift(explanation))
    with pytest.raises(TypeError, match="top="):
        plot.word_shift(explanation.top())


def test_the_sides_colors_can_be_chosen_and_the_shared_habits_left_out(explainers):
    explanation = explainers["cosine"].explain("austen", "bronte")
    ax = plot.word_shift(explanation, top=12, shared=False, colors=("red", "blue"))
    assert [bar.get_facecolor()[0] for bar in ax.patches] == list(explanation.top(12)["side"] == "austen")


def test_zetas_segments_stand_at_their_shares_of_the_markers():
    scores = zeta(["oak fir " * 10], ["ash elm " * 10], size=2, questioned=["oak ash"], names="abq")
    ax = plot.zeta_segments(scores)
    assert [c.get_offsets()[0].tolist() for c in ax.collections] == [[100, 0], [0, 100], [50, 50]]
    assert texts(ax) == ["q"]


def test_the_stars_of_several_questioned_texts_are_joined_by_text():
    asked = ["oak ash oak fir", "elm ash elm fir"]
    ax = plot.zeta_segments(
        zeta(["oak fir " * 10], ["ash elm " * 10], size=2, questioned=asked, names="abqr")
    )
    joined = [c.get_segments() for c in ax.collections if hasattr(c, "get_segments")]
    ends = [sorted(line[1].tolist() for line in lines) for lines in joined]
    assert ends == [[[50, 50], [100, 0]], [[0, 100], [50, 50]]]


@pytest.mark.parametrize("more", [1, 30, 3000, 300_000])
def test_the_numbers_of_an_axis_have_one_form_and_do_not_touch(more):
    explainer = ContributionExplainer("minmax").fit(
        [[10**6 + more, 10**6], [10**6, 10**6 + more]], ["A", "B"]
    )
    ax = plot.word_shift(explainer.explain("A", "B"), size=(3, 3))
    ax.figure.draw_without_rendering()
    labels = ax.get_xticklabels()
    assert [float(label.get_text()) for label in labels] == pytest.approx(abs(ax.get_xticks()))
    assert len({len(label.get_text()) for label in labels} - {1}) == 1
    assert not any("e" in label.get_text() for label in labels)
    assert not any(
        a.get_window_extent().overlaps(b.get_window_extent()) for a, b in itertools.pairwise(labels)
    )


def test_the_caption_counts_the_tokens_that_there_are():
    explainer = ContributionExplainer("minmax", mfw=1000).fit([[3, 1, 1], [1, 3, 1]], ["A", "B"])
    assert "the 3 most frequent" in plot.word_shift(explainer.explain("A", "B")).figure.texts[0].get_text()

import itertools

import pandas as pd
import pytest

from skstylo import plot
from skstylo.attribution import RollingAttribution

CURVES = pd.DataFrame({"Abe": [0.1, 0.2, 0.6], "Mo": [0.3, 0.3, 0.3], "Zed": [0.6, 0.5, 0.1]})


def result(**more):
    windows = pd.DataFrame({"start": [0, 20, 40], "end": [60, 80, 100], "author": ["Abe", "Abe", "Zed"]})
    stretches = pd.DataFrame({"start": [0, 60], "end": [60, 100], "author": ["Abe", "Zed"]})
    return RollingAttribution(windows=windows, stretches=stretches, distances=CURVES, **more)


def legend(ax):
    return [text.get_text() for text in ax.get_legend().get_texts()]


def test_the_winners_are_highlighted_unless_others_are_chosen():
    assert legend(plot.rolling(result())) == ["Abe", "Zed", "Mo"]
    ax = plot.rolling(result(), authors=["mo"])
    assert legend(ax) == ["Mo", "2 other authors"]
    assert ax.lines[-1].get_xydata().tolist() == [[30, 0.3], [50, 0.3], [70, 0.3]]
    with pytest.raises(ValueError, match="give some of Abe, Mo, Zed"):
        plot.rolling(result(), authors="Ann")


def test_a_sole_winner_is_set_against_the_commonest_runner_up():
    rolled = result()
    rolled.windows[["author", "runner_up"]] = [["Abe", "Mo"], ["Abe", "Zed"], ["Abe", "Zed"]]
    assert legend(plot.rolling(rolled)) == ["Abe", "Zed", "Mo"]


def test_probabilities_are_drawn_in_place_of_distances():
    rolled = result(probabilities=CURVES / 2, settings={"features": "words"})
    rolled.windows["someone_else"] = 0.5
    ax = plot.rolling(rolled, authors=["Zed"], settings={"delta": "cosine", "mfw": 100})
    assert ax.lines[-1].get_ydata().tolist() == [0.3, 0.25, 0.05]
    assert (ax.get_ylabel(), legend(ax)[-1]) == ("Probability", "someone else")
    assert ax.figure.texts[0].get_text().startswith("Author identifier with the “words” features. The bars")


@pytest.mark.parametrize("title", ["", "Play, "])
def test_acts_are_ruled_and_named_and_scenes_get_ticks(title):
    labels = ["Act 1", "Act 1, Scene 1", "Act 1, Scene 2", "Act 2", "Act 2, Scene 1"]
    rows = [
        (title + label, start, 1 + label.count(","))
        for label, start in zip(labels, [0, 0, 30, 70, 70], strict=True)
    ]
    divisions = pd.DataFrame([("Play", 0, 0)] * bool(title) + rows, columns=["label", "start", "depth"])
    ax = plot.rolling(result(divisions=divisions))
    ticks, rules = ({line[0, 0] for line in lines.get_segments()} for lines in ax.collections)
    assert (ticks, rules) == ({0, 30, 70}, {0, 70})
    assert [(text.get_text(), text.xy[0]) for text in ax.texts[:2]] == [("Act 1", 35), ("Act 2", 85)]


@pytest.mark.parametrize("label", ["Chapter {}", "The {}th night"])
def test_the_names_of_many_divisions_never_touch(label):
    ax = plot.rolling(result(), divisions={label.format(n): n for n in range(100)})
    ax.figure.draw_without_rendering()
    boxes = [text.get_window_extent() for text in ax.texts]
    assert len(boxes) > 15
    assert not any(a.overlaps(b) for a, b in itertools.combinations(boxes, 2))


@pytest.mark.parametrize("divisions", [{"Act 1": 101}, {"Act 1": "start"}, [0, 50]])
def test_divisions_must_lie_in_the_text(divisions):
    with pytest.raises(ValueError, match="from 0 to 100"):
        plot.rolling(result(), divisions=divisions)

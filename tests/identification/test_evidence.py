import lxml.html
import numpy as np
import pandas as pd
import pytest
from made_up import made_up_text

from skstylo import AuthorIdentifier
from skstylo.identification._families import Block
from skstylo.identification._wording import in_plain_words

pytestmark = pytest.mark.filterwarnings("ignore::skstylo.SkstyloWarning")

AUSTEN, ELIOT = made_up_text("austen", "new", 1800), made_up_text("eliot", "new", 1200)
JOINT = f"{AUSTEN}\n{ELIOT}"


@pytest.mark.parametrize("features", ["standard", "typed", "words"])
def test_families_features_and_sentences_each_sum_to_the_margin(known, features):
    # Authors who are known unequally well have offsets.
    model = AuthorIdentifier(features, calibrate=False, replace={"upon": "up on"}).fit(
        known[0][2:], known[1][2:]
    )
    text = "  “ﬁne,” 1\u00ad2. " + JOINT
    scores, evidence = model.identify([text]).scores.loc[0], model.explain(text, "austen", "eliot")
    for parts in (evidence.families, evidence.to_frame(), evidence.sentences):
        assert parts["contribution"].sum() == pytest.approx(scores["austen"] - scores["eliot"], abs=1e-6)
    assert "".join(text[row.start : row.end] for row in evidence.sentences.itertuples()) == text


def test_sentences_speak_for_whoever_wrote_them(model):
    evidence = model.explain(JOINT)
    assert {evidence.author, evidence.rival} == {"austen", "eliot"}
    truth = np.where(evidence.sentences["start"] < len(AUSTEN), "austen", "eliot")
    assert len(truth) == 250
    assert np.mean(evidence.sentences["side"] == truth) > 0.7


def test_the_strongest_features_of_each_side_come_with_their_share_and_rates(model):
    evidence = model.explain(AUSTEN, rival="collins")
    top, frame = evidence.top(5), evidence.to_frame()
    assert top["side"].tolist() == ["austen"] * 5 + ["collins"] * 5
    assert top["share"][0] == pytest.approx(frame["contribution"].max() / frame["contribution"].clip(0).sum())
    assert f"cover {top['share'][:5].sum():.1%} of the evidence for austen" in evidence.summary(5)
    uses = AUSTEN.lower().replace(".", "").split().count("the")
    assert frame.set_index("feature").loc["the", "rate_text"] == pytest.approx(10_000 * uses / 1800)


@pytest.mark.parametrize(
    ("family", "view", "gram", "expected"),
    [
        ("tokens", "lower case", [";"], "semicolon (;)"),
        ("pairs", "lower case", ["don", "'", "t"], "don't"),
        ("frames", "200 words", ["the", "_", ",", "*"], "the [word], [Word]"),
        ("rhythm", "no words", "*___;_", "capitalized word, 3 words, semicolon, word"),
        ("letters", "letters", "ing ", "“ing” ending a word"),
        ("letters", "letters", " wh", "“wh” starting a word"),
        ("letters", "letters", "n th", "“…n th…” across words"),
        ("typing", "typing", ".  A", "full stop, space, space, capital"),
    ],
)
def test_a_feature_is_put_in_plain_words(family, view, gram, expected):
    assert in_plain_words(Block(family, view, len(gram), 1), list(gram)) == expected


def test_texts_and_names_stay_text_on_the_page(known):
    markup = '<img src=x onerror="alert(1)">'
    model = AuthorIdentifier(calibrate=False).fit(
        [markup + text for text in known[0][:8]], [markup] * 4 + ["b"] * 4
    )
    text = f"{AUSTEN[:900]} </div><script>alert(2)</script> & so."
    evidence = model.explain(text, name=markup)
    page = lxml.html.fromstring(evidence._repr_html_())
    assert not page.xpath("//img | //script")
    assert page.find_class("shaded")[0].text_content() == text
    assert AUSTEN[:40] not in evidence.to_html(text=False)


def test_a_row_of_a_table_is_explained_by_its_words():
    table = pd.DataFrame({"upon": [30, 28, 2, 1], "the": [500, 490, 510, 495], "whilst": [0, 1, 9, 8]})
    evidence = AuthorIdentifier().fit(table, list("HHMM")).explain(table.iloc[2] + 1)
    assert (evidence.author, evidence.sentences) == ("M", None)
    upon = evidence.to_frame().set_index("feature").loc["upon"]
    assert (upon["side"], upon["rate_text"]) == ("M", pytest.approx(10_000 * 3 / 524))


def test_the_rival_must_be_another_known_author(model):
    with pytest.raises(ValueError, match="rival must be one of 'austen'"):
        model.explain(AUSTEN, rival="hardy")
    with pytest.raises(ValueError, match="both 'austen'"):
        model.explain(AUSTEN, "austen", "austen")
    with pytest.raises(TypeError, match="one text"):
        model.explain([AUSTEN])

import numpy as np
import pandas as pd
import pytest
from made_up import made_up_text

from skstylo import Attributor, AuthorIdentifier, SkstyloWarning, load_corpus
from skstylo.attribution import roll
from skstylo.text import sample_texts


@pytest.fixture(scope="module")
def fitted(novels):
    corpus = load_corpus(novels)
    return Attributor(mfw=200).fit(corpus.texts, corpus.authors)


def test_stretches_follow_the_seams(fitted):
    parts = [("austen", "a", 3000), ("eliot", "b", 2000), ("austen", "c", 3050)]
    result = roll(fitted, " ".join(made_up_text(*part) for part in parts), window=1000, step=100)
    assert result.stretches["author"].tolist() == ["austen", "eliot", "austen"]
    assert result.stretches["start"].tolist() == pytest.approx([0, 3000, 5000], abs=1000 / 3)
    assert result.stretches["end"].tolist() == [*result.stretches["start"][1:], 8050]
    assert result.windows["start"].tolist() == [*range(0, 7001, 100), 7050]


def test_a_window_is_attributed_like_the_same_passage(fitted):
    text = made_up_text("bronte", "new", 2500)
    expected = fitted.author_distances(sample_texts([text], 1000, method="overlapping", step=500).X)
    np.testing.assert_allclose(roll(fitted, text, window=1000).distances, expected, atol=1e-12)


def test_a_text_shorter_than_a_window_is_taken_whole(fitted):
    with pytest.warns(SkstyloWarning, match="900 words, fewer than a window of 5,000"):
        result = roll(fitted, made_up_text("bronte", "new", 900))
    assert result.stretches.iloc[:, :4].to_numpy().tolist() == [[0, 900, "bronte", 1]]


def test_a_step_may_not_skip_text(fitted):
    with pytest.raises(ValueError, match="would skip text"):
        roll(fitted, "the", window=100, step=101)


def test_a_splice_into_a_real_novel_is_found(data):
    corpus = load_corpus(data / "refcor/English")
    host, guest = corpus.names.index("collins_basil"), corpus.names.index("cbronte_villette")
    known = corpus.subset([n for n in range(len(corpus)) if n not in (host, guest)])
    pieces = sample_texts([corpus.texts[host]], 10_000).X
    pieces.insert(5, sample_texts([corpus.texts[guest]], 20_000).X[3])
    windows = roll(Attributor().fit(known.texts, known.authors), " ".join(pieces)).windows
    inside = ((windows["start"] + windows["end"]) / 2).between(50_000, 70_000)
    right = windows["author"] == np.where(inside, "cbronte", "collins")
    assert right.mean() >= 0.9
    assert right[inside].mean() >= 0.8


def test_a_stretch_has_its_opening_words_and_its_divisions(fitted):
    parts = [
        made_up_text(*part) for part in [("austen", "a", 1200), ("austen", "b", 1800), ("eliot", "c", 3000)]
    ]
    text = "“ſo,” " + "\n\n".join(parts)
    acts = [(f"Act {n}", text.index(part)) for n, part in enumerate(parts, 1)]
    result = roll(fitted, text, window=1000, step=100, divisions=acts[::-1])
    assert result.divisions[["label", "start"]].to_numpy().tolist() == [
        ["Act 1", 1],
        ["Act 2", 1201],
        ["Act 3", 3001],
    ]
    first, second = result.stretches.itertuples()
    assert first.opening == " ".join(text.split()[:8])[1:]
    assert second.opening == " ".join(text.split()[second.start :][:8]).rstrip(".")
    assert pd.isna(first.division)
    assert (second.division, second.last_division) == ("Act 3" if second.start > 3000 else "Act 2", "Act 3")


@pytest.mark.parametrize("divisions", [["Act 1"], [("Act 1",)], [(0, "Act 1")], [("Act 1", 10**6)]])
def test_divisions_of_another_shape_or_text_are_refused(divisions, fitted):
    with pytest.raises(ValueError, match="divisions"):
        roll(fitted, made_up_text("bronte", "new", 1000), window=1000, divisions=divisions)


@pytest.fixture(scope="module")
def identifier(novels):
    corpus = load_corpus(novels)
    return AuthorIdentifier().fit(corpus.texts, corpus.authors)


def test_an_identifier_finds_the_seam_and_gives_each_window_the_probabilities_of_its_passage(identifier):
    first, second = made_up_text("austen", "a", 2000), made_up_text("eliot", "b", 2000)
    acts = [("Act 1", 0), ("Act 2", len(first))]
    result = roll(identifier, f"{first} {second}", window=1000, step=250, divisions=acts)
    stretches = result.stretches[["author", "last_division"]].iloc[[0, -1]]
    assert stretches["author"].tolist() == ["austen", "eliot"]
    assert stretches["last_division"].iloc[-1] == "Act 2"
    assert result.stretches["start"].iloc[-1] == pytest.approx(2000, abs=400)
    alone = identifier.identify([" ".join(second.split()[1000:])])
    np.testing.assert_allclose(result.probabilities.iloc[-1], alone.probabilities.iloc[0], atol=0.01)
    assert result.windows["probability"].iloc[-1] == result.probabilities["eliot"].iloc[-1]


@pytest.mark.parametrize("model", ["fitted", "identifier"])
def test_a_known_text_is_named_once_and_not_for_each_window(model, novels, request):
    with pytest.warns(SkstyloWarning) as said:
        roll(request.getfixturevalue(model), load_corpus(novels).texts[0], window=500, name="anon")
    (message,) = (str(each.message) for each in said)
    assert "anon" in message
    assert "compared with itself" in message


def test_an_identifiers_windows_count_chinese_letters_and_may_be_too_short(identifier):
    with pytest.warns(SkstyloWarning) as said:
        result = roll(identifier, "他们来了。我们走吧。" * 10, window=20, step=20)
    assert result.windows["end"].tolist() == [20, 40, 60, 80]
    assert "do not hold for windows of 20" in str(said[-1].message)

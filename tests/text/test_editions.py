import json
import unicodedata

import numpy as np
import pytest
import regex

from skstylo._shared.notes import collecting, muted
from skstylo.io import load_corpus
from skstylo.text import EditionCheck, OverlapCheck, TokenCounter, tokenize

FILLER = [a + b + c for a in "bdfgklmnprst" for b in "aeiou" for c in "bdfgklmnprst"]
NAMES, AUTHORS = list("abcdef"), ["Ann", "Ann", "Bob", "Bob", "Cy", "Cy"]


def text(words, seed, length=3000, share=0.03):
    """Made-up words that often look alike, among which ``words`` make ``share``."""
    words, weights = words.split(), 1 / np.arange(5, len(FILLER) + 5)
    chances = [*weights / weights.sum() * (1 - share), *[share / len(words)] * len(words)]
    return " ".join(np.random.default_rng(seed).choice(FILLER + words, length, p=chances))


def corpus(first, second, n_first=4, **options):
    return [text(first if seed < n_first else second, seed, **options) for seed in range(6)]


def counted(texts, **options):
    return tokenize(texts, TokenCounter(**options)).word_counts()


def fitted(texts, **options):
    return EditionCheck.fit(*counted(texts, **options), NAMES, AUTHORS)


@pytest.mark.parametrize(
    ("first", "second"),
    [
        ("have us love", "haue vs loue"),
        ("was with", "vvas vvith"),
        ("very any", "verie anie"),
        ("și", "şi"),
        ("که", "كه"),
        ("cœur", "coeur"),
        ("daß", "dass"),
        ("für über", "fuer ueber"),
        ("еще ее", "ещё её"),
        ("в он где", "въ онъ гдѣ"),
        ("كتب من", "كَتَبَ مِنْ"),
        ("את על", "אֶת עַל"),
        ("και το", "καὶ τὸ"),
        ("était avait disait", "étoit avoit disoit"),
        ("ele aquele dele", "elle aquelle delle"),
        ("think speak again", "thinke speake againe"),
    ],
    ids=ascii,
)
def test_a_split_is_named_with_lines_that_mend_it(tmp_path, first, second):
    texts = corpus(first, second)
    with muted():
        check = fitted(texts)
    with collecting() as notes:
        (split,) = check.warn()
    expected = zip(first.split(), unicodedata.normalize("NFC", second).split(), strict=True)
    assert set(split.pairs) == set(expected)
    assert split.texts == (list("abcd"), list("ef"))
    assert split.share == pytest.approx(0.03, rel=0.3)
    (message,) = map(str, notes)
    assert regex.search(r"a, b, c, d .*e, f .*--replace", message)
    (tmp_path / "lines").write_text(message.split("lines: ")[1], encoding="utf-8")
    counts, words = counted(texts, replace=tmp_path / "lines")
    assert len(set(words) - set(FILLER)) == len(first.split())
    assert not EditionCheck.fit(counts, words, NAMES).splits()


@pytest.mark.parametrize(
    ("first", "second"),
    [
        ("mr girl", "war earl"),
        ("said smiled tried asked", "says smiles tries asks"),
        ("où ou", "ou où où"),
    ],
)
def test_words_that_merely_fall_in_different_texts_are_no_split(first, second):
    assert not fitted(corpus(first, second)).splits()


def test_versus_is_no_spelling_of_us():
    assert not fitted(corpus("us", "vs", share=0.002)).splits()


def test_dialect_that_resembles_common_words_is_no_split():
    texts = corpus("am far ball", "em em em em em em am fer fer fer fer fer fer far bell bell bell", 5)
    assert not fitted(texts).splits()


@pytest.mark.parametrize(("first", "second"), [("have us love", "haue vs loue"), ("еще ее", "ещё её")])
def test_a_printers_letters_are_found_at_their_natural_rate_in_short_texts(first, second):
    (split,) = fitted(corpus(first, second, 3, length=1000, share=0.007)).splits()
    assert split.texts == (list("abc"), list("def"))


def test_a_split_is_found_among_many_short_texts():
    texts = [text("have us love" if seed % 2 else "haue vs loue", seed, 100) for seed in range(200)]
    (split,) = EditionCheck.fit(*counted(texts), range(200)).splits()
    assert {"have", "haue"} in map(set, split.pairs)


def test_a_table_of_frequencies_is_checked_too():
    counts, words = counted(corpus("have us love", "haue vs loue"))
    (split,) = EditionCheck.fit(counts.toarray() / 3000, words, NAMES).splits()
    assert ("have", "haue") in split.pairs


@pytest.mark.filterwarnings("ignore:lemmatize")
def test_russian_lemmas_mend_their_own_split():
    assert not fitted(corpus("еще ее", "ещё её"), lemmatize="ru").splits()


def test_a_questioned_text_may_differ_from_all_the_known_ones():
    check = fitted(corpus("have us love", "have us love"))
    (split,) = check.splits(*counted([text("haue vs loue", 7), text("have us love", 8)]), ["old", "new"])
    assert ("have", "haue") in split.pairs
    assert split.texts == (["new", "the known texts"], ["old"])


@pytest.mark.parametrize(
    ("words", "nearest", "runner_up", "doubted"),
    [
        ("haue vs loue", "Cy", "Ann", True),
        ("haue vs loue", "Ann", "Cy", False),
        ("have us love", "Ann", "Cy", True),
        ("have us love", "Cy", "Ann", False),
        ("neither", "Cy", "Ann", False),
    ],
)
def test_a_spelling_shared_with_the_nearest_author_alone_is_a_reason(words, nearest, runner_up, doubted):
    data, arrays = fitted(corpus("have us love", "haue vs loue")).to_data()
    check = EditionCheck.from_data(json.loads(json.dumps(data)), arrays)
    (reason,) = check.reasons(*counted([text(words, 9)]), ["q"], [nearest], [runner_up])
    assert (f"q is spelt like {nearest}" in reason) if doubted else reason is None


def test_spellings_too_rare_to_decide_are_no_reason():
    check = fitted(corpus("cœur", "coeur", length=20_000, share=0.001))
    assert check.splits()
    assert check.reasons(*counted(["coeur " * 9]), ["q"], ["Cy"], ["Ann"]) == [None]


@pytest.fixture(scope="module")
def known():
    return [text("a", seed, length).split() for seed, length in enumerate([20_000, 4000, 4000, 4000, 120])]


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda known, new: known[0][5003:6000], "About 100% of q is also in the known text a. "),
        (lambda known, new: new[:600] + known[0][:2400], "About [789]0% of q .* text a. "),
        (
            lambda known, new: known[1][-900:] + known[2][:900] + known[3][:900],
            "100% .* texts [bcd], [bcd], [bcd]",
        ),
        (lambda known, new: new + known[4], "q holds most or all of the known text e. "),
        (
            lambda known, new: [w + "e" * (n % 36 in (0, 7, 14, 18)) for n, w in enumerate(known[0][:5000])],
            "Passages throughout q.* text a. ",
        ),
        (lambda known, new: new + known[0][:300], None),
        (lambda known, new: new + known[0][:1200], None),
        (lambda known, new: new[:5], None),
        (lambda known, new: [], None),
    ],
)
def test_a_text_that_overlaps_a_known_one_is_named(known, make, message):
    data, arrays = OverlapCheck.fit(*tokenize(map(" ".join, known)).word_sequences(), NAMES[:5]).to_data()
    check = OverlapCheck.from_data(json.loads(json.dumps(data)), arrays)
    questioned = ",\n".join(make(known, text("a", 99).split())).upper()
    (reason,) = check.reasons(*tokenize([questioned]).word_sequences(), ["q"])
    assert regex.search(message, reason) if message else reason is None


def test_damaged_data_is_refused(known):
    checks = (
        fitted(corpus("have us", "haue vs")),
        OverlapCheck.fit(*tokenize([" ".join(known[1])]).word_sequences(), ["a"]),
    )
    for check in checks:
        data, arrays = check.to_data()
        for name in arrays:
            with pytest.raises(ValueError, match="damaged"):
                type(check).from_data(data, arrays | {name: arrays[name][:-1]})


def splits_of(folder):
    with muted():
        texts = load_corpus(folder)
        return EditionCheck.fit(*counted(texts.texts), texts.names).splits()


def test_the_jacobean_plays_are_split_by_u_and_v(data):
    split = splits_of(data / "hard" / "drama" / "known")[0]
    assert set(split.pairs[0]) == {"have", "haue"}
    modern = split.texts[split.pairs[0].index("have")]
    assert "the-tempest" in modern
    assert "jonson-volpone" not in modern


@pytest.mark.parametrize("folder", ["refcor/English", "federalist"])
def test_corpora_in_one_spelling_raise_no_alarm(data, folder):
    assert not splits_of(data / folder)

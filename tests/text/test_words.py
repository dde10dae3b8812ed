import sys
import unicodedata
from itertools import product

import numpy as np
import pytest
import regex
from hypothesis import given, settings
from hypothesis import strategies as st

from skstylo._shared.normalize import code_points, normalize, original_spans
from skstylo.exceptions import SkstyloWarning
from skstylo.text import TokenCounter, _classes, _scanner
from skstylo.text._kernels import number_words

any_script = pytest.mark.filterwarnings("ignore::skstylo.exceptions.SkstyloWarning")
no_warning = pytest.mark.filterwarnings("error::skstylo.exceptions.SkstyloWarning")


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("я и ты в саду", {"я": 1, "и": 1, "ты": 1, "в": 1, "саду": 1}),
        ("किताब पानी", {"किताब": 1, "पानी": 1}),
        ("cafe\u0301 caf\xe9", {"caf\xe9": 2}),
        ("\ufeffOwl owl", {"owl": 2}),
        ("Don't re-do x2y_z", {"don": 1, "t": 1, "re": 1, "do": 1, "x": 1, "y": 1, "z": 1}),
        ("of\xadfice oﬃce", {"office": 2}),
        ("ΟΔΟΣ.ΟΔΟΣ οδος ΣΟΦΟΣ", {"οδος": 3, "σοφος": 1}),
        ("İçin için I\u0307ÇİN", {"için": 3}),
        ("Straße STRASSE", {"straße": 1, "strasse": 1}),
        ("كَتَبَ الولدُ، كَتَبَ", {"كَتَبَ": 2, "الولدُ": 1}),
        ("שָׁלוֹם בית־ספר", {unicodedata.normalize("NFC", "שָׁלוֹם"): 1, "בית": 1, "ספר": 1}),
        ("\U00010400\U00010401 \U00010428\U00010429\U0001f600", {"\U00010428\U00010429": 2}),
        ("한글 \u1112\u1161\u11ab\u1100\u1173\u11af", {"한글": 2}),
        ("\u0301a \ud800a\x00a", {"a": 3}),
    ],
    ids=ascii,
)
@no_warning
def test_words_of_any_script(counted, text, expected):
    assert counted(text) == expected


def test_case_can_be_kept(counted):
    assert counted("Owl owl İz", lowercase=False) == {"Owl": 1, "owl": 1, "İz": 1}


def test_a_pattern_sees_normalized_lower_case_text(counted):
    assert counted("Don't ﬁght, don't", token_pattern=r"[a-z]+(?:'[a-z]+)?") == {"don't": 2, "fight": 1}


def test_empty_matches_of_a_pattern_are_not_words(counted):
    assert counted("ab, c", token_pattern=r"\w*") == {"ab": 1, "c": 1}


@any_script
@settings(max_examples=300)
@given(data=st.data(), lowercase=st.booleans())
def test_normalizing_distinct_words_equals_normalizing_the_text(plain, counted, data, lowercase):
    text = data.draw(plain.texts) + " z"
    assert counted(text, lowercase=lowercase) == plain.tokens(text, lowercase)


@pytest.fixture(scope="module")
def changing():
    """Every character that has another case or another normal form."""
    characters = map(chr, range(0x30000))
    return [c for c in characters if c.lower() != c or not unicodedata.is_normalized("NFKD", c)]


@any_script
def test_no_character_moves_a_word_boundary_when_normalized(plain, counted, changing):
    text = " ".join(
        f"{c}a{c} {unicodedata.normalize('NFD', c)}" for c in changing if c not in plain.IN_CONTEXT
    )
    assert counted(text) == plain.tokens(text)


def test_the_letter_table_covers_all_of_unicode():
    text = np.arange(0x10000, sys.maxunicode + 1, dtype="<u4").tobytes().decode("utf-32-le")
    starts, ends = _scanner.scan_spans(text)
    expected = [match.span() for match in regex.finditer(r"\p{L}[\p{L}\p{M}]*", text)]
    assert list(zip(starts, ends, strict=True)) == expected


def test_places_lead_back_to_the_text_past_every_character(changing):
    text = "".join(f"{c}\0{unicodedata.normalize('NFD', c)}\0" for c in changing)
    places = np.flatnonzero(code_points(normalize(text, True)) == 0)
    starts, _ = original_spans(text, True, places, places + 1)
    np.testing.assert_array_equal(starts, np.flatnonzero(code_points(text) == 0))


@any_script
@given(data=st.data(), piece=st.integers(1, 8))
def test_cutting_a_long_text_into_pieces_splits_no_word(plain, counted, data, piece):
    text = data.draw(plain.texts) + " z"
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(_scanner, "PIECE", piece)
        assert counted(text) == plain.tokens(text)
        spans = zip(*_scanner.scan_spans(text), strict=True)
    assert [plain.normalize(text[a:b]) for a, b in spans] == regex.findall(plain.WORD, plain.normalize(text))


def test_the_table_of_words_grows(counted):
    words = ["".join(letters) for letters in product("abcdefghijklmn", repeat=4)]
    assert counted(" ".join(words * 2 + ["x" * 200_000])) == dict.fromkeys(words, 2) | {"x" * 200_000: 1}


def test_words_with_the_same_hash_stay_apart():
    # A Thue-Morse string and its complement collide under every polynomial hash modulo 2**64.
    first = "".join("ab"[i.bit_count() % 2] for i in range(2048))
    second = first.translate(str.maketrans("ab", "ba"))
    codes = code_points(f"{first} {second} {first}")
    slots, bounds, spelling = (np.zeros(8192, dtype=np.uint32) for _ in range(3))
    numbers = np.zeros(3, dtype=np.int32)
    number_words(codes, _classes.classes(), slots, bounds, spelling, 0, numbers)
    assert np.diff(np.flatnonzero(slots)).tolist() == [1]
    assert numbers.tolist() == [0, 1, 0]


@pytest.mark.parametrize(
    "text",
    ["今日は雨が降っている。猫は窓の外を見た。", "今天下雨了，小猫看着窗外。", "วันนี้ฝนตกหนักมากแมวนอนอยู่ในบ้าน"],
)
@no_warning
def test_a_script_without_spaces_points_to_character_ngrams(text):
    with pytest.warns(SkstyloWarning, match=r"text 'b'.*analyzer='char'.*--chars --ngrams") as caught:
        TokenCounter().fit(["plain words", text], names=["a", "b"])
    assert [warning.filename for warning in caught] == [__file__]
    assert TokenCounter(analyzer="char").fit_transform([text]).sum() == len(text)


@pytest.mark.parametrize(
    "text", ["今日 は 雨 が 降っ て いる", "วันนี้ ฝน ตก หนัก", "He wrote 今天下雨了 on the wall"]
)
@no_warning
def test_segmented_text_and_quotations_pass_without_a_warning(counted, text):
    assert sum(counted(text).values()) == len(text.split())


@pytest.mark.parametrize("word", ["дoм", "λoγος"])
@no_warning
def test_mixed_scripts_are_reported_unless_rare(word):
    counter = TokenCounter().fit([f"{word} " + "сад " * 500])
    with pytest.warns(SkstyloWarning, match=f"mixed scripts.*{word}.*text 0"):
        counter.transform([f"{word} сад"])


@no_warning
def test_old_spelling_is_reported_only_beside_modern_spelling():
    counter = TokenCounter().fit(["домъ въ лѣсу", "котъ спитъ"])
    with pytest.warns(SkstyloWarning, match="pre-1918.*in text 1"):
        counter.fit(["дом в лесу", "котъ спитъ"])

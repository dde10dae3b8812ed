import sys
import unicodedata

import pandas as pd
import pytest
import regex

from skstylo._shared.letters import folds
from skstylo._shared.normalize import WORD, lower_words, normalize
from skstylo.exceptions import SkstyloWarning
from skstylo.io import match_tables
from skstylo.text import (
    FrequencyVectorizer,
    TokenCounter,
    concordance,
    sample_texts,
    tokenize,
)

pytestmark = pytest.mark.filterwarnings("error::skstylo.exceptions.SkstyloWarning")

SAME_LETTERS = [
    ("ſo ſhe ſaid", "so she said"),
    ("ﻓﻲ فـي في ـــ", "في في في"),
    ("ﻻ ﺍﻟﺴﻼﻡ", "لا السلام"),
    ("δ’ δʼ δ' м’ясо мʼясо", "δ δ δ м ясо м ясо"),
    ("ĳs Ǉubav ﬅop foꝛ", "ijs ljubav stop for"),
    ("Ｏｗｌ 𝐨𝐰𝐥 ｶﾞｽ ⼀", "owl owl ガス 一"),
    ("ϐίβλοϲ ϲοϕόϲ ϹΟΦΟϹ ϑεός", "βίβλος σοφός σοφος θεός"),
    ("main\u2060tain main\u200etain main\u034ftain main\u200btain", "maintain " * 4),
    ("ශ්\u200dරී می\u200cخواهم", "ශ්රී میخواهم"),
    ("അവന്\u200d അവൻ അവന്", "അവൻ അവൻ അവന്"),
    ("ฝน\u200bตก", "ฝน ตก"),
    ("won\xad\nder in¬\nto in¬ \r\n\r\n  to", "wonder into into"),
    ("p ¬\nq a¬b end\xad\n", "p q a b end"),
    ('צה״ל צה"ל ג׳ירפה ג\'ירפה "שלום" ר׳', "צה״ל צה״ל ג׳ירפה ג׳ירפה שלום ר"),
    ("col·legi COL·LEGI coŀlegi col•legi", "col·legi " * 4),
    ("senatus·populusque λόγος·καί", "senatus populusque λόγος καί"),
    ("cœur straße æon և ещё nº", "cœur straße æon և ещё nº"),
]


@pytest.mark.parametrize("pattern", [None, WORD.pattern])
@pytest.mark.parametrize(("text", "words"), SAME_LETTERS, ids=ascii)
def test_other_ways_to_write_a_letter_are_folded(text, words, pattern):
    kept = tokenize([text], TokenCounter(token_pattern=pattern))
    found, (numbers,) = kept.word_sequences()
    assert [found[number] for number in numbers] == words.split()


@pytest.mark.parametrize("pattern", [None, WORD.pattern])
@pytest.mark.parametrize(("text", "words"), SAME_LETTERS, ids=ascii)
def test_each_word_is_found_where_it_is_written(text, words, pattern):
    written = sample_texts([text], 1, counter=TokenCounter(token_pattern=pattern)).X
    assert [normalize(word, True) for word in written] == words.split()


def test_every_shape_that_unicode_gives_a_letter_is_folded():
    shapes = regex.compile("<(font|wide|narrow|initial|medial|final|isolated)>")
    for letter in filter(str.isalpha, map(chr, range(0x20000))):
        plain = unicodedata.normalize("NFKC", letter)
        if shapes.match(unicodedata.decomposition(letter)) and not regex.search("[ ـ\u1100-\u11ff]", plain):
            assert normalize(letter, False) == plain, ascii(letter)


def test_nothing_is_folded_that_unicode_holds_apart():
    def key(text):
        return unicodedata.normalize("NFKC", unicodedata.normalize("NFKC", text).casefold()).strip(" ـ")

    ours = {old for old, new in folds().items() if key(old) != key(normalize(new, False))}
    visible = {old for old in ours if not regex.match(r"\p{Default_Ignorable_Code_Point}", old)}
    assert visible == set("ʼꝛꝚ\u07fa\ufdd0\ufdd1\ufdd2")


def test_words_are_lowered_together_as_each_is_alone():
    words = [*(f"A{chr(code)}" for code in range(1, 0x600)), "ΟΔΟΣ", "Σ", "e\u0301", "天"]
    assert lower_words(words) == [normalize(word, True) for word in words]
    assert lower_words([]) == []


def test_no_invisible_character_cuts_a_word(counted):
    everything = "".join(chr(code) for code in range(sys.maxunicode + 1) if not 0xD800 <= code <= 0xDFFF)
    invisible = regex.findall(r"\p{Default_Ignorable_Code_Point}", everything)
    assert counted(" ".join(f"o{sign}wl" for sign in invisible)) == {"owl": len(invisible)}


@pytest.mark.parametrize("pattern", ["contractions", r"\p{L}+(?:['’]\p{L}+)*"])
def test_apostrophes_inside_words_are_alike(counted, pattern):
    assert counted("Don't don’t donʼt ‘go’ re-do", token_pattern=pattern) == {
        "don't": 3,
        "go": 1,
        "re": 1,
        "do": 1,
    }


def test_each_letter_can_be_a_word(counted):
    assert counted("天下，天 कि", token_pattern="letters") == {"天": 2, "下": 1, "कि": 1}


def test_a_script_without_spaces_is_measured_in_letters():
    text, counter = "今天下雨了，OK小猫看窗外。น้ำ", TokenCounter(analyzer="char", ngram_range=(2, 2))
    assert counter.text_lengths([text]).tolist() == tokenize([text], counter).lengths.tolist() == [13]
    assert [tokenize([each], counter).length_unit for each in (text, "An owl")] == ["characters", "words"]
    passages = sample_texts([text], 4, counter=counter).X
    assert passages == ["今天下雨", "了，OK小猫", "看窗外。น้"]
    for texts in ([text], tokenize([text], counter)):
        samples = counter.fit([text]).transform_samples(texts, 4)
        assert samples.X.toarray().tolist() == counter.transform(passages).toarray().tolist()


def test_a_word_list_of_release_1_still_matches_its_texts():
    text, saved = "ſo ſo فـي ـــ δʼ мʼясо", ["ſo", "فـي", "ـــ", "δʼ", "мʼясо"]
    vectorizer = FrequencyVectorizer(vocabulary=saved)
    assert (6 * vectorizer.fit_transform([text])).tolist() == [[2, 1, 1, 1, 1]]
    assert vectorizer.get_feature_names_out().tolist() == ["so", "في", "δ", "м", "ясо"]


@pytest.mark.parametrize(
    ("text", "saved", "options"),
    [
        ("ſo the so ـــ мʼясо", {"ſo": 1, "the": 1, "so": 1, "ـــ": 1, "мʼясо": 1}, {}),
        ("don’t don't go I", {"don’t": 1, "don't": 1, "go": 1, "i": 1}, {"token_pattern": r"[\p{L}'’]+"}),
        ("δʼ ſ'", {"δʼ": 1, "ʼ ": 1, " ſ": 1, "ſ'": 1}, {"analyzer": "char", "ngram_range": (2, 2)}),
    ],
    ids=ascii,
)
def test_a_table_of_release_1_still_matches_its_text(text, saved, options):
    now = TokenCounter(**options).set_output(transform="pandas").fit_transform([text])
    old, new = match_tables(pd.DataFrame([saved]), now)
    assert old.to_dict("records") == new.to_dict("records") == now[old.columns].to_dict("records")


def test_a_word_that_a_line_break_cut_is_shown_as_written():
    assert concordance(["I won\xad\nder, ſir"], "wonder")["match"].tolist() == ["won\xad der"]


@pytest.mark.parametrize(
    ("text", "name", "words"),
    [
        ("&thorn;at &ldquo;no&rdquo;", "Character entities", {"at", "no"}),
        ("The_DT dog_NN", "Part-of-speech tags", {"the", "dog"}),
        ("The/DT dog/NN ./.", "Part-of-speech tags", {"the", "dog"}),
        ("The/at dog/nn", "Part-of-speech tags", {"the", "dog"}),
        ("le_DET:ART кот_S", "Part-of-speech tags", {"le", "кот"}),
        ("The|the|DT dogs|dog|NNS", "Part-of-speech tags", {"the", "dogs"}),
        ("The\tDT\tthe\ndogs\tNNS\tdog\n", "Part-of-speech tags", {"the", "dogs"}),
        ("[sen. med. 4] Di [Pg 12] tu [Illustration]", "References", {"di", "tu"}),
        ("An owl{{cite web|url=x}}", "Templates", {"an", "owl"}),
        ("An =E2=80=9Cowl=E2=80=9D", "Quoted-printable", {"an", "owl"}),
        ("see https://t.co/xYz now", "Links", {"see", "now"}),
        ("see www.owl.org now", "Links", {"see", "now"}),
        ("<sen. med. 4> Di coniugales\n<sen. med. 5> tuque", "Tags in angle", {"di", "coniugales", "tuque"}),
        ("<p>An <i>owl</i></p>", "Tags in angle", {"an", "owl"}),
        (r"An \emph{owl} \nflew", "Backslash", {"an", "owl", "flew"}),
        ("[quote=Ann]An owl[/quote]", "Forum tags", {"an", "owl"}),
    ],
)
def test_markup_is_named_with_a_line_that_removes_it(counted, tmp_path, text, name, words):
    with pytest.warns(SkstyloWarning, match=f"{name}.* in text 'b'.*--replace") as caught:
        TokenCounter().fit(["plain words", text], names=["a", "b"])
    (warning,) = caught
    (tmp_path / "lines").write_text(str(warning.message).split("the line ")[1], encoding="utf-8")
    assert set(counted(text, replace=tmp_path / "lines")) == words


@pytest.mark.parametrize(
    "text",
    [
        "AT&T; a < b and c > d, <<Oui>> and/OR _very_ _I AM_ glad. " + "So it is. " * 5,
        "See https://example.org/a for more. " + "So it is. " * 50,
    ],
)
def test_what_only_resembles_markup_passes(counted, text):
    assert "so" in counted(text)


@pytest.mark.parametrize("make", [TokenCounter, FrequencyVectorizer])
def test_an_excluded_entry_that_is_never_a_token_is_named(make):
    with pytest.warns(
        SkstyloWarning, match=r"exclude nothing: \"don't\" \(read as 'don t'\)\..*contractions"
    ):
        make(exclude=["don't", "whereupon"]).fit(["I don't"])
    make(exclude=["don't", "don", "t"]).fit(["I don't"])
    names = make(exclude=["don’t"], token_pattern="contractions").fit(["I don't"]).get_feature_names_out()
    assert set(names) - {"<unseen>"} == {"i"}


def test_excluded_tokens_are_in_no_column_of_counts():
    counter = TokenCounter(exclude=["The", "and", "cat", "dog"])
    assert counter.fit_transform(["The owl and the cat sat, a bit."]).toarray().tolist() == [[1, 1, 1, 1, 0]]
    assert counter.get_feature_names_out().tolist() == ["a", "bit", "owl", "sat", "<unseen>"]
    assert counter.transform_samples(["the owl flew a"], 2).X.toarray().tolist() == [
        [0, 0, 1, 0, 0],
        [1, 0, 0, 0, 1],
    ]

import pytest

from skstylo.exceptions import InputError
from skstylo.text import Replacements, TokenCounter, _patterns, concordance, sample_texts


@pytest.mark.parametrize(
    ("pairs", "text", "expected"),
    [
        ({"vs": "us"}, "vs, Vs VS thvs", "us, Us US thvs"),
        ({"Mr": "Mister"}, "Mr mr", "Mister Mister"),
        ({"US": "America", "us": "we"}, "US us Us", "America we We"),
        ({"a": "b", "b": "a"}, "a b", "b a"),
        ({"to day": "today", "to": "2"}, "To\n day, to dayton", "Today, 2 dayton"),
        ({"o'er": "over", "'tis": "it is"}, "o’er ’tis", "over it is"),
        ({"&": "and", "a.c": r"\1$"}, "& a.c abc", r"and \1$ abc"),
        ({"/": " or ", "//": ""}, "a/b//c", "a or bc"),
        ({"ſhew": "show"}, "shew ſhew", "show show"),
        ({"說": "说"}, "他說了", "他说了"),
        ([("/v/", "u"), ("/uu/", "w")], "Vnto loue vvit", "Unto loue wit"),
        ({r"/(\w+)oit\b/": r"\1ait"}, "Étoit avoit", "Était avait"),
        ({r"/^\d+ /": ""}, "1 a\n2 b 3 c", "a\nb 3 c"),
        ({"/(?-i)I/": "ı"}, "Işık iç", "Işık iç"),
    ],
    ids=ascii,
)
def test_text_stays_text_unless_it_is_a_pattern(pairs, text, expected):
    assert Replacements(pairs).apply(text) == expected


@pytest.mark.parametrize("options", [{}, {"token_pattern": "contractions"}, {"analyzer": "char"}], ids=str)
def test_positions_lead_back_to_the_text_as_written(options):
    text = "<x 1> Ye ﬁrst  haue <x 2> to day &c. loue"
    pairs = [("/<.*?>/", ""), ("ye", "the"), ("to day", "today"), ("&c", "et cetera"), ("/ue/", "ve")]
    counter = TokenCounter(replace=pairs, **options)
    words = sample_texts([text], 1, counter=counter).X
    assert words == ["Ye", "ﬁrst", "haue", "to day", "&c", "&c", "loue"]
    if "analyzer" in options:
        counter.set_params(ngram_range=(4, 4))
    line = concordance([text], "love", counter=counter, width=4).iloc[0]
    assert (line["position"], line["left"], line["match"]) == (6, "&c. ", "loue")


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
def test_a_file_is_read_as_editors_save_it(tmp_path, encoding, newline):
    lines = ["cœur\tcoeur ", "", "# old spellings", "/v/<TAB>u", "sic\t", "#\t\tnumber\t"]
    (tmp_path / "lines").write_bytes(newline.join(lines).encode(encoding))
    expected = [("cœur", "coeur"), ("/v/", "u"), ("sic", ""), ("#", "number")]
    assert Replacements(tmp_path / "lines").pairs == expected


def test_cells_may_be_quoted_as_spreadsheets_do(tmp_path):
    (tmp_path / "lines").write_text('"haue"\t"have"\n""""\t""\n-\t" "\n')
    assert Replacements(tmp_path / "lines").pairs == [("haue", "have"), ('"', ""), ("-", " ")]


def test_words_that_could_be_headings_are_replaced_further_down(tmp_path):
    (tmp_path / "lines").write_text("haue\thave\nfrom\tto")
    assert Replacements(tmp_path / "lines").apply("haue from") == "have to"


def test_a_fitted_counter_needs_the_file_no_more(tmp_path):
    (tmp_path / "lines").write_text("haue\thave")
    counter = TokenCounter(replace=str(tmp_path / "lines")).fit(["have"])
    (tmp_path / "lines").unlink()
    assert counter.transform(["haue"]).toarray().tolist() == [[1, 0]]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"a\tb\nhaue have", "Line 2 .* no tab.*a tab and the new text"),
        (b"from\tto\nhaue\thave", "looks like headings.*Delete it"),
        (b'"Old"\t"New"\nhaue\thave', "looks like headings"),
        (b"# nothing yet\n\n", "holds no replacements"),
        (b"a\tb\tc", "Line 1 .* more than two columns"),
        (b"\tb", "Line 1 .* nothing to replace"),
        (b"/(/\tb", "Line 1 .* not a valid pattern.*leave out the slashes"),
        (b"/(a)/\t\\2", "Line 1 .* not a valid pattern"),
        (b"/a*/\tb", r"Line 1 .* Write \+"),
        (b"a\tb\na\tc", "both 'b' and 'c'"),
        (b"c\x9cur\tcoeur", "not text in UTF-8"),
    ],
)
def test_a_bad_line_is_named(tmp_path, content, message):
    (tmp_path / "lines").write_bytes(content)
    with pytest.raises(ValueError, match=message):
        TokenCounter(replace=tmp_path / "lines").fit(["a"])


def test_what_is_neither_pairs_nor_a_file_is_refused():
    with pytest.raises(InputError, match="cannot be read"):
        Replacements("no such file")
    for wrong in (("haue", "have"), [("a", None)], 3):
        with pytest.raises(TypeError, match="pairs"):
            Replacements(wrong)


def test_a_misspelt_name_is_not_taken_for_a_pattern():
    with pytest.raises(ValueError, match="'contractions' and 'letters'"):
        TokenCounter(token_pattern="contraction").fit(["a contraction"])


@pytest.mark.parametrize(
    "options", [{"token_pattern": "(?:a|aa)+b"}, {"replace": {"/(a|aa)+b/": ""}}], ids=str
)
def test_a_runaway_pattern_is_stopped(monkeypatch, options):
    monkeypatch.setattr(_patterns, "_SECONDS", 0.05)
    with pytest.raises(ValueError, match=r"takes too long.*single repeat"):
        TokenCounter(**options).fit(["a" * 80 + " b"])

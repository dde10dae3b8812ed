import pytest
from document_files import conllu, docx, page, pdf, tei, zipped

from skstylo.exceptions import InputError, SkstyloWarning
from skstylo.io import _files, load_corpus

FONTS = rb"{\fonttbl{\f0\froman Times;}{\f1\fcharset204 Arial;}{\f2\fcharset128 Mincho;}}"


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        (rb"O{\b w}l\par cat\line hen\tab fox\column ant", "Owl cat hen fox ant"),
        (rb"\f0 caf\'e9 {\f1 \'ea\'ee\'f2} {\f2 \'8e\'52} \f1\plain th\'e9", "café кот 山 thé"),
        (b"caf\xe9", "café"),
        (rb"\uc1\u1082?\u1086\'3f\u1090? \u-10176?\u-9216?", "кот 𠀀"),
        (rb"{\header no}{\info{\title no}}owl{\footnote no}{\*\annotation no}", "owl"),
        (rb"owl {\v no\'e9\u233?{\b no}} \v no\v0  sat {\deleted no}{\revised down}", "owl sat down"),
        (rb'{\field{\*\fldinst{HYPERLINK "http://example.org"}}{\fldrslt{\ul an owl}}} sat', "an owl sat"),
        (b"owl {\\pict\\bin4 }}{x} sat {\\listtext a.}down", "owl sat down"),
        (rb"{\upr{kot}{\*\ud{\u1082?\u1086?\u1090?}}} \{owl\}", "кот owl"),
        (rb"\pard\dropcapli3\dropcapt1 T\par\pard he night", "The night"),
        (rb"owl{\shp{\*\shpinst{\sp{\sn no}{\sv no}}{\shptxt box}}{\shprslt no}}", "owl box"),
        (rb"won\-\line der in\'ac\par to", "wonder into"),
    ],
)
def test_rtf_gives_the_visible_words(words, content, expected):
    assert words("a.rtf", rb"{\rtf1\ansi\ansicpg1252\deff0" + FONTS + content + b"}") == expected


@pytest.mark.parametrize(
    ("content", "expected"),
    [(rb"\mac caf\'8e", "café"), (rb"\pc caf\'82", "café"), (rb"\ansi\ansicpg1251 \'ea\'ee\'f2", "кот")],
)
def test_rtf_is_decoded_as_it_says(words, content, expected):
    assert words("a.rtf", rb"{\rtf1" + content + b"}") == expected


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_rtf_may_be_saved_as_unicode(read, encoding):
    source = r"{\rtf1\ansi café кот 𠀀\cell می\zwnj رود}".encode(encoding)
    assert read("a.rtf", source)["a"][0] == "café кот 𠀀\nمی\u200cرود"


def test_rtf_that_is_cut_short_says_so(words):
    with pytest.warns(SkstyloWarning, match="cut short"):
        assert words("a.rtf", rb"{\rtf1 owl {\b sat") == "owl sat"


SPANISH = conllu(
    [
        "# text = no",
        "1 Vamos ir",
        "2-3 al _",
        "2 a a",
        "3 el el",
        "3.1 no no",
        "4 mar mar SpaceAfter=No",
        "5 . .",
    ],
    ["1 Hay haber", "2 olas ola"],
)


def test_conllu_gives_the_sentences_as_written_or_their_lemmas(read):
    assert read("a.conllu", SPANISH)["a"][0] == "Vamos al mar.\nHay olas"
    assert read("a.conllu", SPANISH, lemmas=True)["a"][0] == "ir a el mar .\nhaber ola"
    assert read("a.txt", SPANISH.replace("\n", "\r\n"))["a"][0] == "Vamos al mar.\nHay olas"


def test_conllu_may_choose_its_columns_and_start_a_paragraph_within_a_sentence(read):
    source = "# global.columns = ID LEMMA FORM MISC\n1\tdie|sie\tSie\t_\n2\tsein\tist\tNewPar=Yes\n"
    assert read("a.conllu", source)["a"][0] == "Sie\n\nist"
    assert read("a.conllu", source, lemmas=True)["a"][0].split() == ["die", "sein"]


def test_lemmas_are_never_mixed_with_forms(read):
    with pytest.raises(InputError, match="not CoNLL-U"):
        read("a.txt", "owls", lemmas=True)
    with pytest.raises(InputError, match="no lemma"):
        read("a.conllu", conllu(["1 owls _"]), lemmas=True)


def test_a_bad_line_of_conllu_is_named(refused):
    refused("a.conllu", SPANISH + "1 owl owl\n", "line 13")


def test_tesserae_citations_go_and_give_the_books(read):
    source = "<verg. aen. 1.1>\tArma <et> virum\n<verg. aen. 1.2> cano\n<verg. aen. 2.1>\tConticuere"
    text, known = read("a.tess", source)["a"]
    assert text == "Arma <et> virum\ncano\n\nConticuere"
    assert known.divisions == (("verg. aen. 1", 0, 0), ("verg. aen. 2", 22, 0))


@pytest.mark.parametrize("name", ["a.tex", "a.vrt", "a.eml", "a.mht", "a.MHTML", "a.rst", "a.srt", "a.doc"])
def test_a_format_that_is_not_read_is_refused(write, name):
    with pytest.raises(InputError, match="format that skstylo reads"):
        load_corpus(write(name, "owl"))


@pytest.mark.parametrize(
    "content",
    [
        "% a paper\n\\documentclass{article}\nowl",
        "From: ann\nSubject: owls,\n again\nMIME-Version: 1.0\n\nowl",
        "owls\tNNS\towl\nsat\tVBD\tsit\n.\t.\t.\n",
        '{"text": "owl"}\n{"text": "hen"}',
        "1\n00:00:01,000 --> 00:00:02,000\nowl",
        "<text>\n<s>\nowls\tNNS\towl\nsat\tVBD\tsit\n.\t.\t.\n</s>\n",
    ],
)
def test_other_formats_are_known_without_their_extension(words, refused, content):
    refused("a", content, "by its content")
    with pytest.warns(SkstyloWarning, match="will be counted"):
        words("a.txt", content)


BOOKS = {
    "novels/Bob/2.txt": "hen",
    "novels/Ann/1.txt": "owl",
    "novels/Ann/3.docx": zipped(docx("<w:p><w:r><w:t>lark</w:t></w:r></w:p>")),
    "novels/README": "no",
    "__MACOSX/novels/._1.txt": "no",
}


def test_a_zip_is_read_as_its_folder_would_be(write):
    corpus = load_corpus(write("a.zip", BOOKS))
    assert list(zip(corpus.names, corpus.authors, corpus.texts, strict=True)) == [
        ("1", "Ann", "owl"),
        ("3", "Ann", "lark"),
        ("2", "Bob", "hen"),
    ]


def test_each_bad_file_in_a_zip_is_named(write):
    with pytest.raises(InputError, match=r"(?s)b.txt: it is empty.*c.zip: .*Unpack it"):
        load_corpus(write("a.zip", {"a.txt": "owl", "b.txt": "", "c.zip": zipped({"d.txt": "hen"})}))


def test_originals_and_backups_beside_the_texts_are_not_counted_again(write):
    write("c/a_1.pdf", pdf(page("owl")))
    write("c/backup.zip", {"old/a_1.txt": "owl"})
    assert load_corpus(write("c/a_1.txt", "owl").parent).names == ["a_1"]


def test_a_zip_beside_a_folder_of_the_same_author_is_read_unless_it_is_unpacked(write, tmp_path):
    write("c/Lee/sea.txt", "owl")
    write("c/backup.zip", {"c/Lee/sea.txt": "owl", "c/Lee/deleted.txt": "cat"})
    write("c/more.zip", {"Lee/hill.txt": "hen"})
    assert load_corpus(tmp_path / "c", labels="none").names == ["hill", "sea"]


def test_lemmas_beside_their_plain_texts_are_read_by_following_the_advice(write):
    write("c/a.txt", "vamos al mar")
    parsed = write("c/a.conllu", SPANISH)
    with pytest.raises(InputError, match=r"name only the \.conllu files"):
        load_corpus(parsed.parent, lemmas=True)
    assert load_corpus([parsed], lemmas=True).texts[0].startswith("ir a el mar")


def test_a_parsed_file_is_not_read_again(write):
    path = write("a.xml", tei("<p>owl</p>"))
    corpus = load_corpus(path)
    path.unlink()
    assert corpus.texts[0] == "owl"


def test_texts_that_are_not_kept_are_parsed_again(read, monkeypatch):
    monkeypatch.setattr(_files, "_KEPT_BYTES", 0)
    parts = read("a.zip", {"a.md": "# A\nowl\n# B\nhen", "b.md": "# A\nlark\n# B\nwren"}, split="division")
    assert [text.split()[1] for text, _ in parts.values()] == ["owl", "hen", "lark", "wren"]

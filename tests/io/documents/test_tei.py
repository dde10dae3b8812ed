import pytest
from document_files import tei

from skstylo.exceptions import SkstyloWarning
from skstylo.io import load_corpus


@pytest.mark.parametrize(
    ("body", "expected"),
    [
        ("<name><w>Ann</w></name><w>came</w>", "Ann came"),
        ("<w>cat</w><pb/><w>sat</w><lb/><w>down</w>", "cat sat down"),
        ("<w>cat</w><note>no</note><hi><w>sat</w></hi><name>Ann</name>", "cat sat Ann"),
        ("<w>a</w><choice><orig><w>olde</w></orig><reg><w>old</w></reg></choice><w>owl</w>", "a old owl"),
        ('<w>can</w><w join="left">not</w><w join="right">in</w><w>to</w>', "cannot into"),
        ('<w part="I">won</w>\n<lb/><w part="F">der</w><w><m>un</m><m>do</m></w>', "wonder undo"),
        ("<w><w>gon</w><w>na</w></w><w>go</w>", "gonna go"),
        (
            '<w>can</w>\n<w join="left">not</w>\n<w join="right">in</w>\n<w>to</w>\n<w>it</w>',
            "cannot into it",
        ),
        ("<w>\n <m>un</m>\n <m>do</m>\n</w><w>it</w>", "undo it"),
        ('<seg type="word">cat</seg><seg type="word">sat</seg><tok>up</tok><seg>s</seg>', "cat sat up s"),
        ("well<pause/>then<vocal><desc>laughs</desc></vocal>so", "well then so"),
        ('owl<ref type="noteAnchor">a</ref> <ref>sat</ref><math><mi>x</mi></math>', "owl sat"),
        ('owl</p><div type="textpart" subtype="commentary"><p>no</p></div><p>sat', "owl sat"),
        ("sing<caesura/>goddess", "sing goddess"),
        ("<quote>home</quote><bibl>Hom.</bibl>", "home Hom"),
        ("<q>yes</q><q>no</q>said<cit><quote>he</quote></cit>", "yes no said he"),
        ("<forename>Ann</forename><surname>Lee</surname> <name>Roman</name>s", "Ann Lee Romans"),
        ('the wh<gap reason="illegible"/>ch owl', "the owl"),
        ('the <gap unit="chars" quantity="2"/>ich sw<gap extent="1 letter"/>ln\'d owl', "the owl"),
        ('a w<gap reason="illegible"/>n-<lb/>der owl', "a owl"),
        ("a wh<gap/>ch wh●ch owl<gap/> sat", "a owl sat"),
        ('the<gap extent="1 word"/>owl<gap reason="sampling"/>sat', "the owl sat"),
        ('won<g ref="char:EOLhyphen"/>der won<g ref="char:EOLunhyphen">∣</g>\nder', "wonder wonder"),
        ("<said><label>SOC.</label> why</said>", "why"),
        ("<list><label>first</label><item>owl</item></list>", "first owl"),
        ("<app><rdgGrp><rdg>bad</rdg></rdgGrp><rdgGrp><lem>good</lem></rdgGrp></app>", "good"),
        ("<app><rdg>bad</rdg><rdgGrp><rdgGrp><rdg>bad</rdg><lem>good</lem></rdgGrp></rdgGrp></app>", "good"),
        (
            "an <app><lem/><rdg>old</rdg></app> owl<app><note>no</note><rdg>s</rdg><rdg>et</rdg></app>",
            "an owls",
        ),
        ("cu<choice><am>9</am><ex>m</ex></choice> <expan>cu<am>q</am><ex>m</ex></expan>", "cum cum"),
        ('<sic corr="and">adn</sic> <corr sic="adn">and</corr> <sic>teh</sic>', "and and teh"),
        ('<abbr expan="Doctor">Dr</abbr> <orig reg="love">loue</orig>', "Doctor love"),
        ("<restore><del>yes</del></restore> <del>no</del>", "yes"),
        ("owl<listApp><app><lem>no</lem></app></listApp><formula>x</formula>sat", "owl sat"),
        ("<ruby><rb>山</rb><rt>やま</rt></ruby>", "山"),
        ('owl <delSpan spanTo="#e"/>no</p><p>no <anchor xml:id="e"/>sat', "owl sat"),
        ("won\xad\n  der <hi>in¬</hi>\nto Ver¬</p><p>stand", "wonder into Verstand"),
        ("<![CDATA[&eacute; owl]]> caf&eacute; &LT;", "eacute owl café"),
    ],
)
def test_markup_gives_whole_words_of_the_author(words, body, expected):
    assert words("a.xml", tei(f"<p>{body}</p>")) == expected


def test_tagged_punctuation_stays_beside_its_word(write):
    body = "<p><pc>“</pc><w>Self</w><pc>-</pc><w>made</w><pc>,</pc><w>sir</w><pc>”</pc></p>"
    assert load_corpus(write("a.xml", tei(body))).texts[0] == "“Self-made, sir”"


def test_what_lies_beside_the_edition_is_left_out_and_measured(write):
    body = "".join(
        f'<div type="{kind}"><p>{text}</p></div>'
        for kind, text in [
            ("edition", "arma"),
            ("translation", "arms"),
            ("commentary", "on"),
            ("apparatus", "a"),
        ]
    )
    corpus = load_corpus(write("a.xml", tei(body)))
    assert corpus.texts[0] == "arma"
    assert "a.xml (3 words or 75%)" in corpus.notes[0]


def test_a_translation_on_its_own_is_the_work(words):
    body = (
        '<head>Aeneid</head><div type="translation"><p>arms</p></div><div type="commentary"><p>no</p></div>'
    )
    assert words("a.xml", tei(body)) == "Aeneid arms"


def test_a_deletion_without_an_end_deletes_nothing(words):
    with pytest.warns(SkstyloWarning, match="delSpan"):
        assert words("a.xml", tei('<p>owl <delSpan spanTo="#x"/>sat</p>')) == "owl sat"


def test_p4_is_read_without_its_dtd(write):
    dtd = write("p.dtd", '<!ENTITY fund "elsewhere">')
    source = (
        f'<!DOCTYPE TEI.2 [<!-- it\'s ] --><!ENTITY % P SYSTEM "{dtd.as_uri()}"> %P;'
        '<!ENTITY bird "<hi>o</hi>wl">]><TEI.2><teiHeader><titleStmt><title>Birds &fund;</title>&a.b;'
        "</titleStmt></teiHeader><text><body><p>&bird; &bird;<note>&fund;</note></p></body></text></TEI.2>"
    )
    corpus = load_corpus(write("a.xml", source), labels="header")
    assert (corpus.texts[0], corpus.metadata["title"].iloc[0]) == ("owl owl", "Birds")


def test_an_act_that_is_in_another_file_is_missed(refused):
    prolog = '<!DOCTYPE TEI [<!ENTITY act SYSTEM "act.xml">]>'
    refused("a.xml", tei("<sp><l>Go</l></sp>&act;", prolog), "entity &act;")


def test_a_comment_about_html_does_not_make_a_page(words):
    assert words("a.xml", tei("<p>owl</p>", "<!-- made from <html> -->")) == "owl"


def test_an_error_gives_the_line_in_the_file(refused):
    refused("a.xml", '<?xml version="1.0"?>\n<!DOCTYPE TEI [\n]>\n<TEI>\n<a></b></TEI>', "line 5")


def test_each_document_of_a_corpus_is_a_text(read):
    def statement(title, author=""):
        return f"<titleStmt><title>{title}</title><author>{author}</author></titleStmt>"

    inner = tei("<p>owl</p>", header=statement("Owls", "Bob"))
    source = (
        f"<teiCorpus><teiHeader>{statement('All', 'Ann')}</teiHeader>"
        f"{tei('<p>hen</p>', header=statement('Hens'))}<teiCorpus>{inner}</teiCorpus></teiCorpus>"
    )
    found = {name: (text, known.header["author"]) for name, (text, known) in read("a.xml", source).items()}
    assert found == {"a: Hens": ("hen", "Ann"), "a: Owls": ("owl", "Bob")}


def test_plays_are_named_once_and_briefly(write):
    for number in range(3):
        folder = write(f"plays/a_{number}.xml", tei(f"<sp><l>Go {number}</l></sp>")).parent
    said = [note for note in load_corpus(folder).notes if "as a play" in note]
    assert said == ["Read as a play, keeping only the speeches: a_0.xml, a_1.xml, a_2.xml."]

import pytest
from document_files import docx, epub, odt

from skstylo.io import load_corpus


@pytest.mark.parametrize(
    "style",
    [
        "<style>.t{backface-visibility:hidden; --display:none}</style>",
        "<style>.t{display:none} .t.on{display:block}</style>",
        "<style>.t{display:none} .on{display:inline}</style>",
        "<style>main .t, #x{display:block} .t{display:none}</style>",
        "<style>.t{display:none} @media (min-width:9em){.t{display:block}}</style>",
        "<style>.t{visibility:hidden} .t:hover{visibility:visible}</style>",
        "<style>.t{display:none;display:block}</style>",
        '<body style="visibility:hidden">',
        "<style>@media print{.t{display:none}}</style>",
        '<style media="print">.t{display:none}</style>',
        "<style>.t::before{display:none} .t p{display:none} /* .t{display:none} */</style>",
        '<style>.x{content:"} .t{display:none}"}</style>',
    ],
)
def test_text_that_a_screen_may_show_stays(words, style):
    assert words("a.html", f'{style}<main><p>owl</p><p class="t on">sat</p></main>') == "owl sat"


@pytest.mark.parametrize(
    ("page", "expected"),
    [
        ('<style>.t{display:none} p{display:block} .t.on{display:block}</style><p class="t">no', ""),
        ('<style>.t{display:none!important} #x{display:block}</style><p id="x" class="t">no', ""),
        ('<style>.t{display:none}</style><p class="t" style="display:block">yes', " yes"),
        ('<p style="backface-visibility:hidden">yes<p hidden="until-found">too', " yes too"),
        ('<p style="visibility:hidden"><b style="visibility:visible">yes</b>', " yes"),
        ('<aside role="doc-footnote">no</aside><aside>yes</aside>', " yes"),
        ('<p>sat<a class="fnanchor">[A]</a><div class="footnote">no</div>', " sat"),
        ("<math><mi>x</mi><annotation>no</annotation></math>", " x"),
        ("<p>won&shy;\nder in¬<br>to", " wonder into"),
    ],
)
def test_only_what_is_surely_hidden_is_left_out(words, page, expected):
    assert words("a.html", f"<p>owl</p>{page}") == f"owl{expected}"


def test_markdown_footnotes_are_left_out(words):
    text = "Owl[^1] sat^[no] in¬\nto\n\n[^1]: No\nno\n\n    no again\n\n[^unused]: no\n\nbed"
    assert words("a.md", text) == "Owl sat into bed"


def test_markdown_may_open_with_a_rule(words):
    assert words("a.md", "---\nAn owl\n\n---\nsat") == "An owl sat"
    assert words("a.md", '+++\ntitle = "No"\n+++\nsat') == "sat"
    assert words("a.md", "---\ntitle: No\n...\nsat") == "sat"


@pytest.mark.parametrize(
    "kind", ["footnote", "endnotes", "rearnote", "imprint", "colophon", "backmatter copyright-page"]
)
def test_an_epub_leaves_out_notes_and_publishers_pages(write, kind):
    corpus = load_corpus(write("a.epub", epub(f'<p>an owl sat</p><aside epub:type="{kind}">no</aside>')))
    assert corpus.texts[0] == "an owl sat"
    assert "a.epub (1 word or 25%)" in corpus.notes[0]


def test_the_guide_of_epub_2_names_the_colophon(words):
    guide = '<reference type="colophon" href="1.xhtml"/><reference type="notes" href="0.xhtml#n"/>'
    assert words("a.epub", epub("an owl sat", "no", guide=guide)) == "an owl sat"


@pytest.mark.parametrize(("media", "expected"), [("", "owl"), ("print", "owl sat")])
def test_a_linked_style_sheet_holds_for_its_media(words, media, expected):
    chapter = f'<link rel="stylesheet" href="s" media="{media}"/><p>owl</p><p class="t">sat</p>'
    assert words("a.epub", epub(chapter, s=".t{display:none}")) == expected


@pytest.mark.parametrize(
    "second",
    [
        '<dc:creator id="b">Bob</dc:creator><meta refines="#b" property="role">trl</meta>',
        '<dc:creator id="b">Bob</dc:creator><meta refines="p.opf#b" property="role"> ill </meta>',
        '<dc:creator opf:role="trl">Bob</dc:creator>',
    ],
)
def test_a_translator_is_no_author(write, second):
    first = '<dc:creator id="a">Ann</dc:creator><meta refines="#a" property="role">aut</meta>'
    assert load_corpus(write("a.epub", epub("owl", metadata=first + second))).authors == ["Ann"]


@pytest.mark.parametrize(
    ("second", "expected"),
    [
        ('<body name="Примечания"><p>нет</p></body>', "кот"),
        ('<body name="Прим. перев."><p>нет</p></body>', "кот"),
        ('<body name="Jegyzetek"><section id="n1"><p>нет</p></section></body>', "кот"),
        ('<body name="Книга вторая"><section id="b"><p>спит</p></section></body>', "кот спит"),
    ],
)
def test_fb2_notes_are_known_by_their_name_or_their_links(words, second, expected):
    first = '<body xmlns:l="urn:l"><p>кот<a l:href="#n1">[1]</a></p></body>'
    assert words("a.fb2", f"<FictionBook>{first}{second}</FictionBook>") == expected


def paragraph(text, properties="", run=""):
    return f"<w:p><w:pPr>{properties}</w:pPr><w:r><w:rPr>{run}</w:rPr><w:t>{text}</w:t></w:r></w:p>"


STYLES = (
    '<w:style w:styleId="Hid"><w:rPr><w:vanish/></w:rPr></w:style>'
    '<w:style w:styleId="Heir"><w:basedOn w:val="Hid"/></w:style>'
    '<w:style w:styleId="Loop"><w:basedOn w:val="Loop"/></w:style>'
)


@pytest.mark.parametrize(
    ("first", "expected"),
    [
        (paragraph("T", '<w:framePr w:dropCap="drop"/>'), "The night"),
        (paragraph("T", '<w:framePr w:dropCap="none"/>'), "T he night"),
        (paragraph("T", "<w:rPr><w:del/></w:rPr>"), "The night"),
        (paragraph("T", "<w:rPr><w:ins/></w:rPr>"), "T he night"),
        (paragraph("no", '<w:pStyle w:val="Heir"/>'), "he night"),
        (paragraph("no", run='<w:rStyle w:val="Hid"/>'), "he night"),
        (paragraph("yes", '<w:pStyle w:val="Hid"/>', '<w:vanish w:val="0"/>'), "yes he night"),
        (paragraph("yes", '<w:pStyle w:val="Hid"/>', '<w:rStyle w:val="Heir"/>'), "yes he night"),
        (paragraph("yes", '<w:pStyle w:val="Loop"/>'), "yes he night"),
        (f"<w:sdt><w:sdtPr><w:showingPlcHdr/></w:sdtPr>{paragraph('no')}</w:sdt>", "he night"),
        (f"<w:tr><w:trPr><w:del/></w:trPr><w:tc>{paragraph('no')}</w:tc></w:tr>", "he night"),
        (
            paragraph(
                f"o</w:t></w:r><w:r><w:txbxContent>{paragraph('box')}</w:txbxContent></w:r><w:r><w:t>wl"
            ),
            "owl box he night",
        ),
        (paragraph("won</w:t><w:softHyphen/><w:br/><w:t>der"), "wonder he night"),
    ],
)
def test_docx_is_read_as_word_shows_it(words, first, expected):
    assert words("a.docx", docx(first + paragraph("he night"), STYLES)) == expected


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        ("O<text:span>w</text:span>l<text:s/>a<text:tab/>b<text:line-break/>c", "Owl a b c"),
        ("won<text:soft-page-break/>der in¬<text:line-break/>to", "wonder into"),
        ("ow<text:note><text:note-body><text:p>no</text:p></text:note-body></text:note>l", "owl"),
        ("owl<office:annotation><text:p>no</text:p></office:annotation>", "owl"),
        ('owl<text:span text:style-name="Heir">no</text:span>', "owl"),
        ("o<draw:frame><draw:text-box><text:p>box</text:p></draw:text-box></draw:frame>wl", "owl box"),
        (
            "owl<text:placeholder>no</text:placeholder>"
            '<text:expression text:display="none">no</text:expression>',
            "owl",
        ),
        ("owl<draw:frame><svg:title>no</svg:title></draw:frame>", "owl"),
        (
            "<text:ruby><text:ruby-base>山</text:ruby-base><text:ruby-text>やま</text:ruby-text></text:ruby>",
            "山",
        ),
    ],
)
def test_odt_gives_the_main_text(words, content, expected):
    styles = (
        '<style:style style:name="Hid" style:family="text"><style:text-properties text:display="none"/>'
        '</style:style><style:style style:name="Heir" style:family="text" style:parent-style-name="Hid"/>'
    )
    body = (
        "<text:tracked-changes><text:deletion><text:p>no</text:p></text:deletion></text:tracked-changes>"
        f'<text:h>One</text:h><text:p>{content}</text:p><text:section text:display="none">no</text:section>'
    )
    assert words("a.odt", odt(body, styles)) == f"One {expected}"


def test_a_locked_odt_is_refused(refused):
    refused("a.odt", {**odt("x"), "META-INF/manifest.xml": "<m><encryption-data/></m>"}, "password")

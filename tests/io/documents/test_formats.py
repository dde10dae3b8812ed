import pytest
from document_files import WORD, tei

from skstylo.exceptions import InputError, SkstyloWarning
from skstylo.io import load_corpus


def epub(**extra):
    return {
        "META-INF/container.xml": '<container><rootfile full-path="b/p.opf"/></container>',
        "b/p.opf": """<package xmlns:dc="urn:dc"><metadata><dc:creator>Ann Lee</dc:creator></metadata>
            <manifest><item id="1" href="z%20z.xhtml"/><item id="2" href="a.xhtml"/>
            <item id="n" href="n.xhtml" properties="nav"/></manifest>
            <spine><itemref idref="n"/><itemref idref="1"/><itemref idref="2"/></spine></package>""",
        "b/a.xhtml": "<html><body><p>second</p></body></html>",
        "b/n.xhtml": "<html><body><p>Contents</p></body></html>",
        "b/z z.xhtml": '<?xml version="1.0"?><html><title/><body>fi<b>rst</b>&nbsp;one</body></html>',
        **extra,
    }


@pytest.mark.parametrize(
    ("body", "expected"),
    [
        ("<p><hi>O</hi>wl</p><p>cat</p><lg><l>one</l><l>two</l></lg>", "Owl cat one two"),
        ("<p>owl<note>An editor</note> and<!-- no --> cat</p>", "owl and cat"),
        ('<p>owl<note type="authorial">mine</note>cat</p>', "owl mine cat"),
        ('<p>beau\n <lb break="no"/>tiful sea-\n<pb break="no"/> son</p>', "beautiful season"),
        ("<p>beau-<lb/>\n<fw>Page</fw><pb/>tiful Ver¬<lb/>stand</p>", "beautiful Verstand"),
        ("<p>one<lb/>two won<pb/>der three <pb/>four</p>", "one two wonder three four"),
        ("<p>self-made and self-\n<pb/> made</p>", "self made and self made"),
        ("<p>Ein-<lb/>und Ausgang, Anglo-<lb/>Saxon</p>", "Ein und Ausgang Anglo Saxon"),
        ("<p>t<choice> <sic>eh</sic> <corr>he</corr> </choice> <del>old</del><add>new</add></p>", "the new"),
        ("<p><app><rdg>hen</rdg><lem>owl</lem></app> <gap><desc>torn</desc></gap> b</p>", "owl b"),
        ("<p><s><w>an</w><w>owl</w></s><s><w>sat</w></s></p>", "an owl sat"),
        (
            "<head>Act One</head><stage>Night</stage>"
            "<sp><speaker>Ann</speaker><p>Go<stage>aside</stage>now</p></sp>",
            "Go now",
        ),
        ("<p>They staged a scene</p><sp><speaker>Ann</speaker><p>Go</p></sp>", "They staged a scene Go"),
    ],
)
def test_tei_gives_the_words_of_the_body(words, body, expected):
    assert words("a.xml", tei(body)) == expected


def test_entities_from_the_document_and_from_html_are_spelt_out(words):
    prolog = '<!DOCTYPE TEI SYSTEM "tei.dtd" [<!ENTITY bird "owl">]>'
    assert words("a.xml", tei("<p>&bird; caf&eacute;</p>", prolog)) == "owl café"


@pytest.mark.parametrize(
    "doctype",
    ['[<!ENTITY x SYSTEM "{text}">]', 'SYSTEM "{dtd}"', '[<!ENTITY % d SYSTEM "{dtd}"> %d;]'],
)
def test_entities_never_reach_the_disk(write, doctype):
    text, dtd = write("other.txt", "elsewhere"), write("other.dtd", '<!ENTITY x "elsewhere">')
    prolog = f"<!DOCTYPE TEI {doctype.format(text=text.as_uri(), dtd=dtd.as_uri())}>"
    with pytest.raises(InputError, match="entity"):
        load_corpus(write("a.xml", tei("<p>owl &x;</p>", prolog)))


def test_entities_that_multiply_are_refused(write):
    entities = "".join(f'<!ENTITY e{n + 1} "{f"&e{n};" * 10}">' for n in range(7))
    with pytest.raises(InputError, match="entity"):
        load_corpus(write("a.xml", tei("<p>&e7;</p>", f'<!DOCTYPE TEI [<!ENTITY e0 "owl">{entities}]>')))


@pytest.mark.parametrize(
    ("page", "expected"),
    [
        (
            "<title>T</title><style>p{}</style><p>O<i>w</i>l<br>cat<div>hen</div>fox<script>x</script>",
            "Owl cat hen fox",
        ),
        ("<table><tr><td>a<td>b</table><ul><li>c<li>d</ul>", "a b c d"),
        ('<p hidden>no</p><p style="display: none">no</p><p>caf&eacute;<!-- no --></p>', "café"),
        (
            '<style>.x{display:none} @media print{.y{display:none}}</style><p class="x">no<p class="y">yes',
            "yes",
        ),
        (
            '<p>won<span class="pagenum">[Pg 3]</span>der <img alt="T">he <ruby>山<rt>やま</rt></ruby>',
            "wonder The 山",
        ),
        ("<html><body>one</body></html><p>two</p>", "one two"),
        ("<font>a " * 400 + "end", "a " * 400 + "end"),
    ],
    ids=range(7),
)
def test_html_gives_the_visible_words(words, page, expected):
    assert words("a.html", page) == expected


def test_markdown_gives_the_words_shown(words):
    text = "---\ntitle: No\n---\n# One\n\n    un*believ*able [link](no.md) ![no](no.png)[^note]\n- two"
    assert words("a.md", text) == "One unbelievable link two"


def test_an_epub_is_read_in_the_order_of_its_spine(words, write):
    assert words("a.epub", epub()) == "first one second"
    assert load_corpus(write("a.epub", epub())).authors == ["Ann Lee"]


def test_fb2_leaves_out_description_and_notes(words):
    book = (
        '<?xml version="1.0" encoding="windows-1251"?><FictionBook><description><p>нет</p></description>'
        '<body><p>ко<emphasis>т</emphasis><a type="note">а</a></p><v>спит</v><v>дома</v></body>'
        '<body name="notes"><p>нет</p></body><binary>QUJD</binary></FictionBook>'
    ).encode("cp1251")
    assert words("a.fb2", book) == words("a.fb2.zip", {"a.fb2": book}) == "кот спит дома"


def test_docx_joins_runs_and_accepts_tracked_changes(words):
    document = f"""<w:document {WORD}><w:body><w:p><w:r><w:t>O</w:t></w:r>
        <w:r><w:t>wl</w:t><w:tab/><w:t>cat</w:t><w:instrText>PAGE</w:instrText></w:r></w:p>
        <w:p><w:del><w:r><w:delText>old</w:delText></w:r></w:del><w:ins><w:r><w:t>new</w:t></w:r></w:ins>
        <w:r><w:rPr><w:vanish/></w:rPr><w:t>hidden</w:t></w:r></w:p></w:body></w:document>"""
    assert words("a.docx", {"word/document.xml": document}) == "Owl cat new"


def test_markup_under_a_txt_name_is_still_markup(words):
    assert words("a.txt", "<!DOCTYPE html><p>owl</p>") == "owl"


def gutenberg(text):
    return (
        "Title: Birds\n*** START OF THE PROJECT GUTENBERG EBOOK\nBIRDS ***\n\nProduced by Al\n\n"
        f"{text}\n\nEnd of Project Gutenberg's Birds\n*** END OF THE PROJECT GUTENBERG EBOOK ***\nTerms\n"
    )


def test_every_volume_between_gutenberg_markers_is_kept(words):
    assert words("a.txt", gutenberg("owl") + gutenberg("hen")) == "owl hen"
    assert words("a.html", f"<pre>{gutenberg('</pre><p>owl</p><pre>')}</pre>") == "owl"


def test_a_text_about_gutenberg_is_unchanged(write):
    text = "  Produced by\n\nGutenberg's press,  a book \n\n"
    assert load_corpus(write("a.txt", text)).texts[0] == text


def test_a_license_without_markers_is_pointed_out(write):
    with pytest.warns(SkstyloWarning, match="seem to remain"):
        load_corpus(write("a.txt", "The Project Gutenberg eBook. Owl. See the Project Gutenberg License."))


def test_aozora_readings_and_colophon_are_removed(words):
    assert words("a.txt", "山《やま》を｜見る［＃傍点］\n底本：全集\n青空文庫") == "山を見る"


@pytest.mark.parametrize(
    ("name", "content", "message"),
    [
        ("a.txt", "%PDF-1.4 owl", "PDF is damaged"),
        ("a.txt", bytes(range(32)) * 9, "does not hold text"),
        ("a.docx", "owl", "not a real .docx"),
        ("a.docx", b"PK\x03\x04owl", "damaged"),
        ("a.xml", "<TEI><text>", "not well-formed"),
        ("a.xml", "<list>owl</list>", "root <list>"),
        ("a.xml", tei("<hi>" * 300 + "owl" + "</hi>" * 300), "deeper than the limit"),
        ("a.xml", tei("<hi>" * 5000 + "owl" + "</hi>" * 5000), "deeper than the limit"),
        ("a.html", "<div>" * 5000 + "owl", "deeper than the limit"),
        ("a.md", ">" * 200 + " owl", "deeper"),
        ("a.pdf", "owl", "not a real .pdf"),
        ("a.epub", epub(**{"META-INF/encryption.xml": '<e><CipherReference URI="b/a.xhtml"/></e>'}), "DRM"),
        ("a.epub", {k: v for k, v in epub().items() if k != "b/a.xhtml"}, "b/a.xhtml is missing"),
    ],
    ids=range(13),
)
def test_an_unreadable_file_is_named_with_its_cause(write, name, content, message):
    with pytest.raises(InputError, match=f"{name}: .*{message}"):
        load_corpus(write(name, content))

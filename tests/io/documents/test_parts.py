import pytest
from document_files import docx, epub, odt, tei

CAST = (
    '<listPerson><person xml:id="a"><persName>Ann</persName></person><person xml:id="m1"><persName>Maid'
    '</persName></person><person xml:id="m2"><persName>Maid</persName></person></listPerson>'
)
PLAY = tei(
    """<div type="play"><head>Birds</head>
    <div type="prologue"><sp who="#m1"><l>hark</l></sp></div>
    <div type="act" n="1"><head>Actus primus</head>
      <div type="scene"><sp who="#a"><speaker>A.</speaker><l>owl</l></sp></div>
      <div type="scene"><sp who="#m2"><l>hen</l></sp><sp who="#m1 #a"><l>both</l></sp></div></div>
    <div type="act" n="2"><stage>Night</stage><sp who="#a"><l>lark</l></sp></div></div>""",
    header=CAST,
)


def openings(text, known):
    return [(label, text[offset:].split()[0], depth) for label, offset, depth in known.divisions]


def split(read, name, content, by):
    return {name: " ".join(text.split()) for name, (text, _) in read(name, content, split=by).items()}


def test_a_play_has_its_acts_and_scenes(read):
    assert openings(*read("a.xml", PLAY)["a"]) == [
        ("Prologue", "hark", 0),
        ("Act 1", "owl", 0),
        ("Act 1, Scene 1", "owl", 1),
        ("Act 1, Scene 2", "hen", 1),
        ("Act 2", "lark", 0),
    ]


def test_a_play_splits_by_act(read):
    expected = {"a: Prologue": "hark", "a: Act 1": "owl hen both", "a: Act 2": "lark"}
    assert split(read, "a.xml", PLAY, "division") == expected
    assert read("a.xml", PLAY, split="division")["a: Act 2"][1].facts == {"work": "a", "division": "Act 2"}


def test_a_play_splits_by_speaker(read):
    expected = {"a: Maid": "hark", "a: Ann": "owl lark", "a: Maid (m2)": "hen", "a: Ann & Maid": "both"}
    assert split(read, "a.xml", PLAY, "speaker") == expected
    text, known = read("a.xml", PLAY, split="speaker")["a: Ann"]
    assert known.facts == {"work": "a", "speaker": "Ann"}
    assert openings(text, known)[-1] == ("Act 2", "lark", 0)


def test_speakers_without_identifiers_go_by_their_names(read):
    body = (
        "<sp><speaker><hi>Ann</hi>.</speaker><l>owl</l></sp><sp><speaker>ANN</speaker><l>hen</l></sp>"
        "<p><said><label>Bob:</label> lark</said></p>"
    )
    assert split(read, "a.xml", tei(body), "speaker") == {"a: Ann": "owl hen", "a: Bob": "lark"}


def test_chapters_are_found_within_books(read):
    source = "# Birds\n## Book I\n### Chapter 1\nowl\n#### Night\nhen\n## Book II\n### Chapter 1\nlark"
    assert split(read, "a.md", source, "division") == {
        "a: Book I, Chapter 1": "Birds Book I Chapter 1 owl Night hen",
        "a: Book II, Chapter 1": "Book II Chapter 1 lark",
    }


def test_repeated_headings_get_a_number(read):
    assert list(split(read, "a.md", "# Song\nowl\n# Song\nhen", "division")) == ["a: Song", "a: Song (2)"]


def test_a_file_without_parts_stays_whole(read):
    assert split(read, "a.txt", "owl", "speaker") == {"a": "owl"}


def point(label, source):
    return f'<navPoint><navLabel><text>{label}</text></navLabel><content src="{source}"/></navPoint>'


def heading(text):
    return f'<w:p><w:pPr><w:pStyle w:val="H"/></w:pPr><w:r><w:t>{text}</w:t></w:r></w:p>'


TWO = '<p>One owl</p><p>T<a id="x"/>wo hens</p>'
LINKS = '<li><a href="0.xhtml">One</a></li><li><a href="0.xhtml#x">Two</a></li>'


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("a.epub", epub(TWO, nav=LINKS)),
        ("a.epub", epub(TWO, ncx=f"<ncx>{point('One', '0.xhtml')}{point('Two', '0.xhtml#x')}</ncx>")),
        ("a.epub", epub("<h2>One</h2>owl", "<h2>Two</h2>hens")),
        ("a.xml", tei("<div1><head>One</head><p>owl</p></div1><div1><head>Two.</head><p>hens</p></div1>")),
        ("a.html", "<h2>Gone</h2>*** START OF THE PROJECT GUTENBERG EBOOK ***<h2>One</h2>owl<h2>Two</h2>"),
        (
            "a.fb2",
            "<FictionBook><body><section><title>One</title></section><section><title>Two</title></section></body></FictionBook>",
        ),
        ("a.odt", odt("<text:h>One</text:h><text:p>owl</text:p><text:h>Two</text:h>")),
        (
            "a.docx",
            docx(
                heading("One") + heading("Two"),
                '<w:style w:styleId="H"><w:pPr><w:outlineLvl w:val="0"/></w:pPr></w:style>',
            ),
        ),
    ],
    ids=range(8),
)
def test_each_division_starts_at_its_first_word(read, name, content):
    found = [(label, word.rstrip("."), depth) for label, word, depth in openings(*read(name, content)["a"])]
    assert found == [("One", "One", 0), ("Two", "Two", 0)]

"""The text that a reader sees in an HTML page or a Markdown document."""
# ruff: noqa: SIM905  (a list would take a line for each word)

import re
from collections.abc import Callable, Mapping

from lxml import etree

from skstylo.io._limits import MAX_HTML_DEPTH, MAX_MARKDOWN_LENGTH, Unreadable
from skstylo.io.documents._css import Styles
from skstylo.io.documents._markup import Flow, count_words, flatten, tidy
from skstylo.io.documents._xml import Element, check_tags, name_of, parse_xml

_BLOCKS = frozenset(
    "address article aside blockquote body button caption center dd details dialog dir div dl dt fieldset "
    "figcaption figure footer form h1 h2 h3 h4 h5 h6 header hgroup hr legend li main menu nav ol p section "
    "summary table tbody td tfoot th thead tr ul".split()
)
_UNSEEN = frozenset(
    "title script style template noscript noframes rt rp datalist "
    "annotation annotation-xml case epub:case".split()
)
_OBJECTS = frozenset("svg iframe audio video canvas select textarea input".split())
_PAGE_FURNITURE = frozenset("pagenum pageno pagebreak noteref fnanchor footnote-ref".split())
# Terms of the EPUB Structural Semantics Vocabulary, which are also ARIA roles after "doc-".
_BESIDE_THE_WORK = frozenset(
    "footnote footnotes endnote endnotes rearnote rearnotes note annotation imprint colophon copyright-page "
    "other-credits errata revision-history toc landmarks loi lot page-list pagelist index".split()
)
_NOTE_CLASSES = frozenset("footnote footnotes endnote endnotes".split())
_HEADINGS = {f"h{level}": level for level in range(1, 7)}
_MARKDOWN_NESTING = 100


def read_html(
    text: str, sheet: Callable[[str], str] = lambda href: "", anchors: Mapping[str, str] | None = None
) -> tuple[str, int]:
    """The visible text of a page without page numbers and notes, and the number of words in those notes.

    ``sheet`` gives a linked style sheet. Divisions open at headings, unless ``anchors`` gives their marks.
    """
    root = parse_html(text)
    if root is None:
        return "", 0
    styles = Styles(_sheets(root, sheet))
    left_out = 0

    def rule(element: Element) -> Flow | str:
        nonlocal left_out
        name = name_of(element).lower()
        # A page that hides all of itself does so only while it loads.
        if name in _UNSEEN or (name not in ("html", "body") and styles.hide(element)):
            return ""
        kinds = kinds_of(element)
        classes = element.get("class", "").split()
        is_furniture = _PAGE_FURNITURE.intersection([*classes, *kinds])
        # Some pages give such a class to a whole chapter.
        if is_furniture and len("".join(element.itertext())) < 20:
            return "\n\n" if name in _BLOCKS else ""
        if name != "a" and (kinds & _BESIDE_THE_WORK or _NOTE_CLASSES.intersection(classes)):
            left_out += count_words(" ".join(element.itertext()))
            return "\n\n" if name in _BLOCKS else ""
        if name == "img":  # An illuminated initial is a picture of its letter.
            letter = element.get("alt", "").strip()
            return letter if len(letter) == 1 and letter.isupper() else " "
        if name == "br" or name in _OBJECTS:
            return "\n" if name == "br" else " "
        if name in ("pre", "xmp", "plaintext"):
            return Flow.PREFORMATTED
        return Flow.BLOCK if name in _BLOCKS or styles.give_a_line(element) else Flow.INLINE

    if anchors is None:
        visible = flatten(root, rule, lambda element: _HEADINGS.get(name_of(element).lower()))
    else:
        visible = anchors.get("", "") + flatten(root, rule, _openings(root, anchors).get)
    return tidy(visible), left_out


def kinds_of(element: Element) -> set[str]:
    """What an element says that it is, by ``epub:type`` or by a role for digital publishing."""
    stated = element.get("{http://www.idpf.org/2007/ops}type") or element.get("epub:type", "")
    roles = [role[4:] for role in element.get("role", "").split() if role.startswith("doc-")]
    return {*stated.split(), *roles}


def read_markdown(text: str) -> tuple[str, int]:
    """The text of a Markdown document as it is shown, and the number of words in its footnotes."""
    if len(text) > MAX_MARKDOWN_LENGTH:
        raise Unreadable(
            f"it is longer than the limit of {MAX_MARKDOWN_LENGTH:,} characters for Markdown. "
            "Split it, or rename it to .txt."
        )
    from markdown_it import MarkdownIt
    from mdit_py_plugins.footnote import footnote_plugin
    from mdit_py_plugins.front_matter import front_matter_plugin

    reader = MarkdownIt("commonmark", {"maxNesting": _MARKDOWN_NESTING}).enable(["table", "strikethrough"])
    reader.disable("code")  # In prose an indented line is a paragraph.
    reader.use(footnote_plugin)
    text = re.sub(r"\A\+\+\+\n(?:.*\n)+?\+\+\+\n", "", text)  # Front matter in TOML.
    # A text may also open with a rule.
    if re.match(r"---[ \t]*\n(?:\s*#.*\n)*\s*[\w-]+:(?:.*\n)+?(?:---|\.\.\.)[ \t]*(?:\n|\Z)", text):
        reader.use(front_matter_plugin)
    for name, html in (
        ("footnote_block_open", '<div role="doc-endnotes">'),
        ("footnote_block_close", "</div>"),
        ("footnote_ref", ""),
        ("footnote_anchor", ""),
    ):
        reader.add_render_rule(name, lambda *_, html=html: html)
    try:
        tokens = reader.parse(text)
    except (RecursionError, IndexError, KeyError):  # The plugin fails so on footnotes within footnotes.
        raise Unreadable("its footnotes cannot be read. Mend them, or rename it to .txt.") from None
    if any(token.level >= _MARKDOWN_NESTING - 1 for token in tokens):
        raise Unreadable(f"its lists or quotations nest deeper than {_MARKDOWN_NESTING}. Rename it to .txt.")
    page = reader.renderer.render(tokens, reader.options, {})
    return read_html(re.sub(r"\[\^[^\]\s]{1,50}\]", "", page))  # A mark may have lost its note.


def parse_html(text: str) -> Element | None:
    """The root of a page, as XHTML if it is that, and None if it is empty."""
    check_tags(text)
    if re.match(r"\s*<\?xml", text):
        try:
            return parse_xml(text)
        except Unreadable:  # Much that calls itself XHTML is not, and browsers show it all the same.
            if "<!ENTITY" in text:
                raise
    # Browsers show what follows these end tags, and libxml2 may drop it.
    text = re.sub(r"(?i)</(?:body|html)\s*>|\A\s*<\?xml[^>]*>", "", text)
    parser = etree.HTMLParser(encoding="utf-8", no_network=True, huge_tree=True, remove_comments=True)
    root = etree.fromstring(text.encode(), parser) if text.strip() else None
    if root is not None and root.xpath(f"boolean(//*[not(*)][ancestor::*[{MAX_HTML_DEPTH}]])"):
        raise Unreadable(
            f"its elements are nested deeper than the limit of {MAX_HTML_DEPTH:,}. "
            "Open it in a browser and save it as plain text."
        )
    if fatal := parser.error_log.filter_from_fatals():
        raise Unreadable(f"its HTML cannot be read ({fatal[0].message.strip()}). Save it as plain text.")
    return root


def _sheets(root: Element, sheet: Callable[[str], str]) -> list[tuple[str, str]]:
    sheets = []
    for element in root.iter("{*}style", "{*}link"):
        relation, media = element.get("rel", "stylesheet").lower().split(), element.get("media", "")
        if "stylesheet" in relation:
            css = element.text or sheet(element.get("href", ""))
            media = "alternate" if "alternate" in relation else media
            for href, own in re.findall(r"""@import\s+(?:url\()?["']?([^"')\s;]+)["']?\)?([^;]*);""", css):
                sheets.append((sheet(href), own.strip() or media))
            sheets.append((css, media))
    return sheets


def _openings(root: Element, anchors: Mapping[str, str]) -> dict[Element, str]:
    """The mark before each element. It goes before a whole paragraph, so as to cut no sentence."""
    openings: dict[Element, str] = {}
    for element in root.xpath("//*[@id or @name]") if anchors.keys() - {""} else ():
        if (name := element.get("id") or element.get("name")) and name in anchors:
            lines = (outer for outer in element.iterancestors() if name_of(outer) in ("p", *_HEADINGS))
            start = next(lines, element)
            openings[start] = openings.get(start, "") + anchors[name]
    return openings

"""The text that a reader sees in an HTML page or a Markdown document."""
# ruff: noqa: SIM905  (a list would take a line for each word)

import re

from lxml import etree

from skstylo.io._limits import MAX_HTML_DEPTH, Unreadable
from skstylo.io.documents._markup import Element, Flow, flatten, name_of, parse_xml, tidy

_BLOCKS = frozenset(
    "address article aside blockquote body button caption center dd details dialog dir div dl dt fieldset "
    "figcaption figure footer form h1 h2 h3 h4 h5 h6 header hgroup hr legend li main menu nav ol p section "
    "summary table tbody td tfoot th thead tr ul".split()
)
_UNSEEN = frozenset("title script style template noscript noframes rt rp datalist".split())
_OBJECTS = frozenset("svg iframe audio video canvas select textarea input".split())
_HIDING = re.compile(r"display\s*:\s*none|visibility\s*:\s*hidden", re.IGNORECASE)
_OWN_LINE = re.compile(r"display\s*:\s*(block|list-item|table|flex)", re.IGNORECASE)
_PAGE_FURNITURE = frozenset(("pagenum", "pageno", "pagebreak", "doc-pagebreak", "noteref", "doc-noteref"))
_MARKDOWN_NESTING = 100


def read_html(text: str, stylesheet: str = "") -> str:
    """The visible text of a page, without page numbers and footnote marks."""
    root = _parse(text)
    if root is None:
        return ""
    css = stylesheet + "".join(style.text or "" for style in root.iter("{*}style"))
    hidden, own_line = _styled(css)

    def rule(element: Element) -> Flow | str:
        name, style = name_of(element).lower(), element.get("style", "")
        classes = element.get("class", "").split()
        selectors = {f"{tag}.{value}" for value in classes for tag in ("", name)}
        if name in _UNSEEN or "hidden" in element.attrib or _HIDING.search(style) or selectors & hidden:
            return ""
        kind = element.get("{http://www.idpf.org/2007/ops}type") or element.get("epub:type", "")
        if _PAGE_FURNITURE.intersection([*classes, *kind.split(), element.get("role")]) and (
            len("".join(element.itertext())) < 20  # Some pages give such a class to a whole chapter.
        ):
            return "\n\n" if name in _BLOCKS else ""
        if name == "img":  # An illuminated initial is a picture of its letter.
            letter = element.get("alt", "").strip()
            return letter if len(letter) == 1 and letter.isupper() else " "
        if name == "br" or name in _OBJECTS:
            return "\n" if name == "br" else " "
        if name in ("pre", "xmp", "plaintext"):
            return Flow.PREFORMATTED
        return (
            Flow.BLOCK if name in _BLOCKS or _OWN_LINE.search(style) or selectors & own_line else Flow.INLINE
        )

    return tidy(flatten(root, rule))


def read_markdown(text: str) -> str:
    """The text of a Markdown document as it is shown, without its YAML front matter."""
    from markdown_it import MarkdownIt

    text = re.sub(r"\A---[ \t]*\n[\w-]+:(?:.*\n)+?(?:---|\.\.\.)[ \t]*(?:\n|\Z)", "", text)
    text = re.sub(r"\[\^[^\]\s]{1,50}\]:?", "", text)
    # In prose an indented line is a paragraph, not code.
    reader = MarkdownIt("commonmark", {"maxNesting": _MARKDOWN_NESTING}).enable(["table", "strikethrough"])
    tokens = reader.disable("code").parse(text)
    if any(token.level >= _MARKDOWN_NESTING - 1 for token in tokens):
        raise Unreadable(f"its lists or quotations nest deeper than {_MARKDOWN_NESTING}. Rename it to .txt.")
    return read_html(reader.renderer.render(tokens, reader.options, {}))


def _parse(text: str) -> Element | None:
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


def _styled(css: str) -> tuple[set[str], set[str]]:
    """The simple class selectors that hide an element, and those that give it a line of its own."""
    hidden: set[str] = set()
    own_line: set[str] = set()
    depth, selectors = 0, ""
    for body, brace in re.findall(r"([^{}]*)([{}]|\Z)", re.sub(r"(?s)/\*.*?(?:\*/|\Z)|<!--|-->", "", css)):
        if brace == "{":
            depth, selectors = depth + 1, body.rpartition(";")[2]
        elif brace == "}":
            # A rule inside @media holds for some devices only.
            chosen = [selector.strip() for selector in selectors.split(",")] if depth == 1 else []
            if _HIDING.search(body):
                hidden.update(chosen)
            elif _OWN_LINE.search(body):
                # Verse is commonly styled as ".poem span.i2", and a needless break between lines is harmless.
                own_line.update(selector.split()[-1] for selector in chosen if selector)
            depth, selectors = max(0, depth - 1), ""
    return hidden, own_line

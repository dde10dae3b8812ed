"""Parse XML without fetching anything, as a tree or as a stream of events."""

import re
from html.entities import html5
from typing import Any

from lxml import etree

from skstylo.io._decode import declared_encoding, decode
from skstylo.io._limits import MAX_TAGS, MAX_XML_DEPTH, Archive, Unreadable

Element = Any
TOO_DEEP = f"its elements are nested deeper than the limit of {MAX_XML_DEPTH}. Save it as plain text."

_QUOTED = r""""[^"]*+"|'[^']*+'"""
_PROLOG = re.compile(
    rf"""(?sx) (?:\s|<\?.*?\?>|<!--.*?-->)*+
    (?:<!DOCTYPE (?:[^\[>"']|{_QUOTED})*+
        (?:\[ (?P<subset>(?:<!--.*?-->|<\?.*?\?>|{_QUOTED}|[^\]"'<]|<(?!!--|\?))*+) \]\s*)? >)?
    (?:\s|<\?.*?\?>|<!--.*?-->)*+"""
)
_DECLARATION = re.compile(rf"(?s)<!--.*?-->|<!ENTITY\s+([^\s%]+)\s+({_QUOTED})\s*>|{_QUOTED}")
_REFERENCE = re.compile(r"&(?!(?:amp|lt|gt|quot|apos);)([^\W\d][\w.-]{0,100});")
# An entity that the file does not define is parsed as its name between these two noncharacters.
_UNDEFINED = re.compile("\ufdd2([^\ufdd3]{0,101})\ufdd3")
_CHUNK = 1 << 16


def root_name(text: str) -> str:
    """The name of the first element, without its prefix."""
    found = re.compile(r"<(?:[\w.-]+:)?([\w.-]+)").match(text, _prolog(text).end())
    return found[1] if found else ""


def parse_xml(text: str, *, lenient: bool = False) -> Element:
    """The root of a document. If ``lenient``, undefined entities are left for :func:`check_entities`."""
    check_tags(text)
    root = stream_xml(text, None)
    if root.xpath(f"boolean({'/'.join(['*'] * MAX_XML_DEPTH)})"):
        raise Unreadable(TOO_DEEP)
    if not lenient and _REFERENCE.search(text):
        check_entities(root.xpath("string()"))
    return root


def parse_part(archive: Archive, name: str) -> Element:
    """The root of an XML file in a container."""
    data = archive.read(name)
    return parse_xml(decode(data, None, declared_encoding(data)).text)


def stream_xml(text: str, target: object) -> Any:
    """Send the document's events to an lxml parser target or, with None, build its tree."""
    prolog = _prolog(text)
    # The parser never sees the file's own DOCTYPE, and so no DTD and no external or parameter entity.
    own = {
        name: value
        for name, value in reversed(_DECLARATION.findall(prolog["subset"] or ""))
        if name and not re.search(r"%[\w.-]+;", value)
    }
    entities = {name: _spelled(name) for name in {found[1] for found in _REFERENCE.finditer(text)}} | own
    declared = "".join(f"<!ENTITY {name} {value}>" for name, value in entities.items()).replace("\n", " ")
    parser = etree.XMLParser(
        encoding="utf-8",
        resolve_entities="internal",
        load_dtd=False,
        no_network=True,
        remove_comments=True,
        remove_pis=True,
        collect_ids=False,  # Real files repeat their IDs.
        huge_tree=not own,  # It admits long texts, but can also lift the guard against entity expansion.
        target=target,
    )
    try:
        parser.feed((f"<!DOCTYPE root [{declared}]>" + "\n" * prolog[0].count("\n")).encode())
        for start in range(prolog.end(), len(text), _CHUNK):
            parser.feed(text[start : start + _CHUNK].encode())
        return parser.close()
    except etree.XMLSyntaxError as error:
        raise Unreadable(_explain(str(error.msg))) from None


def check_tags(text: str) -> None:
    """Refuse markup whose tree would not fit in memory."""
    if len(text) > MAX_TAGS and sum(map(text.count, ("<", "="))) > MAX_TAGS:
        raise Unreadable(
            f"it has more than the limit of {MAX_TAGS:,} tags and attributes. "
            "Split it, or save it as plain text."
        )


def check_entities(text: str) -> None:
    """Refuse a text from which an entity's words are missing."""
    if found := _UNDEFINED.search(text):
        raise Unreadable(
            f"its text uses the XML entity &{found[1]};, which is undefined or lies in another file. "
            "Write the entity's text in its place."
        )


def name_of(element: Element) -> str:
    """The element's name without its namespace."""
    return element.tag.rpartition("}")[2] if isinstance(element.tag, str) else ""


def attribute(element: Element | None, name: str) -> str | None:
    """An attribute's value, whatever its namespace."""
    items = () if element is None else element.items()
    return next((value for key, value in items if key.rpartition("}")[2] == name), None)


def words_of(element: Element | None) -> str:
    """All the text in a short element, such as a title, on one line."""
    return "" if element is None else one_line("".join(element.itertext()))


def one_line(text: str) -> str:
    """A short text with single spaces, and without undefined entities."""
    return " ".join(_UNDEFINED.sub("", text).split())


def _prolog(text: str) -> re.Match[str]:
    found = _PROLOG.match(text)
    assert found  # Every part of the pattern is optional.
    return found


def _spelled(name: str) -> str:
    """Older TEI and XHTML take names such as ``&mdash;`` from a DTD."""
    letters = html5.get(f"{name};", f"\ufdd2{name}\ufdd3")
    return (
        '"'
        + "".join(f"&#38;#{ord(letter)};" if letter in "<&" else f"&#{ord(letter)};" for letter in letters)
        + '"'
    )


def _explain(message: str) -> str:
    if "depth" in message and "entity" not in message.lower():
        return TOO_DEEP
    if re.search(r"Entity '|entity (amplification|reference loop|nesting)", message):
        return (
            f"it uses an XML entity that is undefined, external or too large ({message.strip()}). "
            "Write the entity's text in its place."
        )
    return (
        f"it is not well-formed XML ({message.strip()}). Mend it in an XML editor, or save it as plain text."
    )

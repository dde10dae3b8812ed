"""Parse XML safely, and flatten a tree so that inline elements split no word and blocks join none."""

import re
from collections.abc import Callable
from enum import Enum
from html.entities import html5
from typing import Any

from lxml import etree

from skstylo.io._limits import MAX_XML_DEPTH, Unreadable

Element = Any
_SPACE = re.compile(r"[ \t\r\n\f]+")


class Flow(Enum):
    """How the content of an element joins the text around it."""

    INLINE = "inline"
    BLOCK = "block"
    PREFORMATTED = "preformatted"


class _NothingOutside(etree.Resolver):
    """Answers every request for a DTD or an entity with an empty one."""

    def resolve(self, url: str, public_id: str, context: object) -> object:
        return self.resolve_string(" ", context)


def parse_xml(text: str) -> Element:
    """The root of a document. Neither a DTD nor an external entity is ever fetched."""
    text = re.sub(r"\A\s*<\?xml\s[^>]*>", lambda found: "\n" * found[0].count("\n"), text)
    own = set(re.findall(r"<!ENTITY\s+(\S+)", text))

    def spell(entity: re.Match[str]) -> str:
        # Older TEI and XHTML take names such as &mdash; from a DTD.
        letters = None if entity[1] in own else html5.get(f"{entity[1]};")
        return entity[0] if letters is None else "".join(f"&#{ord(letter)};" for letter in letters)

    parser = etree.XMLParser(
        encoding="utf-8",
        resolve_entities="internal",
        load_dtd=False,
        no_network=True,
        remove_comments=True,
        remove_pis=True,
        collect_ids=False,
        huge_tree=not own,  # It admits long texts, but can also lift the guard against entity expansion.
    )
    # collect_ids=False admits repeated IDs, but makes libxml2 ask for the DTD whatever load_dtd says.
    parser.resolvers.add(_NothingOutside())
    try:
        root = etree.fromstring(re.sub(r"&(?!amp;|lt;|gt;)(\w+);", spell, text).encode(), parser)
    except etree.XMLSyntaxError as error:
        raise Unreadable(_explain(str(error.msg))) from None
    for entry in parser.error_log:
        if "ENTITY" in entry.type_name:
            raise Unreadable(_explain(entry.message))
    if root.xpath(f"boolean({'/'.join(['*'] * MAX_XML_DEPTH)})"):
        raise Unreadable(_explain("depth"))
    return root


def _explain(message: str) -> str:
    if "depth" in message and "entity" not in message.lower():
        return f"its elements are nested deeper than the limit of {MAX_XML_DEPTH}. Save it as plain text."
    if re.search(r"Entity '|entity (amplification|reference loop|nesting)", message):
        return (
            f"it uses an XML entity that is undefined, external or too large ({message.strip()}). "
            "Write the entity's text in its place."
        )
    return (
        f"it is not well-formed XML ({message.strip()}). Mend it in an XML editor, or save it as plain text."
    )


def name_of(element: Element) -> str:
    """The element's name without its namespace."""
    return element.tag.rpartition("}")[2] if isinstance(element.tag, str) else ""


def words_of(element: Element | None) -> str:
    """All the text in a short element, such as a title, on one line."""
    return "" if element is None else " ".join("".join(element.itertext()).split())


def flatten(root: Element, rule: Callable[[Element], Flow | str]) -> str:
    """The text under ``root``. For each element, ``rule`` gives its flow, or a string to put in its place."""
    parts: list[str] = []
    pending: list[tuple[Any, bool]] = [(root, False)]
    while pending:
        item, keep_lines = pending.pop()
        if isinstance(item, str):
            parts.append(item if keep_lines else _SPACE.sub(" ", item))
            continue
        flow = rule(item) if isinstance(item.tag, str) else ""
        if isinstance(flow, str):
            parts.append(flow)
            continue
        if flow is not Flow.INLINE:
            parts.append("\n\n")
            pending.append(("\n\n", True))
        keep_lines = keep_lines or flow is Flow.PREFORMATTED
        for child in reversed(item):
            if child.tail:
                pending.append((child.tail, keep_lines))
            pending.append((child, keep_lines))
        if item.text:
            pending.append((item.text, keep_lines))
    return "".join(parts)


def tidy(text: str) -> str:
    """One space between words, and one blank line between blocks."""
    text = re.sub(r"  +", " ", text).replace(" \n", "\n").replace("\n ", "\n")
    return re.sub(r"\n\n\n+", "\n\n", text).strip()

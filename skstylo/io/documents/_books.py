"""The text of EPUB, FB2 and DOCX files."""

import posixpath
import re
from urllib.parse import unquote

from skstylo.io._decode import declared_encoding, decode, report
from skstylo.io._limits import Archive, Unreadable
from skstylo.io._notes import Notes
from skstylo.io.documents._html import read_html
from skstylo.io.documents._markup import Element, Flow, flatten, name_of, parse_xml, tidy, words_of

_FB2_INLINE = frozenset(("emphasis", "strong", "style", "strikethrough", "sub", "sup", "code", "a"))
_DOCX_SIGNS = {"tab": " ", "ptab": " ", "br": "\n", "cr": "\n", "noBreakHyphen": "-", "sym": " "}
_DOCX_UNSEEN = frozenset(("del", "moveFrom", "Fallback", "rt", "pPr", "rPr", "sdtPr"))


def read_epub(archive: Archive, encoding: str | None, label: str, notes: Notes) -> tuple[str, dict[str, str]]:
    """The chapters in reading order, and what the package says of the book."""
    entry = _xml(archive, "META-INF/container.xml").find(".//{*}rootfile")
    package_name = "" if entry is None else entry.get("full-path", "")
    package = _xml(archive, package_name)
    items = {item.get("id"): item for item in package.iter("{*}item")}

    def part(item: Element) -> str:
        href = unquote(item.get("href", "").partition("#")[0])
        return posixpath.normpath(posixpath.join(posixpath.dirname(package_name), href))

    locked = set()
    if "META-INF/encryption.xml" in archive.names:
        references = _xml(archive, "META-INF/encryption.xml").iter("{*}CipherReference")
        locked = {unquote(reference.get("URI", "")) for reference in references}
    sheets = [part(item) for item in items.values() if item.get("media-type") == "text/css"]
    styles = {name: archive.read(name).decode("latin-1") for name in sheets if name in archive.names}
    chapters, remarked = [], set()
    for reference in package.iter("{*}itemref"):
        item = items.get(reference.get("idref"))
        if item is None:
            raise Unreadable(f"its chapter {reference.get('idref')!r} is missing. Download it again.")
        if part(item) in locked:
            raise Unreadable("its text is locked by DRM. Use a copy without DRM.")
        aside = reference.get("linear") == "no" or "nav" in item.get("properties", "").split()
        if aside or item.get("media-type", "").startswith("image/"):
            continue
        data = archive.read(part(item))
        decoded = decode(data, encoding, declared_encoding(data))
        if decoded.encoding not in remarked:
            remarked.add(decoded.encoding)
            report(decoded, label, notes)
        css = "".join(sheet for name, sheet in styles.items() if posixpath.basename(name) in decoded.text)
        chapters.append(read_html(decoded.text, css))
    role, filed = (f"{{http://www.idpf.org/2007/opf}}{name}" for name in ("role", "file-as"))
    authors = [e.get(filed) or words_of(e) for e in package.iter("{*}creator") if e.get(role, "aut") == "aut"]
    header = {"author": " & ".join(authors), "title": words_of(package.find(".//{*}title"))}
    return tidy("\n\n".join(chapters)), header


def read_fb2(root: Element) -> tuple[str, dict[str, str]]:
    """The main text without the notes, and what the description says of the book."""

    def rule(element: Element) -> Flow | str:
        name = name_of(element)
        if name == "a" and element.get("type") == "note":
            return ""
        return Flow.INLINE if name in _FB2_INLINE else Flow.BLOCK

    apparatus = ("notes", "comments", "footnotes")
    bodies = [body for body in root.findall("{*}body") if body.get("name", "").lower() not in apparatus]
    authors = []
    for author in root.findall("{*}description/{*}title-info/{*}author"):
        last, first, middle, nickname = (
            words_of(author.find(f"{{*}}{part}"))
            for part in ("last-name", "first-name", "middle-name", "nickname")
        )
        authors.append(", ".join(filter(None, (last, f"{first} {middle}".strip()))) or nickname)
    year = re.search(r"\d{4}", words_of(root.find("{*}description/{*}title-info/{*}date")))
    header = {
        "author": " & ".join(filter(None, authors)),
        "title": words_of(root.find("{*}description/{*}title-info/{*}book-title")),
        "year": year[0] if year else "",
    }
    return tidy("".join(flatten(body, rule) for body in bodies)), header


def read_docx(archive: Archive) -> str:
    """The main text with tracked changes accepted, without footnotes, comments and running heads."""
    relations = _xml(archive, "_rels/.rels") if "_rels/.rels" in archive.names else ()
    targets = [
        link.get("Target", "") for link in relations if link.get("Type", "").endswith("/officeDocument")
    ]
    root = _xml(archive, targets[0].lstrip("/") if targets else "word/document.xml")
    if name_of(root) != "document":
        raise Unreadable("it is not a Word document. Save its text as .docx or .txt.")
    if root.find(".//{*}altChunk") is not None:
        raise Unreadable("part of its text is an embedded file. Open it in Word and save it again.")
    for element in root.iter():  # Only <w:t> holds text; the rest is layout, field codes and positions.
        element.tail = None
        if name_of(element) != "t":
            element.text = None

    def rule(element: Element) -> Flow | str:
        name = name_of(element)
        if name in _DOCX_UNSEEN or (name == "r" and _is_on(element.find("{*}rPr/{*}vanish"))):
            return ""
        if name == "t":
            return element.text or ""
        return _DOCX_SIGNS.get(name) or (Flow.BLOCK if name == "p" else Flow.INLINE)

    return tidy(flatten(root, rule))


def _is_on(switch: Element | None) -> bool:
    return switch is not None and not {"0", "false", "off"}.intersection(switch.attrib.values())


def _xml(archive: Archive, name: str) -> Element:
    data = archive.read(name)
    return parse_xml(decode(data, None, declared_encoding(data)).text)

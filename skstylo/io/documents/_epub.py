"""The text of an EPUB book."""

import posixpath
from collections import defaultdict
from functools import cache, partial
from urllib.parse import unquote

from skstylo.io._decode import declared_encoding, decode, report
from skstylo.io._limits import Archive, Unreadable
from skstylo.io._notes import Notes
from skstylo.io.documents._html import kinds_of, parse_html, read_html
from skstylo.io.documents._markup import count_words, tell_left_out, tidy
from skstylo.io.documents._parts import Text, division_mark
from skstylo.io.documents._xml import Element, attribute, name_of, parse_part, words_of

_GUIDE_TO_OTHER_MATTER = ("colophon", "copyright-page", "notes")


def read_epub(archive: Archive, encoding: str | None, name: str, notes: Notes) -> Text:
    """The chapters in reading order, and what the package says of the book."""
    entry = parse_part(archive, "META-INF/container.xml").find(".//{*}rootfile")
    package_name = "" if entry is None else entry.get("full-path", "")
    package = parse_part(archive, package_name)
    spine = _spine(archive, package, package_name)
    anchors = _contents(archive, package, package_name, spine)

    @cache
    def sheet(page: str, href: str) -> str:
        part = _resolved(page, href)
        return archive.read(part, again=True).decode("latin-1") if part in archive.names else ""

    chapters, left_out, remarked = [], 0, set()
    for part in spine:
        data = archive.read(part)
        decoded = decode(data, encoding, declared_encoding(data))
        if decoded.encoding not in remarked:
            remarked.add(decoded.encoding)
            report(decoded, name, notes)
        folder = posixpath.join(posixpath.dirname(part), "")
        marks = None if anchors is None else anchors.get(part, {})
        text, words = read_html(decoded.text, partial(sheet, folder), marks)
        chapters.append((part, text))
        left_out += words
    if anchors is None and not any("\ufdd0" in text for _, text in chapters):
        chapters = [(p, division_mark(0, f"Section {n}") + t) for n, (p, t) in enumerate(chapters, 1)]
    # EPUB 2 names its notes and colophon in a guide, whose entries may also point into the work itself.
    guide = [
        e.get("href", "") for e in package.iter("{*}reference") if e.get("type") in _GUIDE_TO_OTHER_MATTER
    ]
    named = {_resolved(package_name, href) for href in guide if "#" not in href}
    length = sum(len(text) for _, text in chapters)
    other = {part for part, text in chapters if part in named and len(text) < length / 2}
    left_out += sum(count_words(text) for part, text in chapters if part in other)
    text = tidy("\n\n".join(text for part, text in chapters if part not in other))
    tell_left_out(left_out, text, name, notes)
    return Text(text, {"author": _authors(package), "title": words_of(package.find(".//{*}title"))})


def _resolved(base: str, href: str) -> str:
    return posixpath.normpath(posixpath.join(posixpath.dirname(base), unquote(href.partition("#")[0])))


def _spine(archive: Archive, package: Element, package_name: str) -> list[str]:
    items = {item.get("id"): item for item in package.iter("{*}item")}
    locked = set()
    if "META-INF/encryption.xml" in archive.names:
        references = parse_part(archive, "META-INF/encryption.xml").iter("{*}CipherReference")
        locked = {unquote(reference.get("URI", "")) for reference in references}
    parts = []
    for reference in package.iter("{*}itemref"):
        item = items.get(reference.get("idref"))
        if item is None:
            raise Unreadable(f"its chapter {reference.get('idref')!r} is missing. Download it again.")
        part = _resolved(package_name, item.get("href", ""))
        if part in locked:
            raise Unreadable("its text is locked by DRM. Use a copy without DRM.")
        aside = reference.get("linear") == "no" or "nav" in item.get("properties", "").split()
        if not aside and not item.get("media-type", "").startswith("image/"):
            parts.append(part)
    return parts


def _contents(
    archive: Archive, package: Element, package_name: str, spine: list[str]
) -> dict[str, dict[str, str]] | None:
    """The division marks for each part and anchor, if the table of contents has two entries or more."""
    items = list(package.iter("{*}item"))
    tables = [item for item in items if "nav" in item.get("properties", "").split()]
    tables += [item for item in items if item.get("media-type") == "application/x-dtbncx+xml"]
    for table in tables:
        part = _resolved(package_name, table.get("href", ""))
        try:
            root = (
                parse_html(decode(archive.read(part)).text)
                if table.get("properties")
                else parse_part(archive, part)
            )
        except Unreadable:  # The text does not depend on it.
            continue
        anchors: defaultdict[str, dict[str, str]] = defaultdict(dict)
        for level, label, href in _entries(root) if root is not None else ():
            if (target := _resolved(part, href)) in spine and label:
                anchor = unquote(href.partition("#")[2])
                anchors[target][anchor] = anchors[target].get(anchor, "") + division_mark(level, label)
        if sum(map(len, anchors.values())) > 1:
            return anchors
    return None


def _entries(root: Element) -> list[tuple[int, str, str]]:
    """The level, label and address of each entry in an EPUB 2 NCX or an EPUB 3 navigation page."""
    entries = []
    if name_of(root) == "ncx":
        for point in root.iter("{*}navPoint"):
            href = attribute(point.find("{*}content"), "src") or ""
            entries.append((len(list(point.iterancestors())), words_of(point.find("{*}navLabel")), href))
    for link in (link for nav in root.iter("{*}nav") if "toc" in kinds_of(nav) for link in nav.iter("{*}a")):
        entries.append((len(list(link.iterancestors("{*}li"))), words_of(link), link.get("href", "")))
    return entries


def _authors(package: Element) -> str:
    """The creators who are not translators, editors or the like. EPUB 3 gives roles in ``meta`` elements."""
    roles = defaultdict(set)
    for meta in package.iter("{*}meta"):
        if meta.get("property") == "role":
            roles[meta.get("refines", "").rpartition("#")[2]].add(words_of(meta).lower())
    authors = []
    for creator in package.iter("{*}creator"):
        own = roles.get(creator.get("id")) or {(attribute(creator, "role") or "aut").lower()}
        if own & {"aut", "author", "cre", "a01"}:  # The last is ONIX's code; the others are MARC's.
            authors.append(attribute(creator, "file-as") or words_of(creator))
    return " & ".join(filter(None, authors))

"""The text of a Word document (ECMA-376)."""

import posixpath
import re
from collections.abc import Iterator
from functools import cache

from skstylo.io._limits import Archive, Unreadable
from skstylo.io.documents._markup import Flow, flatten, tidy
from skstylo.io.documents._xml import Element, attribute, name_of, parse_part

_SIGNS = {
    "tab": " ",
    "ptab": " ",
    "br": "\n",
    "cr": "\n",
    "noBreakHyphen": "-",
    "softHyphen": "\xad",
    "sym": " ",
    "oMath": " ",
}
_UNSEEN = frozenset(("del", "moveFrom", "Fallback", "rt", "pPr", "rPr", "sdtPr"))
_MARKED_AS_NO_TEXT = {"sdt": "{*}sdtPr/{*}showingPlcHdr", "tr": "{*}trPr/{*}del"}


class _Styles:
    """The styles of a document, each of which inherits from the one that it is based on."""

    def __init__(self, root: Element | None) -> None:
        styles = [] if root is None else root.findall("{*}style")
        self._styles = {attribute(style, "styleId"): style for style in styles}
        usual = (
            s
            for s in styles
            if attribute(s, "type") == "paragraph" and attribute(s, "default") in ("1", "true")
        )
        self._usual = attribute(next(usual, None), "styleId")
        self.setting = cache(self._setting)

    def of(self, paragraph: Element | None) -> str | None:
        """The identifier of a paragraph's style."""
        return self._usual if paragraph is None else _value(paragraph, "{*}pPr/{*}pStyle") or self._usual

    def hide(self, run: Element) -> bool:
        """Whether a run is hidden: by its own setting, or by one but not both of its two styles."""
        if (own := run.find("{*}rPr/{*}vanish")) is not None:
            return _is_on(own)
        styles = _value(run, "{*}rPr/{*}rStyle"), self.of(next(run.iterancestors("{*}p"), None))
        by_character, by_paragraph = (_is_on(self.setting(style, "{*}rPr/{*}vanish")) for style in styles)
        return by_character != by_paragraph

    def _setting(self, identifier: str | None, path: str) -> Element | None:
        return next((e for style in self._chain(identifier) if (e := style.find(path)) is not None), None)

    def _chain(self, identifier: str | None) -> Iterator[Element]:
        seen: set[str | None] = {None}
        while identifier not in seen and identifier in self._styles:
            seen.add(identifier)
            yield self._styles[identifier]
            identifier = _value(self._styles[identifier], "{*}basedOn")


def read_docx(archive: Archive) -> str:
    """The main text with tracked changes accepted, without footnotes, comments and running heads."""
    main = _related(archive, "", "officeDocument") or "word/document.xml"
    root = parse_part(archive, main)
    if name_of(root) != "document":
        raise Unreadable("it is not a Word document. Save its text as .docx or .txt.")
    if root.find(".//{*}altChunk") is not None:
        raise Unreadable("part of its text is an embedded file. Open it in Word and save it again.")
    sheet = _related(archive, main, "styles") or "word/styles.xml"
    styles = _Styles(parse_part(archive, sheet) if sheet in archive.names else None)
    for element in root.iter():  # Only <w:t> holds text; the rest is layout, field codes and positions.
        element.tail = None
        if name_of(element) != "t":
            element.text = None
    for box in list(root.iter("{*}txbxContent")):  # Its anchor may stand within a word.
        if (run := next(box.iterancestors("{*}r"), None)) is not None and run.find("{*}t") is None:
            run.getparent().append(run)

    def rule(element: Element) -> Flow | str:
        name = name_of(element)
        if name in _UNSEEN or (name == "r" and styles.hide(element)):
            return ""
        if name in _MARKED_AS_NO_TEXT and _is_on(element.find(_MARKED_AS_NO_TEXT[name])):
            return ""
        if name == "t":
            return element.text or ""
        if name == "p":
            return Flow.INLINE if _runs_on(element, styles) else Flow.ENDS_BLOCK
        return _SIGNS.get(name) or (Flow.BLOCK if name in ("tc", "txbxContent") else Flow.INLINE)

    def level(element: Element) -> int | None:
        if name_of(element) != "p":
            return None
        style, path = styles.of(element), "{*}pPr/{*}outlineLvl"
        stated = _value(element, path) or attribute(styles.setting(style, path), "val") or ""
        return int(stated) if re.fullmatch("[0-8]", stated) else None

    return tidy(flatten(root, rule, level))


def _runs_on(paragraph: Element, styles: _Styles) -> bool:
    """Whether the next paragraph continues this one: a drop cap, or one whose mark has been deleted."""
    frame = paragraph.find("{*}pPr/{*}framePr")
    frame = styles.setting(styles.of(paragraph), "{*}pPr/{*}framePr") if frame is None else frame
    return attribute(frame, "dropCap") in ("drop", "margin") or any(
        paragraph.find(f"{{*}}pPr/{{*}}rPr/{{*}}{change}") is not None for change in ("del", "moveFrom")
    )


def _related(archive: Archive, part: str, kind: str) -> str | None:
    folder, name = posixpath.split(part)
    links = posixpath.join(folder, "_rels", f"{name}.rels")
    for link in parse_part(archive, links) if links in archive.names else ():
        if link.get("Type", "").endswith(f"/{kind}"):
            return posixpath.normpath(posixpath.join(folder, link.get("Target", ""))).lstrip("/")
    return None


def _value(element: Element, path: str) -> str | None:
    return attribute(element.find(path), "val")


def _is_on(switch: Element | None) -> bool:
    return switch is not None and attribute(switch, "val") not in ("0", "false", "off")

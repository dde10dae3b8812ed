"""The text of an OpenDocument file (ODF 1.3)."""
# ruff: noqa: SIM905  (a list would take a line for each word)

from skstylo.io._limits import Archive, Unreadable
from skstylo.io.documents._markup import Flow, flatten, tidy
from skstylo.io.documents._xml import Element, attribute, name_of, parse_part

_SIGNS = {"s": " ", "tab": " ", "line-break": "\n"}
_UNSEEN = frozenset(
    "note annotation tracked-changes ruby-text number forms script binary-data object covered-table-cell "
    "index-title-template index-entry-span page-number placeholder note-ref".split()
)
_DRAWING = "{urn:oasis:names:tc:opendocument:xmlns:svg-compatible:1.0}"


def read_odt(archive: Archive) -> str:
    """The main text with tracked changes accepted, without notes, comments, running heads and hidden text."""
    if "META-INF/manifest.xml" in archive.names and b"encryption-data" in archive.read(
        "META-INF/manifest.xml"
    ):
        raise Unreadable("it has a password. Save a copy without one.")
    content = parse_part(archive, "content.xml")
    body = content.find("{*}body/{*}text")
    if body is None:
        raise Unreadable("it is an OpenDocument file, but not a text. Give it its true extension.")
    shared = (
        parse_part(archive, "styles.xml").findall("{*}styles/{*}style")
        if "styles.xml" in archive.names
        else []
    )
    hidden = _hiding([*shared, *content.iterfind("{*}automatic-styles/{*}style")])
    for box in list(body.iter("{*}text-box")):  # Its anchor may stand within a word.
        if (paragraph := next(box.iterancestors("{*}p", "{*}h"), None)) is not None:
            paragraph.append(box)

    def rule(element: Element) -> Flow | str:
        name = name_of(element)
        if name in _UNSEEN or element.tag.startswith(_DRAWING):  # That is a picture's title or description.
            return ""
        if name in ("p", "h", "span"):
            family = "text" if name == "span" else "paragraph"
            mark = None if name == "span" else element.find("{*}hidden-paragraph")
            if (family, attribute(element, "style-name")) in hidden or attribute(mark, "is-hidden") == "true":
                return ""
            return Flow.INLINE if name == "span" else Flow.BLOCK
        if attribute(element, "display") == "none" or attribute(element, "is-hidden") == "true":
            return ""
        return _SIGNS.get(name, Flow.INLINE)

    def level(element: Element) -> int | None:
        stated = attribute(element, "outline-level") or "1" if name_of(element) == "h" else ""
        return int(stated[:2]) if stated.isdecimal() else None

    return tidy(flatten(body, rule, level))


def _hiding(styles: list[Element]) -> set[tuple[str | None, str | None]]:
    """The family and name of each style that hides its text, itself or through its parents."""
    by_name = {(attribute(style, "family"), attribute(style, "name")): style for style in styles}

    def hides(family: str | None, name: str | None) -> bool:
        for _ in range(50):  # Parents may form a circle.
            if (style := by_name.get((family, name))) is None:
                break
            if display := attribute(style.find("{*}text-properties"), "display"):
                return display == "none"
            name = attribute(style, "parent-style-name")
        return False

    return {key for key in by_name if hides(*key)}

"""The text of a FictionBook."""

import re

from skstylo.io._notes import Notes
from skstylo.io.documents._markup import Flow, count_words, flatten, tell_left_out, tidy
from skstylo.io.documents._parts import Text
from skstylo.io.documents._xml import Element, attribute, check_entities, name_of, parse_xml, words_of

_INLINE = frozenset(("emphasis", "strong", "style", "strikethrough", "sub", "sup", "code", "a"))
_NOTES = re.compile(
    r"(?i)\b(?:(?:foot|end)?not[ea]s?|comment(?:s|ary|aries)|прим(?:еч(?:ани[ея])?)?|комментари[ий]|сноски|примітки"
    r"|коментарі|заўвагі|бележки|przypisy|poznámky|anmerkungen|fußnoten)\b"
)


def read_fb2(source: str, name: str, notes: Notes) -> Text:
    """The main text without the notes, and what the description says of the book."""
    root = parse_xml(source, lenient=True)
    bodies = root.findall("{*}body")
    # The format fixes no name for a body of notes, so it is also known by the links that lead into it.
    links = [(link, (attribute(link, "href") or "").lstrip("#")) for link in root.iter("{*}a")]
    targets = {target for link, target in links if link.get("type") == "note" or len(words_of(link)) < 7}

    def holds_notes(body: Element) -> bool:
        if (_NOTES.fullmatch if body is bodies[0] else _NOTES.search)(body.get("name", "").strip(" .:")):
            return True
        linked = [section.get("id") in targets for section in body.iter("{*}section")]
        return body is not bodies[0] and 2 * sum(linked) > len(linked)

    apparatus = [body for body in bodies if holds_notes(body)]
    text = tidy("".join(flatten(body, _rule, _level) for body in bodies if body not in apparatus))
    check_entities(text)
    tell_left_out(sum(count_words(" ".join(body.itertext())) for body in apparatus), text, name, notes)
    return Text(text, _description(root))


def _rule(element: Element) -> Flow | str:
    name = name_of(element)
    if name == "a" and element.get("type") == "note":
        return ""
    return Flow.INLINE if name in _INLINE else Flow.BLOCK


def _level(element: Element) -> int | None:
    if name_of(element) == "title" and name_of(element.getparent()) == "section":
        return len(list(element.iterancestors()))
    return None


def _description(root: Element) -> dict[str, str]:
    authors = []
    for author in root.findall("{*}description/{*}title-info/{*}author"):
        last, first, middle, nickname = (
            words_of(author.find(f"{{*}}{part}"))
            for part in ("last-name", "first-name", "middle-name", "nickname")
        )
        authors.append(", ".join(filter(None, (last, f"{first} {middle}".strip()))) or nickname)
    year = re.search(r"\d{4}", words_of(root.find("{*}description/{*}title-info/{*}date")))
    return {
        "author": " & ".join(filter(None, authors)),
        "title": words_of(root.find("{*}description/{*}title-info/{*}book-title")),
        "year": year[0] if year else "",
    }

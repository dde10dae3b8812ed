"""What a TEI document says of itself: its author, title and year, its cast, and its divisions' labels."""

import re
from collections.abc import Mapping

from skstylo.io.documents._markup import Flow, flatten
from skstylo.io.documents._parts import ACT_OR_CHAPTER
from skstylo.io.documents._xml import Element, attribute, name_of, one_line, words_of

_LONGEST_NAME = 60  # Beyond it, a cast list describes a crowd.
_NUMBER = re.compile(r"(?i)[\d.]+[a-z]?|[ivxlc]+\.?")


def header_facts(header: Element) -> dict[str, str]:
    """The author, title and year in a ``teiHeader``."""
    statement = header.find(".//{*}titleStmt")
    if statement is None:
        return {}
    authors = [name for author in statement.findall("{*}author") if (name := _person(author))]
    dates = header.findall(".//{*}sourceDesc//{*}bibl[@type='firstEdition']//{*}date")
    year = re.search(r"\d{4}", dates[0].get("when") or words_of(dates[0])) if dates else None
    return {
        "author": " & ".join(authors),
        "title": re.sub(r"\s*:\s*ELTeC edition$", "", words_of(statement.find("{*}title"))),
        "year": year[0] if year else "",
    }


def cast(tree: Element) -> dict[str, str]:
    """The name that goes with each identifier that ``who`` may give."""
    names = {}
    for person in tree.iter("{*}person", "{*}personGrp", "{*}role", "{*}castItem"):
        named = next(person.iter("{*}persName", "{*}name", "{*}role"), None)
        if (identifier := attribute(person, "id")) and (name := words_of(named).strip(".,:; ")):
            names[identifier] = name if len(name) <= _LONGEST_NAME else identifier
    return names


def kind_of(attributes: Mapping[str, str]) -> str:
    """What a division is. The Perseus and EpiDoc guidelines put that in ``subtype``."""
    kind = attributes.get("type", "").lower()
    return attributes.get("subtype", "").lower() if kind == "textpart" else kind


def division_label(kind: str, number: str, head: str, position: int) -> str:
    """A label such as ``Act 2``, from a division's type, its ``n``, its heading or its position."""
    word, head = kind.replace("_", " ").capitalize(), one_line(head)
    if kind and _NUMBER.fullmatch(number):
        return f"{word} {number}"
    if kind and _NUMBER.fullmatch(head):
        return f"{word} {head}"
    if head:
        return f"{word}: {head}" if kind in ("act", "chapter") and not ACT_OR_CHAPTER.match(head) else head
    if kind in ("act", "scene", "chapter", "book", "part", "canto", "letter", "poem", "section", ""):
        return f"{word or 'Section'} {number or position}"
    # DraCor has a "configuration" for each entrance and exit.
    return "" if kind == "configuration" else word


def _person(author: Element) -> str:
    person = next(author.iter("{*}persName", "{*}name"), author)
    surname = " ".join(map(words_of, person.findall("{*}surname")))
    forenames = " ".join(map(words_of, person.findall("{*}forename")))
    if surname:
        return f"{surname}, {forenames}" if forenames else surname
    name = flatten(person, lambda e: " " if name_of(e) in ("idno", "note", "date") else Flow.INLINE)
    return one_line(re.sub(r"\([^()]*\d[^()]*\)\.?|\[pseud\.?\]", " ", name)).rstrip(",")

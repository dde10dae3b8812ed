"""What each element of TEI P4 and P5 means for the author's words."""
# ruff: noqa: SIM905  (a list would take a line for each word)

import re
from collections.abc import Mapping

import regex

from skstylo.io.documents._hyphens import LINE, LOST, PAGE, WITHIN_WORD

ROOTS = ("TEI", "TEI.2", "teiCorpus", "teiCorpus.2")
DIVISIONS = frozenset("div div0 div1 div2 div3 div4 div5 div6 div7".split())
BLOCKS = DIVISIONS | frozenset(
    "ab addrLine address argument back body byline cell closer dateline docAuthor docImprint docTitle entry "
    "epigraph floatingText front head item l label lg list listBibl opener p postscript row salute signed "
    "sp spGrp table titlePage titlePart trailer u".split()
)
BREAKS = frozenset("lb pb cb gb milestone".split())
ALTERNATIVES = frozenset("choice app rdgGrp".split())
# These start and end with a word.
WHOLE_WORDS = frozenset("w s cl phr q quote said cit bibl".split())
# These may take an ending, but two in a row are two words.
NAMES = frozenset(
    "name persName placeName orgName forename surname addName roleName nameLink genName rs title author date "
    "biblScope term gloss mentioned soCalled foreign num measure".split()
)
# Left out, with a space in their place; left out without one; and left out with a note of how much.
NOT_SPOKEN = frozenset(
    "speaker stage set figure space caesura camera sound tech view caption "
    "pause vocal kinesic incident".split()
)
EDITORIAL = frozenset(
    "fw del surplus metamark desc figDesc index interp interpGrp witDetail certainty respons noteGrp "
    "binaryObject listWit wit gap fs spanGrp linkGrp listPlace listOrg listEvent".split()
)
APPARATUS = frozenset("listApp formula math rt rp".split())
BESIDE_THE_EDITION = frozenset("commentary apparatus translation bibliography".split())
_NOT_THE_WORK = frozenset("notes footnotes endnotes editorial contents".split())
PREFERRED = frozenset("corr reg expan ex lem".split())
# P4 gives the alternative in an attribute.
MENDED_BY = {"sic": "corr", "abbr": "expan", "orig": "reg"}
MILESTONE_LEVELS = {"book": 300, "act": 301, "chapter": 301, "scene": 302}

_PERHAPS_LOST = "\x05"
_LETTERS = r"[\p{L}\p{M}'’]"
_DAMAGED_WORD = regex.compile(
    rf"(?<!{_LETTERS}){_LETTERS}*+(?:[{LOST}●]|(?<=[\p{{L}}\p{{M}}])[{_PERHAPS_LOST}•](?=\p{{L}}))"
    rf"(?:{_LETTERS}|[{LOST}{_PERHAPS_LOST}●•])*+"
)


def is_left_out(name: str, attributes: Mapping[str, str], parent: str) -> bool:
    """Whether an element holds none of the author's words."""
    if name == "note":
        marks = f"{attributes.get('type', '')} {attributes.get('resp', '')}".lower()
        return not re.search(r"\bauthor(ial)?\b", marks)
    if name in DIVISIONS:
        return attributes.get("type", "").lower() in _NOT_THE_WORK
    if name == "ref":
        return attributes.get("type", "").lower() in ("note", "noteanchor", "noteref", "footnote")
    if name == "label":  # Dialogues name their speakers so.
        return parent in ("said", "sp", "u", "q")
    if name == "am":
        return parent == "expan"
    if name == "g":
        return attributes.get("ref", "").startswith("char:EOL")
    return name in NOT_SPOKEN or name in EDITORIAL


def stand_in(name: str, attributes: Mapping[str, str]) -> str:
    """What takes the place of a break, or of an element that is left out."""
    if name in BREAKS:
        stated = attributes.get("break", "no" if attributes.get("type") == "inWord" else "")
        return {"no": WITHIN_WORD, "yes": "\n"}.get(stated, LINE if name in ("lb", "milestone") else PAGE)
    if name == "gap":
        size = f"{attributes.get('unit', '')} {attributes.get('extent', '')}".lower()
        reason = attributes.get("reason", "").lower()
        if re.search("letter|char", size):
            return LOST
        if re.search("word|line|page|para|span|chunk", size) or re.search(
            "sampl|edit|omi|forei|irrel", reason
        ):
            return " "
        return LOST if re.search("illeg|damage", reason) else _PERHAPS_LOST
    if name == "g":
        return WITHIN_WORD
    return " " if name in NOT_SPOKEN or name == "label" else ""


def without_fragments(text: str) -> str:
    """Drop the words that have lost letters. EarlyPrint writes ● for each such letter."""
    if any(mark in text for mark in (LOST, _PERHAPS_LOST, "●", "•")):
        return _DAMAGED_WORD.sub(" ", text).replace(_PERHAPS_LOST, " ")
    return text

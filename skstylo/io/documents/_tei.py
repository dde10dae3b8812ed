"""The author's words in a TEI document."""
# ruff: noqa: SIM905  (a list would take a line for each word)

import re
from collections import Counter

import regex

from skstylo.io._limits import Unreadable
from skstylo.io.documents._markup import Element, Flow, flatten, name_of, tidy, words_of

# XML forbids these characters, so they can stand for breaks until the words around them are known.
_LINE, _PAGE, _WITHIN_WORD = "\x01", "\x02", "\x03"
_BLOCKS = frozenset(
    "ab addrLine address argument back body byline cell closer dateline div div0 div1 div2 div3 div4 div5 "
    "div6 div7 epigraph floatingText front head item l label lg list opener p postscript row salute signed "
    "sp spGrp table trailer u".split()
)
_NOT_SPOKEN = frozenset("speaker stage castList set figure gap space camera sound tech view caption".split())
_EDITORIAL = frozenset(
    "fw del surplus metamark desc figDesc index interp interpGrp witDetail certainty respons noteGrp "
    "binaryObject teiHeader listWit".split()
)
_PREFERRED = ("corr", "reg", "expan", "lem")
_BREAK = regex.compile(
    r"(?<![\p{L}\p{M}])([\p{L}\p{M}]++)([-‐‑¬\xad⸗=]?)(\s*+(?:[\x01-\x03]\s*+)++)(?=([\p{L}\p{M}]++))"
)
_WORD = regex.compile(r"[\p{L}\p{M}]+(?:-[\p{L}\p{M}]+)*")


def read_tei(root: Element) -> tuple[str, dict[str, str], bool]:
    """The text of the body, what the header says of it, and whether it is a play."""
    if len(documents := [e for e in root.iter("{*}TEI", "{*}TEI.2") if e.find("{*}text") is not None]) > 1:
        raise Unreadable(f"it holds {len(documents)} TEI documents. Save each as a file of its own.")
    outer = ("body", "front", "back", "teiHeader", "standOff")
    bodies = [e for e in root.iter("{*}body") if not any(name_of(a) in outer for a in e.iterancestors())]
    if root.find(".//{*}text//{http://www.w3.org/2001/XInclude}include") is not None:
        raise Unreadable("part of its text is in other files. Merge them first, as with xmllint --xinclude.")
    if not bodies:
        raise Unreadable("this TEI document has no <body>. Put the text in <text><body>.")
    _space_tokens(root)
    speeches = "".join(
        flatten(speech, _rule)
        for body in bodies
        for speech in body.iter("{*}sp")
        if all(isinstance(_rule(a), Flow) and name_of(a) != "sp" for a in speech.iterancestors())
    )
    # A novel may quote a scene; only a play consists of speeches.
    narrative = sum(
        len(words_of(e))
        for body in bodies
        for e in (body.iter("{*}p", "{*}l", "{*}ab") if speeches else ())
        if not any(name_of(a) in ("sp", "note", *_NOT_SPOKEN) for a in e.iterancestors())
    )
    is_play = len(speeches.strip()) > 4 * narrative
    text = speeches if is_play else "".join(flatten(body, _rule) for body in bodies)
    return tidy(_mend(text)), _header(root), is_play


def _space_tokens(root: Element) -> None:
    """Tokenized documents often have no white space between one word or sentence and the next."""
    for token in root.iter("{*}w", "{*}s"):
        following = token.getnext()
        if token.tail or following is None or name_of(following) in ("pc", "c", "lb", "pb"):
            continue
        joined = token.get("join") in ("right", "both") or following.get("join") in ("left", "both")
        if not joined and token.get("part", "N") in ("N", "F"):
            token.tail = " "


def _rule(element: Element) -> Flow | str:
    name = name_of(element)
    parent = element.getparent()
    if parent is not None and name_of(parent) in ("choice", "app", "rdgGrp"):
        options = [child for child in parent if name_of(child) not in ("note", "wit", "witDetail")]
        if element is not next(
            (c for c in options if name_of(c) in _PREFERRED), options[0] if options else None
        ):
            return ""
    if name in ("choice", "app", "subst", "rdgGrp"):
        # White space between the alternatives is only layout.
        element.text = None
        for child in element:
            child.tail = None
    if name in ("lb", "pb", "cb", "gb", "milestone"):
        stated = element.get("break", "no" if element.get("type") == "inWord" else "")
        return {"no": _WITHIN_WORD, "yes": "\n"}.get(stated, _LINE if name in ("lb", "milestone") else _PAGE)
    if name == "note":
        marks = f"{element.get('type', '')} {element.get('resp', '')}".lower()
        return Flow.BLOCK if re.search(r"\bauthor(ial)?\b", marks) else ""
    if name in _NOT_SPOKEN:
        return " "
    if name in _EDITORIAL or (name == "div" and element.get("type") in ("notes", "editorial", "contents")):
        return ""
    return Flow.BLOCK if name in _BLOCKS else Flow.INLINE


def _mend(text: str) -> str:
    """Rejoin broken words. Where the markup leaves it open, the document's own vocabulary decides."""
    if not any(mark in text for mark in (_LINE, _PAGE, _WITHIN_WORD)):
        return text
    doubtful = [m for m in _BREAK.finditer(text) if m[2] or not re.search(r"\s", m[3])]
    known = Counter(_WORD.findall(text.lower()))
    known.subtract(half.lower() for m in doubtful for half in (m[1], m[4]))
    splits_words = any(known[(m[1] + m[4]).lower()] > 0 for m in doubtful)

    def join(found: regex.Match[str]) -> str:
        left, hyphen, gap, right = found.groups()
        if _WITHIN_WORD in gap or hyphen in ("¬", "\xad"):
            return left
        if "\n\n" in gap or (not hyphen and re.search(r"\s", gap)):
            return found[0]
        if left[-1].islower() and right[0].isupper():
            return left + (hyphen or "\n")
        first, second = left.lower(), right.lower()
        if hyphen and known[f"{first}-{second}"] > max(0, known[first + second]):
            return left + hyphen
        two_words = known[first] > 0 and known[second] > 0
        if known[first + second] > 0 and (hyphen or _PAGE in gap or not two_words):
            return left
        if not hyphen:
            return left if _PAGE in gap and not two_words else left + "\n"
        if right in ("und", "oder"):  # Ein- und Ausgang
            return f"{left}{hyphen} "
        compound = two_words or (not splits_words and len(first) > 3 and known[first] > 0)
        return left + hyphen if compound else left

    text = _BREAK.sub(join, text)
    return text.replace(_WITHIN_WORD, "").replace(_LINE, "\n").replace(_PAGE, " ")


def _header(root: Element) -> dict[str, str]:
    statement = root.find(".//{*}teiHeader//{*}titleStmt")
    if statement is None:
        return {}
    authors = [name for author in statement.findall("{*}author") if (name := _person(author))]
    dates = root.findall(".//{*}sourceDesc//{*}bibl[@type='firstEdition']//{*}date")
    year = re.search(r"\d{4}", dates[0].get("when") or words_of(dates[0])) if dates else None
    return {
        "author": " & ".join(authors),
        "title": re.sub(r"\s*:\s*ELTeC edition$", "", words_of(statement.find("{*}title"))),
        "year": year[0] if year else "",
    }


def _person(author: Element) -> str:
    person = next(author.iter("{*}persName", "{*}name"), author)
    surname = " ".join(map(words_of, person.findall("{*}surname")))
    forenames = " ".join(map(words_of, person.findall("{*}forename")))
    if surname:
        return f"{surname}, {forenames}" if forenames else surname
    name = flatten(person, lambda e: " " if name_of(e) in ("idno", "note", "date") else Flow.INLINE)
    return " ".join(re.sub(r"\([^()]*\d[^()]*\)\.?|\[pseud\.?\]", " ", name).split()).rstrip(",")

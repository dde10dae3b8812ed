"""Gather the text of TEI documents as they are parsed, since a tree would take 40 times the file."""

from collections import Counter
from dataclasses import dataclass, field

from lxml import etree

from skstylo.io._limits import MAX_TAGS, MAX_XML_DEPTH, Unreadable
from skstylo.io.documents import _tei_elements as tei
from skstylo.io.documents._hyphens import WITHIN_WORD
from skstylo.io.documents._markup import count_words
from skstylo.io.documents._parts import division_mark, speaker_mark
from skstylo.io.documents._tei_header import cast, division_label, header_facts, kind_of
from skstylo.io.documents._xml import TOO_DEEP, name_of, one_line

# Around each speech, and in place of each division that lies beside the edition.
SPEECH, END_OF_SPEECH, ASIDE = "\x06", "\x07", "\x08"
_ID = "{http://www.w3.org/XML/1998/namespace}id"
_INCLUDE = "{http://www.w3.org/2001/XInclude}include"
_HUGGING = frozenset("([{“‘«‹„‚\"'’-‐—–¿¡")


@dataclass
class Document:
    """One ``TEI`` element. ``narrative`` is the length of what is not spoken, by kind of aside."""

    identifier: str
    header: dict[str, str]
    names: dict[str, str]
    bodies: list[str] = field(default_factory=list)
    asides: list[tuple[str, str]] = field(default_factory=list)
    narrative: Counter[str] = field(default_factory=Counter)
    speakers: dict[str, str] = field(default_factory=dict)
    words_left_out: int = 0
    has_text: bool = False
    has_edition: bool = False
    has_unidentified_speakers: bool = False


class _Open:
    """An element whose end has not come. Outside a body, or where text is left out, it has no ``parts``."""

    __slots__ = ("aside", "attributes", "chunks", "head", "inside", "kinds", "name", "options", "parts")

    def __init__(self, name: str, attributes: dict[str, str], parent: "_Open | None") -> None:
        self.name, self.attributes = name, attributes
        self.inside: frozenset[str] = parent.inside if parent else frozenset()
        self.aside: str = parent.aside if parent else ""
        self.parts: list[str] | None = None
        self.chunks = 0
        self.head = ""
        self.kinds: dict[str, int] = {}
        self.options: list[tuple[str, str]] = []

    def count(self, kind: str) -> int:
        """The position of a new child among the divisions of its kind."""
        self.kinds[kind] = self.kinds.get(kind, 0) + 1
        return self.kinds[kind]

    def add(self, text: str) -> None:
        if self.parts is not None:
            self.parts.append(text)
            if len(self.parts) - self.chunks > 1000:  # Each string costs 60 bytes beyond its letters.
                self.parts[self.chunks :] = ["".join(self.parts[self.chunks :])]
                self.chunks += 1


class Gatherer:
    """An lxml parser target. The ``delSpan`` elements that point to one of ``endless`` are ignored."""

    def __init__(self, by_speaker: bool, endless: frozenset[str] = frozenset()) -> None:
        self.deleting: set[str] = set()
        self._by_speaker, self._endless = by_speaker, endless
        self._documents: list[Document] = []
        self._nested = [Document("", {}, {})]
        self._open = [_Open("", {}, None)]
        self._tree: etree.TreeBuilder | None = None  # For the header and lists of persons, which are small.
        self._tree_depth = self._tree_size = 0
        self._last = " "  # The last character of the text.
        self._ended = ""  # The word or name that has ended since then.
        self._joins_next = False

    def close(self) -> list[Document]:
        return self._documents

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        name, parent = tag.rpartition("}")[2], self._open[-1]
        if len(self._open) + self._tree_depth > MAX_XML_DEPTH:
            raise Unreadable(TOO_DEEP)
        if self._tree is not None or name in ("teiHeader", "castList", "listPerson"):
            self._start_in_tree(name, attributes)
            return
        if tag == _INCLUDE and ("text" in parent.inside or parent.name == "teiCorpus"):
            raise Unreadable(
                "part of its text is in other files. Merge them first, as with xmllint --xinclude."
            )
        if name == "tok" or (name == "seg" and attributes.get("type") in ("word", "token")):
            name = "w"
        element = _Open(name, attributes, parent)
        self._open.append(element)
        if parent.parts is None:
            self._start_outside(element)
        elif (name == "del" and "restore" in parent.inside) or not tei.is_left_out(
            name, attributes, parent.name
        ):
            element.parts = []
            self._start_inside(element, parent)
        elif name in ("speaker", "label"):
            element.inside |= {"cue"}

    def data(self, text: str) -> None:
        element = self._open[-1]
        if self._tree is not None:
            self._tree.data(text)
        elif element.parts is None:
            if "cue" in element.inside and len(element.head) < 100:
                element.head += text
        elif self.deleting:
            self._nested[-1].words_left_out += count_words(text)
        elif text and element.name not in tei.ALTERNATIVES and element.name != "subst":
            if self._joins_next and text.isspace():
                return
            if self._ended in tei.WHOLE_WORDS and text[0].isalnum():
                element.add(" ")
            element.add(
                text.replace("\n", " ").replace("\t", " ").replace("\r", " ") if text.strip(" \n\t") else " "
            )
            self._last, self._ended, self._joins_next = text[-1], "", False

    def end(self, tag: str) -> None:
        if self._tree is not None:
            self._end_in_tree(self._tree, tag.rpartition("}")[2])
            return
        element = self._open.pop()
        name, parent = element.name, self._open[-1]
        if self.deleting:
            self.deleting.discard(element.attributes.get(_ID) or element.attributes.get("id", ""))
        if element.parts is None:
            if name in tei.ROOTS and "body" not in element.inside:
                self._nested.pop()
            elif parent.parts is not None:
                parent.add(tei.stand_in(name, element.attributes))
                if name in ("speaker", "label") and parent.name not in tei.DIVISIONS:
                    parent.head = parent.head or element.head
            elif "cue" in parent.inside:
                parent.head += element.head
        elif parent.parts is None:
            self._nested[-1].bodies.append(f"\n\n{''.join(element.parts)}{division_mark(0, '')}")
        else:
            name, text = self._text_of(element, "".join(element.parts), parent)
            if parent.name in tei.ALTERNATIVES:
                parent.options += [] if name == "note" else [(name, text)]
            else:
                parent.add(text)

    def _start_in_tree(self, name: str, attributes: dict[str, str]) -> None:
        self._tree = self._tree or etree.TreeBuilder()
        self._tree_depth += 1
        self._tree_size += 2 + len(attributes)
        if self._tree_size > MAX_TAGS:
            raise Unreadable(f"its header has more than the limit of {MAX_TAGS:,} tags. Shorten it.")
        plain = {key.rpartition("}")[2].rpartition(":")[2]: value for key, value in attributes.items()}
        self._tree.start(name.rpartition(":")[2], plain)

    def _end_in_tree(self, builder: etree.TreeBuilder, name: str) -> None:
        builder.end(name.rpartition(":")[2])
        self._tree_depth -= 1
        if not self._tree_depth:
            tree, document, self._tree, self._tree_size = builder.close(), self._nested[-1], None, 0
            document.names = document.names | cast(tree)
            if name_of(tree) == "teiHeader" and "text" not in self._open[-1].inside:
                document.header |= {key: value for key, value in header_facts(tree).items() if value}
            self._open[-1].add(" ")

    def _start_outside(self, element: _Open) -> None:
        name = element.name
        if name in tei.ROOTS and "body" not in element.inside:
            outer, attributes = self._nested[-1], element.attributes
            identifier = attributes.get(_ID) or attributes.get("id") or attributes.get("n", "")
            inherited = {key: value for key, value in outer.header.items() if key == "author"}
            self._nested.append(Document(identifier, inherited, outer.names))
            self._documents.append(self._nested[-1])
        elif name == "note":
            element.inside -= {"cue"}
        elif name in ("text", "body", "front", "back", "standOff"):
            self._nested[-1].has_text |= name == "text"
            if name == "body" and element.inside <= {"text"}:
                element.parts = []
            element.inside |= {name}

    def _start_inside(self, element: _Open, parent: _Open) -> None:
        name, attributes = element.name, element.attributes
        if attributes.get("join") in ("left", "both") or (name in ("m", "c") and parent.name == "w"):
            while parent.parts and len(parent.parts) > max(1, parent.chunks) and parent.parts[-1] == " ":
                parent.parts.pop()  # It only indents the markup.
        if name in tei.WHOLE_WORDS or (self._ended and name not in ("pc", "c")):
            self._keep_apart(element, parent)
        if name in ("sp", "w", "restore"):
            element.inside |= {name}
        elif name in tei.DIVISIONS:
            self._nested[-1].has_edition |= attributes.get("type") == "edition"
            if not parent.aside and kind_of(attributes) in tei.BESIDE_THE_EDITION:
                element.aside = kind_of(attributes)
        elif name == "delSpan":
            end = (attributes.get("spanTo") or attributes.get("to", "")).lstrip("#")
            self.deleting |= {end} - self._endless - {""}

    def _keep_apart(self, element: _Open, parent: _Open) -> None:
        """Tagged documents often have no white space between one word, name or quotation and the next."""
        name, attributes = element.name, element.attributes
        joined, self._joins_next = self._joins_next, False
        if name == "w" and attributes.get("part") in ("M", "F"):
            element.add(WITHIN_WORD)
        elif (
            joined
            or "w" in parent.inside
            or attributes.get("join") in ("left", "both")
            or attributes.get("part") in ("M", "F")
        ):
            self._ended = ""
        elif name in tei.WHOLE_WORDS:
            element.add(" " if self._ended or self._last not in _HUGGING else "")
        elif name in tei.NAMES:
            element.add(" ")
        else:
            return
        self._ended = ""

    def _text_of(self, element: _Open, text: str, parent: _Open) -> tuple[str, str]:
        """The element's name among alternatives, and what it adds to the text."""
        name, attributes, document = element.name, element.attributes, self._nested[-1]
        if name in tei.ALTERNATIVES and element.options:
            chosen, text = next((o for o in element.options if o[0] in tei.PREFERRED), element.options[0])
            name = chosen if name == "rdgGrp" else name
        elif name in tei.BREAKS:
            text = tei.stand_in(name, attributes)
            if (
                level := tei.MILESTONE_LEVELS.get(attributes.get("unit", "").lower())
            ) and text != WITHIN_WORD:
                unit = attributes["unit"].lower()
                text = division_mark(
                    level, division_label(unit, attributes.get("n", ""), "", parent.count(unit))
                )
        elif name in tei.MENDED_BY:
            text = attributes.get(tei.MENDED_BY[name], text)
        elif name in tei.APPARATUS:
            document.words_left_out += count_words(text)
            text = "" if name in ("rt", "rp") else " "
        elif (name in tei.WHOLE_WORDS or name in tei.NAMES) and "w" not in parent.inside:
            self._joins_next = attributes.get("join") in ("right", "both")
            if not self._joins_next and attributes.get("part") not in ("I", "M"):
                self._ended = self._ended if self._ended in tei.WHOLE_WORDS else name
        elif name == "pc":
            self._joins_next = attributes.get("join") in ("right", "both")
        elif name in ("p", "l", "ab") and "sp" not in element.inside:
            document.narrative[element.aside] += len(text.strip())
        elif name == "head" and parent.name in tei.DIVISIONS:
            parent.head = parent.head or text[:500].translate(dict.fromkeys(range(9), " "))
        if name in ("sp", "said", "u") and "sp" not in parent.inside:
            if self._by_speaker and (speaker := self._speaker(element)):
                text = f"{speaker_mark(speaker)}{text}{speaker_mark('')}"
            text = f"{SPEECH}{text}{END_OF_SPEECH}" if name == "sp" else text
        if name in tei.DIVISIONS:
            text = self._divided(element, text, parent)
        return name, f"\n\n{text}\n\n" if name in tei.BLOCKS or name == "note" else text

    def _divided(self, element: _Open, text: str, parent: _Open) -> str:
        kind, level = kind_of(element.attributes), len(self._open)
        number = element.attributes.get("n", "").strip()
        position = parent.count(kind)
        if "sp" not in parent.inside and (label := division_label(kind, number, element.head, position)):
            text = f"{division_mark(level, label)}{text}{division_mark(level, '')}"
        if element.aside and not parent.aside:
            asides = self._nested[-1].asides
            asides.append((element.aside, text))
            return f"{ASIDE}{len(asides) - 1}{ASIDE}"
        return text

    def _speaker(self, element: _Open) -> str:
        """The speaker's name. Namesakes get their identifier, and those who speak at once an ``&``."""
        document = self._nested[-1]
        who = element.attributes.get("who", "")
        identifiers = sorted(each.rpartition("#")[2] for each in who.split()) if "#" in who else []
        if who and not identifiers:  # P4 has no "#", and some files write the name itself.
            identifiers = sorted(who.split()) if document.names.keys() >= set(who.split()) else [who]
        if not identifiers:
            label = one_line(element.head).strip(".,:; ")
            document.has_unidentified_speakers |= bool(label)
            same = (name for name in document.speakers.values() if name.casefold() == label.casefold())
            return document.speakers.setdefault(f" {label.casefold()}", next(same, label))
        for identifier in identifiers:
            if identifier not in document.speakers:
                name = document.names.get(identifier, identifier)
                taken = any(name == other for key, other in document.speakers.items() if key[0:1] != " ")
                document.speakers[identifier] = f"{name} ({identifier})" if taken else name
        return " & ".join(document.speakers[identifier] for identifier in identifiers)

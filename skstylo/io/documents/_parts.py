"""Divisions and speakers: readers mark them in the text, and the marks become offsets or cuts."""

import re
from collections import Counter
from collections.abc import Iterator
from typing import Literal, NamedTuple, get_args

from skstylo.io._strings import LETTER, numbered_apart

SplitBy = Literal["speaker", "division"]
SPLITS: tuple[SplitBy, ...] = get_args(SplitBy)

# Unicode sets U+FDD0 to U+FDEF aside for a program's own use. Labels are spelled in digits, so that nothing
# which looks for words finds them.
MARK = r"\ufdd0[\d.]*\ufdd1"
_MARK = re.compile(r"\ufdd0([\d.]*)\ufdd1")
ACT_OR_CHAPTER = re.compile(
    r"(?i)(?:\S+ ){0,2}(?:act[eou]?s?|akt|atto|aufzug|действие|chap(?:ter|itre)?|cap[ií]t[ou]lo|kapitel"
    r"|hoofdstuk|rozdział|глава|розділ)\b|第\w+[回章幕]"
)
_HEADING_LENGTH = 200
_LABEL_LENGTH = 60


class Division(NamedTuple):
    """An act, scene or chapter: its label, the character at which it starts, and how many others hold it."""

    label: str
    offset: int
    depth: int


class Text(NamedTuple):
    """A text, and the author, title and year in its header.

    ``work`` tells it from the other works in its file, and ``part`` is its speaker or division.
    """

    text: str
    header: dict[str, str]
    divisions: tuple[Division, ...] = ()
    work: str = ""
    part: str = ""
    is_plain: bool = False


_Path = tuple[tuple[int, str], ...]


class _Piece(NamedTuple):
    text: str
    path: _Path  # The serial number and label of each division that holds it.
    speaker: str


def division_mark(level: int, label: str) -> str:
    """Opens a division, and closes those of the same or a higher level. With no label it only closes."""
    label = " ".join(re.sub(rf"{MARK}|[\ufdd2-\ufdef]", " ", label).split()).rstrip(".,:; ")
    if len(label) > _LABEL_LENGTH:
        label = label[:_LABEL_LENGTH].rsplit(" ", 1)[0] + "…"
    return _mark(level + 1, label)


def speaker_mark(name: str) -> str:
    """Opens a speech. With no name it only closes one."""
    return _mark(0, name)


def _mark(kind: int, label: str) -> str:
    return f"\n\n\ufdd0{'.'.join(map(str, (kind, *map(ord, label))))}\ufdd1\n\n"


def marks_in(text: str) -> str:
    """The marks alone, for a stretch whose words are left out."""
    return "".join(f"\n\n{mark[0]}\n\n" for mark in _MARK.finditer(text))


def resolve(marked: Text, split: SplitBy | None) -> list[Text]:
    """The text with its divisions or, where its marks allow the split, a text for each part."""
    if "\ufdd0" not in marked.text or marked.is_plain:
        return [marked]
    pieces = _without_wrappers(list(_pieces(marked.text)))
    parts = {"speaker": _by_speaker, "division": _by_division}[split](pieces) if split else {}
    texts = [_joined(marked, label, own) for label, own in parts.items()]
    return [text for text in texts if LETTER.search(text.text)] or [_joined(marked, "", pieces)]


def _pieces(text: str) -> Iterator[_Piece]:
    opened: list[tuple[int, int, str]] = []
    speaker = ""
    for serial, item in enumerate(_MARK.split(text)):
        if serial % 2 == 0:
            if item := item.strip(" \n"):
                yield _Piece(item, tuple(division[1:] for division in opened), speaker)
            continue
        kind, *codes = [int(number[:7]) for number in item.split(".") if number] or [0]
        label = "".join(chr(min(code, 0x10FFFF)) for code in codes)
        if kind == 0:
            speaker = label
        else:
            opened = [division for division in opened if division[0] < kind]
            opened += [(kind, serial, label)] if label else []


def _without_wrappers(pieces: list[_Piece]) -> list[_Piece]:
    """A division that holds all the others, such as the play or the book's title, tells nothing."""
    while len(outer := {piece.path[0] for piece in pieces if piece.path}) == 1:
        if ACT_OR_CHAPTER.match(outer.pop()[1]):
            break
        pieces = [piece._replace(path=piece.path[1:]) for piece in pieces]
    return pieces


def _by_speaker(pieces: list[_Piece]) -> dict[str, list[_Piece]]:
    parts: dict[str, list[_Piece]] = {}
    for piece in pieces:
        if piece.speaker:
            parts.setdefault(piece.speaker, []).append(piece)
    return parts


def _by_division(pieces: list[_Piece]) -> dict[str, list[_Piece]]:
    """By act or chapter if the labels name them, and otherwise by the outermost divisions."""
    depths = Counter(
        next((depth for depth, (_, label) in enumerate(path, 1) if ACT_OR_CHAPTER.match(label)), 0)
        for path in {piece.path for piece in pieces if piece.path}
    )
    if not depths:
        return {}
    usual = max((depth for depth in depths if depth), key=depths.__getitem__, default=1)
    groups: list[tuple[_Path, list[_Piece]]] = []
    for piece in pieces:
        named = (depth for depth, (_, label) in enumerate(piece.path, 1) if ACT_OR_CHAPTER.match(label))
        path = piece.path[: next(named, usual)]
        if groups and groups[-1][0] == path:
            groups[-1][1].append(piece)
        elif groups and _is_heading(*groups[-1], path):
            groups[-1] = (path, [*groups[-1][1], piece])
        else:
            groups.append((path, [piece]))
    labels = numbered_apart([_label(path) or "Outside the divisions" for path, _ in groups])
    return {label: own for label, (_, own) in zip(labels, groups, strict=True)}


def _is_heading(path: _Path, pieces: list[_Piece], following: _Path) -> bool:
    """Whether a stretch only heads what follows: a book's title before its first chapter, or a bare label."""
    if len(pieces) > 10 or sum(len(piece.text) for piece in pieces) > _HEADING_LENGTH:
        return False
    return path == following[: len(path)] or " ".join(pieces[-1].text.split()).rstrip(".,:; ") == path[-1][1]


def _label(path: _Path) -> str:
    return ", ".join(label for _, label in path)


def _joined(marked: Text, part: str, pieces: list[_Piece]) -> Text:
    divisions: list[Division] = []
    before: _Path = ()
    offset = 0
    for piece in pieces:
        path = piece.path
        if path != before:
            shared = sum(old == new for old, new in zip(before, path, strict=False))
            # Text that follows an inner division takes up the outer one again.
            for depth in range(min(shared, len(path) - 1), len(path)) if path else ():
                divisions.append(Division(_label(path[: depth + 1]), offset, depth))
        offset, before = offset + len(piece.text) + 2, path
    text = "\n\n".join(piece.text for piece in pieces)
    return marked._replace(text=text, divisions=tuple(divisions), part=part)

"""Find the running heads, page numbers and footnotes of printed pages.

Heads and numbers stand at the top or bottom, at one height from page to page, and repeat their words or count
the pages.
"""

import math
import re
from collections import Counter
from itertools import pairwise
from statistics import median
from typing import NamedTuple

_ROWS = 3  # The most that a head or foot may have.
_NEAR_PAGES = 6
_SAME_HEIGHT = 5.0  # In points, as all heights are.
_ROMAN = re.compile(r"(?=[ivxlc])(c{0,3})(xc|xl|l?x{0,3})(ix|iv|v?i{0,3})")
_ROMAN_VALUES = {"i": 1, "v": 5, "x": 10, "l": 50, "c": 100}
_PAGE_NUMBER = re.compile(
    r"(?i)\W*(?:(?:page|p\.|seite|página|pagina|стр\.?) ?)?\d+(?: ?(?:/|of|von|de|из) ?\d+)?\W*"
)
_NOTE_MARK = re.compile(r"[\[(]?(\d{1,3}(?!\d)|[*∗†‡§¹²³⁴-⁹])")


class Line(NamedTuple):
    """A line of a page, how high it stands, and the size of its type."""

    text: str
    height: float
    size: float


class _Row(NamedTuple):
    """The lines at one height near a page's edge. ``numbers`` are those it holds, less the page's own."""

    lines: list[int]
    height: float
    words: str
    numbers: frozenset[int]
    is_page_number: bool
    is_set_off: bool


def without_running_heads(pages: list[list[Line]]) -> list[list[Line]]:
    """The lines of each page's body."""
    steps = [abs(a.height - b.height) for page in pages for a, b in pairwise(page)]
    spacing = median([step for step in steps if step > _SAME_HEIGHT] or [0])
    dropped: list[set[int]] = [set() for _ in pages]
    for from_top in (True, False):
        edges = [_edge(page, number, from_top, spacing) for number, page in enumerate(pages)]
        peers = [[_peers(row, number, edges) for row in rows] for number, rows in enumerate(edges)]
        recurs = {
            id(row): any(_echoes(row, peer) for peer in near)
            for rows, own in zip(edges, peers, strict=True)
            for row, near in zip(rows, own, strict=True)
        }
        for number, rows in enumerate(edges):
            run: list[_Row] = []
            for row, near in zip(rows, peers[number], strict=True):
                # A head that names a short chapter is known by the heads that others have in its place.
                usual = sum(recurs[id(each)] for each in (row, *near)) > 0.4 * (len(near) + 1)
                lone_number = row.is_page_number and row.is_set_off and not run
                if not (lone_number or (usual and (recurs[id(row)] or (row.is_set_off and not run)))):
                    break
                run.append(row)
            # Repeated lines that go on into the page are a refrain.
            ends = [count for count, row in enumerate(run[:_ROWS], 1) if row.is_set_off or row.is_page_number]
            count = ends[-1] if ends else len(run) if len(run) < min(len(rows), _ROWS) else 0
            dropped[number].update(line for row in run[:count] for line in row.lines)
    return [
        [line for position, line in enumerate(page) if position not in gone]
        for page, gone in zip(pages, dropped, strict=True)
    ]


def split_footnotes(pages: list[list[Line]]) -> tuple[list[list[str]], list[str]]:
    """The lines of each page's text, and those of all notes: smaller type below the text, from a mark on."""
    sizes: Counter[float] = Counter()
    for line in (line for page in pages for line in page):
        sizes[round(line.size, 1)] += len(line.text)
    # In a learned work the notes may outweigh the text.
    small = 0.92 * max((size for size, length in sizes.items() if length > sizes.total() / 4), default=0)
    bodies, notes, runs_on = [], [], False
    for before, page in pairwise([[], *pages]):
        floor = min((line.height for line in page if line.size >= small), default=-math.inf)
        below = [line for line in page if line.height < floor - _SAME_HEIGHT]
        above = " ".join(line.text for line in (*before, *page) if line.size >= small or line.height >= floor)
        marks = [line.height for line in below if runs_on or _opens_a_note(line, above)]
        top = max(marks, default=-math.inf) + _SAME_HEIGHT
        own = [line for line in below if line.height <= top]
        runs_on = bool(own) and own[-1].text[-1] not in '.!?)]”’"»。'
        bodies.append(
            [line.text for line in page if line.height > top or line.height >= floor - _SAME_HEIGHT]
        )
        notes += [line.text for line in own]
    return bodies, notes


def _opens_a_note(line: Line, above: str) -> bool:
    """Whether a line starts with a mark that also stands in the text of its page or the one before."""
    mark = _NOTE_MARK.match(line.text)
    return bool(mark and re.search(rf"{re.escape(mark[1])}(?!\d)", above))


def _edge(page: list[Line], number: int, from_top: bool, spacing: float) -> list[_Row]:
    groups: list[list[int]] = []
    for position in sorted(range(len(page)), key=lambda each: page[each].height, reverse=from_top):
        if groups and abs(page[position].height - page[groups[-1][0]].height) <= _SAME_HEIGHT:
            groups[-1].append(position)
        elif len(groups) > _ROWS:
            break
        else:
            groups.append([position])
    heights = [page[group[0]].height for group in groups]
    rows = []
    for rank, group in enumerate(groups[:_ROWS]):
        text = " ".join(page[position].text for position in sorted(group))
        tokens = re.findall(r"\d+|[^\W\d_]+", text.lower())
        values = {token: value for token in (*tokens[:2], *tokens[-3:]) if (value := _number(token))}
        gap = abs(heights[rank + 1] - heights[rank]) if rank + 1 < len(heights) else 0
        rows.append(
            _Row(
                group,
                heights[rank],
                " ".join(token for token in tokens if not token.isdecimal()),
                frozenset(value - number for value in values.values()),
                _PAGE_NUMBER.fullmatch(text) is not None,
                gap > 1.3 * spacing,
            )
        )
    return rows


def _peers(row: _Row, number: int, edges: list[list[_Row]]) -> list[_Row]:
    near = [*edges[max(0, number - _NEAR_PAGES) : number], *edges[number + 1 : number + 1 + _NEAR_PAGES]]
    return [peer for rows in near for peer in rows if abs(peer.height - row.height) <= _SAME_HEIGHT]


def _echoes(row: _Row, peer: _Row) -> bool:
    if row.numbers & peer.numbers and (len(row.words) < 8 or (row.is_set_off and peer.is_set_off)):
        return True
    return row.words == peer.words and (bool(row.words) or row.is_page_number)


def _number(token: str) -> int:
    if token.isdecimal():
        return int(token) if len(token) < 6 else 0
    values = [_ROMAN_VALUES[letter] for letter in token] if _ROMAN.fullmatch(token) else []
    return sum(-value if value < after else value for value, after in pairwise([*values, 0]))

"""A map laid out for one width of page, with the names that fit."""

import unicodedata
from dataclasses import dataclass

import numpy as np

from skstylo._shared.validation import Floats
from skstylo.pages._contents import TextEntry

_MARGIN = 22
_LINE = 13
_MOST_NAMED = 30
_WAYS = np.array([(1, 0), (-1, 0), (0, -1), (0, 1), (1, -1), (-1, -1), (1, 1), (-1, 1)])
# Pixels between a point and its label. All but the first need a line to join them.
_REACHES = (7, 16, 28, 44)


@dataclass(frozen=True)
class MapLabel:
    """A name centered on ``x`` and ``y``, and the line from its point, if it needs one."""

    name: str
    text: TextEntry
    x: float
    y: float
    line: tuple[float, ...] | None


@dataclass(frozen=True)
class MapLayout:
    """Places in pixels. Both axes are on one scale."""

    width: int
    height: int
    # How large the symbols are, against those of the key.
    size: float
    points: list[tuple[TextEntry, float, float]]
    labels: list[MapLabel]
    n_unnamed: int


def names_each_text(texts: list[TextEntry]) -> bool:
    """Whether the texts are few enough to be named. If not, each author is named once."""
    return len(texts) <= _MOST_NAMED


def lay_out(coordinates: Floats, texts: list[TextEntry], width: int, most_height: int) -> MapLayout:
    """Fit the points to a sheet, and name first the texts in question and then as many others as fit."""
    spans = np.maximum(np.ptp(coordinates, axis=0), 1e-300)
    scale = float(((np.array([width, most_height]) - 2 * _MARGIN) / spans).min())
    size = np.array([width, max(160, round(spans[1] * scale) + 2 * _MARGIN)])
    middle = (coordinates.min(axis=0) + coordinates.max(axis=0)) / 2
    spots = ((coordinates - middle) * [scale, -scale] + size / 2).round(1)

    # A box is its center and half of its size.
    symbol = round(float(np.clip(np.sqrt(size.prod() / len(spots)) / 30, 0.55, 1.25)), 2)
    centers, halves = spots, np.full_like(spots, 4 * symbol)
    ways, reaches = np.tile(_WAYS, (len(_REACHES), 1)), np.repeat(_REACHES, len(_WAYS))[:, None]
    steps = ways * reaches / np.linalg.norm(ways, axis=1, keepdims=True)
    wanted, labels = _wanted(spots, texts), []
    for row, name in wanted.items():
        half = np.array([_width(name) / 2, _LINE / 2])
        places = spots[row] + steps + ways * half
        gaps = (np.abs(places[:, None] - centers) - halves - half).max(axis=2)
        gaps[:, row] = np.inf
        free = (gaps >= 0).all(axis=1) & ((places >= half) & (places + half <= size)).all(axis=1)
        if not free.any():
            continue
        best = int(free.argmax())
        # A name that nearly touches another point could be taken for its name.
        joined = best >= len(_WAYS) or gaps[best, : len(spots)].min() < 3
        line = (*spots[row].tolist(), *(spots[row] + steps[best]).round(1).tolist()) if joined else None
        x, y = places[best].round(1).tolist()
        labels.append(MapLabel(name, texts[row], x, y, line))
        centers, halves = np.vstack([centers, places[best]]), np.vstack([halves, half])
    points = [(text, x, y) for text, (x, y) in zip(texts, spots.tolist(), strict=True)]
    return MapLayout(width, int(size[1]), symbol, points, labels, len(wanted) - len(labels))


def _wanted(spots: Floats, texts: list[TextEntry]) -> dict[int, str]:
    """The name to write at each of some points, the most needed first."""
    wanted = {row: text.name for row, text in enumerate(texts) if text.questioned}
    groups: dict[str, list[int]] = {}
    for row, text in enumerate(texts):
        if text.author is not None and not names_each_text(texts):
            groups.setdefault(text.author, []).append(row)
    for author, rows in sorted(groups.items(), key=lambda group: -len(group[1])):
        own = spots[rows]
        wanted[rows[int(np.abs(own - np.median(own, axis=0)).sum(axis=1).argmin())]] = author
    return wanted | {row: text.name for row, text in enumerate(texts) if text.author not in groups}


def _width(name: str) -> float:
    """A generous guess, since the reader's fonts are not known."""
    return 2 + sum(
        11 if unicodedata.east_asian_width(c) in "WF" else 8.2 if c.isupper() else 6.3 for c in name
    )

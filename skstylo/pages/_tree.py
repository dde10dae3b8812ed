"""A tree in slices, so that its names stay ordinary text at any width and it breaks between pages."""

from collections import defaultdict
from dataclasses import dataclass

from skstylo.cluster import Tree
from skstylo.pages._contents import TextEntry

_ROWS = 5
WIDTH = 1000


@dataclass(frozen=True)
class Slice:
    """Some texts with their numbers, and by author the SVG path of the branches that pass them."""

    texts: list[tuple[int, TextEntry]]
    branches: dict[str | None, str]


def slices(tree: Tree, texts: list[TextEntry]) -> list[Slice]:
    """The root is at 0 and the texts at ``WIDTH``. A row is 1 high, and each slice counts from its top."""
    order, root = tree.order.tolist(), float(tree.heights.max()) or 1.0
    x, y = [float(WIDTH)] * len(texts), [0.0] * len(texts)
    for row, number in enumerate(order):
        y[number] = row + 0.5
    owners = [text.author for text in texts]
    starts = range(0, len(order), _ROWS)
    drawn = [Slice([(n, texts[n]) for n in order[top : top + _ROWS]], defaultdict(str)) for top in starts]

    def draw(owner: str | None, left: float, right: float, top: float, bottom: float) -> None:
        # A line on the edge of a slice shows half in each.
        for part in range(int(top - 0.1) // _ROWS, min(int(bottom + 0.1) // _ROWS + 1, len(drawn))):
            first, last = (min(max(end - part * _ROWS, -1), _ROWS + 1) for end in (top, bottom))
            drawn[part].branches[owner] += f"M{left:.0f} {first:.2f}L{right:.0f} {last:.2f}"

    for (upper, lower), height in zip(tree.children, tree.heights.tolist(), strict=True):
        x.append(WIDTH * (1 - 0.99 * height / root))
        y.append((y[upper] + y[lower]) / 2)
        owners.append(owners[upper] if owners[upper] == owners[lower] else None)
        draw(owners[-1], x[-1], x[-1], y[upper], y[lower])
        for child in (upper, lower):
            draw(owners[child], x[-1], x[child], y[child], y[child])
    return drawn

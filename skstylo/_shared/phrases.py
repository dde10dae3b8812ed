"""Lists and numbers in a sentence."""

from collections.abc import Iterable


def some(items: Iterable[object], limit: int = 5) -> str:
    """The first few items, and how many more there are. Semicolons part items that hold commas."""
    names = list(map(str, items))
    shown = names[:limit]
    listed = ("; " if any("," in name for name in shown) else ", ").join(shown)
    return listed if len(names) <= limit else f"{listed} and {len(names) - limit:,} more"


def plural(number: int, noun: str) -> str:
    """``1 text`` or ``2 texts``."""
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def rate(frequency: float) -> str:
    """A relative frequency as uses in 10,000 tokens."""
    uses = 10_000 * frequency
    if 0 < uses < 0.1:
        return f"{uses:.2f}" if uses >= 0.01 else "<0.01"
    return f"{uses:,.0f}" if uses >= 100 or uses == 0 else f"{uses:.1f}"


def listed(items: Iterable[object]) -> str:
    """``a, b and c``. Semicolons part items that hold commas."""
    *most, last = list(map(str, items)) or [""]
    comma = "; " if any("," in name for name in (*most, last)) else ", "
    return f"{comma.join(most)} and {last}" if most else last

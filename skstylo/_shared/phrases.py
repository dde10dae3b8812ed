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

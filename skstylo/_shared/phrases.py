"""Lists and numbers in a sentence."""

from collections.abc import Iterable

_LONGEST = 200


def brief(item: object) -> str:
    """Something to name in a message, cut short in case it is a whole text."""
    said = str(item)
    return said if len(said) <= _LONGEST else f"{said[:30]}…{said[-50:]}"


def separator(items: Iterable[object]) -> str:
    """A comma, or a semicolon between items that hold commas themselves, as Fletcher, John does."""
    return "; " if any("," in str(item) for item in items) else ", "


def some(items: Iterable[object], limit: int = 5) -> str:
    """The first few items, and how many more there are."""
    names = list(map(brief, items))
    shown = names[:limit]
    joined = separator(shown).join(shown)
    return joined if len(names) <= limit else f"{joined} and {len(names) - limit:,} more"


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
    """``a, b and c``."""
    *most, last = list(map(str, items)) or [""]
    return f"{separator([*most, last]).join(most)} and {last}" if most else last


def lone_authors(authors: Iterable[object]) -> str:
    """The warning for an answer that names authors of a single known work."""
    return (
        f"Only one work is known by {some(authors, 20)}. Such an author cannot be tested, and a match may be "
        "with that work's subject or narrator. Add another work if there is one."
    )

"""Numbers as the page prints them. Rounding never turns a few into none, or most into all."""

import math

import pandas as pd


def significant(value: float, like: float | None = None) -> str:
    """At least three digits and three decimals; or the decimals of ``like``, so that a column lines up."""
    size = abs(value if like is None else like)
    decimals = max(3, 2 - math.floor(math.log10(size))) if size else 3
    if like is not None and 0 < abs(value) < 10**-decimals:
        return significant(value)
    return f"{value:.{min(decimals, 12)}f}"


def percent(share: float) -> str:
    """A share in percent, with a decimal unless it is all or none."""
    if pd.isna(share):
        return "–"
    if 1e-9 < share < 0.001 or 0.999 < share < 1 - 1e-9:
        return "<0.1%" if share < 0.5 else ">99.9%"
    return f"{share:.1%}" if 0.0005 < share < 0.9995 else f"{share:.0%}"


def whole(number: int | None) -> str:
    """A count with its thousands marked."""
    return "–" if number is None or pd.isna(number) else f"{number:,}"

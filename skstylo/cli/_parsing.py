"""From what people type to the values that the library takes."""

import math
import re
from fractions import Fraction
from typing import Any

from skstylo.delta import RECIPES

_PART = re.compile(r"(\d+)(?:\s*[-–]\s*(\d+)\s*:\s*(\d+))?")
_MOST_VALUES = 10_000


def parse_mfw_list(text: str) -> list[int]:
    """The lengths that ``50,100-1000:100`` names: ascending, each once. A range includes its stop."""
    lengths: set[int] = set()
    for part in map(str.strip, text.split(",")):
        match = _PART.fullmatch(part)
        # A leading zero betrays a thousands separator, as in 1,000.
        if match is None or part.startswith("0"):
            raise ValueError(
                "--mfw takes whole numbers of 1 or more with commas between them, as 100,200,500, or "
                f"start-stop:step, as 100-1000:100; got {text!r}."
            )
        start, stop, step = int(match[1]), int(match[2] or match[1]), int(match[3] or 1)
        if stop < start or step < 1:
            raise ValueError(
                f"A range of --mfw runs upward in steps of 1 or more, as 100-1000:100; got {part!r}."
            )
        if len(lengths) + (stop - start) // step >= _MOST_VALUES:
            raise ValueError(f"--mfw {text} names over {_MOST_VALUES:,} values. Use a larger step.")
        lengths.update(range(start, stop + 1, step))
    return sorted(lengths)


def parse_delta(text: str) -> Any:
    """A Delta's name, as people type it."""
    return text.strip().lower().replace("-", "_")


def parse_deltas(text: str) -> list[Any]:
    """Several Deltas, with commas between, or ``all``."""
    names = list(map(parse_delta, text.split(",")))
    return list(RECIPES) if names == ["all"] else names


def parse_mfw(text: str) -> int | None:
    """A length of the word list; None for ``all``."""
    if text.strip() == "all":
        return None
    if not text.strip().isdecimal() or int(text) < 1:
        raise ValueError(f"--mfw takes a whole number of 1 or more, or all; got {text!r}.")
    return int(text)


def parse_culling(text: str | float) -> float:
    """A share of the texts."""
    try:
        share = float(text)
    except ValueError:
        share = math.nan
    if not 0 <= share <= 1:
        raise ValueError(f"--culling takes a share from 0 to 1, so stylo's 30 is 0.3; got {text!r}.")
    return share


def parse_alpha(text: str) -> float:
    """A decimal, a fraction or ``inf``."""
    try:
        return math.inf if text.strip().lower() in ("inf", "infinity", "∞") else float(Fraction(text))
    except (ValueError, ZeroDivisionError):
        raise ValueError(f"--alpha takes a number such as 0.5, 1/3 or inf; got {text!r}.") from None


def parse_metric_params(pairs: list[str] | None) -> dict[str, Any] | None:
    """``NAME=VALUE`` pairs as a metric's arguments."""
    params: dict[str, Any] = {}
    for pair in pairs or []:
        name, equals, text = pair.partition("=")
        if not equals:
            raise ValueError(f"--metric-param takes NAME=VALUE, as base=e; got {pair!r}.")
        try:
            numbers = tuple(map(float, text.split(",")))
            params[name] = numbers if len(numbers) > 1 else numbers[0]
        except ValueError:
            params[name] = {"true": True, "false": False, "e": math.e}.get(text.lower(), text)
    return params or None


def parse_sample_size(text: str) -> Any:
    """``--sample-size`` as ``Attributor`` takes it."""
    if text.isdecimal() and int(text) > 0:
        return int(text)
    if text not in ("auto", "whole"):
        raise ValueError(f"--sample-size takes a number of words, whole or auto; got {text!r}.")
    return None if text == "whole" else text


def parse_ngrams(text: str) -> tuple[int, int]:
    """The shortest and the longest n-gram."""
    lengths = text.replace("–", "-").split("-")
    if (
        len(lengths) > 2
        or not all(map(str.isdecimal, lengths))
        or not 1 <= int(lengths[0]) <= int(lengths[-1])
    ):
        raise ValueError(f"--ngrams takes a length or a range, as 2 or 3-5; got {text!r}.")
    return int(lengths[0]), int(lengths[-1])


def parse_names(typed: list[str] | None, known: list[Any]) -> list[str] | None:
    """Names with commas between. One that holds a comma itself, as Fletcher, John does, stays whole."""
    names: list[str] = []
    whole = {re.sub(r",\s*", ",", name).casefold(): name for name in map(str, known)}
    for text in typed or []:
        parts = [part.strip() for part in re.split("[,;]", text) if part.strip()]
        while parts:
            fits = (n for n in range(len(parts), 1, -1) if ",".join(parts[:n]).casefold() in whole)
            n = next(fits, 1)
            names.append(whole.get(",".join(parts[:n]).casefold(), parts[0]))
            del parts[:n]
    return names or None

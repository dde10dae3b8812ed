"""The ``--mfw`` of the commands that try several lengths of the word list."""

import re
from typing import Annotated

from typer import Option

from skstylo.cli._options import _DELTA

MfwList = Annotated[
    str,
    Option(
        "--mfw",
        metavar="LIST",
        help="Several numbers of most frequent tokens: 100,200,500 or start-stop:step, as 100-1000:100.",
        rich_help_panel=_DELTA,
    ),
]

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

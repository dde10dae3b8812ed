"""Send a result to standard output or to a file, with the settings that made it."""

import sys
from collections.abc import Sequence
from dataclasses import asdict
from pathlib import Path
from typing import Any

import pandas as pd
from numpy.typing import NDArray

from skstylo.cli._options import Counting, Delta, Output, Reading
from skstylo.cli._terminal import say, table_text
from skstylo.io import format_table, save_table


def settings_of(command: str, *groups: Reading | Counting | Delta, **others: Any) -> dict[str, Any]:
    """What a reader needs to repeat a run, under the names of the Python arguments."""
    settings = {"command": command, **others}
    for group in groups:
        settings |= asdict(group) if isinstance(group, Reading) else group.params()
        if isinstance(group, Counting):
            settings["wordlist"] = group.wordlist
    return settings


def by_text(names: Sequence[str], values: NDArray, columns: Sequence[str] | NDArray) -> pd.DataFrame:
    """A matrix with the texts' names as its first column."""
    frame = pd.DataFrame(values, columns=pd.Index(columns, dtype=object))
    frame.insert(0, "text", list(names), allow_duplicates=True)  # "text" is also an English word.
    return frame


def show(frame: pd.DataFrame, output: Output, settings: dict[str, Any]) -> None:
    """Print or save a command's result."""
    for_reading = output.format in (None, "table")
    if output.output is not None:
        format = None if for_reading else output.format
        save_table(frame, output.output, format=format, settings=settings, force=output.force)
        say(f"Saved {output.output}")
    elif for_reading:
        sys.stdout.write(table_text(frame))
    else:
        sys.stdout.write(format_table(frame, str(output.format), settings=settings))
    sys.stdout.flush()


def prepare_plot(path: Path | None, output: Output) -> None:
    """Refuse, before the work starts, a picture that could not be saved; and draw without a window."""
    if path is None:
        return
    import matplotlib

    from skstylo.plot._save import picture_format

    picture_format(path)
    output.check_writable(path)
    matplotlib.use("Agg")


def save_plot(picture: Any, path: Path, output: Output, settings: dict[str, Any]) -> None:
    """Save the picture that ``--plot`` asked for."""
    import matplotlib.pyplot as plt

    from skstylo.plot._save import save

    save(picture, path, settings=settings, force=output.force)
    plt.close("all")
    say(f"Saved {path}")

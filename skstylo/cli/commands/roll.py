"""``skstylo roll``."""

from dataclasses import dataclass
from pathlib import Path
from typing import Annotated, Any

from skstylo._shared.checks import check_choice
from skstylo.cli._inputs import CountingOptions, ReadingOptions, open_study
from skstylo.cli._options import (
    AttributingDelta,
    Features,
    Identify,
    KnownPath,
    KnownSamples,
    Outside,
    Usage,
)
from skstylo.cli._outputs import PICTURE, Output, Picture
from skstylo.cli._parsing import parse_names, parse_sample_size
from skstylo.cli._terminal import table_text


@dataclass(frozen=True)
class RollingPicture(Picture):
    """The authors along the text."""

    highlight: Annotated[
        list[str] | None,
        Usage("--highlight A,B", "The authors to show in color. By default the nearest.", PICTURE),
    ] = None


def roll(
    known: KnownPath,
    path: Annotated[Path, Usage("TEXT", "The text in question.")],
    delta: AttributingDelta,
    counting: CountingOptions,
    reading: ReadingOptions,
    output: Output,
    picture: RollingPicture,
    identify: Identify = False,
    features: Features = None,
    outside: Outside = None,
    window: Annotated[int, Usage("--window N", "The length of a window, in words.", min=1)] = 5000,
    step: Annotated[int, Usage("--step N", "The words from one window to the next.", min=1)] = 500,
    stretches: Annotated[
        bool, Usage("--stretches", "Give the runs of windows by one author also in a file or with --format.")
    ] = False,
    windows: Annotated[bool, Usage("--windows", "Give each window also on the terminal.")] = False,
    text: Annotated[str | None, Usage("--text NAME", "Which text, if the file holds several.")] = None,
    sample_size: KnownSamples = "auto",
) -> None:
    """Who wrote which part? Overlapping windows of one text, each against the known authors.

    The terminal shows the stretches by author, with where each begins. Files and --format give each window.
    """
    if stretches and windows:
        raise ValueError("--stretches and --windows each choose the table. Give one of them.")
    size, study = parse_sample_size(sample_size), open_study(known, [path], counting, reading)
    highlighted = parse_names(picture.highlight, study.authors)
    for name in highlighted or []:
        check_choice(name, "--highlight", list(map(str, study.authors)))
    method: dict[str, Any] = delta.given() | {"identify": identify, "features": features, "outside": outside}
    result = study.roll(**method, sample_size=size, text=text, window=window, step=step)
    shown = result.rolled.windows if windows else result.stretches.dropna(axis=1, how="all")
    output.show(result, result.stretches if stretches else None, table_text(shown))
    picture.save(result, output, authors=highlighted)

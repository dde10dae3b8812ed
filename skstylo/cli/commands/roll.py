"""``skstylo roll``."""

from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from skstylo.cli._attributing import AttributingDelta, SampleSize, fit_attributor
from skstylo.cli._options import Counting, KnownPath, Output, Plot, Reading
from skstylo.cli._terminal import say, table_text


def roll(
    known_path: KnownPath,
    text_path: Annotated[Path, Argument(metavar="TEXT", help="The text in question.", show_default=False)],
    delta: AttributingDelta,
    counting: Counting,
    reading: Reading,
    output: Output,
    window: Annotated[int, Option("--window", min=1, help="The length of a window, in words.")] = 5000,
    step: Annotated[int, Option("--step", min=1, help="The words from one window to the next.")] = 500,
    stretches: Annotated[
        bool, Option("--stretches", help="Give the runs of windows by one author, instead of each window.")
    ] = False,
    sample_size: SampleSize = "auto",
    plot: Plot = None,
) -> None:
    """Who wrote which part? Overlapping windows of one text, each against the known authors."""
    from skstylo import attribution
    from skstylo.cli._inputs import load_both
    from skstylo.cli._results import prepare_plot, save_plot, settings_of, show

    prepare_plot(plot, output)
    known, unknown = load_both(known_path, [text_path], reading)
    if len(unknown.texts) != 1:
        raise ValueError(f"roll takes one text, but {text_path} holds {len(unknown)}. Name one file.")
    attributor, _ = fit_attributor(known, unknown, delta, counting, sample_size)
    result = attribution.roll(attributor, unknown.texts[0], window=window, step=step)

    settings = settings_of("roll", delta, counting, reading, known=known_path, text=text_path)
    settings |= attributor.delta_params_ | {"window": window, "step": step, "sample_size": sample_size}
    if stretches:
        show(result.stretches, output, settings)
    else:
        by_author = result.distances.add_prefix("distance_to_")
        show(result.windows if output.is_for_reading else result.windows.join(by_author), output, settings)
        say("\n" + table_text(result.stretches, "The stretches by author, in words").rstrip())
    if plot is not None:
        from skstylo.plot import rolling

        save_plot(rolling(result, title=unknown.names[0]), plot, output, settings)

"""What the commands that attribute texts share."""

import sys
from collections import Counter
from dataclasses import dataclass
from typing import TYPE_CHECKING, Annotated, Any

from typer import Option

from skstylo.cli._options import Counting, Delta, DeltaName, Output
from skstylo.cli._terminal import say, table_text, warnings_so_far

if TYPE_CHECKING:
    from skstylo.attribution import Attribution, Attributor
    from skstylo.io import Corpus

_PANEL = "The Delta"

SampleSize = Annotated[
    str,
    Option(
        "--sample-size",
        metavar="N",
        help="Cut the known texts into samples of N words, or keep them whole. "
        "auto matches the questioned text for whitened and rotated, and is otherwise whole.",
        rich_help_panel=_PANEL,
    ),
]
Why = Annotated[
    bool, Option("--why", help="List the tokens that speak for each text's author, or for the runner-up.")
]


@dataclass(frozen=True)
class AttributingDelta(Delta):
    """The Delta's options, with the defaults of ``Attributor``."""

    delta: DeltaName = "whitened"
    mfw: Annotated[
        str,
        Option(
            "--mfw",
            metavar="N",
            help="How many of the most frequent tokens, or all. auto is 2000 for whitened and rotated, "
            "and otherwise 1000.",
            rich_help_panel=_PANEL,
        ),
    ] = "auto"
    culling: Annotated[
        str,
        Option(
            "--culling",
            metavar="SHARE",
            help="Keep the tokens found in at least this share of the texts, from 0 to 1. "
            "auto is 0.3 for whitened and rotated, and otherwise 0.",
            rich_help_panel=_PANEL,
        ),
    ] = "auto"  # type: ignore[assignment]

    automatic = ("mfw", "culling")


def parse_sample_size(text: str) -> int | str | None:
    """``--sample-size`` as ``Attributor`` takes it."""
    if text.isdecimal() and int(text) > 0:
        return int(text)
    if text not in ("auto", "whole"):
        raise ValueError(f"--sample-size takes a number of words, whole or auto; got {text!r}.")
    return None if text == "whole" else text


def fit_attributor(
    known: "Corpus", unknown: "Corpus", delta: Delta, counting: Counting, sample_size: str = "auto"
) -> tuple["Attributor", Any]:
    """An attributor fitted on the known corpus, and the unknown one in the form that it takes."""
    from skstylo._shared.phrases import some
    from skstylo.attribution import Attributor
    from skstylo.cli._inputs import count_both, make_counter

    attributor = Attributor(
        **delta.params(), sample_size=parse_sample_size(sample_size), n_jobs=counting.jobs
    )
    authors = known.require_authors()
    # A misspelled name shows here as one more candidate.
    works = [f"{author} ({n})" for author, n in sorted(Counter(authors).items())]
    say(f"{len(works)} candidates, with their known texts: {some(works, 30)}.", style="dim")
    if known.table is None and unknown.table is None:
        attributor.set_params(counter=make_counter(counting))
        return attributor.fit(known.texts, authors, names=known.names), unknown.texts
    first, second = count_both(known, unknown, counting)
    return attributor.fit(first.X, authors), second.X


def show_attribution(
    attributor: "Attributor",
    questioned: Any,
    result: "Attribution",
    top: int | None,
    output: Output,
    settings: dict[str, Any],
) -> None:
    """Show the table and its notes; with ``top``, also that many tokens for each text."""
    import pandas as pd

    from skstylo.cli._results import show

    settings = settings | attributor.delta_params_ | {"calibration": result.calibration.to_dict("records")}
    table, reasons = result.table, []
    if top is not None:
        from skstylo.explain import why

        reasons = [explanation.top(top) for explanation in why(attributor, questioned)]
    if reasons and not output.is_for_reading:
        rows = table.iloc[[row for row, tokens in enumerate(reasons) for _ in range(len(tokens))]]
        table = rows.reset_index(drop=True).join(pd.concat(reasons, ignore_index=True))
    show(table, output, settings)
    if output.is_for_reading:
        for row, tokens in zip(table.itertuples(), reasons, strict=False):
            title = f"{row.text}: why {row.author} and not {row.runner_up} (verdict: {row.verdict})"
            rates = tokens[["frequency_text", "frequency_a", "frequency_b"]] * 10_000
            rates.columns = ["in the text", f"in {row.author}", f"in {row.runner_up}"]
            shown = tokens[["token", "contribution", "side"]].rename(columns={"side": "speaks for"})
            sys.stdout.write("\n" + table_text(shown.join(rates.map("{:.1f}".format)), title))
        if reasons:
            sys.stdout.write("\nRates are per 10,000 tokens. A token that the text lacks can count too.\n")
        sys.stdout.flush()
    for note in result.notes:
        if note not in warnings_so_far():
            say(note)

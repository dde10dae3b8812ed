"""``skstylo context``, and what the commands that lead to it share."""

import shlex
from dataclasses import asdict
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from typer import Argument, Option

from skstylo.cli._options import Counting, Output, Reading
from skstylo.cli._terminal import say

if TYPE_CHECKING:
    import pandas as pd

SIDE = "An author, a text, COLUMN=VALUE of the metadata, or several of these with commas between."
TextsPath = Annotated[Path, Argument(metavar="CORPUS", help="A folder of texts.", show_default=False)]


def context(
    source: TextsPath,
    token: Annotated[
        str,
        Argument(metavar="TOKEN", help="A word, lemma or n-gram, as explain lists it.", show_default=False),
    ],
    counting: Counting,
    reading: Reading,
    output: Output,
    sides: Annotated[
        list[str] | None,
        Argument(metavar="[SIDE...]", help=f"{SIDE} By default, the whole corpus.", show_default=False),
    ] = None,
    limit: Annotated[
        str,
        Option("--limit", metavar="N", help="The most lines for a side, spread over its texts; or all."),
    ] = "10",
    width: Annotated[
        int, Option("--width", metavar="N", min=0, help="The characters before and after the token.")
    ] = 30,
) -> None:
    """A token in its passages, in the texts of each side.

    Give the counting options that you gave to explain. The position is the number of words before the token.
    """
    import pandas as pd

    from skstylo.cli._inputs import load, make_counter
    from skstylo.cli._results import settings_of, show
    from skstylo.explain._names import select
    from skstylo.text import concordance

    if limit != "all" and not limit.isdecimal():
        raise ValueError(f"--limit takes a number of lines, or all; got {limit!r}.")
    most = None if limit == "all" else int(limit)
    corpus, counter = load(source, reading), make_counter(counting)
    found = [select(side, corpus.names, corpus.authors, corpus.metadata) for side in sides or []]
    groups = [(name, corpus.subset(mask.nonzero()[0])) for name, mask in found] or [(str(source), corpus)]
    # Tables and charts add these signs to make an n-gram readable, and it may be pasted back with them.
    wanted = token.replace("␣", " ").removeprefix("◌")
    frames, notes = [], []
    for name, group in groups:
        lines = concordance(group.texts, wanted, counter=counter, names=group.names, width=width, limit=most)
        total, holding = lines.attrs["total"], sum(map(bool, lines.attrs["counts"]))
        shown = f"; {len(lines):,} shown (--limit)" if len(lines) < total else ""
        notes.append(
            f"{name}: {total:,} time{'s' * (total != 1)}, in {holding} of {len(group)} texts{shown}."
        )
        frames.append(pd.DataFrame({"side": name if sides else None, **lines}))
    table = pd.concat([frame for frame in frames if len(frame)] or frames[:1], ignore_index=True)
    settings = settings_of(
        "context", counting, reading, corpus=source, token=token, sides=sides, limit=most, width=width
    )
    show(table.drop(columns="side") if output.is_for_reading and not sides else table, output, settings)
    for note in notes:
        say(note)


def point_to_context(
    source: Path, token: str, sides: list[str], counting: Counting, reading: Reading
) -> None:
    """Give the command that shows a token in the texts, counted and read as in this run."""
    options = []
    for group in (counting, reading):
        for name, value in asdict(group).items():
            if name not in ("jobs", "wordlist") and value != getattr(type(group), name):
                options += ["--" + name.replace("_", "-"), *([] if value is True else [str(value)])]
    arguments = [str(source), token, *sides]
    words = [*options, "--", *arguments] if any(x.startswith("-") for x in arguments) else arguments + options
    typed = " ".join(word if word.isalnum() else shlex.quote(word) for word in words)
    say(f"To read a token in the texts: skstylo context {typed}", style="dim")


def readable(table: "pd.DataFrame", output: Output) -> "pd.DataFrame":
    """The table, with the spaces at the edges of its tokens made visible if a person is to read it."""
    from skstylo.explain._names import readable_token

    return table.assign(token=table["token"].map(readable_token)) if output.is_for_reading else table

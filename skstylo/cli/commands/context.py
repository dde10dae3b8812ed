"""``skstylo context``, and what the commands that lead to it share."""

import os
import shlex
from dataclasses import asdict, replace
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

from typer import Argument, Option

from skstylo.cli._options import Counting, Output, Reading
from skstylo.cli._terminal import say

if TYPE_CHECKING:
    import pandas as pd

    from skstylo.io import Corpus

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
        Argument(
            metavar="[SIDE...]",
            help=f"{SIDE} Or the file of a new text. By default, the whole corpus.",
            show_default=False,
        ),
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
    from skstylo.text import concordance

    if limit != "all" and not limit.isdecimal():
        raise ValueError(f"--limit takes a number of lines, or all; got {limit!r}.")
    most = None if limit == "all" else int(limit)
    corpus, counter = load(source, reading), make_counter(counting)
    found = [_find(side, corpus, reading) for side in sides or []]
    groups = [(name, side if _is_new(side) else corpus.subset(side.nonzero()[0])) for name, side in found]
    # Tables and charts add these signs to make an n-gram readable, and it may be pasted back with them.
    wanted = token.replace("␣", " ").removeprefix("◌")
    frames, notes = [], []
    for name, group in groups or [(str(source), corpus)]:
        lines = concordance(group.texts, wanted, counter=counter, names=group.names, width=width, limit=most)
        total, holding = lines.attrs["total"], sum(map(bool, lines.attrs["counts"]))
        shown = f"; {len(lines):,} shown (--limit)" if len(lines) < total else ""
        notes.append(
            f"{name}: {total:,} time{'s' * (total != 1)}, in {holding} of {len(group)} texts{shown}."
        )
        for other in [] if total or counting.lemmatize else _other_spellings(wanted):
            if concordance(group.texts, other, counter=counter, limit=0).attrs["total"]:
                notes[-1] += f" Try {other!r}: without --lemmatize ru, ё and е are different letters."
                break
        frames.append(pd.DataFrame({"side": name if sides else None, **lines}))
    table = pd.concat([frame for frame in frames if len(frame)] or frames[:1], ignore_index=True)
    settings = settings_of(
        "context", counting, reading, corpus=source, token=token, sides=sides, limit=most, width=width
    )
    show(table.drop(columns="side") if output.is_for_reading and not sides else table, output, settings)
    for note in notes:
        say(note)


def _other_spellings(token: str) -> list[str]:
    """The token without its ё, and with ё in place of each е in turn."""
    plain = token.replace("ё", "е").replace("Ё", "Е")
    dotted = [plain[:i] + "ёЁ"[c.isupper()] + plain[i + 1 :] for i, c in enumerate(plain) if c in "еЕ"]
    return [other for other in (plain, *dotted) if other != token]


def _find(query: str, corpus: "Corpus", reading: Reading) -> tuple[str, Any]:
    """A side's name, and a mask of the corpus or else the corpus of a new file."""
    from skstylo.cli._inputs import load
    from skstylo.explain._names import UnknownName, select

    try:
        return select(query, corpus.names, corpus.authors, corpus.metadata)
    except UnknownName:
        if not os.path.isfile(query):
            raise
    new = load([Path(query)], replace(reading, metadata=None, labels="auto"))
    if new.table is None and new.checksums[0] in corpus.checksums:
        twin = corpus.names[corpus.checksums.index(new.checksums[0])]
        return select(f"text={twin}", corpus.names, corpus.authors, corpus.metadata)
    return new.names[0] if len(new) == 1 else Path(query).stem, new


def _is_new(side: Any) -> bool:
    from skstylo.io import Corpus

    return isinstance(side, Corpus)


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

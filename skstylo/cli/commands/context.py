"""``skstylo context``, and what the commands that lead to it share."""

import os
import shlex
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from skstylo.cli._inputs import CountingOptions, ReadingOptions, open_study
from skstylo.cli._options import Usage
from skstylo.cli._outputs import Output
from skstylo.cli._repeating import flags
from skstylo.cli._terminal import say, table_text

if TYPE_CHECKING:
    from skstylo.study import Result, Study

SIDE = "An author, a text, COLUMN=VALUE of the metadata, or several of these with commas between."
TextsPath = Annotated[Path, Usage("CORPUS", "A folder of texts.")]
SideA = Annotated[str, Usage("A", f"{SIDE} Or the file of a new text.")]
SideB = Annotated[str, Usage("B", "The other side.")]


def context(
    source: TextsPath,
    token: Annotated[str, Usage("TOKEN", "A word, lemma or n-gram, as explain lists it.")],
    counting: CountingOptions,
    reading: ReadingOptions,
    output: Output,
    sides: Annotated[
        list[str] | None,
        Usage("[SIDE...]", f"{SIDE} Or the file of a new text. By default, the whole corpus."),
    ] = None,
    limit: Annotated[
        str, Usage("--limit N", "The most lines for a side, spread over its texts; or all.")
    ] = "10",
    width: Annotated[int, Usage("--width N", "The characters before and after the token.", min=0)] = 30,
) -> None:
    """A token in its passages, in the texts of each side.

    Give the counting options that you gave to explain. The position is the number of words before the token.
    """
    if limit != "all" and not limit.isdecimal():
        raise ValueError(f"--limit takes a number of lines, or all; got {limit!r}.")
    study, most = open_study(source, None, counting, reading), None if limit == "all" else int(limit)
    result = study.context(token, *(side(study, typed) for typed in sides or []), limit=most, width=width)
    output.show(result, reading=table_text(result.table if sides else result.table.drop(columns="side")))


def side(study: "Study", typed: str) -> str | Path:
    """A side as it was typed; or as a path, if no author or text has that name and a file does."""
    from skstylo.explain import UnknownName

    try:
        study.select(typed)
    except UnknownName:
        if not os.path.isfile(typed):
            raise
        return Path(typed)
    return typed


def point_to_context(
    result: "Result", source: Path, sides: list[str], counting: CountingOptions, reading: ReadingOptions
) -> None:
    """Give the command that shows a result's first token in the texts, counted and read as in this run."""
    if result.table.empty:
        return
    options = flags(counting, without=("jobs", "wordlist", "exclude" * bool(counting.wordlist)))
    options += flags(reading)
    arguments = [str(source), result.table["token"].iloc[0], *sides]
    words = [*options, "--", *arguments] if any(x.startswith("-") for x in arguments) else arguments + options
    typed = " ".join(word if word.isalnum() else shlex.quote(word) for word in words)
    say(f"To read a token in the texts: skstylo context {typed}", style="dim")

"""``skstylo demo``."""

import shlex
from dataclasses import replace
from pathlib import Path
from typing import Annotated

from skstylo._shared.notes import muted
from skstylo.cli._options import RESULTS, AttributingDelta, Top, Usage, Why
from skstylo.cli._outputs import Output
from skstylo.cli._repeating import flags
from skstylo.cli._terminal import say, table_text, tell
from skstylo.cli.commands.attribute import reasons_text

_PARTS = {"known": ("Hamilton", "Jay", "Madison"), "disputed": ("Disputed",), "joint": ("Joint",)}


def demo(
    delta: AttributingDelta,
    output: Output,
    why: Why = False,
    top: Top = 10,
    save_tables: Annotated[
        Path | None,
        Usage("--save-tables FOLDER", "Only save the papers' counts, to try other commands on.", RESULTS),
    ] = None,
) -> None:
    """Who wrote the twelve disputed Federalist Papers? It needs no files.

    With --output FILE.html it writes a whole report on them.
    """
    from skstylo.datasets import load_federalist
    from skstylo.study import Study

    papers = load_federalist()
    parts = {name: papers.subset([a in authors for a in papers.authors]) for name, authors in _PARTS.items()}
    if save_tables is not None:
        save_tables.expanduser().mkdir(parents=True, exist_ok=True)
        for name, part in parts.items():
            Study(part).count(counts=True).save(save_tables / f"{name}.csv", force=output.force)
            say(f"Saved {save_tables / name}.csv")
        return
    known, unknown = parts["known"], parts["disputed"]
    study = Study(known, unknown)
    say(
        f"Hamilton and Madison both claimed {len(unknown)} of the Federalist Papers. "
        f"Comparing them with the {len(known)} papers by Hamilton, Jay or Madison alone."
    )
    if output.is_page:
        command = shlex.join(["skstylo", "demo", *flags(delta), "--output", "report.html"])
        made = study.report(
            **delta.params(), title="Who wrote the disputed Federalist Papers?", command=command
        )
        say(made.headline)
        output.save_page(made)
        say("For your own texts: skstylo report KNOWN_FOLDER UNKNOWN_FILE")
        return
    with muted():  # The notes follow the table.
        rival = "Hamilton" if why and output.is_for_reading else None
        result, identified = study.attribute(**delta.params(), why=why, rival=rival), study.identify()
    chances = identified.probability_of(result.table["author"])
    table = result.with_reasons(top)
    table = table.assign(probability=table["text"].map(dict(zip(unknown.names, chances, strict=True))))
    shown = result.against("Hamilton").drop(columns="verdict").assign(probability=chances)
    if output.is_for_reading:  # The Delta's notes are about its verdicts.
        result = replace(result, notes=[])
    output.show(result, table, table_text(shown) + reasons_text(result, top))
    say("The distance and the margin are one Delta's. The probability is that of `skstylo identify`.")
    tell(note for note in identified.notes if not note.startswith("Typicality"))  # It has no such column.
    say("Mosteller and Wallace (1964) gave all twelve to Madison.")
    say("For your own texts: skstylo identify KNOWN_FOLDER UNKNOWN_FILE")

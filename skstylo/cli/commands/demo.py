"""``skstylo demo``."""

import shlex

from skstylo._shared.notes import muted
from skstylo.cli._options import AttributingDelta, Top, Why
from skstylo.cli._outputs import Output
from skstylo.cli._repeating import flags
from skstylo.cli._terminal import say, table_text
from skstylo.cli.commands.attribute import reasons_text
from skstylo.cli.commands.report import save_report


def demo(delta: AttributingDelta, output: Output, why: Why = False, top: Top = 10) -> None:
    """Who wrote the twelve disputed Federalist Papers? It needs no files.

    With --output FILE.html it writes a whole report on them.
    """
    from skstylo.datasets import load_federalist
    from skstylo.study import Study, is_page

    page = output.output if output.output is not None and is_page(output.output) else None
    if page is not None and output.format is not None:
        raise ValueError(f"{page} names a report, which has no --format. Leave that out, or rename the file.")
    papers = load_federalist()
    known = papers.subset([author in ("Hamilton", "Jay", "Madison") for author in papers.authors])
    unknown = papers.subset([author == "Disputed" for author in papers.authors])
    study = Study(known, unknown)
    say(
        f"Hamilton and Madison both claimed {len(unknown)} of the Federalist Papers. "
        f"Comparing them with the {len(known)} papers by Hamilton, Jay or Madison alone."
    )
    if page is not None:
        command = shlex.join(["skstylo", "demo", *flags(delta), "--output", "report.html"])
        made = study.report(
            **delta.params(), title="Who wrote the disputed Federalist Papers?", command=command
        )
        save_report(made, page, output.force)
        say("For your own texts: skstylo report KNOWN_FOLDER UNKNOWN_FILE")
        return
    with muted():  # The notes follow the table.
        result = study.attribute(**delta.params(), why=why)
    output.show(result, result.with_reasons(top), table_text(result.table) + reasons_text(result, top))
    say("Mosteller and Wallace (1964) gave all twelve to Madison.")
    say("For your own texts: skstylo attribute KNOWN_FOLDER UNKNOWN_FILE")

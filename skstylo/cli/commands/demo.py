"""``skstylo demo``."""

import shlex

from skstylo.cli._attributing import AttributingDelta, Why, fit_attributor, show_attribution
from skstylo.cli._options import Counting, Output, Top
from skstylo.cli._reporting import flags, save_report
from skstylo.cli._terminal import say


def demo(delta: AttributingDelta, output: Output, why: Why = False, top: Top = 10) -> None:
    """Who wrote the twelve disputed Federalist Papers? It needs no files.

    With --output FILE.html it writes a whole report on them.
    """
    from skstylo.cli._results import settings_of
    from skstylo.datasets import load_federalist
    from skstylo.report._settings import Origin, Settings
    from skstylo.report._write import is_report

    page = output.output if output.output is not None and is_report(output.output) else None
    if page is not None and output.format is not None:
        raise ValueError(f"{page} names a report, which has no --format. Leave that out, or rename the file.")
    papers = load_federalist()
    known = papers.subset([author in ("Hamilton", "Jay", "Madison") for author in papers.authors])
    unknown = papers.subset([author == "Disputed" for author in papers.authors])
    say(
        f"Hamilton and Madison both claimed {len(unknown)} of the Federalist Papers. "
        f"Comparing them with the {len(known)} papers by Hamilton, Jay or Madison alone."
    )
    if page is not None:
        command = shlex.join(["skstylo", "demo", *flags(delta), "--output", "report.html"])
        origin = Origin("Who wrote the disputed Federalist Papers?", command, federalist=True)
        save_report(known, unknown, Settings(**delta.params()), origin, page, output.force)
        say("For your own texts: skstylo report KNOWN_FOLDER UNKNOWN_FILE")
        return
    attributor, questioned = fit_attributor(known, unknown, delta, Counting())
    result = attributor.attribute(questioned, names=unknown.names)
    show_attribution(attributor, questioned, result, top if why else None, output, settings_of("demo", delta))
    say("Mosteller and Wallace (1964) gave all twelve to Madison.")
    say("For your own texts: skstylo attribute KNOWN_FOLDER UNKNOWN_FILE")

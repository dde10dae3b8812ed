"""``skstylo demo``."""

from skstylo.cli._attributing import AttributingDelta, Why, fit_attributor, show_attribution
from skstylo.cli._options import Counting, Output, Top
from skstylo.cli._terminal import say


def demo(delta: AttributingDelta, output: Output, why: Why = False, top: Top = 10) -> None:
    """Who wrote the twelve disputed Federalist Papers? It needs no files.

    With --output FILE.html it writes a whole report on them.
    """
    from skstylo.cli._results import settings_of
    from skstylo.datasets import load_federalist

    papers = load_federalist()
    known = papers.subset([author in ("Hamilton", "Jay", "Madison") for author in papers.authors])
    unknown = papers.subset([author == "Disputed" for author in papers.authors])
    say(
        f"Hamilton and Madison both claimed {len(unknown)} of the Federalist Papers. "
        f"Comparing them with the {len(known)} papers by Hamilton, Jay or Madison alone."
    )
    attributor, questioned = fit_attributor(known, unknown, delta, Counting())
    result = attributor.attribute(questioned, names=unknown.names)
    show_attribution(attributor, questioned, result, top if why else None, output, settings_of("demo", delta))
    say("For your own texts: skstylo attribute KNOWN_FOLDER UNKNOWN_FILE")

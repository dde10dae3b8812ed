"""``skstylo attribute``."""

from skstylo.cli._attributing import AttributingDelta, SampleSize, Why, fit_attributor, show_attribution
from skstylo.cli._options import Counting, KnownPath, Output, Reading, Top, UnknownPaths
from skstylo.cli._terminal import say


def attribute(
    known_path: KnownPath,
    unknown_paths: UnknownPaths,
    delta: AttributingDelta,
    counting: Counting,
    reading: Reading,
    output: Output,
    sample_size: SampleSize = "auto",
    why: Why = False,
    top: Top = 10,
) -> None:
    """Who wrote these texts?

    The author is always the nearest candidate. The verdict says whether to believe it: likely, uncertain, or
    none for none of the candidates.
    """
    from skstylo.cli._inputs import load_both
    from skstylo.cli._results import settings_of

    known, unknown = load_both(known_path, unknown_paths, reading)
    attributor, questioned = fit_attributor(known, unknown, delta, counting, sample_size)
    result = attributor.attribute(questioned, names=unknown.names)
    settings = settings_of(
        "attribute",
        delta,
        counting,
        reading,
        known=known_path,
        unknown=unknown_paths,
        sample_size=sample_size,
    )
    show_attribution(attributor, questioned, result, top if why else None, output, settings)
    if set(unknown.authors) <= set(known.authors):
        agree = (result.table["author"] == unknown.authors).sum()
        say(f"The nearest author is the one in the text's own label for {agree} of {len(unknown)}.")

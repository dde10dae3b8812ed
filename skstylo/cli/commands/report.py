"""``skstylo report``."""

import shlex
from dataclasses import asdict, dataclass
from functools import partial
from pathlib import Path
from typing import Annotated

from skstylo.cli._inputs import CountingOptions, ReadingOptions, open_study
from skstylo.cli._options import (
    RESULTS,
    AnyUnknownPaths,
    AttributingDelta,
    CorpusPath,
    Features,
    KnownSamples,
    Outside,
    Seed,
    Usage,
)
from skstylo.cli._outputs import Force, Output
from skstylo.cli._parsing import parse_sample_size
from skstylo.cli._repeating import flags, shareable
from skstylo.cli._terminal import say


@dataclass(frozen=True)
class LeadingAnswer:
    """The options of the answer with which a report opens."""

    features: Features = None
    outside: Outside = None
    passages: Annotated[
        bool, Usage("--passages", "Include the texts in question, shaded by whom each sentence speaks for.")
    ] = False


def report(
    source: CorpusPath,
    unknown: AnyUnknownPaths = None,
    *,
    lead: LeadingAnswer,
    delta: AttributingDelta,
    counting: CountingOptions,
    reading: ReadingOptions,
    sample_size: KnownSamples = "auto",
    seed: Seed = 0,
    output: Annotated[Path, Usage("--output FILE.html", "Where to save the report.", RESULTS)] = Path(
        "report.html"
    ),
    force: Force = False,
) -> None:
    """All of it as one HTML file that works offline and can be mailed.

    It has the answer of identify, that of one Delta as a second opinion, a tree, a map, the accuracy by mfw,
    the words that separate any two authors, and the methods. The whitened Delta learns from the authors, so
    with it the tree, the map and the heat map use rank_turbulence. Any other --delta serves throughout.
    """
    from skstylo.study import check_page

    check_page(output, force=force)
    paths = [source, *(unknown or [])]
    spell = partial(shareable, others=[*paths, *(reading.add or [])])
    words = [
        "skstylo",
        "report",
        *map(spell, paths),
        *flags(lead),
        *flags(delta),
        *flags(counting, spell),
        *flags(reading, spell),
    ]
    words += ["--sample-size", sample_size] * (sample_size != "auto") + ["--seed", str(seed)] * (seed != 0)
    size, study = parse_sample_size(sample_size), open_study(source, unknown, counting, reading)
    made = study.report(
        **delta.params(), **asdict(lead), sample_size=size, random_state=seed, command=shlex.join(words)
    )
    say(made.headline)
    Output(output=output, force=force).save_page(made)

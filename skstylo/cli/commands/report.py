"""``skstylo report``."""

import shlex
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from skstylo.cli._inputs import CountingOptions, ReadingOptions, open_study
from skstylo.cli._options import (
    RESULTS,
    AnyUnknownPaths,
    AttributingDelta,
    CorpusPath,
    KnownSamples,
    Seed,
    option,
)
from skstylo.cli._outputs import Force
from skstylo.cli._parsing import parse_sample_size
from skstylo.cli._repeating import flags, shareable
from skstylo.cli._terminal import say

if TYPE_CHECKING:
    from skstylo.study import Report


def report(
    source: CorpusPath,
    unknown: AnyUnknownPaths = None,
    *,
    delta: AttributingDelta,
    counting: CountingOptions,
    reading: ReadingOptions,
    sample_size: KnownSamples = "auto",
    seed: Seed = 0,
    output: Annotated[Path, option("--output FILE.html", "Where to save the report.", RESULTS)] = Path(
        "report.html"
    ),
    force: Force = False,
) -> None:
    """All of it as one HTML file that works offline and can be mailed.

    It has the attributions, a tree, a map, the accuracy by mfw, the words that separate any two authors, and
    the methods. The whitened Delta learns from the authors, so with it the tree, the map and the heat map use
    rank_turbulence. Any other --delta serves throughout.
    """
    from skstylo.study import check_page

    check_page(output, force=force)
    paths = [source, *(unknown or [])]
    spell = partial(shareable, others=[*paths, *(reading.add or [])])
    words = [
        "skstylo",
        "report",
        *map(spell, paths),
        *flags(delta),
        *flags(counting, spell),
        *flags(reading, spell),
    ]
    words += ["--sample-size", sample_size] * (sample_size != "auto") + ["--seed", str(seed)] * (seed != 0)
    size, study = parse_sample_size(sample_size), open_study(source, unknown, counting, reading)
    made = study.report(**delta.params(), sample_size=size, random_state=seed, command=shlex.join(words))
    save_report(made, output, force)


def save_report(made: "Report", path: Path, force: bool) -> None:
    """Save a report, and tell the user its answer."""
    made.save(path, force=force)
    say(made.headline)
    say(f"Saved {path}")

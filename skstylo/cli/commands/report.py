"""``skstylo report``."""

import shlex
from dataclasses import asdict, replace
from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from skstylo.cli._attributing import AttributingDelta, SampleSize, parse_sample_size
from skstylo.cli._options import _OUTPUT, CorpusPath, Counting, Reading, Seed
from skstylo.cli._reporting import flags, save_report, shareable
from skstylo.cli._terminal import warnings_so_far

Questioned = Annotated[
    list[Path] | None,
    Argument(
        metavar="[UNKNOWN...]", help="Any texts in question: files, folders or a table.", show_default=False
    ),
]
Page = Annotated[
    Path, Option("--output", metavar="FILE.html", help="Where to save the report.", rich_help_panel=_OUTPUT)
]
Force = Annotated[bool, Option("--force", help="Replace an existing file.", rich_help_panel=_OUTPUT)]


def report(
    source: CorpusPath,
    unknown_paths: Questioned = None,
    *,
    delta: AttributingDelta,
    counting: Counting,
    reading: Reading,
    sample_size: SampleSize = "auto",
    seed: Seed = 0,
    output: Page = Path("report.html"),
    force: Force = False,
) -> None:
    """All of it as one HTML file that works offline and can be mailed.

    It has the attributions, a tree, a map, the accuracy by mfw, the words that separate any two authors, and
    the methods. The whitened Delta learns from the authors, so with it the tree, the map and the heat map use
    rank_turbulence. Any other --delta serves throughout.
    """
    from skstylo.cli._inputs import count, load, load_unknown, make_counter
    from skstylo.report._settings import Origin, Settings
    from skstylo.report._write import check_target

    check_target(output, force)
    size, counter = parse_sample_size(sample_size), make_counter(counting)
    earlier = warnings_so_far()
    corpus = load(source, reading)
    unknown = load_unknown(unknown_paths, reading) if unknown_paths else None
    counted = corpus.table is not None and (unknown is None or unknown.table is not None)
    if counted:
        count(corpus, counting)  # It refuses the options that a table cannot honor.
    settings = Settings(
        **delta.params(),
        counter=None if counted else counter,
        sample_size=size,
        random_state=seed,
        n_jobs=counting.jobs,
    )

    paths = [source, *(unknown_paths or [])]
    words = ["skstylo", "report", *(shareable(path, paths) for path in paths)]
    words += flags(delta) + flags(replace(counting, jobs=1)) + flags(reading)
    words += ["--sample-size", sample_size] * (sample_size != "auto") + ["--seed", str(seed)] * (seed != 0)
    read = {name: shareable(v) if isinstance(v, Path) else v for name, v in asdict(reading).items()}
    origin = Origin(command=shlex.join(words), reading=read, warnings=earlier)
    save_report(corpus, unknown, settings, origin, output, force)

"""``skstylo report``."""

import os
import shlex
from collections.abc import Iterable
from dataclasses import asdict, fields, replace
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

from typer import Argument, Option

from skstylo.cli._attributing import AttributingDelta, SampleSize
from skstylo.cli._options import _OUTPUT, CorpusPath, Counting, Reading, Seed
from skstylo.cli._terminal import say, warnings_so_far

if TYPE_CHECKING:
    from skstylo.io import Corpus
    from skstylo.report._settings import Origin, Settings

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
    from skstylo.cli._inputs import count, load, make_counter
    from skstylo.report._settings import Origin, Settings
    from skstylo.report._write import check_target

    check_target(output, force)
    size, counter = _parse_sample_size(sample_size), make_counter(counting)
    earlier = warnings_so_far()
    corpus = load(source, reading)
    unknown = load(unknown_paths, replace(reading, metadata=None, labels="auto")) if unknown_paths else None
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
    words = ["skstylo", "report", *(_shareable(path, paths) for path in paths)]
    words += flags(delta) + flags(replace(counting, jobs=1)) + flags(reading)
    words += ["--sample-size", sample_size] * (sample_size != "auto") + ["--seed", str(seed)] * (seed != 0)
    read = {name: _shareable(v) if isinstance(v, Path) else v for name, v in asdict(reading).items()}
    origin = Origin(command=shlex.join(words), reading=read, warnings=earlier)
    save_report(corpus, unknown, settings, origin, output, force)


def save_report(
    corpus: "Corpus",
    unknown: "Corpus | None",
    settings: "Settings",
    origin: "Origin",
    path: Path,
    force: bool,
) -> None:
    """Write a report, and tell the user its answer."""
    from skstylo.report._write import publish

    say(publish(corpus, unknown, settings, origin, path, force))
    say(f"Saved {path}")


def flags(group: Any) -> list[str]:
    """The words that give a group of options its values. The Delta is named even if it is the default."""
    words = []
    for field in fields(group):
        flag, value = "--" + field.name.replace("_", "-"), getattr(group, field.name)
        if value is True:
            words.append(flag)
        elif value != field.default or field.name == "delta":
            for item in value if isinstance(value, list | tuple) else [value]:
                words += [flag, _shareable(item) if isinstance(item, Path) else str(item)]
    return words


def _shareable(path: Path, others: Iterable[Path] = ()) -> str:
    """A path as typed if it stays inside the working folder; else as little of its end as tells it apart."""
    if path.anchor or ".." in path.parts or str(path).startswith("~"):
        own, *rest = (Path(os.path.abspath(each.expanduser())).parts[1:] for each in (path, *others))
        depth = 1
        while any(other != own and other[-depth:] == own[-depth:] for other in rest):
            depth += 1
        path = Path(*own[-depth:])
    return "./" * str(path).startswith("-") + path.as_posix()


def _parse_sample_size(text: str) -> int | str | None:
    if text.isdecimal() and int(text) > 0:
        return int(text)
    if text not in ("auto", "whole"):
        raise ValueError(f"--sample-size takes a number of words, whole or auto; got {text!r}.")
    return None if text == "whole" else text

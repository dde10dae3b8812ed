"""``skstylo evaluate``."""

from dataclasses import dataclass
from typing import Annotated, Any

from skstylo._shared.folds import FOLDS, MOST_ONE_BY_ONE
from skstylo.cli._inputs import CountingOptions, ReadingOptions, open_study
from skstylo.cli._options import (
    Alphas,
    CorpusPaths,
    Culling,
    DeltaNames,
    Features,
    Identify,
    MetricParams,
    MfwList,
    SamplesOption,
    Scalings,
    Seed,
    Usage,
)
from skstylo.cli._outputs import Output, Picture
from skstylo.cli._parsing import parse_alpha, parse_culling, parse_deltas, parse_metric_params, parse_mfw_list
from skstylo.cli._repeating import flags
from skstylo.cli._terminal import table_text

_PANEL, _TASKS = "Attribution", ("attribution", "clustering")


@dataclass(frozen=True)
class SettingsToTry:
    """Each combination of them is scored."""

    delta: DeltaNames = "rank_turbulence"
    mfw: MfwList = "1000"
    alpha: Alphas = "1/3"
    scaling: Scalings = "auto"
    culling: Culling = 0.0
    metric_param: MetricParams = None

    def params(self) -> dict[str, Any]:
        """The arguments that both tasks take."""
        lengths = self.mfw.split(",")
        numbers = [part for part in lengths if part.strip() != "all"]
        return {
            "delta": parse_deltas(self.delta),
            "mfw": [*(parse_mfw_list(",".join(numbers)) if numbers else []), *[None] * (numbers != lengths)],
            "alpha": [parse_alpha(value) for value in self.alpha.split(",")],
            "scaling": [name.strip() for name in self.scaling.split(",")],
            "culling": parse_culling(self.culling),
            "metric_params": parse_metric_params(self.metric_param),
        }


@dataclass(frozen=True)
class HoldingOut:
    """How texts are held out and attributed, and what is shown."""

    protocol: Annotated[
        str,
        Usage(
            "--protocol NAME",
            "held_out learns nothing from the tested text. paper takes the word list and the z-scores from "
            "the whole corpus, as Pronin and Kazartsev do.",
            _PANEL,
            choices=("held_out", "paper"),
        ),
    ] = "held_out"
    profile: Annotated[
        str,
        Usage(
            "--profile NAME",
            "Compare with each author's profile (author) or each text (text).",
            _PANEL,
            choices=("author", "text"),
        ),
    ] = "author"
    neighbors: Annotated[
        int,
        Usage("--neighbors N", "With --profile text, how many of the nearest texts vote.", _PANEL, min=1),
    ] = 1
    folds: Annotated[
        str,
        Usage(
            "--folds N",
            f"A number of folds, or all for leave-one-out. auto is all up to {MOST_ONE_BY_ONE} texts "
            f"or under the paper's protocol, and otherwise {FOLDS}.",
            _PANEL,
        ),
    ] = "auto"
    confusion: Annotated[
        bool, Usage("--confusion", "For one setting, show whose texts went to whom, not the scores.", _PANEL)
    ] = False
    predictions: Annotated[
        bool, Usage("--predictions", "Show the prediction for each text, not the scores.", _PANEL)
    ] = False

    def __post_init__(self) -> None:
        if self.neighbors > 1 and self.profile == "author":
            raise ValueError("--neighbors is a vote among texts, so it needs --profile text.")
        if self.folds not in ("auto", "all") and not (self.folds.isdecimal() and int(self.folds) >= 2):
            raise ValueError(f"--folds takes a whole number of 2 or more, or all; got {self.folds!r}.")
        if self.confusion and self.predictions:
            raise ValueError("--confusion and --predictions each replace the scores. Choose one.")

    def params(self) -> dict[str, Any]:
        """The arguments of ``Study.evaluate`` that only attribution takes."""
        cv = int(self.folds) if self.folds.isdecimal() else {"auto": "auto", "all": None}[self.folds]
        return {"protocol": self.protocol, "profile": self.profile, "n_neighbors": self.neighbors, "cv": cv}


def evaluate(
    source: CorpusPaths,
    tried: SettingsToTry,
    holding: HoldingOut,
    counting: CountingOptions,
    reading: ReadingOptions,
    output: Output,
    picture: Picture,
    task: Annotated[
        str,
        Usage("--task NAME", "attribution of held-out texts, or clustering by k-medoids.", choices=_TASKS),
    ] = "attribution",
    identify: Identify = False,
    features: Features = None,
    sample_size: SamplesOption = None,
    seed: Seed = 0,
) -> None:
    """Which settings work here: how well each finds the known authors."""
    _check_before_reading(task, tried, holding)
    if identify and picture.plot is not None and not holding.confusion:
        raise ValueError("--identify has no mfw to draw its score by. Add --confusion, or leave out --plot.")
    options: dict[str, Any] = (
        tried.params() | holding.params() | {"task": task, "sample_size": sample_size, "random_state": seed}
    )
    study = open_study(source, None, counting, reading)
    result = study.evaluate(**options, identify=identify, features=features)
    if holding.confusion:
        output.show(result, result.confusion.rename_axis(columns=None).reset_index(allow_duplicates=True))
    else:
        table: Any = result.predictions if holding.predictions else result.table
        output.show(result, table, table_text(table.dropna(axis=1, how="all")) if identify else None)
    picture.save(result, output, kind="confusion" if holding.confusion else "scores")


def _check_before_reading(task: str, tried: SettingsToTry, holding: HoldingOut) -> None:
    from skstylo.evaluate import SettingsGrid

    if task == "clustering" and (given := [word for word in flags(holding) if word.startswith("--")]):
        raise ValueError(f"Only attribution takes {', '.join(given)}. Leave that out, or --task clustering.")
    grid = SettingsGrid(**tried.params(), purpose=task if task == "clustering" else holding.protocol)
    if holding.confusion and len(grid) > 1:
        raise ValueError(
            f"--confusion shows one setting, but these options make {len(grid)}. Give one value each to "
            "--delta, --mfw, --alpha and --scaling."
        )

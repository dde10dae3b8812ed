"""``skstylo explain``."""

from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Annotated, Any

from skstylo.cli._inputs import CountingOptions, ReadingOptions, open_study
from skstylo.cli._options import DELTA, Alphas, CorpusPath, Delta, DeltaNames, Seed, Top, Usage
from skstylo.cli._outputs import Output, Picture, about_rates, is_table, with_rates
from skstylo.cli._parsing import parse_alpha, parse_deltas
from skstylo.cli._terminal import say, table_text
from skstylo.cli.commands.context import SideA, SideB, point_to_context, side

if TYPE_CHECKING:
    from skstylo.study import ExplanationResult

_CHECKS = {
    "bootstrap": "Overlap of the top {} when the texts are resampled",
    "mfw": "Overlap of the top {} under other word lists",
    "removal": "The distance without the top k tokens",
}


@dataclass(frozen=True)
class Deltas(Delta):
    """The Deltas to explain, each under the same settings."""

    delta: DeltaNames = Delta.delta
    alpha: Alphas = Delta.alpha

    def __post_init__(self) -> None:
        self.params()

    def params(self) -> dict[str, Any]:
        """The arguments of ``Study.explain``."""
        names, alphas = parse_deltas(self.delta), self.alpha.split(",")
        each = [
            Delta(n, self.mfw, a, self.culling, self.scaling, self.metric_param)
            for n in names
            for a in alphas
        ]
        return each[0].params() | {"delta": names, "alpha": list(map(parse_alpha, alphas))}


def explain(
    source: CorpusPath,
    a: SideA,
    b: SideB,
    deltas: Deltas,
    counting: CountingOptions,
    reading: ReadingOptions,
    output: Output,
    picture: Picture,
    top: Top = 30,
    shared: Annotated[
        bool, Usage("--shared", "List the habits that the sides share, under cosine or whitened.")
    ] = False,
    stability: Annotated[
        bool,
        Usage("--stability", "Resample the texts, vary --mfw, and measure again without the top tokens."),
    ] = False,
    standardize_on: Annotated[
        str | None,
        Usage(
            "--standardize-on TEXTS",
            "Take the z-scores from these texts, written like a side; sides means A and B alone. "
            "By default, the whole corpus.",
            DELTA,
        ),
    ] = None,
    seed: Seed = 0,
) -> None:
    """Which tokens separate two authors or texts?

    Several Deltas or alphas are drawn side by side. To read a token in its passages, use `skstylo context`.
    """
    study = open_study(source, None, counting, reading)
    sides = side(study, a), side(study, b)
    result = study.explain(
        *sides,
        **deltas.params(),
        top=top,
        shared=shared,
        stability=stability,
        standardize_on=standardize_on,
        random_state=seed,
    )
    output.show(replace(result, notes=[]), reading=_text(result, top))
    for part in [] if output.is_for_reading else result.parts:
        say("\n\n".join([part.headline, *map(str.rstrip, _checks(part, top))]))
    picture.save(result, output)
    if study.corpus.table is None:
        searchable = [typed for typed, found in zip((a, b), sides, strict=True) if not is_table(found)]
        point_to_context(result, source, searchable, counting, reading)


def _text(result: "ExplanationResult", top: int) -> str:
    blocks = []
    for part in result.parts:
        a, b = part.explanation.sides
        table = part.table.drop(columns=["jaccard_mean", "jaccard_sd"], errors="ignore")
        blocks += [
            table_text(with_rates(table, frequency_a=a, frequency_b=b), part.headline),
            *_checks(part, top),
        ]
    return "\n".join([*blocks, about_rates(result) + "\n"])


def _checks(part: Any, top: int) -> list[str]:
    return [table_text(frame, _CHECKS[name].format(top)) for name, frame in part.checks.items()]

"""``skstylo identify``."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from skstylo.cli._inputs import CountingOptions, Jobs, ReadingOptions, Replace, open_study
from skstylo.cli._options import RESULTS, AnyUnknownPaths, Features, Outside, Rival, argument, option
from skstylo.cli._outputs import Output
from skstylo.cli._parsing import parse_names
from skstylo.cli._terminal import say, table_text

if TYPE_CHECKING:
    from skstylo.identification import Evidence


def identify(
    known: Annotated[
        Path, argument("KNOWN", "The texts whose authors are known: a folder or a table. Or a saved model.")
    ],
    unknown: AnyUnknownPaths = None,
    *,
    features: Features = None,
    candidates: Annotated[
        list[str] | None,
        option("--candidates A,B", "Choose among these. The other known authors count as someone else."),
    ] = None,
    outside: Outside = None,
    why: Annotated[
        bool,
        option("--why", "Say what speaks for each author. With --output FILE.html, also shade the texts."),
    ] = False,
    rival: Rival = None,
    top: Annotated[int, option("--top N", "How many features --why lists.", min=1)] = 10,
    save_model: Annotated[
        Path | None, option("--save-model FILE", "Save the model as FILE.skstylo, to give as KNOWN.", RESULTS)
    ] = None,
    replace: Replace = None,
    jobs: Jobs = -1,
    reading: ReadingOptions,
    output: Output,
) -> None:
    """Who wrote these texts, and with what probability? Start here.

    The verdict is likely from a probability of 0.8, none where someone else has 0.5, and otherwise uncertain.
    Without texts in question, it gives the test on the known texts.
    """
    if save_model is not None and save_model.suffix != ".skstylo":
        raise ValueError(f"A model's name ends in .skstylo, as in {save_model.stem}.skstylo.")
    study = open_study(known, unknown, CountingOptions(replace=replace, jobs=jobs), reading)
    chosen = parse_names(candidates, study.authors)
    result = study.identify(
        features=features, outside=outside, candidates=chosen, why=why, rival=rival, top=top
    )
    if save_model is not None:
        result.model.save(save_model, force=output.force)
        say(f"Saved {save_model}")
    if output.is_page:
        output.save_page(result)
    else:
        reasons = "".join(_reasons_text(evidence, top) for evidence in result.reasons)
        output.show(result, result.with_reasons(top), table_text(result.table) + reasons)


def _reasons_text(evidence: "Evidence", top: int) -> str:
    return f"\n{evidence.summary(top)}\n"

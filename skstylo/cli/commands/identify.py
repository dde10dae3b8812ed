"""``skstylo identify``."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from skstylo._shared.phrases import rate
from skstylo.cli._inputs import CountingOptions, Jobs, ReadingOptions, Replace, open_study
from skstylo.cli._options import RESULTS, AnyUnknownPaths, Features, Outside, Rival, Usage
from skstylo.cli._outputs import Output
from skstylo.cli._parsing import parse_names
from skstylo.cli._terminal import say, table_text

if TYPE_CHECKING:
    from skstylo.identification import Evidence

_RATES = (
    "\nRates are per 10,000 words. An author's is the mean of the parts that the model read, so it can "
    "differ from that of explain and context.\n"
)


def identify(
    known: Annotated[
        Path, Usage("KNOWN", "The texts whose authors are known: a folder or a table. Or a saved model.")
    ],
    unknown: AnyUnknownPaths = None,
    *,
    features: Features = None,
    candidates: Annotated[
        list[str] | None,
        Usage("--candidates A,B", "Choose among these. The other known authors count as someone else."),
    ] = None,
    outside: Outside = None,
    why: Annotated[
        bool,
        Usage("--why", "Say what speaks for each author. With --output FILE.html, also shade the texts."),
    ] = False,
    rival: Rival = None,
    top: Annotated[int, Usage("--top N", "How many features --why lists.", min=1)] = 10,
    save_model: Annotated[
        Path | None, Usage("--save-model FILE", "Save the model as FILE.skstylo, to give as KNOWN.", RESULTS)
    ] = None,
    replace: Replace = None,
    jobs: Jobs = -1,
    reading: ReadingOptions,
    output: Output,
) -> None:
    """Who wrote these texts, and with what probability? Start here.

    The verdict is likely from a probability of 0.8, none where someone else has 0.5, and otherwise uncertain.
    Without texts in question, it only learns, as for --save-model.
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
        reasons += _RATES * bool(reasons)
        output.show(result, result.with_reasons(top), table_text(result.table) + reasons)


def _reasons_text(evidence: "Evidence", top: int) -> str:
    families, features = evidence.families, evidence.top(top)
    shown = features[["feature", "family", "side"]].rename(columns={"side": "speaks for"})
    shown["share"] = features["share"].map("{:.2%}".format)
    for column, name in {"text": "the text", "author": evidence.author, "rival": evidence.rival}.items():
        rates = (features[f"rate_{column}"] / 10_000).map(rate)
        shown.insert(shown.shape[1], f"in {name}", rates, allow_duplicates=True)
    families = families.assign(share=families["share"].map("{:.0%}".format))
    return f"\n{evidence.summary(top)}\n\n{table_text(families)}\n{table_text(shown)}"

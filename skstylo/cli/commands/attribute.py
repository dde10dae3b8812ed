"""``skstylo attribute``."""

from typing import TYPE_CHECKING

from skstylo.cli._inputs import CountingOptions, ReadingOptions, open_study
from skstylo.cli._options import AttributingDelta, KnownPath, KnownSamples, Rival, Top, UnknownPaths, Why
from skstylo.cli._outputs import Output, about_rates, with_rates
from skstylo.cli._parsing import parse_sample_size
from skstylo.cli._terminal import say, table_text

if TYPE_CHECKING:
    from skstylo.study import AttributionResult


def attribute(
    known: KnownPath,
    unknown: UnknownPaths,
    delta: AttributingDelta,
    counting: CountingOptions,
    reading: ReadingOptions,
    output: Output,
    sample_size: KnownSamples = "auto",
    why: Why = False,
    rival: Rival = None,
    top: Top = 10,
) -> None:
    """Who wrote these texts, by one Delta?

    The author is always the nearest candidate. The verdict says whether to believe it: likely, uncertain, or
    none for none of the candidates.
    """
    size, study = parse_sample_size(sample_size), open_study(known, unknown, counting, reading)
    result = study.attribute(**delta.params(), sample_size=size, why=why, rival=rival)
    output.show(result, result.with_reasons(top), table_text(result.table) + reasons_text(result, top))
    say("This is one Delta's answer. `skstylo identify` makes fewer errors, and gives probabilities.", "dim")


def reasons_text(result: "AttributionResult", top: int) -> str:
    """For each text, the tokens that weigh most."""
    text = ""
    for row, reasons in zip(result.table.itertuples(), result.reasons, strict=False):
        author, rival = reasons.sides
        tokens = reasons.top(top).drop(columns=["frequency_a", "frequency_b"])
        tokens = with_rates(
            tokens, frequency_text="the text", whole_frequency_a=author, whole_frequency_b=rival
        )
        title = f"{row.text}: why {author} and not {rival} (verdict: {row.verdict})"
        text += "\n" + table_text(tokens.rename(columns={"side": "speaks for"}), title)
    return text and f"{text}\n{about_rates(result)} A token that the text lacks can count too.\n"

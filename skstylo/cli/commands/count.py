"""``skstylo count``."""

from pathlib import Path
from typing import Annotated

from skstylo.cli._inputs import CountingOptions, ReadingOptions, open_study
from skstylo.cli._options import CorpusPaths, Culling, Mfw, SamplesOption, Usage
from skstylo.cli._outputs import Output
from skstylo.cli._parsing import parse_mfw


def count(
    source: CorpusPaths,
    counting: CountingOptions,
    reading: ReadingOptions,
    output: Output,
    mfw: Mfw = "1000",
    culling: Culling = 0.0,
    counts: Annotated[
        bool, Usage("--counts", "Give the counts of all tokens, whatever --mfw and --culling say.")
    ] = False,
    sample_size: SamplesOption = None,
    save_wordlist: Annotated[
        Path | None, Usage("--save-wordlist FILE", "Also save the tokens, to edit and pass to --wordlist.")
    ] = None,
) -> None:
    """The table of relative frequencies, or of counts. Any command can read it back as a corpus."""
    length, study = parse_mfw(mfw), open_study(source, None, counting, reading)
    result = study.count(length, culling=culling, counts=counts, sample_size=sample_size)
    if save_wordlist is not None:
        result.save_wordlist(save_wordlist, force=output.force)
    output.show(result)

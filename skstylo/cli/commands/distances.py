"""``skstylo distances``."""

from skstylo.cli._inputs import CountingOptions, ReadingOptions, open_study
from skstylo.cli._options import CorpusPaths, Delta, SamplesOption
from skstylo.cli._outputs import Output


def distances(
    source: CorpusPaths,
    delta: Delta,
    counting: CountingOptions,
    reading: ReadingOptions,
    output: Output,
    sample_size: SamplesOption = None,
) -> None:
    """The distance between every two texts."""
    output.show(
        open_study(source, None, counting, reading).distances(**delta.params(), sample_size=sample_size)
    )

"""``skstylo distances``."""

from skstylo.cli._inputs import Counting, Reading, open_study
from skstylo.cli._options import CorpusPaths, Delta, Samples
from skstylo.cli._outputs import Output


def distances(
    source: CorpusPaths,
    delta: Delta,
    counting: Counting,
    reading: Reading,
    output: Output,
    sample_size: Samples = None,
) -> None:
    """The distance between every two texts."""
    output.show(
        open_study(source, None, counting, reading).distances(**delta.params(), sample_size=sample_size)
    )

"""``skstylo network``."""

from skstylo.cli._inputs import CountingOptions, ReadingOptions, open_study
from skstylo.cli._options import CorpusPaths, DeltaOverMfw, Questioned, SamplesOption
from skstylo.cli._outputs import Output, PictureOfTexts


def network(
    source: CorpusPaths,
    delta: DeltaOverMfw,
    counting: CountingOptions,
    reading: ReadingOptions,
    output: Output,
    picture: PictureOfTexts,
    questioned: Questioned = None,
    sample_size: SamplesOption = None,
) -> None:
    """Each text's links to its nearest neighbors, as an edge table for Gephi.

    At each length of the word list, a text gives its three nearest neighbors 3, 2 and 1 points. An edge's
    weight is all that its two texts give each other.
    """
    result = open_study(source, questioned, counting, reading).network(
        **delta.params(), sample_size=sample_size
    )
    picture.save(result, output)
    output.show(result)

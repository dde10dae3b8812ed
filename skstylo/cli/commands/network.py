"""``skstylo network``."""

from skstylo.cli._inputs import Counting, Reading, open_study
from skstylo.cli._options import CorpusPaths, DeltaOverMfw, Samples
from skstylo.cli._outputs import Output, PictureOfTexts


def network(
    source: CorpusPaths,
    delta: DeltaOverMfw,
    counting: Counting,
    reading: Reading,
    output: Output,
    picture: PictureOfTexts,
    sample_size: Samples = None,
) -> None:
    """Each text's links to its nearest neighbors, as an edge table for Gephi.

    At each length of the word list, a text gives its three nearest neighbors 3, 2 and 1 points. An edge's
    weight is all that its two texts give each other.
    """
    result = open_study(source, None, counting, reading).network(**delta.params(), sample_size=sample_size)
    picture.save(result, output)
    output.show(result)

"""``skstylo network``."""

from skstylo.cli._grouping import ColorBy, DeltaOverMfw, check_outputs, color_column
from skstylo.cli._options import CorpusPath, Counting, Output, Plot, Reading


def network(
    source: CorpusPath,
    delta: DeltaOverMfw,
    counting: Counting,
    reading: Reading,
    output: Output,
    plot: Plot = None,
    color_by: ColorBy = None,
) -> None:
    """Each text's links to its nearest neighbors, as an edge table for Gephi.

    At each length of the word list, a text gives its three nearest neighbors 3, 2 and 1 points. An edge's
    weight is all that its two texts give each other.
    """
    from skstylo import plot as pictures
    from skstylo.cli._inputs import count, load
    from skstylo.cli._results import save_plot, settings_of, show
    from skstylo.cluster import neighbor_network

    check_outputs(output, plot, color_by)
    corpus = load(source, reading)
    colors, authors = color_column(corpus, color_by), delta.authors_of(corpus)
    links = neighbor_network(
        count(corpus, counting).X, corpus.names, y=authors, n_jobs=counting.jobs, **delta.params()
    )
    settings = settings_of("network", delta, counting, reading, corpus=source)
    if plot is not None:
        save_plot(pictures.network(links, color_by=colors), plot, output, settings | {"color_by": color_by})
    show(links.edges, output, settings)

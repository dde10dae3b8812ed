"""``skstylo distances``."""

from skstylo.cli._options import CorpusPath, Counting, Delta, Output, Reading


def distances(source: CorpusPath, delta: Delta, counting: Counting, reading: Reading, output: Output) -> None:
    """The distance between every two texts."""
    from skstylo.cli._inputs import count, load
    from skstylo.cli._results import by_text, settings_of, show
    from skstylo.delta import DeltaDistance

    corpus = load(source, reading)
    matrix = DeltaDistance(**delta.params(), n_jobs=counting.jobs).fit_transform(
        count(corpus, counting).X, delta.authors_of(corpus)
    )
    settings = settings_of("distances", delta, counting, reading, corpus=source)
    show(by_text(corpus.names, matrix, corpus.names), output, settings)

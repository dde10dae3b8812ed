"""``skstylo count``."""

from pathlib import Path
from typing import Annotated

from typer import Option

from skstylo.cli._options import CorpusPath, Counting, Culling, Mfw, Output, Reading, parse_mfw


def count(
    source: CorpusPath,
    counting: Counting,
    reading: Reading,
    output: Output,
    mfw: Mfw = "1000",
    culling: Culling = 0.0,
    counts: Annotated[
        bool, Option("--counts", help="Give the counts of all tokens, whatever --mfw and --culling say.")
    ] = False,
    save_wordlist: Annotated[
        Path | None,
        Option(
            "--save-wordlist", metavar="FILE", help="Also save the tokens, to edit and pass to --wordlist."
        ),
    ] = None,
) -> None:
    """The table of relative frequencies, or of counts. Any command can read it back as a corpus."""
    import numpy as np
    from scipy import sparse

    from skstylo._shared.checks import check_fits_in_memory
    from skstylo.cli import _inputs
    from skstylo.cli._results import by_text, settings_of, show
    from skstylo.io import write_wordlist
    from skstylo.preprocessing import MostFrequentWords

    words = MostFrequentWords(None) if counts else MostFrequentWords(parse_mfw(mfw), culling=culling)
    output.check_writable(save_wordlist)
    corpus = _inputs.load(source, reading)
    counted = _inputs.count(corpus, counting)
    words.fit(counted.X)
    if not counts:
        columns, values = words.columns_, words.transform(counted.X)
    elif words.from_counts_:
        columns = np.sort(words.columns_)  # Ties in the word list go by position, so the order must stay.
        check_fits_in_memory((len(corpus), len(columns)), "A table of counts", "Leave out --counts.")
        values = sparse.csr_matrix(counted.X)[:, columns].toarray()
    else:
        raise ValueError(
            "--counts needs the counts of all tokens, and a frequency table or --wordlist gives only "
            "frequencies. Give the folder of texts, without --wordlist."
        )

    tokens = counted.token_names(columns)
    settings = settings_of("count", counting, reading, corpus=source, counts=counts, **words.get_params())
    if save_wordlist is not None:
        write_wordlist(
            counted.token_names(words.columns_), save_wordlist, settings=settings, force=output.force
        )
    authors = {name: author for name, author in zip(corpus.names, corpus.authors, strict=True) if author}
    show(by_text(corpus.names, values, tokens), output, settings | {"authors": authors})

"""The study itself, put together from its methods."""

import os
from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy import sparse

from skstylo._shared.checks import check_fits_in_memory
from skstylo._shared.notes import naming
from skstylo._shared.validation import on_arrays
from skstylo.io import Corpus, write_wordlist
from skstylo.preprocessing import MostFrequentWords
from skstylo.study._base import question
from skstylo.study._explaining import Explaining
from skstylo.study._reporting import Reporting
from skstylo.study._result import Result, by_text


@dataclass(frozen=True, eq=False, repr=False)
class CountResult(Result):
    """The result of :meth:`Study.count`. ``wordlist`` has its tokens, the most frequent first."""

    wordlist: list[str]

    def save_wordlist(self, path: str | os.PathLike[str], *, force: bool = False) -> None:
        """Save the tokens, one a line, for ``--wordlist`` or ``vocabulary``."""
        settings = {name: value for name, value in self.settings.items() if name != "authors"}
        write_wordlist(self.wordlist, path, settings=settings, force=force)


class Study(Reporting, Explaining):
    """One question about one corpus, with a method for each command.

    A study reads and counts its texts once, and remembers what it has fitted, so that another Delta or
    another question costs only what is new. Threads may share one: their calls take turns, and
    :func:`watching` follows or cancels a call.

    Parameters
    ----------
    corpus : Corpus, path, list of paths, DataFrame or AuthorIdentifier
        Several folders or files make one corpus. A fitted model, or its file, can only identify and roll.
    unknown : Corpus, path, list of paths or DataFrame, optional
        The texts in question. In trees, maps and tables they join the corpus without an author.
    counter : TokenCounter or FrequencyVectorizer, optional
        What counts as a token; a copy of it is used. By default, words in lower case.
    groups : str, optional
        The column of the metadata that names each text's work. A work stays on one side of every test.
    n_jobs : int or None, default=-1
        How many cores to use. The results do not depend on it.
    **reading
        The other arguments of :func:`~skstylo.load_corpus`.

    Attributes
    ----------
    corpus, unknown : Corpus
    known : Corpus
        The texts of the corpus that have an author.
    authors : list of str
        The known authors.
    texts : DataFrame
        The metadata of the corpus and then of the texts in question, by name.
    notes, warnings : list of str
        What was said while reading, and the part of it that may make results wrong.

    Examples
    --------
    >>> from skstylo.datasets import load_federalist
    >>> papers = load_federalist()
    >>> known = papers.subset([author in ("Hamilton", "Madison") for author in papers.authors])
    >>> study = Study(known, papers.subset([name == "Disputed_51" for name in papers.names]))
    >>> study.explain("Hamilton", "Madison", "burrows", mfw=100, top=1).table[["token", "side"]]
      token      side
    0  upon  Hamilton
    """

    @question
    def describe(self) -> Result:
        """List the texts with their authors, lengths and opening words, and run the checks on them."""
        self._counts()
        table = pd.DataFrame(
            {
                "text": self._names(),
                "author": pd.Series(self.texts["author"].tolist(), dtype=object),
                "words": pd.array(self._lengths(), dtype="Int64"),
                "opening": [opening for part in self._corpora for opening in _openings(part)],
            }
        )
        return Result(table, self._settings("describe"))

    @question
    def count(
        self,
        mfw: int | None = 1000,
        *,
        culling: float = 0.0,
        counts: bool = False,
        sample_size: int | None = None,
    ) -> CountResult:
        """Give the frequencies of the ``mfw`` most frequent tokens or, with ``counts``, all counts."""
        words = on_arrays(MostFrequentWords(None) if counts else MostFrequentWords(mfw, culling=culling))
        counted, rows = self._pooled(sample_size)
        words.fit(counted.X)
        if not counts:
            with naming(rows.index):
                columns, values = words.columns_, words.transform(counted.X)
        elif words.from_counts_:
            columns = np.sort(words.columns_)  # Ties in the word list go by position, so the order must stay.
            check_fits_in_memory((len(rows), len(columns)), "A table of counts", "Leave out --counts.")
            values = sparse.csr_matrix(counted.X)[:, columns].toarray()
        else:
            raise ValueError(
                "--counts (counts=True) needs the counts of all tokens, and a frequency table or --wordlist "
                "gives only frequencies. Give the folder of texts, without --wordlist."
            )
        settings = self._settings("count", counts=counts, **words.get_params(), sample_size=sample_size)
        settings["authors"] = rows["author"].dropna().to_dict()
        table = by_text(rows.index.tolist(), values, counted.token_names(columns))
        return CountResult(table, settings, counted.token_names(words.columns_).tolist())


def _openings(corpus: Corpus) -> list[str]:
    if corpus.table is not None:
        return [""] * len(corpus)
    return [" ".join(text.lstrip()[:1000].split()[:24])[:160] for text in corpus.texts]

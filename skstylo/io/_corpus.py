"""Texts, or a table of their tokens, with their names and authors."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import pandas as pd

from skstylo._shared.phrases import plural, some
from skstylo.exceptions import InputError
from skstylo.io._texts import LazyTexts, positions


@dataclass(eq=False, repr=False)
class Corpus:
    """Texts, or a table of their tokens, as :func:`load_corpus` returns them.

    Attributes
    ----------
    names : list of str
        The unique name of each text: its file name without the extension, in NFC.
    authors : list of str or None
        The author of each text, or None where it is not known.
    metadata : DataFrame
        Indexed by name: ``author``, ``title``, ``year``, and the other columns of the metadata table.
    checksums : list of str
        For each text, the SHA-256 of the file it came from.
    notes : list of str
        Everything that was said while loading.
    table : DataFrame or None
        For a corpus read from a table, a row for each text and a column for each token: whole-number
        counts, or frequencies as proportions.
    """

    names: list[str]
    authors: list[str | None]
    metadata: pd.DataFrame
    checksums: list[str]
    notes: list[str]
    table: pd.DataFrame | None = None
    _texts: LazyTexts | None = None

    @property
    def texts(self) -> Sequence[str]:
        """The texts. Each is read from its file on access, so they take no memory."""
        if self._texts is None:
            raise InputError(
                "This corpus is a table of counts or frequencies (Corpus.table), so it has no texts. "
                "For work that needs the texts themselves, give the folder that holds them."
            )
        return self._texts

    def __len__(self) -> int:
        return len(self.names)

    def __repr__(self) -> str:
        tokens = "" if self.table is None else f", as a table of {plural(self.table.shape[1], 'token')}"
        authors = plural(len(set(self.authors) - {None}), "author")
        return f"<Corpus of {plural(len(self), 'text')} by {authors}{tokens}>"

    def subset(self, indices: Any) -> "Corpus":
        """Choose some of the texts.

        Parameters
        ----------
        indices : slice, or array-like of int or bool
            The positions of the texts to keep, or a mask.

        Returns
        -------
        Corpus
            Those texts, in the order given.
        """
        rows = positions(indices, len(self))
        return Corpus(
            [self.names[row] for row in rows],
            [self.authors[row] for row in rows],
            self.metadata.iloc[rows],
            [self.checksums[row] for row in rows],
            list(self.notes),
            None if self.table is None else self.table.iloc[rows],
            None if self._texts is None else self._texts[rows],
        )

    def require_authors(self) -> list[str]:
        """Give the authors, for work that needs one for every text.

        Returns
        -------
        list of str
            The author of each text.

        Raises
        ------
        InputError
            If any text has none. The message names those texts.
        """
        if missing := [name for name, author in zip(self.names, self.authors, strict=True) if author is None]:
            raise InputError(
                f"No author is known for {plural(len(missing), 'text')}: {some(missing, 20)}. Name the texts "
                "Author_Title, put each author's files in a folder of their own, or list them in a table "
                "with the columns file and author and pass it as --metadata (metadata=)."
            )
        return [author for author in self.authors if author is not None]

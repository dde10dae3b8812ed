"""Texts, or a table of their tokens, with their names and authors."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import reduce
from operator import add
from typing import Any

import pandas as pd

from skstylo._shared.phrases import plural, some
from skstylo.exceptions import InputError
from skstylo.io._facts import by_name, facts_frame, facts_of, one_each, stack_facts, text_checksum
from skstylo.io._labels import unify
from skstylo.io._names import works_of
from skstylo.io._notes import Notes
from skstylo.io._strings import numbered_apart
from skstylo.io._texts import LazyTexts, positions
from skstylo.io.documents import Division
from skstylo.io.tables import find_heading, is_frame, stack_tables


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
        For each text, the SHA-256 of the file it came from, or of the text if it came from a row or a string.
    notes : list of str
        Everything that was said while loading.
    table : DataFrame or None
        For a corpus read from a table, a row for each text and a column for each token: whole-number
        counts, or frequencies as proportions.
    groups : list of str or None
        The work of which each text is a part, if ``groups`` was given.
    percentages : bool
        Whether ``table`` was read from percentages.
    """

    names: list[str]
    authors: list[str | None]
    metadata: pd.DataFrame
    checksums: list[str]
    notes: list[str]
    table: pd.DataFrame | None = None
    _texts: LazyTexts | None = None
    groups: list[str] | None = None
    percentages: bool = False
    _divisions: list[tuple[Division, ...]] | None = None

    @classmethod
    def from_texts(
        cls,
        texts: Iterable[str] | Mapping[str, str],
        authors: Iterable[str | None] | None = None,
        *,
        names: Iterable[str] | None = None,
        groups: Iterable[str | None] | None = None,
        metadata: pd.DataFrame | None = None,
    ) -> "Corpus":
        """Make a corpus of strings that are in memory.

        Parameters
        ----------
        texts : iterable of str, or mapping from name to text
            The texts.
        authors : iterable of str or None, or mapping from name to author, optional
            The author of each text, or None where it is not known.
        names : iterable of str, optional
            The name of each text; by default ``text_1`` and so on. A repeated name gets a number.
        groups : iterable of str or None, or mapping from name to work, optional
            The work of which each text is a part.
        metadata : DataFrame, optional
            A row for each text, in order.

        Returns
        -------
        Corpus
            The texts, in the order given.

        Examples
        --------
        >>> Corpus.from_texts({"Owl": "The owl went to sea.", "Anon": "Who knows?"}, ["Lear", None])
        <Corpus of 2 texts by 1 author>
        """
        if is_frame(texts):
            raise InputError("texts is a whole table. Pass its column of texts, or use load_corpus(frame).")
        if isinstance(texts, Mapping):
            names, texts = texts.keys() if names is None else names, texts.values()
        strings = [] if isinstance(texts, str) else list(texts)
        if not strings or not all(isinstance(text, str) for text in strings):
            raise InputError("texts must be a list of one or more strings, each a whole text.")
        given = one_each(names, len(strings), "names")
        distinct = numbered_apart([name or f"text_{number}" for number, name in enumerate(given, 1)])
        if metadata is not None and len(metadata) != len(strings):
            raise InputError(f"metadata has {len(metadata):,} rows for {plural(len(strings), 'text')}.")
        facts = facts_frame({}, distinct)
        for heading, cells in () if metadata is None else metadata.items():
            facts[heading] = cells.array
        unknown: list[str | None] = [None] * len(strings)
        checksums = list(map(text_checksum, strings))
        corpus = cls(distinct, unknown, facts, checksums, [], None, LazyTexts(strings))
        if groups is not None:
            corpus.groups = corpus._or_names(
                one_each(by_name(groups, distinct, unknown), len(strings), "groups")
            )
        return corpus.with_authors(facts["author"] if authors is None else authors)

    @property
    def texts(self) -> Sequence[str]:
        """The texts. Those of plain files are read on access, so they take no memory."""
        if self._texts is None:
            raise InputError(
                "This corpus is a table of counts or frequencies (Corpus.table), so it has no texts. "
                "For work that needs the texts themselves, give the folder that holds them."
            )
        return self._texts

    @property
    def divisions(self) -> list[tuple[Division, ...]]:
        """Each text's acts, scenes or chapters, if its file marks them, as ``(label, offset, depth)``."""
        return self._divisions or [()] * len(self)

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
            None if self.groups is None else [self.groups[row] for row in rows],
            self.percentages,
            self._divisions and [self._divisions[row] for row in rows],
        )

    def with_authors(self, authors: Mapping[str, str | None] | Iterable[str | None]) -> "Corpus":
        """Correct the authors.

        Parameters
        ----------
        authors : mapping from name to author, or iterable
            The new authors of some texts, or of all in order. None or ``""`` means not known. A Series that
            is indexed by the texts' names counts as a mapping.

        Returns
        -------
        Corpus
            A copy with those authors.
        """
        corpus = self._labeled(one_each(by_name(authors, self.names, self.authors), len(self), "authors"))
        column = pd.Series(corpus.authors, self.metadata.index, dtype=object)
        return replace(corpus, metadata=self.metadata.assign(author=column))

    def labeled_by(self, column: str) -> "Corpus":
        """Take the labels from a column of ``metadata``, such as gender or decade.

        Parameters
        ----------
        column : str
            The column.

        Returns
        -------
        Corpus
            A copy whose ``authors`` are those labels. ``metadata`` keeps the real authors, if it has any.
        """
        labels = self._column(column, "--labels (labels=)")
        return self._labeled(labels) if self.metadata["author"].notna().any() else self.with_authors(labels)

    def with_groups(self, column: str) -> "Corpus":
        """Say which texts are parts of one work, so that they stay on one side of every test.

        Parameters
        ----------
        column : str
            A column of ``metadata``. If there is none named ``"work"``, that means the name of each text
            without a last number. A text with no value is a work of its own.

        Returns
        -------
        Corpus
            A copy with ``groups``.
        """
        if column == "work" and find_heading(column, list(map(str, self.metadata))) is None:
            works = works_of(self.names, facts_of(self.metadata["author"]), numbered=True)
            return replace(self, groups=works, metadata=self.metadata.assign(work=works))
        return replace(self, groups=self._or_names(self._column(column, "--works (groups=)")))

    def join(self, *others: "Corpus") -> "Corpus":
        """Put corpora together, such as known texts and a disputed one.

        Parameters
        ----------
        *others : Corpus
            Corpora of texts if this is one, and otherwise tables.

        Returns
        -------
        Corpus
            All their texts in order. A name that is already taken gets a number, as in ``Emma (2)``.
        """
        parts = [self, *others]
        texts = [part._texts for part in parts if part._texts is not None]
        tables = [part.table for part in parts if part.table is not None]
        if texts and tables:
            raise InputError("A table of counts cannot share a corpus with texts. Give only one kind.")
        names = numbered_apart([name for part in parts for name in part.names])
        index = pd.Index(names, name="name")
        sources = [f"The table of {some(part.names, 2)}" for part in parts]
        joined = Corpus(
            names,
            [],
            stack_facts([part.metadata for part in parts], names),
            [checksum for part in parts for checksum in part.checksums],
            list(dict.fromkeys(note for part in parts for note in part.notes)),
            stack_tables(tables, sources).set_axis(index) if tables else None,
            reduce(add, texts) if texts else None,
            percentages=all(part.percentages for part in parts),
            _divisions=[divisions for part in parts for divisions in part.divisions],
        )
        if any(part.groups for part in parts):
            joined.groups = joined._or_names([g for part in parts for g in part.groups or [""] * len(part)])
        return joined._labeled([author for part in parts for author in part.authors])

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

    def _labeled(self, labels: Sequence[str | None]) -> "Corpus":
        notes = Notes()
        return replace(self, authors=unify(labels, notes), notes=[*self.notes, *notes.publish()])

    def _or_names(self, works: Sequence[str | None]) -> list[str]:
        return [work or name for work, name in zip(works, self.names, strict=True)]

    def _column(self, wanted: str, option: str) -> list[str | None]:
        filled = {str(heading): cells for heading, cells in self.metadata.items() if cells.notna().any()}
        if (heading := find_heading(wanted, list(filled))) is None:
            offer = f"one of {some(filled, 20)}, or " if filled else ""
            raise InputError(
                f"The texts have no metadata named {wanted!r}. Give {option} {offer}a column of a table that "
                "you pass as --metadata (metadata=)."
            )
        return facts_of(filled[heading])

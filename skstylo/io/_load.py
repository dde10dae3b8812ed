"""Load a corpus from folders, files or tables."""

import os
from collections import Counter
from collections.abc import Iterable, Mapping
from contextvars import copy_context
from pathlib import Path
from typing import Any, Protocol

from skstylo._shared.checks import check_choice
from skstylo._shared.phrases import plural, some
from skstylo.exceptions import InputError
from skstylo.io._corpus import Corpus
from skstylo.io._decode import check_encoding
from skstylo.io._facts import facts_frame
from skstylo.io._files import needed_soon
from skstylo.io._labels import SCHEMES, unify
from skstylo.io._names import works_of
from skstylo.io._notes import Notes
from skstylo.io._paths import existing_paths
from skstylo.io._sources import Columns, Loader
from skstylo.io.documents import SPLITS, Reading, SplitBy
from skstylo.io.tables import ORIENTATIONS, find_heading, is_frame, join_metadata

PathLike = str | os.PathLike[str]


class Frame(Protocol):
    """A DataFrame of pandas or polars."""

    @property
    def columns(self) -> Any: ...


def load_corpus(
    source: PathLike | Iterable[PathLike] | Frame,
    *,
    encoding: str | None = None,
    metadata: PathLike | Frame | None = None,
    labels: str = "auto",
    orientation: str = "auto",
    skip_unreadable: bool = False,
    text_column: str | None = None,
    groups: str | None = None,
    split: SplitBy | None = None,
    lemmas: bool = False,
) -> Corpus:
    """Load texts, or a table of their counts or frequencies, with their authors.

    Parameters
    ----------
    source : path-like, list of path-like, or DataFrame
        Folders (with their subfolders), text files, zips of them, or tables. A table has a text in each row,
        or the counts or frequencies of tokens. It may be CSV, TSV, a workbook, JSON, JSON Lines, Parquet,
        R stylo's, or a DataFrame of pandas or polars.
    encoding : str, optional
        The encoding of the files that are not Unicode. By default it is detected for each.
    metadata : path-like or DataFrame, optional
        A table with a column of file names, a column ``author`` and any others. Rows for other files are
        ignored.
    labels : str, default="auto"
        Where the authors come from: names such as ``Author_Title`` (``"underscore"``), ``Author.Title``
        (``"dots"``), ``Author - Title`` (``"dash"``) or whichever fits them all (``"filename"``), a
        ``"folder"`` for each author, the ``"header"`` of a TEI, FB2 or EPUB file, the ``"metadata"`` table,
        ``"none"``, or any column of the metadata. ``"auto"`` takes a table's authors if it has any, and
        otherwise whichever fits.
    orientation : {"auto", "texts", "tokens"}, default="auto"
        What the rows of a table of tokens are.
    skip_unreadable : bool, default=False
        Leave out text files that cannot be read, with a warning, in place of refusing the corpus.
    text_column : str, optional
        The column of texts in a table with a text in each row. By default it is found.
    groups : str, optional
        The column of metadata that says which texts are parts of one work, for ``Corpus.groups``.
        ``"work"`` needs no table: it comes from names such as ``vergil.aeneid.part.1`` and from ``split``.
    split : {"speaker", "division"}, optional
        Make a text of each speaker of a TEI play, or of each act or chapter of a TEI, EPUB or Markdown file.
    lemmas : bool, default=False
        Read the lemmas of CoNLL-U files in place of their word forms.

    Returns
    -------
    Corpus
        A folder's texts are in code-point order, folder by folder. A table's are in its own order.

    Raises
    ------
    InputError
        If anything cannot be read. The message names the files, with each cause and its remedy.

    Examples
    --------
    >>> from tempfile import TemporaryDirectory
    >>> with TemporaryDirectory() as folder:
    ...     _ = Path(folder, "Lear_Owl.txt").write_text("The owl went to sea.")
    ...     corpus = load_corpus(folder)
    ...     corpus.names, corpus.authors, corpus.texts[0]
    (['Lear_Owl'], ['Lear'], 'The owl went to sea.')
    """
    check_choice(orientation, "orientation", ORIENTATIONS)
    check_encoding(encoding)
    if split is not None:
        check_choice(split, "split", SPLITS)
    for parameter, column in (("labels", labels), ("text_column", text_column), ("groups", groups)):
        if not isinstance(column, str) and (column is not None or parameter == "labels"):
            raise InputError(
                f"{parameter} must be a string, such as the name of a column; got {column!r:.60}."
            )
    if labels == "metadata" and metadata is None:
        raise InputError("--labels metadata (labels=) needs a table. Pass it as --metadata (metadata=).")
    facts = Path(metadata).expanduser() if isinstance(metadata, str | os.PathLike) else metadata
    if not (facts is None or isinstance(facts, Path) or is_frame(facts)):
        raise TypeError(f"metadata must be a path or a DataFrame; got {type(facts).__name__}.")
    by_column = labels not in SCHEMES
    loader = Loader(
        reading=Reading(encoding, split, lemmas),
        scheme="auto" if by_column else labels,
        orientation=orientation,
        skip_unreadable=skip_unreadable,
        text_column=text_column,
        metadata=facts if isinstance(facts, Path) else None,
        named_columns=[column for column in (labels if by_column else None, groups) if column],
        wants_authors=labels == "auto",
    )
    corpus, aliases, columns = loader.load([source] if is_frame(source) else existing_paths(source))
    notes, joined = loader.notes, {}
    if facts is not None:
        wants_authors = not loader.named_columns or not (by_column or any(columns["author"]))
        joined = join_metadata(facts, corpus.names, aliases, encoding, wants_authors, notes)
    _overlay(columns, joined, loader.scheme)
    replaced = loader.scheme == "auto" and "author" in joined
    if not replaced and (not by_column or labels == "author"):
        notes.extend(loader.on_authors)
    corpus.authors = columns["author"] = unify(columns["author"], notes)
    _add_works(corpus, columns, split is not None, groups, notes)
    corpus.metadata = facts_frame(columns, corpus.names)
    if by_column:
        if find_heading(labels, list(columns)) is None:
            check_choice(labels, "labels", [*SCHEMES, *(name for name in columns if any(columns[name]))])
        corpus = corpus.labeled_by(labels)
        notes.tell(f"The labels come from the column {labels!r} ({some(_distinct(corpus.authors), 3)}).")
    if groups is not None:
        corpus = corpus.with_groups(groups)
        n_works = len(_distinct(corpus.groups or ()))
        say = notes.tell if n_works < len(corpus) else notes.warn
        say(f"By {groups!r}, the {plural(len(corpus), 'text')} are parts of {plural(n_works, 'work')}.")
    corpus.notes = [*notes.publish(), *corpus.notes]
    return corpus


def load_for_counting(source: Any, **options: Any) -> Corpus:
    """As ``load_corpus``, but the texts that it has checked wait in memory for their first reading."""
    (context := copy_context()).run(needed_soon.set, True)
    return context.run(load_corpus, source, **options)


def _overlay(columns: Columns, joined: Mapping[str, list[str | None]], scheme: str) -> None:
    """Let the metadata table's values win. Its authors replace all others, so that spellings never mix."""
    for heading, cells in joined.items():
        if heading != "author":
            older = columns.get(heading, cells)
            columns[heading] = [old if new is None else new for old, new in zip(older, cells, strict=True)]
        elif scheme in ("auto", "metadata"):
            columns[heading] = cells


def _add_works(corpus: Corpus, columns: Columns, is_split: bool, groups: str | None, notes: Notes) -> None:
    """Give texts whose names show them to be parts of one work a column that says so."""
    heading = find_heading("work", list(columns)) or "work"
    given = columns.get(heading) or [None] * len(corpus)
    wholes = [work or name for work, name in zip(given, corpus.names, strict=True)]
    if heading not in columns:
        works = works_of(wholes, corpus.authors, numbered=groups == "work")
    else:
        works = works_of(wholes, corpus.authors, numbered=False) if is_split else wholes
    if shared := [work for work, count in Counter(works).items() if count > 1]:
        columns[heading] = list(works)
        if groups is None:
            notes.tell(
                f"Several texts are parts of one work ({some(shared, 3)}). To keep each work on one side of "
                "a test, which parts otherwise flatter, pass --works work (groups=)."
            )


def _distinct(values: Iterable[str | None]) -> list[str]:
    return list(dict.fromkeys(filter(None, values)))

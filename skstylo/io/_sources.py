"""Read folders, files and tables into one corpus, with what each says about its texts."""

import os
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, NamedTuple

import pandas as pd

from skstylo._shared.copies import find_copies, name_copies, row_keys, text_key
from skstylo._shared.phrases import some
from skstylo.exceptions import InputError
from skstylo.io._corpus import Corpus
from skstylo.io._discover import Found, Problem, clean_name, find_texts, found_file
from skstylo.io._facts import text_checksum
from skstylo.io._files import Checked, check_files
from skstylo.io._labels import author_folders, label
from skstylo.io._notes import Notes
from skstylo.io._paths import is_table
from skstylo.io._suffixes import TEXT_SUFFIXES, without_suffixes
from skstylo.io._texts import LazyTexts
from skstylo.io.documents import Reading
from skstylo.io.tables import Alias, TextTable, TokenTable, read_table, stack_tables, standardized

Columns = dict[str, list[str | None]]


class Loaded(NamedTuple):
    """A corpus before it has authors and metadata, the ways to refer to each text, and what is known."""

    corpus: Corpus
    aliases: Iterable[Sequence[Alias]]
    columns: Columns


@dataclass(kw_only=True)
class Loader:
    """The arguments of one call of ``load_corpus``, and what it has to say."""

    reading: Reading
    scheme: str
    orientation: str
    skip_unreadable: bool
    text_column: str | None
    metadata: Path | None
    named_columns: list[str]
    wants_authors: bool
    notes: Notes = field(default_factory=Notes)
    on_authors: Notes = field(default_factory=Notes)
    """What is said only if no table replaces the authors."""

    def load(self, sources: Sequence[Any]) -> Loaded:
        """Read paths or a DataFrame. Folders and files stand together, at the place of the first."""
        tables = {
            i: self._read_table(source)
            for i, source in enumerate(sources)
            if not isinstance(source, Path) or is_table(source, self.reading.encoding)
        }
        counted = {i: table for i, table in tables.items() if isinstance(table, TokenTable)}
        if counted and len(counted) < len(sources):
            raise InputError(
                f"{sources[min(counted)]} is a table of numbers, and cannot share a corpus with texts. Give "
                "only tables or only texts."
            )
        if counted and self.reading.split:
            self.notes.warn("A table is already counted, so --split (split=) leaves its rows as they are.")
        if counted:
            return self._from_counts(list(counted.values()), sources)
        parts = {i: self._from_rows(t, sources[i]) for i, t in tables.items() if isinstance(t, TextTable)}
        if others := [i for i in range(len(sources)) if i not in tables]:
            parts[others[0]] = self._from_files([sources[i] for i in others])
        first, *rest = ordered = [parts[i] for i in sorted(parts)]
        if not rest:
            return first
        return Loaded(
            first.corpus.join(*(part.corpus for part in rest)),
            (aliases for part in ordered for aliases in part.aliases),
            _stacked([part.columns for part in ordered]),
        )

    def _read_table(self, source: Any) -> TextTable | TokenTable:
        return read_table(
            source,
            self.notes,
            encoding=self.reading.encoding,
            orientation=self.orientation,
            text_column=self.text_column,
            facts=self.named_columns,
            wants_authors=self.wants_authors,
        )

    def _from_files(self, sources: Sequence[Path]) -> Loaded:
        problems: list[Problem] = []
        files: dict[str, Found] = {}
        for source in sources:
            own, before = Notes(), len(problems)
            found = (
                find_texts(source, own, problems, self.metadata) if source.is_dir() else [found_file(source)]
            )
            if not found and len(problems) == before:
                raise InputError(
                    f"{source} holds no texts ({', '.join(TEXT_SUFFIXES)}). {own.summary()}".strip()
                )
            self.notes.extend(own)
            for file in found:
                files.setdefault(os.path.abspath(file.path), file)
        texts = check_files(list(files.values()), self.reading, problems, self.skip_unreadable, self.notes)
        # A work is labeled once, however many parts it was split into.
        works = {text.facts.get("work", text.name): text for text in texts}
        kept = [text.found for text in works.values()]
        folders = author_folders(kept, self.scheme, self.on_authors)
        headers = [text.header for text in works.values()]
        labeled = label([file.stem for file in kept], folders, headers, self.scheme, self.on_authors)
        record_of = dict(zip(works, labeled, strict=True))
        records = [{**record_of[text.facts.get("work", text.name)], **text.facts} for text in texts]
        corpus = _bare([text.name for text in texts], [text.place.checksum for text in texts])
        corpus._texts = LazyTexts([text.place for text in texts])
        corpus._divisions = [text.divisions for text in texts]
        sharing = Counter(text.found for text in texts)
        return Loaded(corpus, (_aliases(text, sharing[text.found] > 1) for text in texts), _columns(records))

    def _from_rows(self, table: TextTable, source: Any) -> Loaded:
        if self.reading.split or self.reading.lemmas:
            option = "--split (split=)" if self.reading.split else "--lemmatize conllu (lemmas=)"
            raise InputError(f"The texts in a table are plain, so {option} cannot apply. Leave it out.")
        stem = found_file(source).stem if isinstance(source, Path) else "row"
        names = without_suffixes(table.names or [f"{stem}_{row}" for row in table.rows])
        corpus = _bare(names, list(map(text_checksum, table.texts)))
        corpus._texts = LazyTexts(table.texts)
        if copies := find_copies(map(text_key, table.texts)):
            self.notes.warn(
                f"The same text is in more than one row: {name_copies(copies, names)}. "
                "Copies flatter any result, so keep only one of each."
            )
        columns = self._with_labels(
            table.columns, names if table.names_files else None, len(names), {}, source
        )
        return Loaded(corpus, ([(name, name)] for name in names), columns)

    def _from_counts(self, tables: Sequence[TokenTable], sources: Sequence[Any]) -> Loaded:
        frame = tables[0].frame if len(tables) == 1 else stack_tables([t.frame for t in tables], sources)
        names = list(frame.index)
        if repeated := [name for name, count in Counter(names).items() if count > 1]:
            raise InputError(
                f"More than one of {some(sources)} has the text {some(repeated)}. Rename or delete one."
            )
        # Fewer numbers can agree by chance.
        if frame.shape[1] >= 20 and (copies := find_copies(row_keys(frame.to_numpy()))):
            self.notes.warn(
                f"{name_copies(copies, names)} have the same numbers. "
                "Copies flatter any result, so keep only one."
            )
        corpus = _bare(names, [table.checksum for table in tables for _ in table.frame.index])
        corpus.table, corpus.percentages = frame, all(table.percentages for table in tables)
        frame.attrs |= {"percentages": True} if corpus.percentages else {}
        columns = []
        for table, source in zip(tables, sources, strict=True):
            own = standardized({h: [c or None for c in cells] for h, cells in table.descriptions.items()})
            columns.append(
                self._with_labels(own, list(table.frame.index), len(table.frame), table.authors, source)
            )
        return Loaded(corpus, ([(name, name)] for name in names), _stacked(columns))

    def _with_labels(
        self, own: Columns, names: list[str] | None, length: int, saved: Mapping[str, str | None], source: Any
    ) -> Columns:
        """A table's own columns, over what its names say. The authors ``saved`` with it come first."""
        if self.scheme in ("folder", "header"):
            table = source if isinstance(source, Path) else "that you gave"
            raise InputError(
                f"The texts in the table {table} have no {self.scheme}. Leave out --labels (labels=)."
            )
        columns: Columns = {"author": [None] * length}
        has_authors = self.scheme == "auto" and ("author" in own or len(saved) == length)
        if names is not None:
            notes = Notes() if has_authors else self.on_authors
            columns = _columns(label(names, [None] * length, [{}] * length, self.scheme, notes))
        authors = columns["author"]
        if self.scheme == "auto":
            authors = own.get("author", authors)
            authors = list(map(saved.get, names, authors)) if names else authors
        return {**columns, **own, "author": authors}


def _bare(names: list[str], checksums: list[str]) -> Corpus:
    return Corpus(names, [None] * len(names), pd.DataFrame(index=range(len(names))), checksums, [])


def _aliases(text: Checked, shares_its_file: bool) -> list[Alias]:
    """A part of a file is known by its own name, then by its work's, then by the file."""
    path = clean_name(os.path.abspath(text.found.path))
    if not shares_its_file:
        return [(path, text.name)]
    work = text.facts.get("work", text.name)
    names = [text.name, work] if work.startswith(f"{text.found.stem}: ") else [text.name]
    return [*((name, name) for name in dict.fromkeys(names)), (path, text.found.stem)]


def _columns(records: Sequence[Mapping[str, str]]) -> Columns:
    headings = dict.fromkeys(["author", *(key for record in records for key in record)])
    return {heading: [record.get(heading) or None for record in records] for heading in headings}


def _stacked(parts: Sequence[Columns]) -> Columns:
    headings = dict.fromkeys(heading for part in parts for heading in part)
    return {
        h: [cell for part in parts for cell in part.get(h, [None] * len(part["author"]))] for h in headings
    }

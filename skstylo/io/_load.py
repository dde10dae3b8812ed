"""Load a corpus from folders, files or tables."""

import os
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from difflib import get_close_matches
from itertools import takewhile
from pathlib import Path
from typing import Any

import pandas as pd

from skstylo._shared.checks import check_choice
from skstylo._shared.phrases import some
from skstylo.exceptions import InputError
from skstylo.io._corpus import Corpus
from skstylo.io._decode import check_encoding, decode
from skstylo.io._discover import Found, clean_name, find_texts, found_file
from skstylo.io._files import check_files, unique_names
from skstylo.io._labels import SCHEMES, label, unify
from skstylo.io._limits import MAX_TEXT_BYTES, Unreadable, naming, read_bytes
from skstylo.io._notes import Notes
from skstylo.io._texts import LazyTexts
from skstylo.io.documents._document import CONVERSIONS, TABLE_SUFFIXES, TEXT_SUFFIXES, split_suffix
from skstylo.io.saving import SIDE_SUFFIX, side_path
from skstylo.io.tables import (
    ORIENTATIONS,
    join_metadata,
    looks_like_table,
    read_counts,
    stack_tables,
    standardized,
    typed,
)

PathLike = str | os.PathLike[str]


def load_corpus(
    source: PathLike | Iterable[PathLike],
    *,
    encoding: str | None = None,
    metadata: PathLike | pd.DataFrame | None = None,
    labels: str = "auto",
    orientation: str = "auto",
    skip_unreadable: bool = False,
) -> Corpus:
    """Load texts, or a table of their counts or frequencies, with their authors.

    Parameters
    ----------
    source : path-like, or list of path-like
        A folder (with its subfolders), a text file or a table. Texts may be plain text, Markdown, TEI, HTML,
        EPUB, FB2 or DOCX. Tables may be CSV, TSV, XLSX, JSON or R stylo's.
    encoding : str, optional
        The encoding of the files that are not Unicode. By default it is detected for each.
    metadata : path-like or DataFrame, optional
        A table with a column of file names, a column ``author`` and any others. Rows for other files are
        ignored.
    labels : str, default="auto"
        Where the authors come from: names such as ``Author_Title`` (``"underscore"``) or
        ``Author.Title.Year`` (``"dots"``) or either or ``Author - Title`` (``"filename"``), a ``"folder"``
        for each author, the ``"header"`` of a TEI, FB2 or EPUB file, the ``"metadata"`` table, or
        ``"none"``. ``"auto"`` takes the metadata table if it has authors, and otherwise whichever fits.
    orientation : {"auto", "texts", "tokens"}, default="auto"
        What the rows of a table are.
    skip_unreadable : bool, default=False
        Leave out text files that cannot be read, with a warning, in place of refusing the corpus.

    Returns
    -------
    Corpus
        A folder's texts are in code-point order, folder by folder. A table's are in its own order.

    Raises
    ------
    InputError
        If anything cannot be read. The message lists every such file, with the cause and the remedy.

    Examples
    --------
    >>> from tempfile import TemporaryDirectory
    >>> with TemporaryDirectory() as folder:
    ...     _ = Path(folder, "Lear_Owl.txt").write_text("The owl went to sea.")
    ...     corpus = load_corpus(folder)
    ...     corpus.names, corpus.authors, corpus.texts[0]
    (['Lear_Owl'], ['Lear'], 'The owl went to sea.')
    """
    check_choice(labels, "labels", SCHEMES)
    check_choice(orientation, "orientation", ORIENTATIONS)
    check_encoding(encoding)
    if labels == "metadata" and metadata is None:
        raise InputError("--labels metadata (labels=) needs a table. Pass it as --metadata (metadata=).")
    sources = _paths(source)
    facts = (
        metadata if metadata is None or isinstance(metadata, pd.DataFrame) else Path(metadata).expanduser()
    )
    notes, on_authors = Notes(), Notes()
    tables = [path for path in sources if _is_table(path, encoding)]
    if tables and len(tables) < len(sources):
        raise InputError(
            f"{tables[0]} is a table, and cannot share a corpus with texts. Give only tables or only texts. "
            "If it lists the authors, pass it as --metadata (metadata=)."
        )
    if tables:
        corpus, paths, columns = _from_tables(tables, encoding, labels, orientation, notes)
    else:
        table_path = facts if isinstance(facts, Path) else None
        corpus, paths, columns = _from_texts(
            sources, encoding, labels, skip_unreadable, table_path, notes, on_authors
        )
    joined = {} if facts is None else join_metadata(facts, paths, corpus.names, encoding, notes)
    _overlay(columns, joined, labels)
    if labels != "auto" or "author" not in joined:  # Otherwise the table has replaced those authors.
        notes.extend(on_authors)
    corpus.authors = unify(columns["author"], notes)
    columns["author"] = corpus.authors
    corpus.metadata = pd.DataFrame(
        {
            heading: pd.array(cells, dtype=object) if heading in ("author", "title") else typed(cells)
            for heading, cells in columns.items()
        },
        index=pd.Index(corpus.names, name="name"),
    )
    corpus.notes = notes.publish()
    return corpus


def _paths(source: Any) -> list[Path]:
    given = list(source) if isinstance(source, Iterable) and not isinstance(source, str | bytes) else [source]
    if isinstance(source, pd.DataFrame) or not all(isinstance(item, str | os.PathLike) for item in given):
        raise TypeError(f"source must be a path or a list of paths; got {type(source).__name__}.")
    if not given or "" in given:
        raise InputError("No folder or file was named. Give at least one.")
    paths = [Path(item).expanduser() for item in given]
    if missing := [path for path in paths if not os.path.lexists(path)]:
        shown = some([str(path)[:200] for path in missing])
        raise InputError(f"There is no folder or file {shown}. {_advice(missing[0])}")
    return list(dict.fromkeys(paths))


def _advice(missing: Path) -> str:
    """What to type in place of a path that does not exist."""
    if str(missing).startswith(("—", "–", "−")):
        return f"If it is an option, type two plain hyphens: --{str(missing).lstrip('—–−-')[:200]}"
    near = _nearest(missing)
    hint = f'Did you mean "{near}"?' if near else "Check the spelling and the working folder."
    return f"{hint} Put a name with spaces in quotes." if not near or " " in str(near) else hint


def _nearest(missing: Path) -> Path | None:
    """The neighbor with the same stem, or whose name goes on after a space, or with the closest name."""
    try:
        names = {clean_name(name).casefold(): name for name in sorted(os.listdir(missing.parent))}
        typed = clean_name(missing.name).casefold()
    except (OSError, ValueError):
        return None
    near = (
        [name for name in names if Path(name).stem in (typed, Path(typed).stem)]
        or [name for name in names if name.startswith(f"{typed} ")]
        or get_close_matches(typed, names, 1, 0.7)
    )
    return missing.parent / names[near[0]] if near else None


def _is_table(path: Path, encoding: str | None) -> bool:
    suffix = split_suffix(path.name)[1]
    if path.is_dir():
        return False
    if path.name.endswith(SIDE_SUFFIX):
        raise InputError(f"{path} holds only settings. Name {path.name.removesuffix(SIDE_SUFFIX)} itself.")
    if suffix in TABLE_SUFFIXES or os.path.exists(side_path(path)):
        return True
    if not suffix and (remedy := CONVERSIONS.get(path.suffix.lower())):
        raise InputError(f"{path} is not in a format that skstylo reads. To use it, {remedy}.")
    try:
        return suffix in ("", ".txt") and looks_like_table(
            decode(read_bytes(path, MAX_TEXT_BYTES), encoding).text
        )
    except Unreadable:  # It is reported with the other unreadable texts.
        return False


def _from_texts(
    sources: Sequence[Path],
    encoding: str | None,
    labels: str,
    skip: bool,
    metadata: Path | None,
    notes: Notes,
    on_authors: Notes,
) -> tuple[Corpus, list[str], dict[str, list[Any]]]:
    problems: list[str] = []
    files: dict[str, Found] = {}
    for source in sources:
        own, before = Notes(), len(problems)
        found = find_texts(source, own, problems, metadata) if source.is_dir() else [found_file(source)]
        if not found and len(problems) == before:
            raise InputError(
                f"{source} holds no texts ({', '.join(TEXT_SUFFIXES[1:])}). {own.summary()}".strip()
            )
        notes.extend(own)
        for file in found:
            files.setdefault(os.path.abspath(file.path), file)
    checked = check_files(list(files.values()), encoding, problems, skip, notes)
    kept = [file.found for file in checked]
    names = unique_names(kept, notes)
    paths = [os.path.abspath(file.path) for file in kept]
    headers = [file.header for file in checked]
    records = label([file.stem for file in kept], _folders(kept, labels), headers, labels, on_authors)
    checksums = [file.checksum for file in checked]
    texts = LazyTexts(list(zip(paths, checksums, strict=True)), encoding)
    return (
        Corpus(names, [], pd.DataFrame(), checksums, [], None, texts),
        list(map(clean_name, paths)),
        _columns(records),
    )


def _folders(files: Sequence[Found], labels: str) -> list[str | None]:
    """The folder that could name each file's author: the highest that not all the files share."""
    if labels == "folder" and not any(file.folders for file in files):
        return [clean_name(Path(os.path.abspath(file.path)).parent.name) for file in files]
    levels = zip(*{file.folders for file in files}, strict=False)
    shared = len(list(takewhile(lambda names: len(set(names)) == 1, levels)))
    level = shared if any(len(file.folders) > shared for file in files) else max(0, shared - 1)
    return [file.folders[level] if len(file.folders) > level else None for file in files]


def _from_tables(
    paths: Sequence[Path], encoding: str | None, labels: str, orientation: str, notes: Notes
) -> tuple[Corpus, list[str], dict[str, list[Any]]]:
    if labels in ("folder", "header"):
        raise InputError(f"The texts in the table {paths[0]} have no {labels}. Leave out --labels (labels=).")
    tables, records = [], []
    for path in paths:
        with naming(path):
            table = read_counts(path, encoding, orientation, notes)
        names = list(table.frame.index)
        described = standardized(table.descriptions)
        for row, record in enumerate(label(names, [None] * len(names), [{}] * len(names), labels, notes)):
            own: dict[str, Any] = {heading: cells[row].strip() for heading, cells in described.items()}
            author = table.authors.get(names[row], own.pop("author", record["author"]))
            records.append({**record, **own, "author": author if labels == "auto" else record["author"]})
        tables.append(table)
    frame = tables[0].frame if len(tables) == 1 else stack_tables([table.frame for table in tables], paths)
    names = list(frame.index)
    if repeated := [name for name, count in Counter(names).items() if count > 1]:
        raise InputError(
            f"More than one of {some(paths)} has the text {some(repeated)}. Rename or delete one."
        )
    _warn_of_equal_rows(frame, notes)
    checksums = [table.checksum for table in tables for _ in table.frame.index]
    return Corpus(names, [], pd.DataFrame(), checksums, [], frame), names, _columns(records)


def _warn_of_equal_rows(frame: pd.DataFrame, notes: Notes) -> None:
    if frame.shape[1] < 20:  # So few numbers can agree by chance.
        return
    first: dict[int, str] = {}
    for name, row in zip(frame.index, frame.to_numpy(), strict=True):
        if (twin := first.setdefault(hash(row.tobytes()), name)) != name:
            notes.warn(
                f"{twin} and {name} have the same numbers. Copies flatter any result, so keep only one."
            )


def _columns(records: Sequence[Mapping[str, Any]]) -> dict[str, list[Any]]:
    headings = dict.fromkeys(["author", "title", "year", *(key for record in records for key in record)])
    return {heading: [record.get(heading) or None for record in records] for heading in headings}


def _overlay(columns: dict[str, list[Any]], joined: Mapping[str, list[Any]], labels: str) -> None:
    """Let the metadata table's values win. Its authors replace all others, so that spellings never mix."""
    for heading, cells in joined.items():
        if heading != "author":
            older = columns.get(heading, cells)
            columns[heading] = [old if new is None else new for old, new in zip(older, cells, strict=True)]
        elif labels in ("auto", "metadata"):
            columns[heading] = cells

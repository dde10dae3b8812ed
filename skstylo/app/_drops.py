"""Read the files that were given in one go: texts, texts with a table of their authors, tables or a model."""

import re
from dataclasses import dataclass
from pathlib import Path

from skstylo._shared.notes import collecting, warn
from skstylo._shared.phrases import plural
from skstylo.datasets import load_federalist
from skstylo.exceptions import InputError
from skstylo.io import SIDE_SUFFIX, TABLE_SUFFIXES, Corpus, load_corpus
from skstylo.study import Study

# Where authors may come from, as ``labels`` and the page call it.
LABELS = {
    "auto": "whatever fits",
    "filename": "the file names",
    "underscore": "names like Author_Title",
    "dash": "names like Author - Title",
    "dots": "names like Author.Title",
    "folder": "the folders",
    "header": "the files’ headers",
}


@dataclass(frozen=True, eq=False)
class Drop:
    """Texts as they were read. ``said`` has each note of the reading, and whether it is a warning."""

    number: int
    title: str
    corpus: Corpus
    words: list[int | None]
    openings: list[str]
    said: list[tuple[str, bool]]
    # None if there are no files to read again.
    labels: str | None = None


def files_in(folder: Path) -> list[Path]:
    """The files in a folder and below it, but for those that the system keeps for itself."""
    return sorted(path for path in folder.rglob("*") if path.is_file() and not path.name.startswith("."))


def read_drop(number: int, folder: Path, labels: str = "auto") -> Drop:
    """Read a drop as the commands would read that folder or those files."""
    given = sorted(folder.iterdir())
    if not given:
        raise InputError("No file arrived. If you gave a folder, it is empty.")
    source = given[0] if len(given) == 1 else folder
    with collecting() as said:
        corpus = _load(source, files_in(folder), labels)
    title = source.name if len(given) == 1 else f"{given[0].name} and {len(given) - 1:,} more"
    notes = [(_in_full(n.message, corpus) if n.is_warning else n.message, n.is_warning) for n in said]
    if source != folder and source.is_dir() and not any(corpus.authors):
        corpus = corpus.with_authors([source.name] * len(corpus))
        notes.append((f"No file names its author, so the folder’s name, {source.name}, is taken.", False))
    return _described(number, title, corpus, notes, labels)


def example() -> tuple[Drop, Drop]:
    """The Federalist Papers that have one known author, and those in dispute."""
    papers = load_federalist()
    known = papers.subset([author in ("Hamilton", "Jay", "Madison") for author in papers.authors])
    disputed = papers.subset([author == "Disputed" for author in papers.authors])
    note = f"Hamilton and Madison both claimed {plural(len(disputed), 'paper')}."
    return (
        _described(-1, "The Federalist Papers by one known author", known, []),
        _described(
            -2,
            "The disputed Federalist Papers",
            disputed.with_authors([None] * len(disputed)),
            [(note, False)],
        ),
    )


def _load(source: Path, files: list[Path], labels: str) -> Corpus:
    files = [file for file in files if not file.name.endswith(SIDE_SUFFIX)]
    tables = [file for file in files if file.suffix.lower() in TABLE_SUFFIXES]
    if tables and tables == files:
        return load_corpus(tables, labels=labels)
    if len(tables) == 1 and labels == "auto":
        try:
            return load_corpus(source, metadata=tables[0], skip_unreadable=True)
        except InputError as error:
            corpus = load_corpus(source, skip_unreadable=True)
            warn(f"The table gives no authors. {error}")
            return corpus
    return load_corpus(source, labels=labels, skip_unreadable=True)


def _in_full(message: str, corpus: Corpus) -> str:
    """A warning with all the files that it is about, where it was said with only the first few."""
    start, *end = re.split(r" and [\d,]+ more\b", message, maxsplit=1)
    return next((full for full in corpus.notes if end and full.startswith(start)), message)


def _described(
    number: int, title: str, corpus: Corpus, said: list[tuple[str, bool]], labels: str | None = None
) -> Drop:
    table = Study(corpus).describe().table
    words = table["words"].astype(object).where(table["words"].notna(), None).tolist()
    return Drop(number, title, corpus, words, table["opening"].tolist(), said, labels)

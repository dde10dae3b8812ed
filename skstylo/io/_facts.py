"""The names, checksums and metadata that go with the texts of a corpus."""

import hashlib
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import pandas as pd

from skstylo._shared.phrases import plural, some
from skstylo.exceptions import InputError
from skstylo.io.tables import as_fact, typed


def text_checksum(text: str) -> str:
    """The checksum that a text would have as a file."""
    return hashlib.sha256(text.encode("utf-8", "surrogatepass")).hexdigest()


def facts_frame(columns: Mapping[str, Sequence[str | None]], names: Sequence[str]) -> pd.DataFrame:
    """``Corpus.metadata``: author, title and year, and then the other columns, as numbers where they are."""
    complete = {**dict.fromkeys(("author", "title", "year"), [None] * len(names)), **columns}
    return pd.DataFrame(
        {
            heading: pd.array(list(cells), dtype=object) if heading in ("author", "title") else typed(cells)
            for heading, cells in complete.items()
        },
        index=pd.Index(names, name="name"),
    )


def facts_of(values: Iterable[Any]) -> list[str | None]:
    """Values of any type as text, or None where they are missing."""
    return [None if pd.isna(value) is True else as_fact(value) or None for value in values]


def one_each(values: Iterable[Any] | None, length: int, parameter: str) -> list[str | None]:
    """An argument that has a value for each text, or is left out."""
    facts = [None] * length if values is None else facts_of([values] if isinstance(values, str) else values)
    if len(facts) != length:
        raise InputError(f"{parameter} has {plural(len(facts), 'value')} for {plural(length, 'text')}.")
    return list(facts)


def by_name(values: Any, names: Sequence[str], others: Sequence[str | None]) -> Any:
    """Values that carry the texts' names, in the order of the texts. The rest come from ``others``."""
    if isinstance(values, pd.Series) and values.index.is_unique and values.index.isin(names).all():
        values = values.to_dict()
    if not isinstance(values, Mapping):
        return values
    if strangers := values.keys() - set(names):
        raise InputError(f"No text is named {some(strangers)}. The names are {some(names)}.")
    return list(map(values.get, names, others))


def stack_facts(frames: Sequence[pd.DataFrame], names: Sequence[str]) -> pd.DataFrame:
    """The metadata of several corpora, one below the other."""
    columns: dict[str, list[str | None]] = {str(heading): [] for frame in frames for heading in frame}
    for frame in frames:
        own = {str(heading): cells for heading, cells in frame.items()}
        for heading, cells in columns.items():
            cells += facts_of(own[heading]) if heading in own else [None] * len(frame)
    return facts_frame(columns, names)

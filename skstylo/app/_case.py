"""The user's question at one moment: the texts with their authors and roles, and the settings."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import groupby
from threading import Lock
from typing import Any, TypeVar

from skstylo._shared.notes import muted
from skstylo.app._drops import Drop
from skstylo.exceptions import InputError
from skstylo.identification import AuthorIdentifier
from skstylo.io import Corpus
from skstylo.study import Study
from skstylo.text import TokenCounter

T = TypeVar("T")

ROLES = {"known": "Known", "asked": "In question", "out": "Left out"}
_REMEMBERED = 12


@dataclass(frozen=True)
class Entry:
    """A text of a drop, with the user's corrections."""

    drop: Drop
    row: int
    author: str | None
    role: str
    # The role in which it came.
    first_role: str

    @property
    def key(self) -> str:
        """What the page calls it."""
        return f"{self.drop.number}_{self.row}"

    @property
    def name(self) -> str:
        """Its name in its drop."""
        return self.drop.corpus.names[self.row]

    @property
    def words(self) -> int | None:
        """Its length, which a table of frequencies does not tell."""
        return self.drop.words[self.row]


@dataclass(frozen=True)
class Model:
    """A saved model that stands for the known texts."""

    name: str
    identifier: AuthorIdentifier


@dataclass(frozen=True)
class Case:
    """Everything that takes a new study when it changes. A change makes a new case."""

    entries: tuple[Entry, ...] = ()
    model: Model | None = None
    replace: tuple[tuple[str, str], ...] = ()
    # Whether the parts of one work stay on one side of every test.
    by_work: bool = True
    _memory: dict[object, Any] = field(default_factory=dict, init=False, compare=False)
    _lock: Lock = field(default_factory=Lock, init=False, compare=False)

    @cached_property
    def known(self) -> list[Entry]:
        """The texts that the authors are learned from."""
        return [] if self.model else [entry for entry in self.entries if entry.role == "known"]

    @cached_property
    def asked(self) -> list[Entry]:
        """The texts in question."""
        return [entry for entry in self.entries if entry.role == "asked"]

    @cached_property
    def asked_names(self) -> list[str]:
        """Their names in the study, where no two are the same."""
        names = [entry.name for entry in self.asked]
        return names and Corpus.from_texts([""] * len(names), names=names).names

    @cached_property
    def authors(self) -> list[str]:
        """The known authors, in alphabetical order."""
        names = self.model.identifier.classes_ if self.model else [entry.author for entry in self.known]
        return sorted({str(name) for name in names if name is not None}, key=str.casefold)

    @property
    def drops(self) -> list[Drop]:
        """The drops, in the order in which they came."""
        return list(dict.fromkeys(entry.drop for entry in self.entries))

    @property
    def has_parts(self) -> bool:
        """Whether the files say that some known texts are parts of one work."""
        return any("work" in entry.drop.corpus.metadata for entry in self.known)

    @property
    def has_texts(self) -> bool:
        """Whether there are texts to read, and no table of counts."""
        return all(entry.drop.corpus.table is None for entry in (*self.known, *self.asked))

    @property
    def study(self) -> Study:
        """The one study of this case."""
        with self._lock:
            return self._study

    @cached_property
    def _study(self) -> Study:
        asked = _corpus(self.asked) if self.asked else None
        if self.model:
            return Study(self.model.identifier, asked)
        if not self.known:
            raise InputError("There are no texts by known authors yet.")
        return Study(
            _corpus(self.known),
            asked,
            counter=TokenCounter(replace=list(self.replace)) if self.replace else None,
            groups="work" if self.by_work and self.has_parts else None,
        )

    def once(self, key: object, make: Callable[[], T]) -> T:
        """What ``make`` gives, or gave lately, so that a reload or a second tab does not wait."""
        with self._lock:
            found = self._memory.get(key)
        found = make() if found is None else found
        with self._lock:
            self._memory.pop(key, None)
            self._memory[key] = found
            if len(self._memory) > _REMEMBERED:
                del self._memory[next(iter(self._memory))]
        return found


@dataclass(frozen=True)
class Settings:
    """The arguments of ``Study.identify`` that the page offers."""

    features: str = "standard"
    outside: float = 0.2


def spelled_alike(entries: tuple[Entry, ...]) -> tuple[Entry, ...]:
    """The entries, with each author spelled as a corpus of them all would spell it."""
    if not entries:
        return entries
    with muted():
        authors = Corpus.from_texts([""] * len(entries), [entry.author for entry in entries]).authors
    return tuple(replace(e, author=author) for e, author in zip(entries, authors, strict=True))


def _corpus(entries: list[Entry]) -> Corpus:
    first, *rest = (
        drop.corpus.subset([entry.row for entry in own]) for drop, own in groupby(entries, lambda e: e.drop)
    )
    return (first.join(*rest) if rest else first).with_authors([entry.author for entry in entries])

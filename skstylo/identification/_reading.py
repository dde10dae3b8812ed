"""Texts as numbers of their words and marks, and the parts into which they are cut."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import islice, pairwise
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

from skstylo._shared.inputs import row_names, text_names
from skstylo._shared.normalize import normalize
from skstylo._shared.parallel import run_tasks
from skstylo._shared.phrases import some
from skstylo._shared.tables import evenly
from skstylo._shared.validation import Indices
from skstylo.identification._scanner import scan, scan_typing
from skstylo.text import Numbering, Replacements, ScriptCheck, Texts, TokenCounter, rules_of

_PART_WORDS = 1000
_PARTS_A_WORK, _PARTS_IN_ALL = 120, 8000


@dataclass(frozen=True)
class Parts:
    """Stretches of tokens, each with its length in words and its text."""

    starts: Indices
    ends: Indices
    words: Indices
    texts: Indices

    def __len__(self) -> int:
        return len(self.starts)

    def __getitem__(self, rows: Any) -> "Parts":
        return Parts(self.starts[rows], self.ends[rows], self.words[rows], self.texts[rows])

    @staticmethod
    def joined(several: Iterable["Parts"]) -> "Parts":
        """One after another."""
        return Parts(*np.concatenate([[p.starts, p.ends, p.words, p.texts] for p in several], axis=1))


@dataclass(frozen=True, eq=False)
class Tokens:
    """Some texts, end to end. ``numbers`` are places in ``forms``, and ``typed`` places in ``shapes``."""

    names: list[Any]
    forms: list[str]
    numbers: NDArray[np.int32]
    bounds: Indices
    shapes: list[str]
    typed: NDArray[np.int32]

    @cached_property
    def is_word(self) -> NDArray[np.bool_]:
        """Which forms are words, and not marks."""
        return are_words(self.forms)

    @cached_property
    def lowered(self) -> list[str]:
        """The forms in lower case."""
        return normalize("\n".join(self.forms), True).split("\n")

    @cached_property
    def counts(self) -> sparse.csr_matrix:
        """How often each text has each form."""
        rows = [np.unique(numbers, return_counts=True) for numbers in self]
        columns, counts = map(np.concatenate, zip(*rows, strict=True))
        bounds = np.cumsum([0, *(len(own) for own, _ in rows)])
        return sparse.csr_matrix((counts, columns, bounds), shape=(len(rows), len(self.forms)))

    @cached_property
    def lengths(self) -> Indices:
        """The length of each text in words."""
        return self.counts @ self.is_word.astype(np.intp)

    def __iter__(self) -> Iterator[NDArray[np.int32]]:
        return (self.numbers[start:end] for start, end in pairwise(self.bounds.tolist()))

    def word_counts(self) -> tuple[sparse.csr_matrix, list[str]]:
        """The counts of the lower-case words, and the word of each column."""
        words, places = self._words
        forms = np.flatnonzero(self.is_word)
        merge = sparse.csr_matrix((np.ones_like(forms), (forms, places[forms])), (len(places), len(words)))
        return self.counts @ merge, words

    def word_sequences(self) -> tuple[list[str], Iterator[NDArray[np.int32]]]:
        """The lower-case words, and each text as places among them."""
        words, places = self._words
        return words, (own[own >= 0] for own in map(places.take, self))

    @cached_property
    def _words(self) -> tuple[list[str], NDArray[np.int32]]:
        words, places = Numbering(), np.full(len(self.forms), -1, dtype=np.int32)
        places[self.is_word] = words.of(self.lowered[form] for form in np.flatnonzero(self.is_word).tolist())
        return list(words), places

    def cut(self, size: int, most: Indices | None = None) -> Parts:
        """Equal parts of about ``size`` words: all of them, or at ``most`` so many a text, evenly spaced."""
        found = []
        for text, (numbers, length) in enumerate(zip(self, self.lengths.tolist(), strict=True)):
            n_parts = max(1, round(length / size))
            firsts = np.arange(n_parts + 1) * length // n_parts
            edges = np.array([0, len(numbers)])
            if n_parts > 1:
                edges = np.r_[0, np.flatnonzero(self.is_word[numbers])[firsts[1:-1]], len(numbers)]
            edges += self.bounds[text]
            own = np.stack([edges[:-1], edges[1:], np.diff(firsts), np.full(n_parts, text)])
            found.append(own if most is None else own[:, evenly(n_parts, most[text])])
        return Parts(*np.concatenate(found, axis=1))

    def known_parts(self, works: Indices) -> tuple[Parts, int]:
        """The parts to learn from, sorted by ``works``, and the size to which any text is then cut."""
        # Where the known texts are short, a long one is cut to about their length.
        size = int(np.clip(2 * np.median(self.lengths), _PART_WORDS / 4, _PART_WORDS))
        totals = np.bincount(works, self.lengths)
        wanted = np.maximum(1, totals / size)
        limits = range(_PARTS_A_WORK, 1, -1)
        limit = next((n for n in limits if np.minimum(wanted, n).sum() <= _PARTS_IN_ALL), 2)
        parts = self.cut(size, np.ceil(limit * self.lengths / totals[works]).astype(np.intp))
        return parts[np.argsort(works[parts.texts], kind="stable")], size

    def openings(self, parts: Parts, size: int) -> Parts:
        """The first ``size`` words of parts that have more."""
        spans = zip(parts.starts.tolist(), parts.ends.tolist(), strict=True)
        ends = [start + np.flatnonzero(self.is_word[self.numbers[start:end]])[size] for start, end in spans]
        return Parts(parts.starts, np.array(ends, np.intp), np.full_like(parts.words, size), parts.texts)


def are_words(forms: Iterable[str]) -> NDArray[np.bool_]:
    """Which tokens are words."""
    return np.array([form[0].isalpha() for form in forms], dtype=bool)


def read(
    X: Iterable[str], names: Iterable[Any] | None, features: str, replace: Replacements, n_jobs: int | None
) -> Tokens:
    """Tokenize texts as a set of features needs them, and warn of what would mislead a count."""
    texts = Texts(X, row_names(X) if names is None else names)
    check = ScriptCheck(rules_of(TokenCounter(replace=replace)))
    forms, shapes, numbers, typed = Numbering(), Numbering(), [], []
    tasks = ((batch, features, replace) for batch in _batches(check.watch(texts)))
    for batch in run_tasks(_read_batch, tasks, n_jobs=n_jobs, description="Reading"):
        for (own_forms, own_numbers), (own_shapes, own_typed) in batch:
            numbers.append(forms.of(own_forms)[own_numbers])
            typed.append(shapes.of(own_shapes)[own_typed])
    tokens = Tokens(
        text_names(texts.names, None, len(numbers)),
        list(forms),
        np.concatenate(numbers),
        np.cumsum([0, *map(len, numbers)]),
        list(shapes),
        np.concatenate(typed),
    )
    if len(empty := np.flatnonzero(tokens.lengths == 0)):
        raise ValueError(
            f"There are no words in {some(map(texts.label, empty.tolist()))}. Leave out empty texts, "
            "or check that the right file or column was read."
        )
    counts = tokens.counts
    rows = (slice(*span) for span in pairwise(counts.indptr.tolist()))
    check.add(tokens.forms, ((counts.indices[row], counts.data[row]) for row in rows))
    check.report(texts)
    return tokens


def read_one(text: str, features: str, replace: Replacements) -> tuple[Any, Any, NDArray[np.int32]]:
    """A text's tokens, how they are typed, and where each starts in ``replace.apply(text)``."""
    text = replace.apply(text)
    (forms, numbers), starts = scan(text)
    if features == "words":
        is_word = are_words(forms)
        kept = is_word[numbers]
        words = [normalize(form, True) for form, word in zip(forms, is_word, strict=True) if word]
        forms, numbers, starts = words, (np.cumsum(is_word) - 1)[numbers[kept]], starts[kept]
    return (forms, numbers), scan_typing(text, starts) if features == "typed" else ([], numbers[:0]), starts


def _read_batch(texts: list[str], features: str, replace: Replacements) -> list[Any]:
    return [read_one(text, features, replace)[:2] for text in texts]


def _batches(texts: Iterator[str]) -> Iterator[list[str]]:
    """Short texts share a task, since handing one over would take longer than reading it."""
    for first in texts:
        yield [first, *islice(texts, min(100, 200_000 // (1 + len(first))))]
